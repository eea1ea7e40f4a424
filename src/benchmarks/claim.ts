// What the readers of benchmarks' results have in common. Each gives a list of phases.
import { DIRECTIONS } from "../activity/evidence.ts";
import type { BenchmarkClaim, ClaimPhase } from "../model/records.generated.ts";
import { extremes, sumAll, sumOf, withoutUnknown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { counted } from "../util/text.ts";

/** When the command ran that the results should be of. */
export interface During {
  startMs: number;
  endMs: number;
  /** How far the launch host's local time is ahead of UTC. */
  offsetMs: number;
}

/** One invocation of a benchmark. Several may have been appended to one file. */
export interface Invocation {
  phases: ClaimPhase[];
  /** Some moment of it, since 1970. */
  atMs?: number | null;
  hosts?: number | null;
  processes?: number | null;
  notes?: string[];
}

/** Benchmarks print their times in whole seconds, and perhaps on another host. */
const SLACK_MS = 2000;

/** One claim from all that a file holds, or from the part of it that falls in the command's time. */
export function claimOf(benchmark: string, all: Invocation[], during?: During): BenchmarkClaim {
  const timely = all.filter(({ atMs }) =>
    during && known(atMs) && atMs >= during.startMs - SLACK_MS && atMs <= during.endMs + SLACK_MS
  );
  const invocations = timely.length > 0 ? timely : all;
  const notes = [...new Set(invocations.flatMap(({ notes }) => notes ?? []))];
  const phases = inOneOrder(invocations);
  if (phases.some(({ bytes }) => !(bytes >= 0 && bytes < 2 ** 64))) {
    throw new ParseError(`it is ${benchmark}'s, but a count of bytes in it is no number`);
  }
  if (phases.length === 0) {
    const why = notes[0] ?? "Did the benchmark finish?";
    throw new ParseError(`it is ${benchmark}'s, but reports no reads or writes. ${why}`);
  }
  if (invocations.length < all.length) {
    notes.push(
      `${counted(all.length - invocations.length, "entry", "entries")} from outside this run's time did not count.`,
    );
  }
  return {
    benchmark,
    ...totalsOf(phases),
    phases,
    ...withoutUnknown({
      num_hosts: extremes(invocations.map(({ hosts }) => hosts)).max || null,
      num_processes: extremes(invocations.map(({ processes }) => processes)).max || null,
      notes: notes.length > 0 ? notes : null,
    }),
  };
}

/** The same for a benchmark whose invocations are whole runs, of which a reader should know that they were added up. */
export function claimOfAppended(benchmark: string, all: Invocation[], during?: During): BenchmarkClaim {
  const claim = claimOf(benchmark, all, during);
  if (all.length < 2 || during) return claim;
  return { ...claim, notes: [...claim.notes ?? [], `It holds ${all.length} runs, which were added up.`] };
}

/** Numbers the steps through, and tells phases of one name apart. */
function inOneOrder(invocations: Invocation[]): ClaimPhase[] {
  const seen = new Map<string, number>();
  let firstStep = 0;
  return invocations.flatMap(({ phases }) => {
    const base = firstStep;
    firstStep += (extremes(phases.map(({ step }) => step)).max ?? 0) + 1;
    return phases.filter(({ direction, bytes }) => direction === "metadata" || bytes !== 0).map((phase) => {
      const key = `${phase.direction} ${phase.name}`;
      const count = (seen.get(key) ?? 0) + 1;
      seen.set(key, count);
      const name = count > 1 ? `${phase.name} #${count}` : phase.name;
      return {
        ...withoutUnknown(phase),
        name,
        step: base + phase.step,
        bytes: Math.round(phase.bytes),
        seconds: phase.seconds || null,
      } as ClaimPhase;
    });
  });
}

type Totals = Pick<BenchmarkClaim, "read_bytes" | "write_bytes" | "read_seconds" | "write_seconds">;

export function totalsOf(phases: readonly ClaimPhase[]): Totals {
  const [read, write] = DIRECTIONS.map((direction) => {
    const own = phases.filter((phase) => phase.direction === direction);
    const steps = [...Map.groupBy(own, ({ step }) => step).values()];
    const seconds = sumAll(steps.map((together) => extremes(together.map((each) => each.seconds)).max));
    return { bytes: sumOf(own, "bytes") || null, seconds: seconds || null };
  });
  return { read_bytes: read.bytes, write_bytes: write.bytes, read_seconds: read.seconds, write_seconds: write.seconds };
}
