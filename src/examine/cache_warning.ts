// The one thing that is said while a run is still going, so that a cached one can be stopped early.
import type { SampleHistory } from "../activity/sample_history.ts";
import { beyond, LEAST_SHORTFALL_BYTES, MOST_OF } from "../audit/bounds.ts";
import { mainPlace } from "../audit/data_places.ts";
import { placeEvidence } from "../audit/places.ts";
import type { Sample, Workload } from "../model/records.generated.ts";
import { sumAll, sumOf } from "../util/collections.ts";
import { formatBytes } from "../util/units.ts";

/** What was generated last may still be cached, and an honest run is through that well before this. */
const SETTLED_SECONDS = 30;

/** Once more has come from the cache than the whole run may take from it, or most of a run that has settled. */
export function cacheWarning(
  workloads: Iterable<Workload>,
  history: SampleHistory,
  allowedBytes: number,
  seconds: number,
): string | undefined {
  const hosts = Array.from(workloads, (workload) => leastReadsOf(workload, history.of(workload.host)));
  const [asked, unfetched] = [sumOf(hosts, "asked"), sumOf(hosts, "unfetched")];
  const isCertain = unfetched > allowedBytes || (seconds >= SETTLED_SECONDS && unfetched > asked * MOST_OF);
  if (!isCertain || unfetched < LEAST_SHORTFALL_BYTES) return undefined;
  return `the reads are coming from the cache: storage did not serve at least ${
    Math.round(unfetched / asked * 100)
  }% of the first ${formatBytes(asked)}. You may want to stop this run.`;
}

/** By the audit's own bounds: the least that was asked for, less the most that was fetched. */
function leastReadsOf({ evidence }: Workload, samples: readonly Sample[]): { asked: number; unfetched: number } {
  const ofData = sumAll(samples.map(({ data_read_bytes }) => data_read_bytes));
  const messages = beyond(sumOf(samples, "network_rx_bytes"), ofData ?? 0);
  const place = evidence && mainPlace(placeEvidence(evidence, samples, messages).places, "read");
  if (!place) return { asked: 0, unfetched: 0 };
  const fetched = Math.min(place.is_counted ? place.fetched_bytes : Infinity, ofData ?? Infinity);
  return { asked: place.asked_bytes, unfetched: beyond(place.asked_bytes, fetched) };
}
