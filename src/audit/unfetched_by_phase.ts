// Whose reads came from the cache, where one sample holds the end of a phase and the start of the next.
import type { Sample } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { beyond, MOST_OF } from "./bounds.ts";

interface Phase {
  bytes: number;
  start: number;
  end: number;
  /** How long it took, where that is less than from start to end. */
  seconds?: number | null;
}

/** One of a host's samples, with the phases that it may hold reads of. */
export interface Touching<T> {
  sample: Pick<Sample, "asked_read_bytes" | "unfetched_read_bytes">;
  phases: readonly T[];
}

/** Of two phases in one sample, the cache is taken to have served one only if that ran so many times faster. */
export const CLEARLY_FASTER = 2;
/** The order of the reads is believed if it gives every phase this much of its part. */
const FITS_SHARE = 0.9;

/** What one host's processes read in each phase without fetching it. `samples` are in the order of time. */
export function unfetchedByPhase<T extends Phase>(samples: readonly Touching<T>[]): Map<T, number> {
  const unfetched = new Map<T, number>();
  if (!samples.some(({ sample }) => sample.unfetched_read_bytes)) return unfetched;
  const parts = readsInOrder(samples);
  const shares = cachedSharesAlone(samples);
  for (const [at, { sample, phases }] of samples.entries()) {
    let left = sample.unfetched_read_bytes ?? 0;
    // Where the order leaves a choice, the cache served the phase that it was seen to serve, or else the fastest.
    const likeliestFirst = phases.toSorted((a, b) =>
      (shares.get(b) ?? MOST_OF) - (shares.get(a) ?? MOST_OF) || rateOf(b) - rateOf(a)
    );
    const [first, second] = likeliestFirst;
    const isGuess = !parts && second && shares.get(first) === shares.get(second) &&
      rateOf(first) < rateOf(second) * CLEARLY_FASTER;
    if (isGuess) {
      // Nothing tells them apart, so each has only what the others cannot hold.
      for (const phase of phases) {
        const own = beyond(left, sumOf(phases, "bytes") - phase.bytes);
        unfetched.set(phase, Math.min((unfetched.get(phase) ?? 0) + own, phase.bytes));
      }
      continue;
    }
    for (const limits of [parts?.[at], undefined]) {
      for (const phase of likeliestFirst) {
        const earlier = unfetched.get(phase) ?? 0;
        const taken = Math.min(left, phase.bytes - earlier, limits?.get(phase) ?? Infinity);
        unfetched.set(phase, earlier + taken);
        left -= taken;
      }
    }
  }
  return unfetched;
}

export function rateOf({ bytes, start, end, seconds }: Phase): number {
  return bytes / (seconds ?? end - start);
}

/** The share of its reads that each phase did not fetch, in the samples that it had to itself. */
function cachedSharesAlone<T extends Phase>(samples: readonly Touching<T>[]): Map<T, number> {
  const alone = samples.filter(({ phases, sample }) => phases.length === 1 && sample.asked_read_bytes);
  return new Map(
    Array.from(Map.groupBy(alone, ({ phases }) => phases[0]), ([phase, own]) => {
      const amounts = own.map(({ sample }) => sample);
      return [phase, sumOf(amounts, "unfetched_read_bytes") / sumOf(amounts, "asked_read_bytes")];
    }),
  );
}

/** Each sample's reads by phase: one has read all of its part before the next begins. Undefined if that does not fit. */
function readsInOrder<T extends Phase>(samples: readonly Touching<T>[]): Map<T, number>[] | undefined {
  const within = samples.filter(({ phases }) => phases.length > 0);
  const all = [...new Set(within.flatMap(({ phases }) => phases))];
  const hostShare = sumOf(within.map(({ sample }) => sample), "asked_read_bytes") / sumOf(all, "bytes");
  const read = new Map<T, number>();
  const parts = samples.map(({ sample, phases }) => {
    let left = sample.asked_read_bytes ?? 0;
    const part = new Map<T, number>();
    for (const phase of phases.toSorted((a, b) => a.start - b.start)) {
      const earlier = read.get(phase) ?? 0, taken = Math.min(left, phase.bytes * hostShare - earlier);
      read.set(phase, earlier + taken);
      part.set(phase, taken);
      left -= taken;
    }
    return part;
  });
  return all.every((phase) => (read.get(phase) ?? 0) >= phase.bytes * hostShare * FITS_SHARE) ? parts : undefined;
}
