import { namespaceOfPath } from "../model/device_kinds.ts";
import {
  isDax,
  isFuse,
  isLocalFileSystem,
  isMemoryFileSystem,
  isNetworkFileSystem,
  lustreName,
} from "../model/file_systems.ts";
import type { DataDir, Disk, Host } from "../model/records.generated.ts";
import { sumAll, sumKnown, unique } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { ratio, SECTOR_BYTES } from "../util/units.ts";
import { uncountedDevices } from "./disks.ts";
import { allLinks, unseenTraffic } from "./link_evidence.ts";
import type { Reading } from "./reading.ts";
import type { Evidence, HostActivity } from "./types.ts";

export type Direction = "read" | "write";
export const DIRECTIONS = ["read", "write"] as const;
type Moved = Omit<HostActivity, "evidence">;

/** Where a benchmark's processes were seen to read and to write. It stands in for `--data-dir`. */
export type SeenPlaces = Partial<Record<Direction, DataDir>>;

/** What {@link evidenceOf} has to go by. */
export interface Counted {
  moved: Moved;
  before: Reading;
  after: Reading;
  direction: Direction;
}

/** The counters that say most about a host's I/O to its data, and how far they can be trusted. */
export function evidenceOf(counted: Counted, seen?: DataDir): Evidence {
  const [was, is] = [counted.before.dataDir, counted.after.dataDir];
  // A benchmark may make or remove its own directory.
  const dir = (is?.status === "absent" && was ? was : is) ?? seen;
  const evidence = chooseCounters(counted, dir);
  if (was?.fs_type && is?.fs_type && (was.mount_point !== is.mount_point || was.device !== is.device)) {
    return { ...evidence, blind_spot: "the data directory's mount changed in between", can_confirm: false };
  }
  if (dir?.fs_type === "beegfs" && [counted.before, counted.after].some(({ isNetbench }) => isNetbench)) {
    return {
      ...evidence,
      blind_spot: "BeeGFS is in netbench mode, in which its servers touch no disk",
      can_confirm: false,
    };
  }
  const isNested = !evidence.blind_spot && counted.after.nestedMounts?.length;
  return isNested ? { ...evidence, blind_spot: "other file systems are mounted inside the data directory" } : evidence;
}

function chooseCounters(counted: Counted, dir: DataDir | null | undefined): Evidence {
  if (!dir) {
    // MLPerf Storage records no mounts, so for its snapshots there is nothing better than all counters.
    const evidence = larger(allDisks(counted), allLinks(counted)), can_confirm = !counted.after.hasMounts;
    return { ...evidence, can_confirm, blind_spot: "no data directory is known, so no counter is known to cover it" };
  }
  const type = dir.fs_type;
  if (!type || dir.status === "absent") {
    const blind_spot = "the data directory's file system is not known";
    return { ...larger(allDisks(counted), allLinks(counted)), can_confirm: false, blind_spot };
  }
  if (isInMemory(dir, counted.after)) {
    return { ...covering(0, `memory (${isMemoryFileSystem(type) ? type : "RAM disk"})`, "mount"), is_in_memory: true };
  }
  if (isDax(dir.options)) {
    return { ...allDisks(counted), can_confirm: false, blind_spot: "a DAX mount bypasses the block counters" };
  }
  if (dir.devices?.length) return ownDevices(counted, dir);
  const ofMount = serverCounters(counted, dir);
  if (ofMount) return ofMount;
  if (isNetworkFileSystem(type)) {
    const links = allLinks(counted);
    return { ...links, blind_spot: unseenTraffic(counted, dir) ?? links.blind_spot };
  }
  return { ...likelyCounters(counted, type), blind_spot: `no counter is known to cover ${type}` };
}

/** A local disk's bytes say nothing for a file system such as GPFS, nor a link's for one such as ZFS. */
function likelyCounters(counted: Counted, type: string): Evidence {
  if (isLocalFileSystem(type)) return allDisks(counted);
  return isFuse(type) ? larger(allDisks(counted), allLinks(counted)) : allLinks(counted);
}

