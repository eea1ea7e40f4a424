// Which of a server's block devices hold the benchmark's data.
import { isMemoryFileSystem } from "../clients/catalogue.ts";
import { hasOption } from "../clients/client.ts";
import { bottomOf, mainDevice } from "../model/block_layers.ts";
import type { Host, Mount } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { isWithin } from "../util/paths.ts";
import { physicalLayer } from "./disks.ts";

export interface ServerDrives {
  /** Reads are counted under the file system, so that what an array reads to work out parity is left out. */
  read: string[];
  /** Writes are counted at the bottom, so that mirrors and parity show. */
  write: string[];
  /** The file systems on them. There are none where the server writes to raw devices. */
  mounts: Mount[];
  /** Why these may not be all that holds the data. */
  blindSpot?: string;
}

const SYSTEM_MOUNTS = ["/", "/boot", "/boot/efi", "/usr", "/var", "/var/log"];
/** These hand a device to a program, as SPDK and DPDK need, so that the kernel counts nothing on it. */
const USER_SPACE_DRIVERS = /^(?:vfio-pci|uio_pci_generic|igb_uio)$/;

export function isDrivenFromUserSpace({ pci }: Host, role: "drive" | "card"): boolean {
  return pci?.some((group) => group.role === role && USER_SPACE_DRIVERS.test(group.driver ?? "")) ?? false;
}

export function serverDrivesOf(host: Host): ServerDrives {
  return host.server_dirs?.length ? drivesBehindDirs(host) : allButTheSystems(host);
}

/** A directory need not be on every server, and may have a mount for each drive inside it. */
function drivesBehindDirs(host: Host): ServerDrives {
  const disks = host.disks ?? [];
  const dirs = (host.server_dirs ?? []).filter(({ status }) => status !== "absent");
  if (dirs.length === 0) return { read: [], write: [], mounts: [], blindSpot: "no --server-dir is there" };
  const mounts = (host.mounts ?? []).filter(({ mount_point }) =>
    dirs.some((dir) => dir.mount_point === mount_point || isWithin(mount_point, dir.real_path ?? dir.path))
  );
  const read = unique([
    ...dirs.flatMap(({ devices }) => devices ?? []),
    ...mounts.flatMap((mount) => mainDevice(mount, disks) ?? []),
  ]);
  // ZFS and its kin do not say which drives they are on.
  const isUnplaced = dirs.some((dir) => !dir.devices?.length && !isMemoryFileSystem(dir));
  if (isUnplaced) return { ...allButTheSystems(host), mounts };
  return { read, write: bottomOf(read, disks, ({ kind }) => kind === "partition"), mounts };
}

function allButTheSystems(host: Host): ServerDrives {
  const disks = host.disks ?? [];
  const allMounts = host.mounts ?? [];
  function drivesOf(mount: Mount | undefined): string[] {
    const device = mount && mainDevice(mount, disks);
    return device ? bottomOf([device], disks) : [];
  }
  const ofSystem = allMounts.filter(({ mount_point }) => SYSTEM_MOUNTS.includes(mount_point)).flatMap(drivesOf);
  const physical = [...physicalLayer(disks)].filter((name) => !ofSystem.includes(name));
  const writable = allMounts.filter((mount) => !hasOption(mount, "ro"));
  const inUse = new Set(writable.flatMap(drivesOf));
  // A loop device is a drive of its own, unless its file lies on one that is counted already.
  const loops = disks.filter(({ kind, device_name, backing_file }) => {
    if (kind !== "loop" || !inUse.has(device_name) || ofSystem.includes(device_name)) return false;
    const holder = allMounts.findLast(({ mount_point }) => isWithin(backing_file ?? "", mount_point));
    return !drivesOf(holder).some((name) => physical.includes(name));
  });
  const drives = [...physical, ...loops.map(({ device_name }) => device_name)];
  const mounts = writable.filter((mount) =>
    mount.fs_type === "zfs" || drivesOf(mount).some((name) => drives.includes(name))
  );
  let blindSpot: string | undefined;
  if (drives.length === 0) blindSpot = "there is no drive but the system's; name the data with --server-dir";
  if (isDrivenFromUserSpace(host, "drive")) {
    blindSpot = "drives that a program drives itself, as SPDK does, have no counters";
  }
  return { read: drives, write: drives, mounts, blindSpot };
}
