import { cachesOnDrive, clientOf, isMemoryFileSystem, readBytesOn } from "../clients/catalogue.ts";
import { isDax } from "../clients/local.ts";
import { OBJECT_STORE } from "../clients/objects.ts";
import { isServedHere } from "../clients/served_here.ts";
import { namespaceOfPath } from "../model/device_kinds.ts";
import type { DataDir, Disk, Host } from "../model/records.generated.ts";
import { sumAll, sumKnown, sumOf, unique } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { ratio, SECTOR_BYTES } from "../util/units.ts";
import { type Counted, covering } from "./counted.ts";
import { uncountedDevices } from "./disks.ts";
import { allLinks, unseenTraffic } from "./link_evidence.ts";
import type { ServerDrives } from "./server_drives.ts";
import type { Evidence } from "./types.ts";

export type Direction = "read" | "write";
export const DIRECTIONS = ["read", "write"] as const;
export function oppositeOf(direction: Direction): Direction {
  return direction === "read" ? "write" : "read";
}

/** Where a benchmark's processes were seen to read and to write. It stands in for `--data-dir`. */
export type SeenPlaces = Partial<Record<Direction, DataDir>>;

/** The counters that say most about a host's I/O to its data, and how far they can be trusted. */
export function evidenceOf(counted: Counted, seen?: DataDir): Evidence {
  if (counted.after.serverDrives) return serversOwnDrives(counted, counted.after.serverDrives);
  const [was, is] = [counted.before.dataDir, counted.after.dataDir];
  // A benchmark may make or remove its own directory.
  const dir = (is?.status === "absent" && was ? was : is) ?? seen;
  const evidence = dir?.fs_type ? withClient(chooseCounters(counted, dir), counted, dir) : chooseCounters(counted, dir);
  if (was?.fs_type && is?.fs_type && (was.mount_point !== is.mount_point || was.device !== is.device)) {
    return { ...evidence, blind_spot: "the data directory's mount changed in between", can_confirm: false };
  }
  const bypass = dir &&
    [counted.before, counted.after].map((each) => clientOf(dir).bypassesStorage?.(each)).find(known);
  if (bypass) return { ...evidence, blind_spot: bypass, can_confirm: false };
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
    return { ...covering(0, `memory (${isMemoryFileSystem(dir) ? type : "RAM disk"})`, "mount"), is_in_memory: true };
  }
  if (isDax(dir)) {
    return { ...allDisks(counted), can_confirm: false, blind_spot: "a DAX mount bypasses the block counters" };
  }
  if (dir.devices?.length) return ownDevices(counted, dir);
  const ofMount = serverCounters(counted, dir);
  if (ofMount) return ofMount;
  const client = clientOf(dir);
  if (client.usesKernelLinks) {
    const links = allLinks(counted);
    return { ...links, blind_spot: unseenTraffic(counted, dir) ?? links.blind_spot };
  }
  // A local drive confirms nothing for a client that is not known to live on it, since it may be that client's cache.
  const likely = client.keepsDataIn === "local-drives" ? allDisks(counted) : allLinks(counted);
  return { ...likely, blind_spot: `no counter is known to cover ${type === OBJECT_STORE ? client.name : type}` };
}

/** Adds what the kind of client says of the processes' own counters, and of caches and servers on this host. */
function withClient(evidence: Evidence, counted: Counted, dir: DataDir): Evidence {
  const { after, direction } = counted;
  const added: Partial<Evidence> = {};
  if (isServedHere(dir, after)) added.is_served_here = true;
  if (direction === "write") return { ...evidence, ...added };
  const meaning = readBytesOn(dir, after.versions);
  // Where a mount's bytes are partly a local drive's, the processes' are too.
  if (meaning === "fetched" && evidence.basis !== "device") added.process_fetches = "all";
  if (meaning === "part") added.process_fetches = "part";
  if (cachesOnDrive(dir)) added.client_cache_bytes = evidence.client_cache_bytes ?? allDisks(counted).bytes ?? 0;
  return { ...evidence, ...added };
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

function serversOwnDrives(counted: Counted, drives: ServerDrives): Evidence {
  const devices = drives[counted.direction];
  if (drives.blindSpot) return { ...covering(null, "block devices", "device"), blind_spot: drives.blindSpot };
  return devices.length > 0 ? ownDevices(counted, { devices }) : covering(0, "memory", "device");
}

function ownDevices({ moved, after, direction }: Counted, dir: Pick<DataDir, "devices" | "write_copies">): Evidence {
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

export function isInMemory(dir: DataDir, { disks }: Pick<Host, "disks">): boolean {
  const { physical_devices } = dir;
  if (isMemoryFileSystem(dir)) return true;
  if (!physical_devices?.length) return false;
  return physical_devices.every((name) => disks?.find((disk) => disk.device_name === name)?.kind === "memory");
}

function serverCounters(counted: Counted, dir: DataDir): Evidence | undefined {
  const { moved, after, direction } = counted;
  const { counters } = clientOf(dir);
  if (!counters) return undefined;
  const { nfs, lustre, other_mounts = [] } = moved;
  const mounts = counters.of?.(dir, { nfs, lustre, other_mounts }, after) ??
    other_mounts.filter(({ mount_point }) => mount_point === dir.mount_point);
  const bytes = mounts.length > 0 ? sumAll(mounts.map((mount) => mount[`server_${direction}_bytes`])) : null;
  if (!known(bytes)) {
    const wasReset = moved.reset.includes(dir.mount_point ?? "");
    return wasReset ? covering(null, "the mount's server bytes", "mount") : undefined;
  }
  const [first] = mounts;
  const evidence: Evidence = {
    ...covering(bytes, counters.source, "mount"),
    asked_bytes: sumAll(mounts.map((mount) => mount[`${direction}_bytes`])),
    devices: first.device_number ? [first.device_number] : undefined,
    client_cache_bytes: first[`cached_${direction}_bytes`] ?? undefined,
    ...direction === "read" &&
      { doubtful_asked_bytes: first.doubtful_read_bytes, daemon_bytes: first.daemon_read_bytes ?? undefined },
  };
  const local = sumOf(mounts, `local_${direction}_bytes`);
  if (local === 0) return evidence;
  // This host's own page cache may have served those, so only its drives can show that they reached storage.
  const disks = allDisks(counted);
  const reached = known(disks.bytes) ? bytes - local + Math.min(local, disks.bytes) : null;
  return { ...disks, bytes: reached, asked_bytes: evidence.asked_bytes, is_served_here: true };
}
