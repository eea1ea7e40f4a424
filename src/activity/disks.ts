import { namespaceOfPath } from "../model/device_kinds.ts";
import type { Counter, Disk } from "../model/records.generated.ts";
import { sumAll } from "../util/collections.ts";
import { growth, known } from "../util/counter.ts";
import { ratio, SECTOR_BYTES } from "../util/units.ts";
import { differ, type Interval, isComparable, pairUp } from "../util/pairs.ts";
import type { DiskActivity } from "./types.ts";

const COUNTS = [
  "reads_completed",
  "reads_merged",
  "sectors_read",
  "writes_completed",
  "writes_merged",
  "sectors_written",
] as const;
/** The kernel prints these as 32-bit numbers even on a 64-bit host. */
const TIMES = ["time_reading_ms", "time_writing_ms", "time_doing_ios_ms", "weighted_time_doing_ios_ms"] as const;
/** A wrap that would mean a deeper mean queue than this was no wrap. */
const DEEPEST_QUEUE = 65_536;

type Deltas = Partial<Record<typeof COUNTS[number] | typeof TIMES[number], number | null>>;

export function diffDisks(
  before: Disk[] | null | undefined,
  after: Disk[] | null | undefined,
  interval: Interval,
): DiskActivity[] {
  const pairs = pairUp(before, after, (disk) => disk.device_name, interval.churn);
  const uncounted = uncountedDevices(pairs.flat());
  const deltas = new Map(
    pairs.map((
      [earlier, disk],
    ) => [disk.device_name, deltasOf(earlier, disk, uncounted.has(disk.device_name), interval)]),
  );
  const paths = Map.groupBy(deltas.keys(), namespaceOfPath);
  const counted = physicalLayer(pairs.map(([, disk]) => disk));
  const labels = new Map(pairs.flatMap(([, { device_name, label }]) => label ? [[device_name, label]] : []));
  const { appeared, disappeared } = interval.churn;
  const withOtherPaths = new Set([...appeared, ...disappeared].map(namespaceOfPath));
  return Array.from(deltas, ([name, own]) => {
    // Some kernels count an NVMe namespace's I/O on its paths alone, others on both.
    const isIdle = !own.sectors_read && !own.sectors_written, ownPaths = isIdle ? paths.get(name) : undefined;
    const moved = isIdle && withOtherPaths.has(name)
      ? {}
      : ownPaths
      ? addUp(ownPaths.map((path) => deltas.get(path) ?? {}))
      : own;
    const rates = ratesOf(name, counted.has(name), moved, interval.seconds);
    return labels.has(name) ? { ...rates, label: labels.get(name) } : rates;
  });
}

/** The devices whose accounting is turned off, with their partitions. */
export function uncountedDevices(disks: readonly Disk[]): Set<string> {
  const names = new Set(disks.filter(({ is_uncounted }) => is_uncounted).map(({ device_name }) => device_name));
  for (const { device_name, kind, sits_on } of names.size > 0 ? disks : []) {
    if (kind === "partition" && names.has(sits_on?.[0] ?? "")) names.add(device_name);
  }
  return names;
}

/** The devices whose bytes add up to each byte once. */
export function physicalLayer(disks: readonly Disk[]): Set<string> {
  const names = new Set(disks.map((disk) => disk.device_name));
  const physical = disks.filter(({ device_name, kind }) =>
    kind === "multipath_path" ? !names.has(namespaceOfPath(device_name) ?? "") : (kind ?? "disk") === "disk"
  );
  return new Set(physical.map((disk) => disk.device_name));
}

function deltasOf(before: Disk, after: Disk, isUncounted: boolean, interval: Interval): Deltas {
  const deltas: Deltas = {};
  if (!isComparable(after.device_name, before, after, COUNTS, interval, differ(before.serial, after.serial))) {
    return deltas;
  }
  // Old kernels count on dm and md whatever the switch says, so only counters that stand still are unknown.
  if (isUncounted && COUNTS.every((key) => before[key] === after[key])) return deltas;
  for (const key of COUNTS) deltas[key] = growth(before[key], after[key]);
  for (const key of TIMES) {
    const plausibleMs = ((interval.seconds ?? 0) + 1) * 1000 * (key === "time_doing_ios_ms" ? 2 : DEEPEST_QUEUE);
    deltas[key] = growth(before[key], after[key]) ?? unwrap(before[key], after[key], plausibleMs);
  }
  return deltas;
}

function unwrap(before: Counter | null | undefined, after: Counter | null | undefined, atMost: number): number | null {
  if (typeof before !== "number" || typeof after !== "number" || before >= 2 ** 32) return null;
  const delta = after + 2 ** 32 - before;
  return delta <= atMost ? delta : null;
}

function addUp(paths: Deltas[]): Deltas {
  const sum: Deltas = Object.fromEntries(
    [...COUNTS, ...TIMES].map((key) => [key, sumAll(paths.map((path) => path[key]))]),
  );
  // Paths are busy at the same time, so their busy times do not add.
  return paths.length > 1 ? { ...sum, time_doing_ios_ms: null } : sum;
}

function ratesOf(name: string, isCounted: boolean, deltas: Deltas, seconds: number | null): DiskActivity {
  const read = known(deltas.sectors_read) ? deltas.sectors_read * SECTOR_BYTES : null;
  const written = known(deltas.sectors_written) ? deltas.sectors_written * SECTOR_BYTES : null;
  const activity: DiskActivity = {
    device_name: name,
    in_totals: isCounted,
    read_bytes: read,
    write_bytes: written,
    read_iops: ratio(deltas.reads_completed, seconds),
    write_iops: ratio(deltas.writes_completed, seconds),
    read_bytes_per_second: ratio(read, seconds),
    write_bytes_per_second: ratio(written, seconds),
    read_latency_ms: ratio(deltas.time_reading_ms, deltas.reads_completed),
    write_latency_ms: ratio(deltas.time_writing_ms, deltas.writes_completed),
    read_request_bytes: ratio(read, deltas.reads_completed),
    write_request_bytes: ratio(written, deltas.writes_completed),
    read_merges_per_second: ratio(deltas.reads_merged, seconds),
    write_merges_per_second: ratio(deltas.writes_merged, seconds),
    queue_depth: ratio(deltas.weighted_time_doing_ios_ms, seconds, 1 / 1000),
    utilization_percent: ratio(deltas.time_doing_ios_ms, seconds, 100 / 1000),
  };
  if ((activity.utilization_percent ?? 0) > 100) activity.utilization_is_unreliable = true;
  return activity;
}
