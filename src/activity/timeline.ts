import { naturalCompare } from "../model/host_ranges.ts";
import type { Sample } from "../model/records.generated.ts";
import { median } from "../util/collections.ts";
import { known } from "../util/counter.ts";

/** What is drawn over time. Amounts become rates; levels are added over hosts, and means averaged. */
const SERIES = {
  asked_read_bytes: "amount",
  asked_write_bytes: "amount",
  fetched_read_bytes: "amount",
  data_read_bytes: "amount",
  data_write_bytes: "amount",
  disk_read_bytes: "amount",
  disk_write_bytes: "amount",
  network_rx_bytes: "amount",
  network_tx_bytes: "amount",
  rdma_rx_bytes: "amount",
  rdma_tx_bytes: "amount",
  nfs_requests: "amount",
  cpu_percent: "mean",
  iowait_percent: "mean",
  disk_latency_ms: "mean",
  server_latency_ms: "mean",
  disk_queue_depth: "mean",
  cached_bytes: "level",
  dirty_bytes: "level",
} as const;

export type SeriesKey = keyof typeof SERIES;
const KEYS = Object.keys(SERIES) as SeriesKey[];

/** What the heat map can show, each from the first group of keys that a sample has. */
const HEAT = {
  read: ["data_read_bytes", "disk_read_bytes"],
  write: ["data_write_bytes", "disk_write_bytes"],
  receive: ["network_rx_bytes"],
  send: ["network_tx_bytes"],
  cpu: ["cpu_percent"],
} as const satisfies Record<string, SeriesKey[]>;

export type HeatKey = keyof typeof HEAT;
const HEAT_KEYS = Object.keys(HEAT) as HeatKey[];

const MAX_POINTS = 2000;
/** Cells of one heat map, over all hosts. Each takes a byte in the page. */
const MAX_CELLS = 300_000;

export interface Timeline {
  /** The middle of each point's span, in seconds. */
  seconds: number[];
  /** Each point is the peak of its span; null is a gap. */
  series: Partial<Record<SeriesKey, (number | null)[]>>;
  /** The fewest hosts that reported in each point's span. */
  reporting: number[];
  pointSeconds: number;
  hosts: string[];
  startSeconds: number;
  cellSeconds: number;
  columns: number;
  /** Rows of hosts by columns of time; each cell is the peak of its span, and NaN is a gap. */
  heat: Partial<Record<HeatKey, Float32Array>>;
}

/** Reduces any number of samples to what a page can hold. `samples` is called twice. */
export function buildTimeline(samples: () => Iterable<Sample>): Timeline | undefined {
  const extent = measure(samples());
  if (!extent) return undefined;
  const { hosts, start, step, steps } = extent;
  const rows = new Map(hosts.map((host, row) => [host, row]));
  const stepsPerCell = Math.ceil(steps / Math.max(Math.min(MAX_CELLS / hosts.length, 600), 20));
  const columns = Math.ceil(steps / stepsPerCell);
  const heat = HEAT_KEYS.map(() => new Float32Array(hosts.length * columns).fill(NaN));
  const sums = KEYS.map(() => new Float64Array(steps)), counts = KEYS.map(() => new Uint32Array(steps));
  const reporting = new Uint32Array(steps);
  for (const sample of samples()) {
    // A sample stands for each step whose middle it covers, so a host is counted once in a step, however it jitters.
    const first = Math.max(Math.ceil((sample.at_seconds - sample.elapsed_seconds - start) / step - 0.5), 0);
    const end = Math.min(Math.ceil((sample.at_seconds - start) / step - 0.5), steps);
    for (let at = first; at < end; at++) reporting[at]++;
    KEYS.forEach((key, index) => {
      const value = valueOf(sample, key);
      for (let at = first; known(value) && at < end; at++) {
        sums[index][at] += value;
        counts[index][at]++;
      }
    });
    const row = (rows.get(sample.host) ?? 0) * columns;
    HEAT_KEYS.forEach((key, index) => {
      const value = valueOf(sample, HEAT[key].find((source) => known(sample[source])));
      for (let at = first; known(value) && at < end; at++) {
        const cell = row + Math.floor(at / stepsPerCell);
        if (!(heat[index][cell] >= value)) heat[index][cell] = value;
      }
    });
  }
  const stepsPerPoint = Math.ceil(steps / MAX_POINTS);
  const spans = Array.from(
    { length: Math.ceil(steps / stepsPerPoint) },
    (_, point) =>
      Array.from({ length: stepsPerPoint }, (_, offset) => point * stepsPerPoint + offset).filter((at) => at < steps),
  );
  function peaks(key: SeriesKey, index: number): (number | null)[] {
    return spans.map((span) => {
      const values = span.filter((at) => counts[index][at] > 0)
        .map((at) => sums[index][at] / (SERIES[key] === "mean" ? counts[index][at] : 1));
      return values.length > 0 ? Number(Math.max(...values).toPrecision(4)) : null;
    });
  }
  return {
    seconds: spans.map(([at]) => Number((start + (at + stepsPerPoint / 2) * step).toFixed(2))),
    series: Object.fromEntries(
      KEYS.flatMap((key, index) => counts[index].some(Boolean) ? [[key, peaks(key, index)]] : []),
    ),
    reporting: spans.map((span) => Math.min(...span.map((at) => reporting[at]))),
    pointSeconds: stepsPerPoint * step,
    hosts,
    startSeconds: start,
    cellSeconds: stepsPerCell * step,
    columns,
    heat: Object.fromEntries(
      HEAT_KEYS.flatMap((key, index) => heat[index].some((value) => value >= 0) ? [[key, heat[index]]] : []),
    ),
  };
}

function valueOf(sample: Sample, key: SeriesKey | undefined): number | null {
  const value = key === "fetched_read_bytes" ? fetchedIn(sample) : key && sample[key];
  if (!key || !known(value)) return null;
  return SERIES[key] === "amount" ? value / sample.elapsed_seconds : value;
}

/** Where the kernel does not count a process's fetches, as on NFS or FUSE, the counters behind the data stand in. */
export function fetchedIn(
  { asked_read_bytes, fetched_read_bytes, unfetched_read_bytes, data_read_bytes }: Sample,
): number | null | undefined {
  if (!known(asked_read_bytes)) return null;
  const isCounted = fetched_read_bytes || unfetched_read_bytes || !asked_read_bytes;
  return isCounted ? fetched_read_bytes ?? data_read_bytes : data_read_bytes;
}

/** More steps than this, about 11 days at one a second, are made longer. */
const MAX_STEPS = 1_000_000;

function measure(
  samples: Iterable<Sample>,
): { hosts: string[]; start: number; step: number; steps: number } | undefined {
  const hosts = new Set<string>(), lengths: number[] = [];
  let start = Infinity, end = -Infinity;
  for (const { host, at_seconds, elapsed_seconds } of samples) {
    hosts.add(host);
    if (lengths.length < 1000) lengths.push(elapsed_seconds);
    start = Math.min(start, at_seconds - elapsed_seconds);
    end = Math.max(end, at_seconds);
  }
  if (hosts.size === 0) return undefined;
  // Samplers start a moment before the command, at different times.
  if (start < 0 && end > 0) start = 0;
  const step = Math.max(Math.min(median(lengths), end - start), (end - start) / MAX_STEPS);
  return { hosts: [...hosts].sort(naturalCompare), start, step, steps: Math.max(Math.round((end - start) / step), 1) };
}
