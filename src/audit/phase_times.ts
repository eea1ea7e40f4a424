// When each phase of a benchmark ran, on the time line of the samples. Few benchmarks say, so most get a window.
import type { ClaimPhase, MlperfRun, RunFile, Sample } from "../model/records.generated.ts";
import { extremes, sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { zoneOffsetOf } from "./local_time.ts";

/** A phase on the run's own time line. */
export interface TimedPhase extends Pick<ClaimPhase, "name" | "direction" | "bytes" | "seconds" | "operations"> {
  start: number;
  end: number;
  /** Only rank 0's times are known, and other ranks may go on until the next phase begins. */
  until: number;
  /** `clock`: it ran from start to end. `window`: somewhere between them. `reads`: the order of the reads confirms that. */
  placedBy: "clock" | "window" | "reads" | "nothing";
  /** True if it claims more than the wire can carry. */
  isImpossible?: boolean;
}

/** DLIO's epochs and checkpoints; undefined if their times cannot be placed. */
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
      seconds: end_seconds - start_seconds,
      start: start_seconds - zero,
      end: end_seconds - zero,
      until: Math.max(phases?.[at + 1]?.start_seconds ?? last ?? 0, end_seconds) - zero,
      placedBy: "clock",
    }))
  );
}

/** The benchmark's times and the command's are by different clocks, and rounded. */
const SLACK_SECONDS = 0.5;
/** `clock-skew` lets hosts' clocks be this far apart. */
const SKEW_SECONDS = 2;

/** `samples` has a list for each host. */
export function placePhases(
  phases: readonly ClaimPhase[],
  samples: readonly (readonly Sample[])[],
  run: RunFile | undefined,
): TimedPhase[] {
  const duration = run?.duration_seconds ?? extremes(samples.map((own) => own.at(-1)?.at_seconds)).max ?? 0;
  const steps = Array.from(Map.groupBy(phases, ({ step }) => step), ([step, same]) => ({
    step,
    seconds: extremes(same.map(({ seconds }) => seconds)).max ?? 0,
  })).sort((a, b) => a.step - b.step);
  // The steps follow each other, so each is free to move only by the time in which none of them ran.
  const spare = duration - sumOf(steps, "seconds");
  if (spare < -SLACK_SECONDS || samples.every(({ length }) => length === 0)) {
    return phases.map((phase) => ({ ...phase, start: 0, end: 0, until: 0, placedBy: "nothing" }));
  }
  const windows = new Map<number, [start: number, end: number]>();
  let earliest = 0;
  for (const { step, seconds } of steps) {
    windows.set(step, [earliest + Math.min(spare, 0), earliest + seconds + Math.max(spare, 0)]);
    earliest += seconds;
  }
  const byClock = run && windowsByClock(phases, run, samples.length > 1 ? SKEW_SECONDS : 0);
  const placed = phases.map((phase, at): TimedPhase => {
    const [start, end] = overlapOf(windows.get(phase.step) ?? [0, duration], byClock?.[at]);
    return { ...phase, start, end, until: end, placedBy: "window" };
  });
  return withReadsInOrder(placed, samples.flat());
}

/** Both hold, unless they contradict each other. Then the first is believed. */
function overlapOf(first: [number, number], second: [number, number] | undefined): [number, number] {
  const [start, end] = [Math.max(first[0], second?.[0] ?? 0), Math.min(first[1], second?.[1] ?? Infinity)];
  return start <= end ? [start, end] : first;
}

/** A phase ends before the next begins. Its clock gives whole seconds of local time. */
function windowsByClock(phases: readonly ClaimPhase[], run: RunFile, skew: number): [number, number][] | undefined {
  const starts = phases.flatMap(({ local_start_seconds }) => local_start_seconds ?? []);
  if (starts.length < phases.length) return undefined;
  const offset = zoneOffsetOf([{ start_seconds: starts[0], end_seconds: starts.at(-1) }], run);
  if (!known(offset)) return undefined;
  const zero = Date.parse(run.started_at) / 1000 + offset;
  return starts.map((start, at) => [start - zero - skew, (starts[at + 1] ?? Infinity) + 1 - zero + skew]);
}

/** The reads that were seen stand for those that are claimed if they differ by no more than this share. */
const FITS_SHARE = 0.1;

/** Where all reads were seen being asked for, each phase lies where the count of them passes its own bytes. */
function withReadsInOrder(phases: TimedPhase[], samples: Sample[]): TimedPhase[] {
  const reads = phases.filter(({ direction }) => direction === "read");
  const reading = samples.filter(({ asked_read_bytes }) => asked_read_bytes).sort((a, b) =>
    a.at_seconds - b.at_seconds
  );
  const claimed = sumOf(reads, "bytes");
  const unexplained = sumOf(reading, "asked_read_bytes") - claimed;
  if (reads.length === 0 || Math.abs(unexplained) > claimed * FITS_SHARE) return phases;
  let sum = 0;
  const sums = reading.map(({ asked_read_bytes }) => sum += asked_read_bytes ?? 0);
  return phases.map((phase) => {
    if (phase.direction !== "read") return phase;
    const before = sumKnown(reads.slice(0, reads.indexOf(phase)).map(({ bytes }) => bytes)) ?? 0;
    const first = reading[sums.findIndex((bytes) => bytes > before + Math.min(unexplained, 0))];
    const last = reading[sums.findIndex((bytes) => bytes >= before + phase.bytes + Math.max(unexplained, 0))];
    // The count is a least, so it may stop just short of the last phase's end. That phase keeps its window's end.
    const isNearlyAllSeen = sum >= before + phase.bytes * (1 - FITS_SHARE);
    if (!first || !(last || isNearlyAllSeen)) return phase;
    const [start, end] = overlapOf([phase.start, phase.end], [
      first.at_seconds - first.elapsed_seconds,
      last?.at_seconds ?? phase.end,
    ]);
    return { ...phase, start, end, until: end, placedBy: "reads" };
  });
}
