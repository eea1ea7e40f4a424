// Each phase of a benchmark by itself, so that one phase's bytes cannot pay for another's.
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { ratio, round } from "../util/units.ts";
import { beyond, type HostCase, LEAST_SHORTFALL_BYTES, MOST_OF } from "./bounds.ts";
import { causeAmong } from "./figures.ts";
import { type Judged, type Terms, toleratedBy } from "./judge.ts";
import { type Tally, tallyPhases, touches } from "./phase_tally.ts";
import type { TimedPhase } from "./phase_times.ts";
import type { AuditResult, MetadataAudit, PhaseAudit } from "./types.ts";
import { CLEARLY_FASTER, rateOf } from "./unfetched_by_phase.ts";
import { whatHappened } from "./wording.ts";

interface Setting {
  tallies: ReadonlyMap<TimedPhase, Tally>;
  /** The whole run's. */
  result: AuditResult;
  terms: Terms;
  isTimeSure: boolean;
  /** The most by which all the phases together fell short. */
  shortInAll: number;
}

/** `result` is the whole run's. With `isTimeSure` false, a phase is accused only by what its processes were seen to do. */
export function judgePhases(
  phases: readonly TimedPhase[],
  judged: readonly Judged[],
  result: AuditResult,
  terms: Terms,
  isTimeSure: boolean,
): AuditResult {
  const own = phases.filter((phase) => phase.direction === terms.direction);
  if (own.length === 0) return result;
  const tallies = tallyPhases(own, judged, terms.direction);
  const shortInAll = beyond(sumOf(own, "bytes"), sumOf(judged.map(({ bounds }) => bounds.reachedInAll), "least"));
  const audits = own.map((phase) => auditOf(phase, { tallies, result, terms, isTimeSure, shortInAll }));
  const cached = audits.filter(({ verdict }) => verdict === "cache");
  if (cached.length === 0 || (own.length === 1 && result.verdict === "cache")) return { ...result, phases: audits };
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

function auditOf(phase: TimedPhase, setting: Setting): PhaseAudit {
  const { name, bytes, seconds, start, end } = phase;
  const [verdict, percent] = verdictOf(phase, setting);
  const claimed = ratio(bytes, seconds);
  const reached = verdict === "unverified" || !known(claimed) ? null : claimed * (100 - (percent ?? 0)) / 100;
  return {
    name,
    verdict,
    start_seconds: round(start, 2),
    end_seconds: round(end, 2),
    expected_bytes: bytes,
    cache_percent: percent,
    claimed_bytes_per_second: claimed && Math.round(claimed),
    storage_bytes_per_second: reached && Math.round(reached),
  };
}

function verdictOf(phase: TimedPhase, setting: Setting): [PhaseAudit["verdict"], cachePercent: number | null] {
  const { result, terms, tallies } = setting;
  const isWholeRun = tallies.size === 1 && phase.placedBy !== "clock" && terms.stated === phase.bytes;
  if (isWholeRun && result.verdict === "cache") return ["cache", result.cache_percent];
  const short = isWholeRun ? 0 : leastShortOf(phase, setting);
  if (short > phase.bytes * toleratedBy(terms) && short >= LEAST_SHORTFALL_BYTES) {
    return ["cache", round(Math.min(short / phase.bytes * 100, 100), 1)];
  }
  const isEnough = isWholeRun || leastReachedOf(phase, setting) >= phase.bytes * terms.enough;
  return [isEnough && result.verdict !== "unverified" && !phase.isImpossible ? "storage" : "unverified", null];
}

/** Whether the samples can say which of the phases that share them the cache served. */
function isToldApart(phase: TimedPhase, { tallies }: Setting): boolean {
  const { neighbours, alone, unfetched, unfetchedNear } = tallies.get(phase) as Tally;
  if (phase.placedBy !== "reads") return phase.placedBy === "clock" || unfetchedNear === 0;
  return alone > 0 || unfetched === unfetchedNear && unfetched >= phase.bytes + sumOf([...neighbours], "bytes") ||
    [...neighbours].every((other) => {
      const times = rateOf(phase) / rateOf(other);
      const ofOther = tallies.get(other) as Tally;
      return ofOther.alone > 0 || ofOther.unfetched >= other.bytes * MOST_OF && unfetched >= phase.bytes * MOST_OF ||
        Math.max(times, 1 / times) >= CLEARLY_FASTER;
    });
}

function leastShortOf(phase: TimedPhase, setting: Setting): number {
  const { tallies, terms, isTimeSure, shortInAll } = setting;
  const { most, unfetched } = tallies.get(phase) as Tally;
  const byCounters = terms.gap || !isTimeSure ? 0 : phase.bytes - most;
  const short = Math.max(isToldApart(phase, setting) ? unfetched : 0, byCounters);
  // The order of fio's groups is not certain, so a window is believed only about bytes that are missing altogether.
  return phase.placedBy === "window" && shortInAll < short * MOST_OF ? 0 : short;
}

function leastReachedOf(phase: TimedPhase, setting: Setting): number {
  const { tallies, terms, result } = setting;
  const { most, touched, byTime, unfetched, neighbours } = tallies.get(phase) as Tally;
  const isOfProcesses = terms.direction === "read" && result.basis === "process" && most < Infinity;
  // Where each read is accounted for, a phase that is shorter than a sample is still known to have been fetched.
  if (phase.placedBy === "clock") return isOfProcesses ? Math.max(most, byTime) : byTime;
  if (phase.placedBy === "nothing") return beyond(phase.bytes, setting.shortInAll);
  if (isOfProcesses && phase.placedBy === "reads" && isToldApart(phase, setting)) {
    return Math.min(most, phase.bytes - unfetched);
  }
  const ofNeighbours = Array.from(neighbours, (other) => beyond(other.bytes, (tallies.get(other) as Tally).alone));
  return beyond(touched, sumKnown(ofNeighbours) ?? 0);
}

/** No counter tells one operation on metadata from another, so these phases are only listed. */
export function listMetadataPhases(
  phases: readonly TimedPhase[],
  cases: readonly HostCase[],
): MetadataAudit | undefined {
  const own = phases.filter(({ direction }) => direction === "metadata");
  if (own.length === 0) return undefined;
  const samples = cases.filter(({ activity }) => activity.nfs.length > 0 && activity.evidence.read.basis === "mount")
    .flatMap((host) => host.samples);
  return {
    verdict: "unverified",
    reason: "phases that move no data are not audited",
    phases: own.map((phase) => ({
      name: phase.name,
      verdict: "unverified",
      operations: phase.operations ?? null,
      requests: sumKnown(samples.filter((sample) => touches(sample, phase)).map(({ nfs_requests }) => nfs_requests)),
    })),
  };
}
