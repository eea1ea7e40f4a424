// Format: https://man7.org/linux/man-pages/man5/proc_pid_mountinfo.5.html
import type { Mount } from "../model/records.generated.ts";
import { scrubSettings } from "../privacy/secrets.ts";
import { unique } from "../util/collections.ts";
import { malformed, type OnBadLine, rows, unescapeOctal } from "./text.ts";

/** A mount, with what is needed to tell whether another one covers it. */
export interface MountEntry {
  mount: Mount;
  id?: string;
  parentId?: string;
}

/** The rows of /proc/self/mountinfo. */
export function parseMountinfo(text: string, onBadLine?: OnBadLine): MountEntry[] {
  return rows(text, (line) => {
    // The source may be empty, so after the dash every single space counts.
    const dash = line.indexOf(" - ");
    const [id, parentId, deviceNumber, root, point, options] = line.slice(0, Math.max(dash, 0)).trim().split(/ +/);
    const [type, source, ...superOptions] = line.slice(dash + 3).trimEnd().split(" ");
    if (!options || source === undefined || !/^\d+:\d+$/.test(deviceNumber)) throw malformed("a mount", line);
    const mount = toMount(source, point, type, mergeOptions(options, superOptions.join(" ")));
    mount.device_number = deviceNumber;
    if (root !== "/") mount.root = unescapeOctal(root);
    return { mount, id, parentId };
  }, onBadLine);
}

/** The rows of /proc/mounts. */
export function parseMounts(text: string, onBadLine?: OnBadLine): MountEntry[] {
  return rows(text, (line) => {
    const [source, point, type, options] = line.trimEnd().split(" ");
    if (!options || !point.startsWith("/")) throw malformed("a mount", line);
    return { mount: toMount(source, point, type, options) };
  }, onBadLine);
}

/** As /proc/mounts shows them: read-only if either the mount or its file system is. */
function mergeOptions(ofMount: string, ofFileSystem: string): string {
  const all = `${ofMount},${scrubSettings(ofFileSystem, ",")}`.split(",");
  const rest = all.filter((option) => option && option !== "rw" && option !== "ro");
  return [all.includes("ro") ? "ro" : "rw", ...unique(rest)].join(",");
}

function toMount(source: string, point: string, type: string, options: string): Mount {
  return {
    mount_point: unescapeOctal(point),
    device: cleanSource(source),
    fs_type: unescapeOctal(type),
    // Scrubbed while a comma inside a value is still an escape.
    options: unescapeOctal(scrubSettings(options, ",")),
  };
}

/** A mount's source as it may be saved. */
export function cleanSource(source: string): string {
  return unescapeOctal(scrubSettings(source, ","));
}
