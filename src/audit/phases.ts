// Each epoch and checkpoint by itself, so that one phase's bytes cannot pay for another's.
import type { Direction } from "../activity/evidence.ts";
import type { MlperfRun, RunFile, Sample } from "../model/records.generated.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { round } from "../util/units.ts";
import { LEAST_SHORTFALL_BYTES, MOST_OF } from "./bounds.ts";
import { causeAmong } from "./figures.ts";
import type { Judged, Terms } from "./judge.ts";
import { zoneOffsetOf } from "./local_time.ts";
import type { AuditResult, PhaseAudit } from "./types.ts";
import { unfetchedByPhase } from "./unfetched_by_phase.ts";
import { whatHappened } from "./wording.ts";

/** A phase on the run's own time line. */
export interface TimedPhase {
  name: string;
  direction: Direction;
  bytes: number;
  start: number;
  end: number;
  /** Only rank 0's times are known, and other ranks may go on until the next phase begins. */
  until: number;
}

/** Samples and DLIO read different clocks. */
const BLUR_SECONDS = 0.1;
/** On a busy host a sample's counters may be read so much later than its time. */
const SLIP_SECONDS = 0.5;

/** The phases of the runs that a command made; undefined if their times cannot be placed. */
export function timedPhases(runs: readonly MlperfRun[], run: RunFile): TimedPhase[] | undefined {
  const timed = runs.filter(({ has_summary, phases }) => has_summary && phases?.length);
  if (timed.length === 0) return [];
  const offset = zoneOffsetOf(timed, run);
  if (!known(offset)) return undefined;
  const zero = Date.parse(run.started_at) / 1000 + offset;
  return timed.flatMap(({ name: runName, phases, end_seconds: last }) =>
    (phases ?? []).map(({ name, direction, bytes, start_seconds, end_seconds }, at) => ({
      name: runs.length > 1 ? `${name} of ${runName}` : name,
      direction,
      bytes,
      start: start_seconds - zero,
      end: end_seconds - zero,
      until: Math.max(phases?.[at + 1]?.start_seconds ?? last ?? 0, end_seconds) - zero,
    }))
  );
}

function overlap({ at_seconds, elapsed_seconds }: Sample, from: number, to: number): number {
  return Math.max(Math.min(at_seconds, to) - Math.max(at_seconds - elapsed_seconds, from), 0);
}

function touches(sample: Sample, { start, until }: TimedPhase, margin = BLUR_SECONDS): boolean {
  return overlap(sample, start - margin, until + margin) > 0;
}

/** What one host moved in each sample; undefined where no counter covers its data. */
function seriesOf(
  { host, bounds }: Judged,
  direction: Direction,
): ((sample: Sample) => number | null | undefined) | undefined {
  if (
    direction === "read" && bounds.basis === "process" && host.workload?.following === "exact" &&
    bounds.reachedInAll.most < Infinity
  ) {
    return ({ fetched_read_bytes }) => fetched_read_bytes ?? 0;
  }
  const { blind_spot } = host.activity.evidence[direction];
  return blind_spot || bounds.reachedInAll.most === Infinity
    ? undefined
    : (sample) => sample[`data_${direction}_bytes`];
}

interface Tally {
  /** All of each sample that touches the phase, and each one's share by time. */
  most: number;
  likely: number;
  /** What its processes were seen to read without fetching it. */
  unfetched: number;
}

function addHost(tallies: Map<TimedPhase, Tally>, judged: Judged, direction: Direction): void {
  const { samples, activity } = judged.host, series = seriesOf(judged, direction), phases = [...tallies.keys()];
  const covered = new Map(phases.map((phase) => [phase, 0]));
  const touching = samples.map((sample) => ({ sample, phases: phases.filter((phase) => touches(sample, phase)) }));
  const unfetched = direction === "read" ? unfetchedByPhase(touching) : undefined;
  for (const { sample, phases: touched } of touching) {
    const bytes = series?.(sample);
    if (!known(bytes)) continue;
    // Bytes close to a phase that no other phase explains may be its own: they keep it from being accused.
    const near = touched.length > 0 ? [] : phases.filter((phase) => touches(sample, phase, SLIP_SECONDS));
    for (const phase of near) (tallies.get(phase) as Tally).most += bytes;
    const busy = sumKnown(touched.map(({ start, until }) => overlap(sample, start, until))) ?? 0;
    for (const phase of touched) {
      const tally = tallies.get(phase) as Tally, seconds = overlap(sample, phase.start, phase.until);
      tally.most += bytes;
      tally.likely += busy > 0 ? bytes * seconds / busy : 0;
      covered.set(phase, (covered.get(phase) ?? 0) + seconds);
    }
  }
  for (const [phase, tally] of tallies) {
    tally.unfetched += unfetched?.get(phase) ?? 0;
    const isCovered = series && (covered.get(phase) ?? 0) >= (phase.until - phase.start) * 0.98 - BLUR_SECONDS;
    tally.most += isCovered
      ? activity.evidence[direction].elsewhere_bytes * Number(judged.bounds.basis === "network")
      : Infinity;
  }
}

/** `result` is the whole run's. With `isTimeSure` false, a phase is accused only by what its processes were seen to do. */
export function judgePhases(
  phases: readonly TimedPhase[],
  judged: readonly Judged[],
  result: AuditResult,
  { direction, enough, gap }: Terms,
  isTimeSure: boolean,
): AuditResult {
  const own = phases.filter((phase) => phase.direction === direction);
  if (own.length === 0) return result;
  const tallies = new Map(own.map((phase) => [phase, { most: 0, likely: 0, unfetched: 0 }]));
  for (const host of judged) addHost(tallies, host, direction);
  const audits = Array.from(tallies, ([{ name, bytes, start, end }, { most, likely, unfetched }]): PhaseAudit => {
    const short = Math.max(unfetched, gap || !isTimeSure ? 0 : bytes - most);
    const isShort = short > bytes * round(1 - enough, 6) && short >= LEAST_SHORTFALL_BYTES;
    // Where each read is accounted for, a phase that is shorter than a sample is still known to have been fetched.
    const isAccounted = direction === "read" && result.basis === "process" && most < Infinity && most >= bytes * enough;
    const isEnough = result.verdict !== "unverified" && (isAccounted || likely >= bytes * enough);
    return {
      name,
      verdict: isShort ? "cache" : isEnough ? "storage" : "unverified",
      start_seconds: round(start, 2),
      end_seconds: round(end, 2),
      expected_bytes: bytes,
      cache_percent: isShort ? round(Math.min(short / bytes * 100, 100), 1) : null,
    };
  });
  const cached = audits.filter(({ verdict }) => verdict === "cache");
  if (cached.length === 0) return { ...result, phases: audits };
  const shares = listSome(cached.map(({ name, cache_percent }) => `${Math.round(cache_percent ?? 0)}% of ${name}`), 4);
  if (result.verdict === "cache") return { ...result, reason: `${result.reason}; by phase: ${shares}`, phases: audits };
  const shortBytes = sumKnown(cached.map((phase) => phase.expected_bytes * (phase.cache_percent ?? 0) / 100)) ?? 0;
  const isSeen = sumOf([...tallies.values()], "unfetched") >= shortBytes * MOST_OF;
  const cause = isSeen ? causeAmong(judged.map(({ bounds }) => bounds), 0, false) : null;
  return {
    ...result,
    verdict: "cache",
    cause,
    cache_percent: round(Math.max(shortBytes / sumOf(own, "bytes") * 100, result.cache_percent ?? 0), 1),
    reason: `${shares} ${whatHappened(cause)}`,
    phases: audits,
  };
}
