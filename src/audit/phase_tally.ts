// What the samples hold of each phase.
import type { Direction } from "../activity/evidence.ts";
import type { Sample } from "../model/records.generated.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import type { Judged } from "./judge.ts";
import type { TimedPhase } from "./phase_times.ts";
import { unfetchedByPhase } from "./unfetched_by_phase.ts";

export interface Tally {
  /** The most that reached storage: all of each sample that touches the phase. Infinite where a host was not counted. */
  most: number;
  /** The same samples' bytes, those of the samples that touch no other phase, and each sample's share by time. */
  touched: number;
  alone: number;
  byTime: number;
  /** What its processes were seen to read without fetching it, and all such reads in its samples. */
  unfetched: number;
  unfetchedNear: number;
  /** The phases with which it shares a sample that moved or asked for something. */
  neighbours: Set<TimedPhase>;
}

/** The samples and the benchmark read different clocks. */
const BLUR_SECONDS = 0.1;
/** On a busy host a sample's counters may be read so much later than its time. */
const SLIP_SECONDS = 0.5;
/** Times are rounded, so samples that follow each other cover a little less than their span. */
const COVERED_SHARE = 0.98;

function overlap({ at_seconds, elapsed_seconds }: Sample, from: number, to: number): number {
  return Math.max(Math.min(at_seconds, to) - Math.max(at_seconds - elapsed_seconds, from), 0);
}

export function touches(sample: Sample, { start, until, placedBy }: TimedPhase, margin = BLUR_SECONDS): boolean {
  // A window that the reads gave begins and ends with a sample, but for the rounding of their times.
  const blur = placedBy === "reads" && margin === BLUR_SECONDS ? -Math.min(0.02, (until - start) / 4) : margin;
  return placedBy !== "nothing" && overlap(sample, start - blur, until + blur) > 0;
}

type Series = (sample: Sample) => number | null | undefined;

/** What one host moved in each sample; undefined where no counter covers its data. */
function seriesOf({ host, bounds }: Judged, direction: Direction): Series | undefined {
  if (bounds.reachedInAll.most === Infinity) return undefined;
  if (direction === "read" && bounds.basis === "process" && host.workload?.following === "exact") {
    return ({ fetched_read_bytes }) => fetched_read_bytes ?? 0;
  }
  const { blind_spot, basis } = host.activity.evidence[direction];
  if (blind_spot) return undefined;
  if (host.workload || host.dataDir) return (sample) => sample[`data_${direction}_bytes`];
  // MLPerf Storage's own time series knows no data directory.
  const key = basis === "network"
    ? `network_${direction === "read" ? "rx" : "tx"}_bytes` as const
    : `disk_${direction}_bytes` as const;
  return (sample) => sample[`data_${direction}_bytes`] ?? sample[key];
}

export function tallyPhases(
  phases: readonly TimedPhase[],
  judged: readonly Judged[],
  direction: Direction,
): Map<TimedPhase, Tally> {
  const tallies = new Map(phases.map((phase) => {
    const tally: Tally = {
      most: 0,
      touched: 0,
      alone: 0,
      byTime: 0,
      unfetched: 0,
      unfetchedNear: 0,
      neighbours: new Set(),
    };
    return [phase, tally];
  }));
  for (const host of judged) addHost(tallies, host, direction);
  return tallies;
}

function addHost(tallies: Map<TimedPhase, Tally>, judged: Judged, direction: Direction): void {
  const { samples, activity } = judged.host;
  const series = seriesOf(judged, direction);
  const phases = [...tallies.keys()];
  const covered = new Map(phases.map((phase) => [phase, 0]));
  const touching = samples.map((sample) => ({ sample, phases: phases.filter((phase) => touches(sample, phase)) }));
  const unfetched = direction === "read" ? unfetchedByPhase(touching) : undefined;
  for (const { sample, phases: touched } of touching) {
    const bytes = series?.(sample);
    if (!known(bytes)) continue;
    // Bytes close to a phase that no other phase explains may be its own, so they count for it.
    const near = touched.length > 0 ? [] : phases.filter((phase) => touches(sample, phase, SLIP_SECONDS));
    for (const phase of near) (tallies.get(phase) as Tally).most += bytes;
    const busy = sumKnown(touched.map(({ start, until }) => overlap(sample, start, until))) ?? 0;
    const sharing = bytes > 0 || sample[`asked_${direction}_bytes`] ? touched : [];
    for (const phase of touched) {
      const tally = tallies.get(phase) as Tally;
      const seconds = overlap(sample, phase.start, phase.until);
      tally.most += bytes;
      tally.touched += bytes;
      tally.alone += touched.length === 1 ? bytes : 0;
      tally.byTime += busy > 0 ? bytes * seconds / busy : 0;
      tally.unfetchedNear += direction === "read" ? sample.unfetched_read_bytes ?? 0 : 0;
      for (const other of sharing) if (other !== phase) tally.neighbours.add(other);
      covered.set(phase, (covered.get(phase) ?? 0) + seconds);
    }
  }
  const elsewhere = judged.bounds.basis === "network" ? activity.evidence[direction].elsewhere_bytes : 0;
  for (const [phase, tally] of tallies) {
    tally.unfetched += unfetched?.get(phase) ?? 0;
    const needed = (phase.until - phase.start) * COVERED_SHARE - BLUR_SECONDS;
    const isCovered = series && phase.placedBy !== "nothing" && (covered.get(phase) ?? 0) >= needed;
    tally.most += isCovered ? elsewhere : Infinity;
  }
}
