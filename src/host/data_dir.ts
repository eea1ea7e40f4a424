import { isObjectUrl, OBJECT_STORE } from "../clients/objects.ts";
import { bottomOf, diskAt, mainDevice } from "../model/block_layers.ts";
import type { DataDir, Disk, Mount } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import type { KernelFiles } from "./kernel_files.ts";
import type { MountTable } from "./mounts.ts";
import { measureInChild, type SpaceAnswer } from "./space.ts";

/** What is behind an absolute path. Without an `answer`, as under --root, only its links are followed. */
export function describeDataDir(
  files: KernelFiles,
  path: string,
  answer: SpaceAnswer | undefined,
  table: MountTable | undefined,
  disks: readonly Disk[],
): DataDir {
  if (isObjectUrl(path)) return { path, status: "ok", device: path, fs_type: OBJECT_STORE };
  const status = statusOf(answer);
  if (status === "absent") return { path, status, error: answer?.isFile ? "not a directory" : answer?.fault };
  const mount = table?.holding(answer ? answer.realPath ?? path : files.resolve(path, (step) => table.mayHang(step)));
  return {
    path,
    status,
    error: answer?.fault,
    real_path: answer?.realPath,
    ...mount ? describeMount(files, mount, disks) : { devices: [], physical_devices: [] },
    ...answer?.space,
  };
}

export async function describeServerDirs(
  files: KernelFiles,
  paths: string[],
  table: MountTable | undefined,
  disks: readonly Disk[],
): Promise<DataDir[]> {
  const answers = files.isLive ? await measureInChild(paths) : [];
  return paths.map((path, at) => describeDataDir(files, path, answers[at], table, disks));
}

/** A mount and the devices behind it, in a data directory's terms. */
export function describeMount(files: KernelFiles, mount: Mount, disks: readonly Disk[]): Partial<DataDir> {
  const { mount_point, device, fs_type, options } = mount, main = mainDevice(mount, disks);
  const pool = main && fs_type === "btrfs" ? btrfsPool(files, main) : undefined;
  // XFS may keep its files' data on a second device.
  const realtime = diskAt(/(?:^|,)rtdev=([^,]+)/.exec(options)?.[1], disks);
  const devices = pool?.members ?? [main, realtime].filter(known);
  return {
    mount_point,
    device,
    fs_type,
    options,
    devices,
    physical_devices: bottomOf(devices, disks),
    write_copies: pool?.copies,
  };
}

function statusOf(answer: SpaceAnswer | undefined): DataDir["status"] {
  if (answer?.isHung) return "hung";
  if (answer?.isFile || /^(?:no such file|not a directory)/.test(answer?.fault ?? "")) return "absent";
  return !answer || (answer.realPath && answer.fault !== "statvfs failed") ? "ok" : "unreadable";
}

function btrfsPool(files: KernelFiles, member: string): { members: string[]; copies?: number } | undefined {
  const top = files.names("/sys/fs/btrfs").map((id) => `/sys/fs/btrfs/${id}`)
    .find((each) => files.names(`${each}/devices`).includes(member));
  if (!top) return undefined;
  const members = files.names(`${top}/devices`).sort(), count = members.length;
  const byProfile = new Map([
    ["dup", 2],
    ["raid1", 2],
    ["raid10", 2],
    ["raid1c3", 3],
    ["raid1c4", 4],
    ["raid5", count / Math.max(count - 1, 1)],
    ["raid6", count / Math.max(count - 2, 1)],
  ]);
  const copies = extremes(files.names(`${top}/allocation/data`).map((profile) => byProfile.get(profile))).max;
  return { members, copies: copies ?? undefined };
}
