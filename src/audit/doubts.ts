// Why evidence allows both verdicts, each with the one thing that would settle it.
import { type Direction, oppositeOf } from "../activity/evidence.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { formatBytes } from "../util/units.ts";
import type { Doubt } from "./bounds.ts";

export function stateTheBytes(direction: Direction): string {
  return `State the bytes with --expect-${direction}-bytes or --benchmark-results.`;
}

export const GIVE_DATA_DIR = "Name the data's directory with --data-dir.";
export const STOP_OTHERS = "Repeat the run while nothing else uses that storage.";

export const UNCOUNTED_READS: Doubt = {
  because: "no counter says how much mmap, libaio, io_uring or splice asked for",
  remedy: stateTheBytes("read"),
};

export const OTHER_DEVICE: Doubt = {
  because: "the processes fetched from another device than their open files are on",
  remedy: GIVE_DATA_DIR,
};

export const FEWER_CALLS: Doubt = {
  because: "the read calls asked for less than was stated, and the rest may have been read ahead and never used",
  remedy: "Check the stated bytes.",
};

export function doubtfulCalls(bytes: number, direction: Direction): Doubt {
  const others = direction === "read" ? "modules, other files, streams or /dev/zero" : "streams or standard output";
  return {
    because: `${formatBytes(bytes)} of the ${direction} calls may have been for ${others}`,
    remedy: stateTheBytes(direction),
  };
}

export function unseenFiles(bytes: number): Doubt {
  return {
    because: `${formatBytes(bytes)} were read from files that were open too briefly to be seen`,
    remedy: "Repeat the run without --data-dir, so that any file counts as data.",
  };
}

export function untimelyReads(bytes: number): Doubt {
  return {
    because: `${formatBytes(bytes)} were either read ahead long before they were used, or read a second time`,
    remedy: "Read with O_DIRECT, or turn read-ahead off for the benchmark's files.",
  };
}

export function linkMessages(direction: Direction): Doubt {
  const other = oppositeOf(direction);
  return {
    because: "the links carried much in the other direction too, so their bytes may be messages between the hosts",
    remedy:
      `If the benchmark also ${other}s, state those bytes with --expect-${other}-bytes. Else name the servers with --servers.`,
  };
}

export function usedElsewhere({ dir }: PlaceIo): Doubt {
  return {
    because: `the command's processes used ${dir?.mount_point}, which is not the data directory's file system`,
    remedy: GIVE_DATA_DIR,
  };
}
