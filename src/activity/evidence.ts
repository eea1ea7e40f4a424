import { isLocalFileSystem, isMemoryFileSystem, isNetworkFileSystem, lustreName } from "../model/file_systems.ts";
import type { DataDir } from "../model/records.generated.ts";
import { sumAll, sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { hasResetLink, portNames } from "./links.ts";
import { cameOrWent } from "./pairs.ts";
import type { Reading } from "./reading.ts";
import type { Evidence, HostActivity } from "./types.ts";

export type Direction = "read" | "write";
type Moved = Omit<HostActivity, "evidence">;

/** Begins the `source` of a path that is held in memory. */
export const IN_MEMORY = "memory";

/** The counters that say most about a host's I/O to its data directory, and how far they can be trusted. */
export function evidenceOf(moved: Moved, before: Reading, after: Reading, direction: Direction): Evidence {
  const [was, is] = [before.dataDir, after.dataDir];
  // A benchmark may make or remove its own directory.
  const dir = is?.status === "absent" && was ? was : is;
  const evidence = chooseCounters(moved, before, after, dir, direction);
  if (was?.fs_type && is?.fs_type && (was.mount_point !== is.mount_point || was.device !== is.device)) {
    return { ...evidence, blind_spot: "the data directory's mount changed in between", can_confirm: false };
  }
  const isNested = !evidence.blind_spot && after.nestedMounts?.length;
  return isNested ? { ...evidence, blind_spot: "other file systems are mounted inside the data directory" } : evidence;
}

function chooseCounters(
  moved: Moved,
  before: Reading,
  after: Reading,
  dir: Reading["dataDir"],
  direction: Direction,
): Evidence {
  const { uplinks, others } = networkBytes(moved, after, direction);
  const disks = moved.totals[`disk_${direction}_bytes`];
  // MLPerf Storage records no mounts, so for its snapshots there is nothing better than all counters.
  const canConfirm = dir ? Boolean(dir.fs_type) : !after.hasMounts;
  function anyCounter(blindSpot: string, mayBeRemote = true): Evidence {
    // The larger, not the sum: iSCSI and NVMe over fabrics show the same bytes in both.
    const isRemote = mayBeRemote && (uplinks ?? -1) > (disks ?? -1);
    const source = isRemote ? "network and RDMA" : "all disks";
    return {
      bytes: isRemote ? uplinks : disks,
      source,
      blind_spot: blindSpot,
      can_confirm: canConfirm,
      elsewhere_bytes: 0,
    };
  }
  function covering(bytes: number | null, source: string, elsewhere = 0): Evidence {
    const blindSpot = known(bytes) ? null : "the counters were reset, or are in only one snapshot";
    return { bytes, source, blind_spot: blindSpot, can_confirm: true, elsewhere_bytes: elsewhere };
  }
  if (!dir) {
    return anyCounter("the data directory was not recorded with --data-dir, so no counter is known to cover it");
  }
  if (!dir.fs_type || dir.status === "absent") return anyCounter("the data directory's file system is not known");
  const type = dir.fs_type;
  if (isInMemory(dir, after)) return covering(0, `${IN_MEMORY} (${isMemoryFileSystem(type) ? type : "RAM disk"})`);
  if (/(?:^|,)dax(?:=always|=inode)?(?:,|$)/.test(dir.options ?? "")) {
    return anyCounter("a DAX mount bypasses the block counters", false);
  }
  if (dir.devices?.length) {
    const bytes = dir.devices.map((name) =>
      moved.disks.find((disk) => disk.device_name === name)?.[`${direction}_bytes`]
    );
    return { ...covering(sumAll(bytes), "block devices"), devices: dir.devices };
  }
  const { bytes, source, shared } = serverCounters(moved, after, dir, direction);
  if (known(bytes)) return { ...covering(bytes, source), devices: shared ? [shared] : undefined };
  if (moved.reset.includes(dir.mount_point ?? "")) return covering(null, "the mount's server bytes");
  if (!isNetworkFileSystem(type)) return anyCounter(`no counter is known to cover ${type}`, !isLocalFileSystem(type));
  const evidence = covering(uplinks, "network and RDMA", others);
  return { ...evidence, blind_spot: unseenTraffic(moved, before, after, dir) ?? evidence.blind_spot };
}

/** Why a network file system's bytes may have passed no counter that was compared. */
function unseenTraffic(moved: Moved, before: Reading, after: Reading, dir: DataDir): string | undefined {
  if (after.infiniband?.some(({ state, rx_bytes }) => state === "active" && !known(rx_bytes))) {
    return "an active RDMA port has no byte counters";
  }
  const route = `${dir.device} ${dir.options}`;
  if (/@(?:kfi|gni)\d*\b/.test(route)) return "the mount's fabric bypasses the network and RDMA counters";
  // BeeGFS takes RDMA wherever it finds some, and its mount does not say so.
  const mayUseRdma = /@(?:o2ib|efa)|\brdma/.test(route) ||
    (dir.fs_type === "beegfs" && !(before.infiniband && after.infiniband));
  if (mayUseRdma && !known(moved.totals.rdma_rx_bytes)) return "the mount may use RDMA, whose counters were not read";
  if (cameOrWent(moved, () => portNames(before, after))) return "a link is in only one snapshot";
  return hasResetLink(moved) ? "a link's counters were reset" : undefined;
}

function isInMemory({ fs_type, physical_devices }: DataDir, { disks }: Reading): boolean {
  if (isMemoryFileSystem(fs_type ?? "")) return true;
  return Boolean(physical_devices?.length) &&
    physical_devices?.every((name) => disks?.find((disk) => disk.device_name === name)?.kind === "memory") === true;
}

/** Lustre's llite counts, like NFS's "normal" ones, include cache hits and so are no evidence. */
function serverCounters(
  moved: Moved,
  after: Reading,
  dir: DataDir,
  direction: Direction,
): { bytes?: number | null; source: string; shared?: string | null } {
  const key = `server_${direction}_bytes` as const;
  if (dir.fs_type !== "lustre") {
    const mount = moved.nfs.find(({ mount_point }) => mount_point === dir.mount_point);
    return { bytes: mount?.[key], source: "NFS server bytes", shared: mount?.device_number };
  }
  // A file system may be mounted more than once, and nothing says which client serves which mount.
  const clients = (after.lustre ?? []).filter(({ name }) =>
    name.replace(/-[^-]*$/, "") === lustreName(dir.device ?? "")
  );
  const names = clients.map(({ mount_point, name }) => mount_point ?? name);
  const mounts = moved.lustre.filter(({ mount_point }) => names.includes(mount_point));
  const bytes = mounts.length > 0 ? sumAll(mounts.map((mount) => mount[key])) : null;
  return { bytes, source: "Lustre server bytes", shared: dir.device };
}

/** Bytes through the uplinks, and through loopback and virtual links, behind which a server on this host would sit. */
function networkBytes(moved: Moved, after: Reading, direction: Direction): { uplinks: number | null; others: number } {
  const key = direction === "read" ? "rx_bytes" : "tx_bytes";
  const kinds = new Map(after.network?.map((link) => [link.interface_name, link.kind]));
  const rdma = moved.totals[`rdma_${key}`];
  // A port's counters already include IP over InfiniBand.
  const uplinks = moved.network.filter((link) =>
    link.in_totals && !(known(rdma) && kinds.get(link.interface_name) === "ipoib")
  );
  const others = moved.network
    .filter((link) => !link.in_totals && ["loopback", "virtual"].includes(kinds.get(link.interface_name) ?? ""));
  return {
    uplinks: sumKnown([rdma, ...uplinks.map((link) => link[key])]),
    others: sumKnown(others.map((link) => link[key])) ?? 0,
  };
}
