// Whose reads came from the cache, where one sample holds the end of a phase and the start of the next.
import type { Sample } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";

interface Phase {
  bytes: number;
  start: number;
  end: number;
}

/** One of a host's samples, with the phases that it may hold reads of. */
export interface Touching<T> {
  sample: Pick<Sample, "asked_read_bytes" | "unfetched_read_bytes">;
  phases: readonly T[];
}

/** The order of the reads is believed if it gives every phase this much of its part. */
const FITS_SHARE = 0.9;

/** What one host's processes read in each phase without fetching it. `samples` are in the order of time. */
export function unfetchedByPhase<T extends Phase>(samples: readonly Touching<T>[]): Map<T, number> {
  const unfetched = new Map<T, number>();
  if (!samples.some(({ sample }) => sample.unfetched_read_bytes)) return unfetched;
  const parts = readsInOrder(samples);
  for (const [at, { sample, phases }] of samples.entries()) {
    let left = sample.unfetched_read_bytes ?? 0;
    // Where the order leaves a choice, the cache served the fastest.
    const fastestFirst = phases.toSorted((a, b) => (a.end - a.start) / a.bytes - (b.end - b.start) / b.bytes);
    for (const limits of [parts?.[at], undefined]) {
      for (const phase of fastestFirst) {
        const earlier = unfetched.get(phase) ?? 0;
        const taken = Math.min(left, phase.bytes - earlier, limits?.get(phase) ?? Infinity);
        unfetched.set(phase, earlier + taken);
        left -= taken;
      }
    }
  }
  return unfetched;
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
