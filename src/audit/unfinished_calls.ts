// The kernel counts a fetch as it starts, but a read call only as it returns. One call for a whole large file is
// therefore seen as many fetches that nobody asked for, and then a read that fetched nothing.
import { MIB } from "../util/units.ts";
import type { IoCounts } from "./io_counts.ts";

/** How many calls of the mean size a process is taken to have under way: several threads', or one among smaller ones. */
const CALLS_AT_ONCE = 8;
/** Read-ahead does not fetch this many times what the calls returned. */
const BEYOND_READ_AHEAD = 8;

/** What a process's earlier fetches explain of the reads that returned in one turn. */
export interface Explained {
  bytes: number;
  /** False if the calls were small on average, so that only one large among them would make it so. */
  isSure: boolean;
  /** What its calls that are still under way may have fetched by now. */
  pending: number;
}

/** `pending` is what the last turn left. */
export function explainByEarlierFetches(pending: number, { read, readCalls, fetched }: IoCounts): Explained {
  const underWay = read / Math.max(readCalls, 1) * CALLS_AT_ONCE;
  const wanted = Math.min(pending, Math.max(read - fetched, 0)), surplus = Math.max(pending + fetched - read, 0);
  // A call returns all that it has fetched at once.
  const mayHaveReturned = read >= pending;
  const most = read * BEYOND_READ_AHEAD < fetched ? Infinity : read < MIB ? Math.max(pending, underWay) : underWay;
  return {
    bytes: mayHaveReturned ? wanted : Math.min(wanted, underWay),
    isSure: wanted <= underWay || !mayHaveReturned,
    pending: Math.min(surplus, most),
  };
}
