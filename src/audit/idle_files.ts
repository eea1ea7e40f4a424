// A benchmark keeps its log and its results open while its data files come and go. Its writes are not theirs.
import { KIB, MIB } from "../util/units.ts";

/** What shows whether a file is being written. Size and time are unknown on a file system that could hang. */
export interface WriteMarks {
  path: string;
  /** Standard output or error, which is written in order, so that its `position` tells. */
  isStandardStream?: boolean;
  /** Where the collector's own output goes, which the command has inherited. */
  isRunOutput?: boolean;
  position?: number;
  size?: number;
  modifiedMs?: number;
}

/** A smaller file may be a job's description or its results. */
export const DATA_FILE_BYTES = MIB;
/** A stream is a log if it grows by less between two looks, or by a smaller share of what its process wrote. */
const DATA_STREAM_BYTES = 256 * KIB, DATA_STREAM_SHARE = 0.25;

/** Whether a file cannot have taken much since the last look, at which it was `before`, of the `dirtied` bytes. */
export function isIdle(file: WriteMarks, before: WriteMarks | undefined, dirtied: number): boolean {
  if (!before) return file.isRunOutput ?? false;
  if (file.isStandardStream) {
    const growth = (file.position ?? 0) - (before.position ?? 0);
    return growth < Math.max(DATA_STREAM_BYTES, dirtied * DATA_STREAM_SHARE);
  }
  if (file.size === undefined) return false;
  return file.size < DATA_FILE_BYTES || (file.size === before.size && file.modifiedMs === before.modifiedMs);
}
