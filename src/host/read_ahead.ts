// The kernel's read-ahead on a network mount. It shows in no option, and is lost on mounting again.
import { clientOf } from "../clients/catalogue.ts";
import { lustre } from "../clients/lustre.ts";
import { nfs } from "../clients/nfs.ts";
import type { LustreMount, Mount } from "../model/records.generated.ts";
import { integer } from "../procfs/text.ts";
import { KIB } from "../util/units.ts";
import type { KernelFiles } from "./kernel_files.ts";

const BACKING_DEVICES = "/sys/class/bdi";

export function addReadAhead(files: KernelFiles, mounts: readonly Mount[], clients: readonly LustreMount[] = []): void {
  for (const mount of mounts) {
    const client = clientOf(mount);
    if (client !== nfs && client !== lustre) continue;
    const names = [mount.device_number, ...client === lustre ? lustreNames(files, mount, clients) : []];
    const sizes = names.map((name) =>
      files.valueNow(`${BACKING_DEVICES}/${name}/read_ahead_kb`, (size) => integer(size, "kB") * KIB)
    );
    const bytes = sizes.find(Number.isSafeInteger);
    if (bytes !== undefined) mount.read_ahead_bytes = bytes;
  }
}

/** Lustre names it after the client, or `lustre-` and the client's id, or only numbers them. */
function lustreNames(files: KernelFiles, { mount_point }: Mount, clients: readonly LustreMount[]): string[] {
  const name = clients.find((client) => client.mount_point === mount_point)?.name;
  const all = files.names(BACKING_DEVICES).filter((each) => each.startsWith("lustre-"));
  return [...name ? [name, name.replace(/.*-/, "lustre-")] : [], ...all.length === 1 ? all : []];
}
