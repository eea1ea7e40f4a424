// What the audit knows of one host: never a figure, but the least and the most that it can be.
import type { Compared } from "../activity/totals.ts";
import type { Sample, Workload } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";
import type { AuditBasis, AuditCause } from "./types.ts";

/** Less than this on a file system is a program starting, or its log. */
export const TRACE_BYTES = MIB;
/** An interpreter reads this much of its own files from the cache as it starts, so a smaller shortfall is not reported. */
export const LEAST_SHORTFALL_BYTES = 16 * MIB;
/** Something explains an amount if it accounts for most of it. */
export const MOST_OF = 0.5;

/** Protocols add a little to what is asked for, and so does read-ahead. More than this is other traffic. */
export const ABOUT_AS_MUCH = 1.3;

/** In bytes. The most is infinite where no counter limits it. */
export interface Range {
  least: number;
  most: number;
}

/** All that is known of one host's part in a run. */
export interface HostCase extends Compared {
  workload?: Workload;
  samples: readonly Sample[];
}

/** What one host is judged by, in one direction. */
export interface Question {
  direction: "read" | "write";
  /** Its part of the stated bytes, in proportion to what its counters saw; 0 if none were stated. */
  statedBytes: number;
  /** Its part of what the hosts may have sent to each other, as MPI's ranks do, rather than to or from storage. */
  messageBytes: number;
  /** The share that need not reach storage. */
  tolerated: number;
}

/** Why the evidence allows both verdicts, and the one thing that would settle it. */
export interface Doubt {
  because: string;
  remedy?: string;
}

/** One host's I/O in one direction. */
export interface Bounds {
  /** What the benchmark asked for. */
  asked: Range;
  /** The part of that most which is known to be for files, so that stated bytes do not overrule it. */
  askedOfFiles: number;
  /** What storage delivered or took for those requests. */
  reached: Range;
  /** The same, with what may have been done for requests that were not seen. Stated bytes are held against this. */
  reachedInAll: Range;
  /** How many bytes each cause that was seen would explain. */
  causes: Partial<Record<AuditCause, number>>;
  basis: AuditBasis;
  /** Which counters, what they saw, and the devices or the server behind them. */
  source: string;
  observed: number | null;
  storage: string;
  foreign: number | null;
  /** Whether those are known to be another process's, rather than the file system's own or ours unseen. */
  isForeignSure: boolean;
  /** Whether the benchmark had enough data open for a verdict to be expected. */
  hasData: boolean;
  doubt?: Doubt;
  /** What a pass would rest on, besides the benchmark's own counters. */
  caveat?: string;
  cachedFromSeconds?: number;
}

export function beyond(amount: number, limit: number): number {
  return Math.max(amount - limit, 0);
}
