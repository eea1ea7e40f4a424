// The audit's verdicts and remedies in words.
import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatDuration } from "../util/units.ts";
import type { AuditCause, AuditFigures } from "./types.ts";

/** What the words need besides the figures. */
export interface Story {
  direction: Direction;
  stated: number | null;
  /** Whether the share is of the stated bytes, rather than of those that were asked for. */
  byStated: boolean;
  doubt?: string;
  /** " on node07", where only some hosts fell short. */
  where: string;
  from: number | null;
  storage?: string;
  caveat?: string;
}

const CAUSES: Record<AuditCause, { happened: string; remedy: string }> = {
  "page-cache": {
    happened: "came from the page cache",
    remedy: "Use a dataset several times the hosts' memory, empty the caches before the run, or read with O_DIRECT.",
  },
  "dirty": {
    happened: "were still dirty in the page cache at the end",
    remedy: "Make the benchmark call fsync before it ends, or write with O_DIRECT.",
  },
  "overwritten": {
    happened: "were overwritten in the page cache before they were flushed",
    remedy: "Write each part of a file once, flush between the passes, or write with O_DIRECT.",
  },
  "deleted": {
    happened: "were deleted before they were flushed",
    remedy: "Make the benchmark flush each file before it deletes or truncates it.",
  },
  "holes": {
    happened: "were holes in sparse or preallocated files",
    remedy: "Write real data to the files before reading them. truncate and fallocate write none.",
  },
  "compressed": {
    happened: "were saved by the file system's compression",
    remedy: "Use data that does not compress, or turn compression off for the benchmark's files.",
  },
  "memory-file-system": {
    happened: "stayed in a file system in memory",
    remedy: "Put the data on the storage that is under test.",
  },
  "less-io": {
    happened: "were never asked for",
    remedy: "Check that the benchmark ran to its end on this data, and that the expected bytes are right.",
  },
};

export function remedyFor(cause: AuditCause | null): string {
  return cause
    ? CAUSES[cause].remedy
    : "The cause was not seen. Check the expected bytes, and whether a cache, holes or compression served the rest.";
}

export function whatHappened(cause: AuditCause | null): string {
  return cause ? CAUSES[cause].happened : "did not reach storage";
}

export function directionTitle(direction: Direction): string {
  return direction === "read" ? "Reads" : "Writes";
}

/** It reads on from "Reads: " or "Writes: ". */
export function reasonFor(figures: Omit<AuditFigures, "reason">, story: Story): string {
  const { verdict, cause, cache_percent } = figures, { byStated, where, from, caveat, doubt, stated } = story;
  const amounts = amountsOf(figures, story);
  if (verdict === "unverified") {
    const why = doubt ??
      (known(stated) ? "too little of it was seen" : `no process was seen to ${story.direction} enough to judge`);
    return `not verified, because ${why}${known(stated) || known(figures.asked_bytes) ? amounts : ""}`;
  }
  const ofWhat = byStated ? " of the expected bytes" : "";
  if (verdict === "storage") {
    return `${Math.floor(100 - (cache_percent ?? 0))}%${ofWhat} reached storage${amounts}${
      caveat ? `; ${caveat}` : ""
    }`;
  }
  const when = known(from) && !byStated ? `, from ${formatDuration(from)} on` : "";
  return `${Math.round(cache_percent ?? 0)}%${ofWhat} ${whatHappened(cause)}${where}${when}${amounts}`;
}

function amountsOf(
  { asked_bytes, observed_bytes }: Omit<AuditFigures, "reason">,
  { direction, stated, storage }: Story,
): string {
  const isRead = direction === "read";
  const parts = [
    known(stated) && `expected ${formatBytes(stated)}`,
    known(asked_bytes) && `${isRead ? "asked for" : "wrote"} ${formatBytes(asked_bytes)}`,
    known(observed_bytes) &&
    (storage?.startsWith(IN_MEMORY)
      ? `all in ${storage}`
      : `${isRead ? "fetched" : "flushed"} ${formatBytes(observed_bytes)} ${isRead ? "from" : "to"} ${storage}`),
  ].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}
