// The best that can be said of one host: by its benchmark's own processes where they tell, and else by shared counters.
import { countsFetches } from "../clients/catalogue.ts";
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { ABOUT_AS_MUCH, beyond, type Bounds, type HostCase, MOST_OF, type Question, TRACE_BYTES } from "./bounds.ts";
import { counterBounds } from "./counter_bounds.ts";
import { mainPlace, movedOn, placesOfData } from "./data_places.ts";
import { usedElsewhere } from "./doubts.ts";
import { processBounds } from "./process_bounds.ts";

export function boundsOf(host: HostCase, question: Question): Bounds {
  const { workload, dataDir, activity } = host;
  if (!workload || workload.following === "none") return counterBounds(host, undefined, question);
  const places = placesOfData(workload.places, dataDir);
  const main = mainPlace(places, question.direction);
  if (!main) return withoutData(host, workload, places, question);
  const isCounted = main.is_counted || activity.evidence[question.direction].is_in_memory;
  if (!isCounted) return counterBounds(host, main, question);
  const own = processBounds(host, workload, { places, main }, question);
  return workload.following === "exact"
    ? own
    : withLostMoments(own, counterBounds(host, undefined, question), question);
}

/** The last moments of a launcher's processes are lost, and a quiet device may stand in for those. */
function withLostMoments(own: Bounds, device: Bounds, { statedBytes, tolerated }: Question): Bounds {
  const least = device.reachedInAll.least - beyond(own.askedOfFiles, own.reached.least);
  const isNeeded = own.reachedInAll.least < statedBytes * (1 - tolerated) && least > own.reachedInAll.least;
  if (!isNeeded || (device.observed ?? 0) > statedBytes * ABOUT_AS_MUCH) return own;
  const { basis, source, observed, caveat } = device;
  return { ...own, reachedInAll: { ...own.reachedInAll, least }, basis, source, observed, caveat, foreign: null };
}

/** No process was seen to use the data. A launcher's may have been missed, but the command's own tree cannot be. */
function withoutData(host: HostCase, workload: Workload, places: PlaceIo[], question: Question): Bounds {
  const { dataDir, activity } = host;
  const { direction, statedBytes } = question;
  const counters = counterBounds(host, undefined, question);
  const isCounted = !dataDir || countsFetches(dataDir) || known(activity.evidence[direction].asked_bytes);
  if (workload.following !== "exact" || !isCounted) return counters;
  // Some clients count a cache hit as a fetch, so some device or link must have carried as much.
  const carried = sumOf(activity.disks, "read_bytes") +
    sumOf([...activity.network, ...activity.infiniband], "rx_bytes");
  const fetched = direction === "read" ? Math.min(sumOf(places, "fetched_bytes"), carried) : 0;
  const hasFetched = fetched >= TRACE_BYTES;
  const other = mainPlace(workload.places, direction);
  const isElsewhere = other && movedOn(other, direction) >= statedBytes * MOST_OF;
  const reached = { least: fetched, most: isElsewhere ? Infinity : counters.reached.most };
  const idle = {
    because: `the command's processes were not seen to ${direction} ${dataDir ? "the data" : "any data"}`,
  };
  return {
    ...counters,
    reached,
    reachedInAll: reached,
    causes: { ...counters.causes, "less-io": beyond(statedBytes, workload[`${direction}_call_bytes`]) },
    basis: hasFetched ? "process" : counters.basis,
    observed: hasFetched ? fetched : counters.observed,
    foreign: counters.reached.most < Infinity ? beyond(counters.observed ?? 0, fetched) : null,
    caveat: undefined,
    doubt: isElsewhere ? usedElsewhere(other) : idle,
  };
}
