import type { HeatKey, SeriesKey, Timeline } from "../../activity/timeline.ts";
import type { BottleneckKind } from "../../activity/types.ts";
import type { ChartData, HeatData, Unit } from "./page_data.ts";

const CHARTS: [title: string, unit: Unit, kinds: BottleneckKind[], lines: Partial<Record<SeriesKey, string>>][] = [
  ["Reads asked for and fetched", "rate", ["stall"], { asked_read_bytes: "asked for", fetched_read_bytes: "fetched" }],
  ["The data's own device or mount", "rate", ["disk", "server", "stall", "neighbour", "throttled"], {
    data_read_bytes: "read",
    data_write_bytes: "written",
  }],
  ["Latency in ms, mean of the hosts", "count", ["disk", "server"], {
    disk_latency_ms: "device",
    server_latency_ms: "NFS or Lustre",
  }],
  ["NFS requests a second", "count", ["server"], { nfs_requests: "requests" }],
  ["Queue depth, mean of the hosts", "count", ["disk"], { disk_queue_depth: "requests" }],
  ["All disks", "rate", ["disk", "stall"], { disk_read_bytes: "read", disk_write_bytes: "written" }],
  ["Network throughput", "rate", ["link", "packet-loss"], {
    network_rx_bytes: "received",
    network_tx_bytes: "sent",
    rdma_rx_bytes: "RDMA received",
    rdma_tx_bytes: "RDMA sent",
  }],
  ["CPU, mean of the hosts", "percent", ["cpu", "throttled", "neighbour"], {
    cpu_percent: "busy",
    iowait_percent: "waiting for I/O",
  }],
  ["Page cache", "bytes", ["memory"], { cached_bytes: "cached", dirty_bytes: "dirty" }],
];

export function chartsOf({ series, reporting, hosts }: Timeline): ChartData[] {
  const charts = CHARTS.map(([title, unit, kinds, lines]) => ({
    kinds,
    title,
    unit,
    series: Object.entries(lines).flatMap(([key, label]) => {
      const values = series[key as SeriesKey];
      return values ? [{ label, values }] : [];
    }),
  })).filter(({ series }) => series.length > 0);
  // A sum falls when a host is lost, which must not pass for a slower benchmark.
  const hasLosses = reporting.slice(1, -1).some((count) => count < hosts.length) && hosts.length > 1;
  return hasLosses
    ? [...charts, {
      title: "Hosts reporting",
      unit: "count",
      kinds: [],
      series: [{ label: "hosts", values: reporting }],
    }]
    : charts;
}

const HEAT_LABELS: Record<HeatKey, string> = {
  read: "Storage read",
  write: "Storage written",
  receive: "Network received",
  send: "Network sent",
  cpu: "CPU busy",
};

/** The measure in which most happened comes first. */
export function heatOf({ heat, hosts, columns, startSeconds, cellSeconds }: Timeline): HeatData | null {
  const maps = Object.entries(heat).map(([key, values]) => {
    const peak = values.reduce((highest, value) => value > highest ? value : highest, 0);
    const cells = Uint8Array.from(
      values,
      (value) => Number.isNaN(value) ? 0 : 1 + Math.round(Math.sqrt(value / (peak || 1)) * 254),
    );
    const weight = key === "cpu"
      ? 0
      : values.reduce((sum, value) => sum + (value || 0), 0) * (key === "read" || key === "write" ? 2 : 1);
    return {
      weight,
      map: {
        label: HEAT_LABELS[key as HeatKey],
        unit: key === "cpu" ? "percent" as const : "rate" as const,
        peak,
        cells: cells.toBase64(),
      },
    };
  });
  if (maps.length === 0) return null;
  return {
    hosts,
    columns,
    startSeconds,
    cellSeconds,
    maps: maps.sort((a, b) => b.weight - a.weight).map(({ map }) => map),
  };
}
