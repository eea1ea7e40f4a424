// The figures of a sample that may show what held a host back.
import { rdmaPortName } from "../model/device_kinds.ts";
import type { Counter, StrainCounters } from "../model/records.generated.ts";
import { maxBy, sumKnown, sumOf } from "../util/collections.ts";
import { growth, toNumber } from "../util/counter.ts";
import { ratio, round } from "../util/units.ts";
import type { Reading } from "./reading.ts";
import type { Figures } from "./signs.ts";
import type { HostActivity } from "./types.ts";

/** Fewer events than this in an interval make no percentage. */
const FEWEST_EVENTS = 10;
/** A virtual link's speed is only a word, and it may carry far more. */
const MOST_LINK_PERCENT = 120;

export function strainBetween(before: Reading, after: Reading, moved: HostActivity): Figures {
  function grown(key: keyof StrainCounters): number | null {
    return growth(before.strain?.[key], after.strain?.[key]);
  }
  const links = moved.network.filter(({ in_totals }) => in_totals);
  const lost = sumKnown(
    (["rx_dropped", "tx_dropped", "rx_errors", "tx_errors"] as const).map((key) => sumOf(links, key)),
  );
  const figures = {
    ...fullestLink(after, moved),
    ...deepestQueue(before, moved),
    ...slowestServer(before, after),
    tcp_resent_percent: share(grown("tcp_resent"), grown("tcp_sent")),
    tcp_out_of_order_percent: share(grown("tcp_out_of_order"), grown("tcp_received")),
    link_dropped_percent: share(lost, sumOf(links, "rx_packets") + sumOf(links, "tx_packets")),
    nfs_retransmissions: grownOver(
      before.nfs,
      after.nfs,
      (mount) => mount.mount_point,
      (mount) => mount.retransmissions,
    ),
    rdma_errors: sumKnown(
      (["faults", "rx_errors", "rx_dropped", "tx_dropped"] as const).map((key) =>
        grownOver(before.infiniband, after.infiniband, rdmaPortName, (port) => port[key])
      ),
    ),
    // A count of nil is left out of a record, but then so were all counts before `strain` was recorded.
    link_flaps: before.strain &&
      grownOver(
        before.network,
        after.network,
        (link) => link.interface_name,
        (link) => link.kind === "physical" || link.kind === "ipoib" ? link.carrier_losses ?? 0 : null,
      ),
    thermal_events: grown("thermal_events"),
    steal_percent: moved.cpu.steal_percent,
    memory_stall_percent: moved.pressure.memory?.some_percent,
    io_stall_percent: moved.pressure.io?.some_percent,
    swapped_pages: sumKnown([moved.memory.swap_in_pages, moved.memory.swap_out_pages]),
    reclaimed_pages: growth(before.paging?.pgscan_direct, after.paging?.pgscan_direct),
  };
  return withoutNil(figures);
}

/** Rounds the numbers, and leaves out what is nil or unknown, which keeps a calm sample short. */
export function withoutNil(figures: Record<string, string | number | false | null | undefined>): Figures {
  const rounded = Object.entries(figures).map((
    [key, value],
  ) => [key, typeof value === "number" ? round(value, 2) : value]);
  return Object.fromEntries(rounded.filter(([, value]) => value));
}

function share(events: number | null, all: number | null): number | null {
  return (events ?? 0) >= FEWEST_EVENTS ? ratio(events, Math.max(all ?? 0, events ?? 0), 100) : null;
}

export function grownOver<T>(
  before: T[] | null | undefined,
  after: T[] | null | undefined,
  nameOf: (item: T) => string,
  countOf: (item: T) => Counter | null | undefined,
): number | null {
  const earlier = new Map(before?.map((item) => [nameOf(item), countOf(item)]));
  return sumKnown((after ?? []).map((item) => growth(earlier.get(nameOf(item)), countOf(item))));
}

