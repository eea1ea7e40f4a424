import { diffLustre } from "../clients/lustre.ts";
import { diffOtherMounts } from "../clients/mount_activity.ts";
import { diffNfs } from "../clients/nfs.ts";
import { sumKnown } from "../util/collections.ts";
import { growth, known } from "../util/counter.ts";
import { KIB, ratio, round } from "../util/units.ts";
import { diffCpu } from "./cpu.ts";
import { diffDisks, physicalLayer } from "./disks.ts";
import { DIRECTIONS, evidenceOf, type SeenPlaces } from "./evidence.ts";
import { diffNetwork, diffRdma, hasResetLink, portNames } from "./links.ts";
import { cameOrWent, type Churn, type Interval } from "../util/pairs.ts";
import type { Reading } from "./reading.ts";
import type { HostActivity, MemoryActivity, StallActivity } from "./types.ts";

/** How two readings of a host stand in time. */
export function orderOf(before: Reading, after: Reading): "forward" | "backward" | "rebooted" {
  const uptime = change(before.uptimeSeconds, after.uptimeSeconds),
    clock = change(before.clockSeconds, after.clockSeconds);
  const hasIds = before.bootId && after.bootId;
  if (hasIds && before.bootId === after.bootId) return (uptime ?? clock ?? 0) < 0 ? "backward" : "forward";
  if (!hasIds && !known(uptime)) return (clock ?? 0) < 0 ? "backward" : "forward";
  // Without boot ids, an uptime that fell, or is shorter than the time that passed, gives a reboot away.
  const rebooted = hasIds || (uptime ?? 0) < 0 || (after.uptimeSeconds ?? 0) + 5 < (clock ?? 0);
  return !rebooted ? "forward" : (clock ?? 0) < 0 ? "backward" : "rebooted";
}

/** What a host did between two readings. Where a command ran between them, rates are over its `commandSeconds`. */
export function diffHost(
  before: Reading,
  after: Reading,
  seen: SeenPlaces = {},
  commandSeconds?: number | null,
): HostActivity {
  const isContinuous = orderOf(before, after) === "forward";
  // Only MLPerf's time series has no uptime, and there the host's own clock has to do.
  const elapsed = change(before.uptimeSeconds, after.uptimeSeconds) ?? change(before.clockSeconds, after.clockSeconds);
  const seconds = isContinuous && known(elapsed) ? round(commandSeconds || elapsed, 3) : null;
  const interval: Interval = {
    seconds,
    gapSeconds: elapsed,
    isContinuous,
    churn: { appeared: [], disappeared: [], reset: [] },
  };
  const earlier: Reading = isContinuous ? before : { hostname: before.hostname, uptimeSeconds: null };
  const disks = diffDisks(before.disks, after.disks, interval);
  const network = diffNetwork(before.network, after.network, interval);
  const infiniband = diffRdma(before.infiniband, after.infiniband, interval);
  const nfs = diffNfs(before.nfs, after.nfs, interval);
  const lustre = diffLustre(before.lustre, after.lustre, interval);
  const otherMounts = diffOtherMounts(before.client_counters, after.client_counters, interval);
  const moved = {
    hostname: after.hostname,
    elapsed_seconds: seconds,
    rebooted: !isContinuous,
    complete: isContinuous && isComplete({ disks, network, infiniband, nfs, lustre, ...interval.churn }, before, after),
    disks,
    network,
    infiniband,
    nfs,
    lustre,
    ...otherMounts.length > 0 && { other_mounts: otherMounts },
    cpu: diffCpu(earlier.cpuTimes, after.cpuTimes),
    memory: diffMemory(earlier, after),
    pressure: diffPressure(earlier, after, seconds),
    totals: {
      disk_read_bytes: countedSum(disks, "read_bytes"),
      disk_write_bytes: countedSum(disks, "write_bytes"),
      network_rx_bytes: countedSum(network, "rx_bytes"),
      network_tx_bytes: countedSum(network, "tx_bytes"),
      rdma_rx_bytes: countedSum(infiniband, "rx_bytes"),
      rdma_tx_bytes: countedSum(infiniband, "tx_bytes"),
      nfs_read_bytes: countedSum(nfs, "server_read_bytes"),
      nfs_write_bytes: countedSum(nfs, "server_write_bytes"),
      lustre_read_bytes: countedSum(lustre, "server_read_bytes"),
      lustre_write_bytes: countedSum(lustre, "server_write_bytes"),
    },
    ...interval.churn,
  };
  const [read, write] = DIRECTIONS.map((direction) => evidenceOf({ moved, before, after, direction }, seen[direction]));
  return { ...moved, evidence: { read, write } };
}

type Devices = Churn & Pick<HostActivity, "disks" | "network" | "infiniband" | "nfs" | "lustre">;

function isComplete(moved: Devices, before: Reading, after: Reading): boolean {
  // A mount that came in between is counted from its start.
  const counted = new Set(moved.nfs.map(({ mount_point }) => mount_point));
  return !before.disks === !after.disks && !before.network === !after.network &&
    moved.disks.every((disk) => !disk.in_totals || known(disk.read_bytes)) && !hasResetLink(moved) &&
    ![...moved.nfs, ...moved.lustre].some((mount) => moved.reset.includes(mount.mount_point)) &&
    !cameOrWent(moved, () => countedNames(before, after).filter((name) => !counted.has(name)));
}

function countedNames(...readings: Reading[]): string[] {
  return readings.flatMap((reading) => [
    ...physicalLayer(reading.disks ?? []),
    ...portNames(reading),
    ...(reading.nfs ?? []).map((mount) => mount.mount_point),
    ...(reading.lustre ?? []).map((mount) => mount.name),
  ]);
}

/** The sum over the devices that are part of the totals. */
export function countedSum<K extends string>(
  devices: readonly ({ in_totals: boolean } & Record<K, number | null>)[],
  key: K,
): number | null {
  return sumKnown(devices.map((device) => device.in_totals ? device[key] : null));
}

function change(before: number | null | undefined, after: number | null | undefined): number | null {
  return known(before) && known(after) ? after - before : null;
}

function diffMemory(before: Reading, after: Reading): MemoryActivity {
  function counted(name: string, unit = 1): number | null {
    const delta = growth(before.paging?.[name], after.paging?.[name]);
    return known(delta) ? delta * unit : null;
  }
  return {
    paged_in_bytes: counted("pgpgin", KIB),
    paged_out_bytes: counted("pgpgout", KIB),
    major_faults: counted("pgmajfault"),
    swap_in_pages: counted("pswpin"),
    swap_out_pages: counted("pswpout"),
    oom_kills: counted("oom_kill"),
    page_cache_growth_bytes: change(before.cachedBytes, after.cachedBytes),
    dirty_growth_bytes: change(before.dirtyBytes, after.dirtyBytes),
  };
}

function diffPressure(before: Reading, after: Reading, seconds: number | null): Record<string, StallActivity> {
  return Object.fromEntries(
    Object.entries(after.pressure ?? {}).map(([resource, stalls]) => {
      function percent(scope: "some" | "full"): number | null {
        return ratio(
          growth(before.pressure?.[resource]?.[scope]?.total_us, stalls[scope]?.total_us),
          seconds,
          100 / 1e6,
        );
      }
      return [resource, { some_percent: percent("some"), full_percent: percent("full") }];
    }),
  );
}
