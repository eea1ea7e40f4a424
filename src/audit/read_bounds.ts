// The reads of a benchmark's processes, on file systems whose fetches the kernel counts for each process.
import { RUNTIME_BYTES } from "../activity/data_files.ts";
import { clientOf } from "../clients/catalogue.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { maxBy, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { beyond, type HostCase, LEAST_SHORTFALL_BYTES, MOST_OF, type Question, TRACE_BYTES } from "./bounds.ts";
import { readsAskedOf, untimelyOn } from "./data_places.ts";
import { doubtfulCalls, FEWER_CALLS, OTHER_DEVICE, UNCOUNTED_READS, unseenFiles, untimelyReads } from "./doubts.ts";
import type { OwnBounds, Storage } from "./process_bounds.ts";
import { cachedFrom } from "./timeline.ts";

export function readBounds(host: HostCase, storage: Storage, { statedBytes, tolerated }: Question): OwnBounds {
  const { places, main, stored, inMemory, deviceBytes } = storage;
  const { asked, askedOfFiles, hasData } = readsAskedOf(places, tolerated);
  const fetched = Math.min(sumOf(stored, "fetched_bytes"), deviceBytes);
  // What other devices delivered was a cold program's own code, or else files that are not the data.
  const mostOfCode = beyond(sumOf(stored, "unseen_bytes"), sumOf(stored, "presumed_bytes"));
  const ofOtherFiles = beyond(sumOf(stored, "fetched_bytes") - fetched, mostOfCode);
  const leastFetched = Math.min(fetched, sumOf(stored, "fetched_bytes") - mostOfCodeIn(storage, askedOfFiles));
  const least = beyond(readsAskedOf([...stored, ...inMemory], tolerated).asked.least, ofOtherFiles);
  // libaio and io_uring ask for holes too, which neither count as calls nor are fetched.
  const asksForHoles = main.reads_direct && holeShare(main) > tolerated &&
    (host.workload?.read_call_bytes ?? 0) < askedOfFiles * MOST_OF;
  // Processes that were never seen may have fetched in any way.
  const unexplained = Math.min(beyond(fetched, asked.most), sumOf(stored, "unseen_bytes"));
  const most = asksForHoles || unexplained > Math.max(askedOfFiles, TRACE_BYTES) ? Infinity : asked.most;
  const untimely = untimelyOn(stored);
  // Where fetches were wasted, more of them do not make up for it.
  const mostUsed = untimely >= TRACE_BYTES && statedBytes > 0
    ? Math.min(most, Math.max(statedBytes, askedOfFiles))
    : most;
  const unplaced = sumOf(places, "unplaced_bytes");
  const doubts = [
    { bytes: untimely, doubt: untimelyReads(untimely) },
    { bytes: ofOtherFiles, doubt: OTHER_DEVICE },
    { bytes: Math.min(unplaced, beyond(askedOfFiles, fetched)), doubt: unseenFiles(unplaced) },
    { bytes: beyond(Math.min(statedBytes, fetched), most), doubt: FEWER_CALLS },
    ...statedBytes > 0 ? [] : [{
      bytes: beyond(most, Math.max(fetched, askedOfFiles)),
      doubt: most === Infinity ? UNCOUNTED_READS : doubtfulCalls(most - askedOfFiles, "read"),
    }],
  ];
  return {
    asked: { least, most },
    askedOfFiles,
    // Read-ahead that nobody asked for makes up for nothing.
    reached: { least: beyond(Math.min(leastFetched, mostUsed), untimely), most: fetched },
    causes: causesOf(storage, Math.max(least, Math.min(statedBytes, most)), fetched, most),
    hasData,
    doubt: maxBy(
      doubts.filter(({ bytes }) =>
        bytes >= (hasData ? TRACE_BYTES : LEAST_SHORTFALL_BYTES) && (hasData || bytes < Infinity)
      ),
      ({ bytes }) => bytes,
    )?.doubt,
    cachedFromSeconds: cachedFrom(host.samples, host.samples.map((sample) => sample.unfetched_read_bytes ?? 0)),
  };
}

/** A cold program's own code must not pass for data. Beside a neighbour, the device cannot rule that out. */
function mostOfCodeIn({ main, stored, deviceBytes }: Storage, askedOfFiles: number): number {
  // Where no call can have been for the data, it was mapped unseen, and nothing sets it apart from code.
  const isAllUnseen = askedOfFiles === 0 && !known(main.reads_direct) && main.doubtful_bytes < RUNTIME_BYTES;
  if (!known(main.code_bytes) || isAllUnseen) return 0;
  const ofOthers = deviceBytes < Infinity ? beyond(deviceBytes, sumOf(stored, "fetched_bytes")) : 0;
  return Math.max(sumOf(stored, "code_bytes"), Math.min(sumOf(stored, "unseen_bytes"), RUNTIME_BYTES, ofOthers));
}

function holeShare({ files }: PlaceIo): number {
  return files?.read_bytes ? files.hole_bytes / files.read_bytes : 0;
}

/** `asked` is what is taken to have been asked for, and `counted` the most that is known to have been. */
function causesOf({ main, inMemory }: Storage, asked: number, fetched: number, counted: number): OwnBounds["causes"] {
  const unfetched = beyond(asked, fetched);
  if (inMemory.includes(main)) return { "memory-file-system": Infinity };
  const ofMemory = sumOf(inMemory, "asked_bytes");
  const holes = Math.min(holeShare(main) * asked, unfetched);
  const rest = beyond(unfetched, holes + ofMemory);
  const causes = { "memory-file-system": ofMemory, holes };
  const { files, dir, cached_bytes, opened_bytes } = main;
  const isCompressed = (files && files.compressed_bytes > files.read_bytes * MOST_OF) ||
    clientOf(dir ?? {}).compresses === "always";
  // Compressed files that were in the cache fetch nothing at all.
  if (isCompressed && fetched >= TRACE_BYTES) return { ...causes, compressed: rest };
  if (main.reads_direct) return causes;
  // Where nothing counts the requests, it takes files that were in the cache to show that they were served from it.
  const wasCached = (cached_bytes ?? 0) > Math.min(opened_bytes ?? Infinity, rest) * MOST_OF;
  const seenToBeAsked = main.asked_bytes + (main.mapped_bytes ?? 0);
  return {
    ...causes,
    "page-cache": counted < Infinity || wasCached ? rest : Math.min(beyond(seenToBeAsked, fetched), rest),
  };
}
