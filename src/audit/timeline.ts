// The one place where time enters the audit.
//
// Totals would let fetches that were never used pay for later reads from the cache. So reads are also set against
// fetches in order of time, where a fetch may run ahead of its read by the read-ahead and by the calls that are under
// way, and by no more. A shuffled pass does use old fetches, so what this finds is a most, and never accuses.
import type { Sample } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { round } from "../util/units.ts";
import { beyond, MOST_OF, TRACE_BYTES } from "./bounds.ts";

export interface Stretch {
  asked: number;
  fetched: number;
  /** How far the fetches may be ahead at its end. */
  allowance: number;
}

/** The reads that the totals take for fetched, but that were not fetched then or just before. */
export function untimelyBytes(stretches: readonly Stretch[]): number {
  let ahead = 0;
  let tooFarAhead = 0;
  let unfetched = 0;
  let usedUp = 0;
  for (const { asked, fetched, allowance } of stretches) {
    const balance = ahead + fetched - asked;
    unfetched += beyond(0, balance);
    tooFarAhead += beyond(balance, allowance);
    usedUp = beyond(usedUp + Math.min(asked - fetched, ahead), 0);
    ahead = Math.min(Math.max(balance, 0), allowance);
  }
  // Where some fetches were not used in time, those that the last reads drew on may be of that kind too.
  const doubtfulAtEnd = Math.min(usedUp, tooFarAhead);
  return unfetched + doubtfulAtEnd - beyond(sumOf(stretches, "asked"), sumOf(stretches, "fetched"));
}

/** The least of each stretch's reads that came from the cache: what not even all the earlier fetches can have served. */
export function leastUnfetched(stretches: readonly Omit<Stretch, "allowance">[]): number[] {
  let ahead = 0;
  return stretches.map(({ asked, fetched }) => {
    const balance = ahead + fetched - asked;
    ahead = Math.max(balance, 0);
    return beyond(0, balance);
  });
}

/** `leadBytes` is the read-ahead in one file. Either sample around a moment may have seen what was under way at it. */
export function allowanceAfter(samples: readonly Sample[], at: number, leadBytes: number): number {
  const allowances = samples.slice(at, at + 2).map(({ open_files, under_way_bytes }) =>
    leadBytes * Math.max(open_files ?? 1, 1) + (under_way_bytes ?? 0)
  );
  return Math.max(...allowances);
}

/** When reads began to come mostly from the cache, if they did not from the start. */
export function cachedFrom(samples: readonly Sample[], unfetched: readonly number[]): number | undefined {
  const first = samples.findIndex(({ asked_read_bytes }, at) =>
    unfetched[at] >= TRACE_BYTES && unfetched[at] > (asked_read_bytes ?? 0) * MOST_OF
  );
  if (first < 0 || sumOf(samples.slice(0, first), "asked_read_bytes") < TRACE_BYTES) return undefined;
  return round(Math.max(samples[first].at_seconds - samples[first].elapsed_seconds, 0), 1);
}
