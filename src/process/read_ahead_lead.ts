// How far the kernel's read-ahead can be in front of a reader.
import { clientOf } from "../clients/catalogue.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import type { Mount } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { KIB, MIB } from "../util/units.ts";

/**
 * The next window is fetched as the reader enters one, POSIX_FADV_SEQUENTIAL doubles both, and the call that is under
 * way is allowed a fifth.
 */
const WINDOWS_IN_FRONT = 5;
const LEAST_LEAD_BYTES = 8 * MIB;

/** For one file on this mount. `devices` are the block devices that it is on. */
export function readAheadLead(files: KernelFiles, mount: Mount, devices: readonly string[]): number {
  const { readAhead } = clientOf(mount);
  if (!readAhead) return Math.max(WINDOWS_IN_FRONT * windowOf(files, mount, devices), LEAST_LEAD_BYTES);
  if ("bytes" in readAhead) return readAhead.bytes;
  const instances = readAhead.directories.flatMap((top) => files.names(top).map((name) => `${top}/${name}`));
  return Math.max((largestIn(files, instances, readAhead.setting) ?? 0) * MIB, LEAST_LEAD_BYTES);
}

function windowOf(files: KernelFiles, { fs_type, device_number }: Mount, devices: readonly string[]): number {
  const all = files.names("/sys/class/bdi").map((name) => `/sys/class/bdi/${name}`);
  const likeliestFirst = [
    all.filter((path) => path.endsWith(`/${device_number}`)),
    // btrfs, Ceph and CIFS have windows of their own, under names that do not say which mount has which.
    all.filter((path) => path.includes(`/${fs_type}-`)),
    // A partition has its disk's.
    devices.flatMap((name) => [`/sys/class/block/${name}/bdi`, `/sys/class/block/${name}/../bdi`]),
    all,
  ];
  for (const directories of likeliestFirst) {
    const kibibytes = largestIn(files, directories, "read_ahead_kb");
    if (kibibytes !== null) return kibibytes * KIB;
  }
  return 0;
}

function largestIn(files: KernelFiles, directories: string[], name: string): number | null {
  const values = directories.map((directory) => files.valueNow(`${directory}/${name}`, Number));
  return extremes(values.filter(Number.isFinite)).max;
}
