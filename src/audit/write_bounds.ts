// The writes of a benchmark's processes, on file systems where the kernel counts the pages that each makes dirty.
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { beyond, type Doubt, LEAST_SHORTFALL_BYTES, type Question, type Range, TRACE_BYTES } from "./bounds.ts";
import { doubtfulCalls } from "./doubts.ts";
import type { OwnBounds, Storage } from "./process_bounds.ts";

/** What became of the pages that were made dirty on one file system, if they were not flushed. */
interface Fate {
  deleted: Range;
  dirty: Range;
  /** Of the most that is dirty: what was in no file that was found, though the search for them was complete. */
  goneBytes: number;
}

function fateOf(place: PlaceIo, { dirty_before_bytes, dirty_after_bytes }: Workload): Fate {
  const { files } = place;
  const buffered = place.dirtied_bytes - place.direct_write_bytes;
  const inNoFile = beyond(buffered, files?.written_bytes ?? 0);
  const deleted = Math.min(place.cancelled_bytes, inNoFile);
  const dirtyInFiles = files?.dirty_bytes ?? Infinity;
  const leastDirty = Math.min(files?.own_dirty_bytes ?? 0, buffered - deleted);
  const limits = [buffered - deleted, dirtyInFiles + inNoFile - deleted, dirty_after_bytes ?? Infinity];
  const mostDirty = Math.max(Math.min(...limits), leastDirty);
  return {
    // Pages that were dirty before the command may be among those that it cancelled.
    deleted: { least: beyond(deleted, dirty_before_bytes ?? Infinity), most: deleted },
    dirty: { least: leastDirty, most: mostDirty },
    goneBytes: files?.is_complete ? beyond(mostDirty, dirtyInFiles) : 0,
  };
}

export function writeBounds(workload: Workload, storage: Storage, { statedBytes }: Question): OwnBounds {
  const { main, stored, inMemory, deviceBytes, movedOutside } = storage;
  // A write call may be to standard output, so only what the files hold counts in memory.
  const ofMemory = inMemory.reduce(
    (sum, { written_bytes, files }) => sum + Math.min(written_bytes, files?.written_bytes || Infinity),
    0,
  );
  const fates = stored.map((place) => fateOf(place, workload));
  const deleted = fates.map((fate) => fate.deleted);
  const dirty = fates.map((fate) => fate.dirty);
  const dirtied = sumOf(stored, "dirtied_bytes");
  const written = sumOf(stored, "written_bytes") + ofMemory;
  const doubtful = sumOf(stored, "doubtful_write_bytes");
  const flushed = dirtied - sumOf(deleted, "most") - sumOf(dirty, "most");
  // A file that was replaced or deleted, and whose pages nobody cancelled, had been flushed. The device must bear that out.
  const gone = deviceBytes < Infinity ? sumOf(fates, "goneBytes") : 0;
  const least = Math.min(flushed + gone, deviceBytes);
  const unrefuted = Math.min(dirtied - sumOf(deleted, "least") - sumOf(dirty, "least"), deviceBytes);
  // A device can see less than was flushed, as when a large page is dirty in part. Only compression makes that a shortfall.
  const mayCompress = /(?:^|,)compress/.test(main.dir?.options ?? "");
  const most = mayCompress ? unrefuted : Math.max(unrefuted, flushed);
  // With stated bytes, calls that dirtied nothing are taken to have been for the data.
  const statedCalls = Math.min(workload.write_call_bytes - movedOutside, statedBytes);
  return {
    asked: { least: written, most: written + doubtful },
    askedOfFiles: written,
    reached: { least, most },
    causes: {
      "memory-file-system": inMemory.includes(main) ? Infinity : ofMemory,
      "overwritten": beyond(Math.max(written, statedCalls), dirtied + ofMemory),
      "deleted": sumOf(deleted, "most"),
      "dirty": Math.min(sumOf(dirty, "most"), beyond(dirtied - sumOf(deleted, "most"), least)),
      "compressed": mayCompress ? beyond(flushed, least) : 0,
    },
    hasData: written >= LEAST_SHORTFALL_BYTES,
    doubt: doubtOf({ flushed, least, most, doubtful: statedBytes > 0 ? 0 : doubtful }, main),
  };
}

function doubtOf(
  { flushed, least, most, doubtful }: Record<"flushed" | "least" | "most" | "doubtful", number>,
  { files }: PlaceIo,
): Doubt | undefined {
  if (doubtful > most - least && doubtful >= TRACE_BYTES) return doubtfulCalls(doubtful, "write");
  if (most - least < TRACE_BYTES) return undefined;
  if (flushed > least) return { because: "the device saw less than the kernel says was flushed" };
  return {
    because: known(files?.dirty_bytes)
      ? "some of the pages were still on their way, or may be another run's"
      : "the kernel does not say whose pages are still dirty",
    remedy: "Run sync before the benchmark, and make it call fsync before it ends.",
  };
}
