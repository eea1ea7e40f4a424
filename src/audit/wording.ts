// The audit's verdicts and remedies in words.
import type { Direction } from "../activity/evidence.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatDuration } from "../util/units.ts";
import type { Doubt } from "./bounds.ts";
import type { AuditCause, AuditFigures } from "./types.ts";

/** What the words need besides the figures. */
export interface Story {
  direction: Direction;
  stated: number | null;
  /** Whether the share is of the stated bytes, rather than of those that were asked for. */
  byStated: boolean;
  /** Those bytes, and the part of them that the share leaves as having reached storage. */
  wholeBytes: number;
  reachedBytes: number;
  mostAskedBytes: number;
  doubt?: Doubt;
  /** " on node07", where only some hosts fell short. */
  where?: string;
  from: number | null;
  storage?: string;
  isInMemory: boolean;
  caveat?: string;
}

const NOTABLE_POINTS = 5;

const CAUSES: Record<AuditCause, { happened: string; remedy: string }> = {
  "page-cache": {
    happened: "came from the page cache",
    remedy: "Use a dataset several times the hosts' memory, empty the caches before the run, or read with O_DIRECT.",
  },
  "client-cache": {
    happened: "went no further than the storage client's own cache",
    remedy: "Turn that cache off (mount without fsc, or give the FUSE daemon no cache directory), or use a dataset " +
      "several times its size. Emptying the page cache does not empty it.",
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
  const { verdict, cause, cache_percent, asked_bytes } = figures;
  const { byStated, where = "", from, caveat, doubt, stated, direction } = story;
  const amounts = amountsOf(figures, story);
  if (verdict === "unverified") {
    const tooLittle = known(stated)
      ? "too little of it was seen"
      : `no process was seen to ${direction} enough to judge`;
    return `not verified, because ${doubt?.because ?? tooLittle}${known(stated) || known(asked_bytes) ? amounts : ""}`;
  }
  const ofWhat = byStated ? " of the expected bytes" : "";
  if (verdict === "storage") {
    const percent = Math.floor(100 - (cache_percent ?? 0));
    return `${percent}%${ofWhat} reached storage${amounts}${caveat ? `; ${caveat}` : ""}`;
  }
  const when = known(from) && !byStated ? `, from ${formatDuration(from)} on` : "";
  return `${Math.round(cache_percent ?? 0)}%${ofWhat} ${whatHappened(cause)}${where}${when}${amounts}${moreOf(story)}`;
}

/** The share is the least that it can be. This says so where it may be much more. */
function moreOf({ byStated, mostAskedBytes, wholeBytes, reachedBytes }: Story): string {
  const [least, most] = [wholeBytes, mostAskedBytes].map((asked) => (1 - reachedBytes / asked) * 100);
  const isWide = !byStated && mostAskedBytes < Infinity && most - least >= NOTABLE_POINTS;
  return isWide ? `; it may be up to ${Math.round(most)}%` : "";
}

function amountsOf(figures: Omit<AuditFigures, "reason">, story: Story): string {
  const { asked_bytes, observed_bytes } = figures;
  const parts = [
    known(story.stated) && `expected ${formatBytes(story.stated)}`,
    known(asked_bytes) && `${story.direction === "read" ? "asked for" : "wrote"} ${formatBytes(asked_bytes)}`,
    known(observed_bytes) && reachedOf(figures, observed_bytes, story),
  ].filter(Boolean);
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}

/** An accusation's share follows from these words, so they say where it does not go by all that the counters saw. */
function reachedOf({ verdict }: Omit<AuditFigures, "reason">, observed: number, story: Story): string {
  const { direction, storage, isInMemory, wholeBytes, reachedBytes } = story;
  if (isInMemory) return `all in ${storage}`;
  function moved(bytes: number): string {
    return direction === "read"
      ? `fetched ${formatBytes(bytes)} from ${storage}`
      : `flushed ${formatBytes(bytes)} to ${storage}`;
  }
  const isSamePercent = Math.abs(observed - reachedBytes) < wholeBytes / 100;
  if (verdict !== "cache" || isSamePercent) return moved(observed);
  if (observed > reachedBytes) return `${moved(reachedBytes)}, and ${formatBytes(observed - reachedBytes)} besides`;
  return `${moved(observed)}, and at most ${formatBytes(reachedBytes - observed)} in other ways`;
}
