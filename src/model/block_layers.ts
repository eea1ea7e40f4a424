// How mounts sit on block devices, and those on each other.
import { unique } from "../util/collections.ts";
import type { Disk, Mount } from "./records.generated.ts";

export function diskAt(path: string | undefined, disks: readonly Disk[]): string | undefined {
  return disks.find(({ device_name, label }) => path === `/dev/${device_name}` || path === `/dev/mapper/${label}`)
    ?.device_name;
}

/** btrfs has a device number of its own, and /proc/mounts gives none, so the source's name is the second resort. */
export function mainDevice({ device_number, device }: Mount, disks: readonly Disk[]): string | undefined {
  const numbered = device_number && disks.find((disk) => disk.device_number === device_number);
  return numbered ? numbered.device_name : diskAt(device, disks);
}

/** The devices at the bottom of these. `isBottom` may stop the descent earlier. */
export function bottomOf(
  names: readonly string[],
  disks: readonly Disk[],
  isBottom: (disk: Disk) => boolean = () => false,
): string[] {
  const below = new Map(disks.map((disk) => [disk.device_name, isBottom(disk) ? [] : disk.sits_on ?? []]));
  const reached = new Set(names);
  for (const name of reached) for (const lower of below.get(name) ?? []) reached.add(lower);
  return unique(reached).filter((name) => !below.get(name)?.length);
}
