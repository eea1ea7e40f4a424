import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import { countsFetches } from "../model/file_systems.ts";
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { reachByCounters } from "./by_counters.ts";
import { usedElsewhere } from "./by_processes.ts";
import { mainPlace, movedOn, placesOfData, TRACE_BYTES } from "./data_places.ts";
import type { HostCase, Reach } from "./reach.ts";
import { readsByProcesses } from "./reads_by_processes.ts";
import { writesByProcesses } from "./writes_by_processes.ts";

/** The best that can be said of one host: by its benchmark's own processes where they tell, and else by shared counters. */
export function reachOf(host: HostCase, direction: Direction): Reach {
  const { workload, dataDir, activity } = host;
  const places = placesOfData(workload?.places ?? [], dataDir), main = mainPlace(places, direction);
  const counters = reachByCounters(host, direction, main);
  if (!workload || workload.following === "none") return counters;
  if (!main) return withoutProcesses(host, workload, places, direction, counters);
  if (!main.is_counted && !activity.evidence[direction].source.startsWith(IN_MEMORY)) return counters;
  const own = direction === "read"
    ? readsByProcesses(host, places.filter(({ dir }) => dir), main)
    : writesByProcesses(host, workload, places, main);
  if (workload.following === "exact" || own.possiblyShort > (own.asked ?? 0) * 0.1) return own;
  // The last moments of a launcher's processes are lost, and the device may stand in for those.
  const rest = reachByCounters(host, direction, undefined), isNeeded = own.least < (host.statedBytes ?? 0) * 0.9;
  const isAboutAsMuch = (rest.observed ?? 0) <= (host.statedBytes ?? 0) * 1.3;
  if (!isNeeded || !isAboutAsMuch || rest.least <= own.least) return own;
  return {
    ...own,
    basis: rest.basis,
    source: rest.source,
    least: rest.least,
    observed: rest.observed,
    caveat: rest.caveat,
    foreign: null,
  };
}

/** No process was seen to use the data. A launcher's may have been missed, but the command's own tree cannot be. */
function withoutProcesses(
  host: HostCase,
  workload: Workload,
  places: PlaceIo[],
  direction: Direction,
  counters: Reach,
): Reach {
  const { dataDir, statedBytes = 0, activity } = host;
  if (
    workload.following !== "exact" ||
    (dataDir && !countsFetches(dataDir) && !known(activity.evidence[direction].asked_bytes))
  ) {
    return counters;
  }
  const fetched = direction === "read" ? sumOf(places, "fetched_bytes") : 0,
    calls = workload[`${direction}_call_bytes`];
  const other = mainPlace(workload.places, direction),
    isElsewhere = other && movedOn(other, direction) >= statedBytes / 2;
  const idle = `the command's processes were not seen to ${direction} ${dataDir ? "the data" : "any data"}`;
  return {
    ...counters,
    basis: fetched >= TRACE_BYTES ? "process" : counters.basis,
    least: fetched,
    most: isElsewhere ? Infinity : counters.most,
    observed: fetched >= TRACE_BYTES ? fetched : counters.observed,
    foreign: counters.most < Infinity ? Math.max((counters.observed ?? 0) - fetched, 0) : null,
    isForeignSure: false,
    causeIfStated: counters.cause ?? (calls < statedBytes / 2 ? "less-io" : null),
    caveat: undefined,
    doubt: isElsewhere ? usedElsewhere(other) : idle,
  };
}
