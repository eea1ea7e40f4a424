// A link does not say whether its bytes came from storage or from another client. But what one client receives from
// another, that one has sent, so traffic in the other direction that the benchmark's I/O does not explain bounds it.
import { type Direction, oppositeOf } from "../activity/evidence.ts";
import { sumKnown } from "../util/collections.ts";
import { ABOUT_AS_MUCH, beyond, type HostCase } from "./bounds.ts";
import { movedOn } from "./data_places.ts";

/** Requests and acknowledgements flow against the data: about 250 bytes for a read of 4 KiB, and less for larger ones. */
const REQUEST_SHARE = 0.1;

/** The most that the hosts can have exchanged among themselves. `oppositeStated` is for the other direction. */
export function messagesAmong(cases: readonly HostCase[], direction: Direction, oppositeStated: number): number {
  const opposite = oppositeOf(direction);
  const onLinks = cases.filter(({ activity }) => activity.evidence[direction].basis === "network");
  function carried(way: Direction): number {
    const evidence = onLinks.map(({ activity }) => activity.evidence[way]);
    return sumKnown(evidence.map(({ basis, bytes }) => basis === "network" ? bytes : null)) ?? 0;
  }
  const seen = sumKnown(
    onLinks.flatMap(({ workload }) => workload?.places ?? []).map((place) => movedOn(place, opposite)),
  );
  const explained = Math.max(oppositeStated, seen ?? 0) * ABOUT_AS_MUCH + carried(direction) * REQUEST_SHARE;
  const unexplained = beyond(carried(opposite), explained);
  // Where there are messages, those that were taken for requests are messages too.
  return unexplained / (1 - REQUEST_SHARE);
}