function fullestLink({ network, infiniband }: Reading, moved: HostActivity): Figures {
  const speeds = new Map([
    ...(network ?? []).map((link) => [link.interface_name, link.speed_mbps] as const),
    ...(infiniband ?? []).map((port) => [rdmaPortName(port), (port.rate_gbps ?? 0) * 1000] as const),
  ]);
  const loads = [...moved.network, ...moved.infiniband].filter(({ in_totals }) => in_totals).map((link) => {
    const mbps = speeds.get(link.interface_name);
    const [rx, tx] = [link.rx_bytes_per_second, link.tx_bytes_per_second].map((rate) =>
      ratio(rate, mbps, 8 / 1e6 * 100) ?? 0
    );
    return { name: link.interface_name, mbps, rx, tx, most: Math.max(rx, tx) };
  }).filter(({ most }) => most >= 1 && most <= MOST_LINK_PERCENT);
  const fullest = maxBy(loads, ({ most }) => most);
  if (!fullest) return {};
  const bond = network?.find(({ interface_name }) => interface_name === fullest.name)?.master;
  const mode = network?.find(({ interface_name, kind }) => interface_name === bond && kind === "bond")?.bond_mode;
  const others = (network ?? []).filter((link) =>
    bond && link.master === bond && link.interface_name !== fullest.name && link.state === "up"
  );
  const ofOthers = sumOf(loads.filter(({ name }) => others.some((link) => link.interface_name === name)), "most");
  const isAlone = others.length > 0 && mode !== "active-backup" && ofOthers * 9 < fullest.most;
  return {
    link_name: fullest.name,
    link_speed_mbps: fullest.mbps,
    link_rx_percent: fullest.rx,
    link_tx_percent: fullest.tx,
    bond_name: isAlone ? bond : null,
  };
}

function deepestQueue(before: Reading, { disks, evidence }: HostActivity): Figures {
  const own = new Set([...evidence.read.devices ?? [], ...evidence.write.devices ?? []]);
  const candidates = disks.filter(({ device_name, in_totals }) => own.size > 0 ? own.has(device_name) : in_totals);
  const disk = maxBy(candidates, ({ queue_depth }) => queue_depth ?? 0),
    iops = sumKnown([disk?.read_iops, disk?.write_iops]);
  if (!disk || !iops) return {};
  const earlier = before.disks?.find(({ device_name }) => device_name === disk.device_name);
  return {
    disk_name: disk.device_name,
    disk_queue_depth: disk.queue_depth,
    disk_latency_ms:
      ((disk.read_latency_ms ?? 0) * (disk.read_iops ?? 0) + (disk.write_latency_ms ?? 0) * (disk.write_iops ?? 0)) /
      iops,
    disk_earlier_ms: ratio(
      sumKnown([earlier?.time_reading_ms, earlier?.time_writing_ms].map(toNumber)),
      sumKnown([earlier?.reads_completed, earlier?.writes_completed].map(toNumber)),
    ),
  };
}

/** Each mount's requests for data, and the time that they took. */
function roundTrips({ nfs, lustre }: Reading): Map<string, [requests: number | null, ms: number | null]> {
  function both(a: Counter | null | undefined, b: Counter | null | undefined): number | null {
    return sumKnown([a, b].map(toNumber));
  }
  return new Map([
    ...(nfs ?? []).map((
      mount,
    ) => [mount.mount_point, [both(mount.read_ops, mount.write_ops), both(mount.read_rtt_ms, mount.write_rtt_ms)]]),
    ...(lustre ?? []).map((
      { name, mount_point, read_requests: read, write_requests: write },
    ) => [mount_point ?? name, [both(read?.requests, write?.requests), both(read?.total_ms, write?.total_ms)]]),
  ] as [string, [number | null, number | null]][]);
}

function slowestServer(before: Reading, after: Reading): Figures {
  const earlier = roundTrips(before);
  const mounts = Array.from(roundTrips(after), ([name, [requests, ms]]) => ({
    name,
    requests: growth(earlier.get(name)?.[0], requests) ?? 0,
    ms: growth(earlier.get(name)?.[1], ms),
  }));
  const busiest = maxBy(mounts, ({ requests }) => requests);
  return busiest?.requests ? { server_name: busiest.name, server_latency_ms: ratio(busiest.ms, busiest.requests) } : {};
}
