import { clientOf, isKernelFileSystem } from "../clients/catalogue.ts";
import type { Mount } from "../model/records.generated.ts";
import { type MountEntry, parseMountinfo, parseMounts } from "../procfs/mountinfo.ts";
import type { OnBadLine } from "../procfs/text.ts";
import { NotSupportedError } from "../util/errors.ts";
import { isWithin } from "../util/paths.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { orElse } from "./sources.ts";
import { measureHere, measureInChild, type SpaceAnswer } from "./space.ts";

/** A machine's mounts, in the kernel's order, and which of them a path leads to. */
export class MountTable {
  readonly mounts: Mount[];
  readonly #visible = new Map<string, Mount>();
  readonly #hazards: string[];

  constructor(entries: MountEntry[]) {
    this.mounts = entries.map(({ mount }) => mount);
    const isCovered = coveredTest(entries);
    for (const entry of entries) if (!isCovered(entry)) this.#visible.set(entry.mount.mount_point, entry.mount);
    this.#hazards = [...this.#visible.values()]
      .filter((mount) => !clientOf(mount).cannotHang && !/^\/(?:proc|sys)\//.test(mount.mount_point))
      .map(({ mount_point }) => mount_point);
  }

  /** The mount that holds an absolute path without symbolic links. */
  holding(path: string): Mount | undefined {
    for (let directory = path;; directory = directory.slice(0, directory.lastIndexOf("/")) || "/") {
      const mount = this.#visible.get(directory);
      if (mount || directory === "/" || !directory.startsWith("/")) return mount;
    }
  }

  isVisible(mount: Mount): boolean {
    return this.#visible.get(mount.mount_point) === mount;
  }

  /** Whether reaching this path, or any path if none is given, may wait for a server or a daemon. */
  mayHang(path?: string): boolean {
    return this.#hazards.some((hazard) => path === undefined || isWithin(path, hazard));
  }
}

/** A mount is covered by one mounted over it, or over a directory on the way to it. */
function coveredTest(entries: MountEntry[]): (entry: MountEntry) => boolean {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const places = new Set(
    entries.filter(({ id, parentId }) => id !== parentId).map(({ parentId, mount }) =>
      `${parentId} ${mount.mount_point}`
    ),
  );
  function isOutOfReach({ parentId, mount }: MountEntry): boolean {
    let directory = mount.mount_point;
    while ((directory = directory.slice(0, Math.max(directory.lastIndexOf("/"), 0)))) {
      if (places.has(`${parentId} ${directory}`)) return true;
    }
    return false;
  }
  return (entry) => {
    if (entry.id === undefined) return false;
    if (places.has(`${entry.id} ${entry.mount.mount_point}`)) return true;
    const seen = new Set<MountEntry>();
    for (let step: MountEntry | undefined = entry; step && !seen.has(step); step = byId.get(step.parentId)) {
      if (isOutOfReach(step)) return true;
      seen.add(step);
    }
    return false;
  };
}

export async function readMountTable(files: KernelFiles, onBadLine?: OnBadLine): Promise<MountTable> {
  return new MountTable(
    await orElse(
      files.parse("/proc/self/mountinfo", parseMountinfo, onBadLine),
      () => files.parse("/proc/mounts", parseMounts, onBadLine),
    ),
  );
}

/** Fills in each mount's space, or why it is unknown, and measures `dataDir` alongside. */
export async function measureMounts(
  files: KernelFiles,
  table: MountTable,
  dataDir?: string,
): Promise<SpaceAnswer | undefined> {
  if (!files.isLive) throw new NotSupportedError("space is measured on the live machine only, not under --root");
  const measurable = table.mounts.filter((mount) => {
    // Touching an autofs mount point would mount it.
    if (isKernelFileSystem(mount)) return false;
    if (!table.isVisible(mount)) mount.error = "covered by another mount";
    else if (mount.mount_point.includes("\ufffd")) mount.error = "its name is not UTF-8";
    return !mount.error;
  });
  const { risky = [], safe = [] } = Object.groupBy(
    measurable,
    ({ mount_point }) => table.mayHang(mount_point) ? "risky" : "safe",
  );
  for (const mount of safe) record(mount, measureHere(mount.mount_point));
  // Links may lead the data directory anywhere, so any hazard on the host is one for it.
  const first = dataDir !== undefined && table.mayHang() ? [dataDir] : [];
  const answers = await measureInChild([...first, ...risky.map(({ mount_point }) => mount_point)], files.signal);
  risky.forEach((mount, index) => record(mount, answers[first.length + index]));
  return dataDir === undefined ? undefined : first.length ? answers[0] : measureHere(dataDir);
}

function record(mount: Mount, { space, fault, isHung }: SpaceAnswer): void {
  Object.assign(mount, space ?? { hung: isHung, error: fault });
}