export function covering(bytes: number | null, source: string, basis: Evidence["basis"]): Evidence {
  const blind_spot = known(bytes) ? null : "the counters were reset, or are in only one snapshot";
  return {
    bytes,
    source,
    basis,
    is_shared: false,
    asked_bytes: null,
    blind_spot,
    can_confirm: true,
    elsewhere_bytes: 0,
  };
}

/** Not the sum: iSCSI and NVMe over fabrics show the same bytes in both. */
function larger(disks: Evidence, links: Evidence): Evidence {
  return (links.bytes ?? -1) > (disks.bytes ?? -1) ? links : disks;
}

function allDisks({ moved, before, direction }: Counted): Evidence {
  const physical = new Set(moved.disks.filter(({ in_totals }) => in_totals).map(({ device_name }) => device_name));
  const sectors = (before.disks ?? []).filter(({ device_name }) => physical.has(device_name))
    .map((disk) => toNumber(direction === "read" ? disk.sectors_read : disk.sectors_written));
  return {
    ...covering(moved.totals[`disk_${direction}_bytes`], "all disks", "device"),
    is_shared: true,
    earlier_bytes_per_second: ratio(sumKnown(sectors), before.uptimeSeconds, SECTOR_BYTES),
  };
}

function ownDevices({ moved, after, direction }: Counted, dir: DataDir): Evidence {
  const devices = unique((dir.devices ?? []).map((name) => countingDevice(name, after.disks ?? [])));
  const sum = sumAll(
    devices.map((name) => moved.disks.find((disk) => disk.device_name === name)?.[`${direction}_bytes`]),
  );
  const copies = direction === "write" ? dir.write_copies ?? 1 : 1;
  const evidence = { ...covering(sum && Math.round(sum / copies), "block devices", "device"), devices };
  const uncounted = known(sum) ? undefined : devices.find((name) => uncountedDevices(after.disks ?? []).has(name));
  return uncounted ? { ...evidence, blind_spot: `queue/iostats is 0, so ${uncounted} counts nothing` } : evidence;
}

/** A partition of a multipath NVMe namespace is never counted, but the namespace is. */
function countingDevice(name: string, disks: readonly Disk[]): string {
  const disk = disks.find(({ device_name }) => device_name === name);
  const whole = disk?.kind === "partition" ? disk.sits_on?.[0] : undefined;
  return whole && disks.some(({ device_name }) => namespaceOfPath(device_name) === whole) ? whole : name;
}

export function isInMemory({ fs_type, physical_devices }: DataDir, { disks }: Pick<Host, "disks">): boolean {
  if (isMemoryFileSystem(fs_type ?? "")) return true;
  if (!physical_devices?.length) return false;
  return physical_devices.every((name) => disks?.find((disk) => disk.device_name === name)?.kind === "memory");
}

function serverCounters({ moved, after, direction }: Counted, dir: DataDir): Evidence | undefined {
  const isLustre = dir.fs_type === "lustre";
  // A file system may be mounted more than once, and nothing says which of Lustre's clients serves which mount.
  const names = (after.lustre ?? []).filter(({ name }) => name.replace(/-[^-]*$/, "") === lustreName(dir.device ?? ""))
    .map(({ mount_point, name }) => mount_point ?? name);
  const mounts = isLustre
    ? moved.lustre.filter(({ mount_point }) => names.includes(mount_point))
    : moved.nfs.filter(({ mount_point }) => mount_point === dir.mount_point);
  const bytes = mounts.length > 0 ? sumAll(mounts.map((mount) => mount[`server_${direction}_bytes`])) : null;
  if (!known(bytes)) {
    return moved.reset.includes(dir.mount_point ?? "")
      ? covering(null, "the mount's server bytes", "mount")
      : undefined;
  }
  const shared = isLustre ? dir.device : mounts[0].device_number;
  return {
    ...covering(bytes, isLustre ? "Lustre server bytes" : "NFS server bytes", "mount"),
    asked_bytes: sumAll(mounts.map((mount) => mount[`${direction}_bytes`])),
    devices: shared ? [shared] : undefined,
  };
}
