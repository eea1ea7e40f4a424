// The way of a benchmark's data through a host, where `--data-dir`, `--server-dir` or a run has shown it.
import { bottomOf, mainDevice } from "../model/block_layers.ts";
import { namespaceOfPath } from "../model/device_kinds.ts";
import type { DataDir, Disk, Host, Mount } from "../model/records.generated.ts";
import { rememberingLast } from "../util/collections.ts";

function dataDirsOf({ data_dir, server_dirs }: Host): DataDir[] {
  return (server_dirs ?? [data_dir]).filter((dir): dir is DataDir => Boolean(dir?.fs_type));
}

function mountOf({ mounts }: Host, dir: DataDir | undefined): Mount | undefined {
  return dir && mounts?.findLast(({ mount_point }) => mount_point === dir.mount_point);
}

export const dataMountOf = rememberingLast((host: Host) => mountOf(host, dataDirsOf(host)[0]));

/** The drives under the data: none for a network file system, and undefined if it is not known where the data is. */
export const dataDrivesOf = rememberingLast((host: Host): Disk[] | undefined => {
  const dirs = dataDirsOf(host);
  const disks = host.disks ?? [];
  // ZFS does not say which drives it is on.
  if (dirs.length === 0 || dirs.some(({ fs_type }) => fs_type === "zfs")) return undefined;
  const names = dirs.flatMap((dir) => {
    const mount = mountOf(host, dir);
    const device = mount && mainDevice(mount, disks);
    return dir.physical_devices ?? (device ? bottomOf([device], disks) : []);
  }).map((name) => namespaceOfPath(name) ?? name);
  return disks.filter(({ device_name }) => names.includes(device_name));
});
