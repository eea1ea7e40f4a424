import type { DataDir, Disk, Mount } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";
import type { MountTable } from "./mounts.ts";
import type { SpaceAnswer } from "./space.ts";

/** What is behind an absolute path. Without an `answer`, as under --root, only its links are followed. */
export function describeDataDir(
  files: KernelFiles,
  path: string,
  answer: SpaceAnswer | undefined,
  table: MountTable | undefined,
  disks: readonly Disk[],
): DataDir {
  const status = statusOf(answer);
  if (status === "absent") return { path, status, error: answer?.isFile ? "not a directory" : answer?.fault };
  const mount = table?.holding(answer ? answer.realPath ?? path : files.resolve(path, (step) => table.mayHang(step)));
  const devices = mount ? devicesOf(files, mount, disks) : [];
  return {
    path,
    status,
    error: answer?.fault,
    real_path: answer?.realPath,
    mount_point: mount?.mount_point,
    device: mount?.device,
    fs_type: mount?.fs_type,
    options: mount?.options,
    devices,
    physical_devices: bottomOf(devices, disks),
    ...answer?.space,
  };
}

function statusOf(answer: SpaceAnswer | undefined): DataDir["status"] {
  if (answer?.isHung) return "hung";
  if (answer?.isFile || /^(?:no such file|not a directory)/.test(answer?.fault ?? "")) return "absent";
  return !answer || (answer.realPath && answer.fault !== "statvfs failed") ? "ok" : "unreadable";
}

function devicesOf(files: KernelFiles, mount: Mount, disks: readonly Disk[]): string[] {
  // btrfs has a device number of its own, and /proc/mounts gives none, so the source's name is the second resort.
  const disk = disks.find(({ device_number }) => device_number === mount.device_number) ??
    disks.find(({ device_name, label }) => [`/dev/${device_name}`, `/dev/mapper/${label}`].includes(mount.device));
  if (!disk) return [];
  if (mount.fs_type !== "btrfs") return [disk.device_name];
  return files.names("/sys/fs/btrfs").map((id) => files.names(`/sys/fs/btrfs/${id}/devices`).sort())
    .find((members) => members.includes(disk.device_name)) ?? [disk.device_name];
}

function bottomOf(names: string[], disks: readonly Disk[]): string[] {
  const below = new Map(disks.map((disk) => [disk.device_name, disk.sits_on ?? []]));
  const reached = new Set(names);
  for (const name of reached) for (const lower of below.get(name) ?? []) reached.add(lower);
  return unique(reached).filter((name) => !below.get(name)?.length);
}
