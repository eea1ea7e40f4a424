// From the evidence to bounds on what the processes did on each file system.
import { dataFilesOf, fileSystemOf, mainFileSystem, RUNTIME_BYTES } from "../activity/data_files.ts";
import type {
  DataDir,
  PlaceIo,
  ProcessEvidence,
  ProcessSet,
  Sample,
  SeenFileSystem,
} from "../model/records.generated.ts";
import { sumKnown, sumOf, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { beyond, MOST_OF, TRACE_BYTES } from "./bounds.ts";
import { has, readCallsOf, type SetReads } from "./read_calls.ts";
import { allowanceAfter, leastUnfetched, type Stretch, untimelyBytes } from "./timeline.ts";

export interface Placed {
  places: PlaceIo[];
  /** With the least that each asked of the data, and the least of that which was not fetched. */
  samples: Sample[];
}

/** `receivedBytes` is what the host's links received, apart from the data itself. */
export function placeEvidence(evidence: ProcessEvidence, samples: readonly Sample[], receivedBytes: number): Placed {
  const mainRead = mainFileSystem("read", evidence);
  const mainWritten = mainFileSystem("write", evidence);
  const allReads = readCallsOf(evidence, receivedBytes);
  const reads = Map.groupBy(allReads, ({ fileSystem }) => fileSystem ?? mainRead);
  const writes = Map.groupBy(evidence.process_sets, (set) => fileSystemOf(set, "write", evidence) ?? mainWritten);
  const places = [...evidence.file_systems, undefined].flatMap((fileSystem) => {
    const place = {
      ...emptyPlace(fileSystem?.dir ?? null, fileSystem?.is_counted ?? false),
      ...readsOn(fileSystem, reads.get(fileSystem) ?? [], evidence, samples),
      ...writesOn(fileSystem, writes.get(fileSystem) ?? [], evidence),
      files: fileSystem?.files,
    };
    const moved = place.asked_bytes + place.doubtful_bytes + place.fetched_bytes + place.written_bytes;
    // The loader holds a large library open for a moment, which does not make its file system the data's.
    const isOpened = known(place.reads_direct) && (fileSystem === mainRead || !fileSystem?.holds_code);
    const isMain = fileSystem && (fileSystem === mainRead || fileSystem === mainWritten);
    return isMain || isOpened || moved >= TRACE_BYTES ? place : [];
  });
  const ofData = allReads.filter(({ fileSystem }) => !mainRead?.is_data_dir || (fileSystem ?? mainRead).is_data_dir);
  return { places, samples: withLeastReads(samples, ofData, mainRead) };
}

export function emptyPlace(dir: DataDir | null, isCounted: boolean): PlaceIo {
  return {
    dir,
    is_counted: isCounted,
    asked_bytes: 0,
    presumed_bytes: 0,
    doubtful_bytes: 0,
    fetched_bytes: 0,
    unseen_bytes: 0,
    unfetched_bytes: 0,
    unmetered_bytes: 0,
    reads_direct: null,
    written_bytes: 0,
    dirtied_bytes: 0,
    direct_write_bytes: 0,
    cancelled_bytes: 0,
  };
}

function total(reads: readonly SetReads[], key: "read_bytes" | "read_call_bytes" | "read_calls"): number {
  return sumOf(reads.map(({ set }) => set), key);
}

function readsOn(
  fileSystem: SeenFileSystem | undefined,
  reads: SetReads[],
  evidence: ProcessEvidence,
  samples: readonly Sample[],
): Partial<PlaceIo> {
  const fetched = total(reads, "read_bytes");
  if (!fileSystem) {
    const calls = sumOf(reads, "fileBytes") + sumOf(reads, "doubtfulBytes");
    return { doubtful_bytes: calls, fetched_bytes: fetched, unseen_bytes: fetched };
  }
  const kindsOf = (set: ProcessSet): string[] =>
    dataFilesOf(set, "read", evidence).filter((files) => evidence.file_systems[files.file_system] === fileSystem)
      .map(({ kind }) => kind);
  const { direct = [], buffered = [], unseen = [] } = Object.groupBy(reads, (each) => {
    if (!each.fileSystem) return "unseen";
    return kindsOf(each.set).every((kind) => kind === "direct") ? "direct" : "buffered";
  });
  const kinds = unique(evidence.process_sets.flatMap(kindsOf));
  const cachable = [...buffered, ...unseen];
  // O_DIRECT fetches exactly what it is asked for, even through libaio and io_uring, whose requests nothing counts.
  const directCalls = sumOf(direct, "fileBytes");
  // NFS counts the size of the buffer as fetched, so there the calls are the better figure where they see the reads.
  const byFetches = fileSystem.is_counted ? direct : direct.filter(({ set }) => has(set, "async"));
  const directAsked = Math.max(directCalls, total(byFetches, "read_bytes"));
  const directDoubtful = beyond(directCalls + sumOf(direct, "doubtfulBytes"), directAsked);
  // With a data directory, a file that was not seen may have lain outside it.
  const unseenBytes = sumOf(unseen, "fileBytes");
  const presumed = fileSystem.is_data_dir ? 0 : unseenBytes;
  const asked = directAsked + sumOf(buffered, "fileBytes") + presumed;
  const unplaced = unseenBytes - presumed;
  const mostReadAhead = total(buffered, "read_calls") * fileSystem.read_ahead_bytes;
  const dirtied = sumOf(evidence.process_sets, "write_bytes");
  const mapped = fileSystem.mapped_bytes - Math.min(fileSystem.mapped_writable_bytes, dirtied);
  // Where all that was touched was also made dirty, the mapping was there to be written.
  const isMapped = kinds.includes("mapped") && (mapped > 0 || fileSystem.mapped_writable_bytes === 0);
  const { read_ahead_bytes, opened_bytes, cached_bytes } = fileSystem;
  const isUncounted = isMapped || buffered.some(({ set }) => has(set, "async"));
  // Small calls at the start may be the first of the data, but not in a program that reads its data in another way.
  const starting = unseen.filter(isStarting);
  const ofCode = isUncounted ? total(starting, "read_bytes") : sumKnown(starting.map(codeFetchedBy)) ?? 0;
  // The doubtful reads may have been for data or not, so the worse of the two counts.
  const untimely = Math.max(
    ...[false, true].map((withDoubtful) =>
      untimelyBytes(stretchesOf(samples, cachable, read_ahead_bytes, withDoubtful))
    ),
  );
  return {
    asked_bytes: asked,
    presumed_bytes: presumed,
    unplaced_bytes: unplaced,
    doubtful_bytes: directDoubtful + sumOf(cachable, "doubtfulBytes"),
    mapped_bytes: isMapped ? mapped : 0,
    has_uncounted_reads: isUncounted,
    fetched_bytes: fetched,
    unseen_bytes: total(unseen, "read_bytes"),
    code_bytes: ofCode,
    unfetched_bytes: Math.round(beyond(asked + unplaced, fetched) + untimely),
    unmetered_bytes: beyond(total(buffered, "read_bytes"), total(buffered, "read_call_bytes") + mostReadAhead),
    opened_bytes,
    // By the time that a file was first seen, the benchmark itself may have brought some of it into the cache.
    cached_bytes: known(cached_bytes) ? beyond(cached_bytes, fetched + dirtied) : null,
    lead_bytes: read_ahead_bytes,
    reads_direct: kinds.length > 0 ? kinds.every((kind) => kind === "direct") : null,
  };
}

/** What some sets read and fetched in a stretch. `amountsOf` gives what counts of a set's whole, and so of any part. */
function weigher(
  reads: readonly SetReads[],
  amountsOf: (reads: SetReads) => Omit<Stretch, "allowance">,
): (stretch: Record<string, number[]>) => Omit<Stretch, "allowance"> {
  const shares = new Map(reads.map((each) => {
    const { asked, fetched } = amountsOf(each);
    return [each.set.set_id, [asked / each.set.read_call_bytes || 0, fetched / each.set.read_bytes || 0]];
  }));
  return (stretch) => {
    const sum = { asked: 0, fetched: 0 };
    for (const [id, [read = 0, fetched = 0]] of Object.entries(stretch)) {
      const [askedShare, fetchedShare] = shares.get(id) ?? [0, 0];
      sum.asked += read * askedShare;
      sum.fetched += fetched * fetchedShare;
    }
    return sum;
  };
}

/** Whether, streams apart, it had read no more than a program does as it starts. What such a one fetches is its own code. */
function isStarting({ set, fileSystem, fileBytes, doubtfulBytes }: SetReads): boolean {
  return !fileSystem && !has(set, "children") && fileBytes < TRACE_BYTES && doubtfulBytes < RUNTIME_BYTES;
}

/** The code that was mapped rather than read by calls. It is neither data nor read-ahead. */
function codeFetchedBy(reads: SetReads): number {
  return isStarting(reads) ? beyond(reads.set.read_bytes, reads.fileBytes + reads.doubtfulBytes) : 0;
}

function stretchesOf(
  samples: readonly Sample[],
  reads: readonly SetReads[],
  leadBytes: number,
  withDoubtful: boolean,
): Stretch[] {
  // Only the sum of the streams is known, and not whose calls they were at what time.
  const streaming = reads.filter(({ readsStream }) => readsStream);
  const dataShare = (sumOf(streaming, "fileBytes") + sumOf(streaming, "doubtfulBytes")) /
    total(streaming, "read_call_bytes");
  const weigh = weigher(reads, (each) => {
    const most = each.readsStream ? each.set.read_call_bytes * dataShare : each.fileBytes + each.doubtfulBytes;
    return { asked: withDoubtful ? most : each.fileBytes, fetched: each.set.read_bytes - codeFetchedBy(each) };
  });
  // sendfile passes a file on without using memory. Each file takes one call, and a second to find its end.
  const sentAtOnce = reads.filter(({ set }) => set.write_call_bytes > set.read_call_bytes * MOST_OF)
    .reduce((most, { set }) => Math.max(most, 2 * set.read_call_bytes / set.read_calls || 0), 0);
  return samples.flatMap(({ process_io }, at) =>
    (process_io ?? []).map((stretch) => ({
      ...weigh(stretch),
      allowance: allowanceAfter(samples, at, leadBytes + sentAtOnce),
    }))
  );
}

function withLeastReads(samples: readonly Sample[], reads: SetReads[], main: SeenFileSystem | undefined): Sample[] {
  const weigh = weigher(reads, ({ set, fileSystem, fileBytes }) => {
    if (fileSystem) return { asked: fileBytes, fetched: set.read_bytes };
    const presumed = main?.is_data_dir ? 0 : fileBytes;
    return { asked: presumed, fetched: Math.min(set.read_bytes, presumed) };
  });
  const amounts = samples.map(({ process_io }) => {
    const stretches = (process_io ?? []).map(weigh);
    return { asked: sumOf(stretches, "asked"), fetched: sumOf(stretches, "fetched") };
  });
  const unfetched = main?.is_counted || main?.is_in_memory ? leastUnfetched(amounts) : [];
  return samples.map((sample, at) => ({
    ...sample,
    asked_read_bytes: amounts[at].asked,
    unfetched_read_bytes: unfetched[at] ?? 0,
  }));
}

function writesOn(
  fileSystem: SeenFileSystem | undefined,
  sets: ProcessSet[],
  evidence: ProcessEvidence,
): Partial<PlaceIo> {
  const kindsOf = (set: ProcessSet): string[] => dataFilesOf(set, "write", evidence).map(({ kind }) => kind);
  /** A call that makes no page dirty has overwritten one, or was not for a file at all. */
  function undirtied(some: ProcessSet[]): number {
    return beyond(sumOf(some, "write_call_bytes"), sumOf(some, "write_bytes"));
  }
  const seen = sets.filter((set) => kindsOf(set).length > 0);
  const inPlace = seen.filter((set) => kindsOf(set).includes("in-place"));
  const withoutStreams = inPlace.filter((set) => !has(set, "socket", "scratch", "pipe-reader"));
  // One long call dirties its pages in one poll and returns in another, so no part can have more than the whole.
  const mostOverwritten = Math.min(undirtied(inPlace), undirtied(seen));
  const overwritten = Math.min(undirtied(withoutStreams), mostOverwritten);
  const dirtied = sumOf(sets, "write_bytes");
  const direct = seen.filter((set) => kindsOf(set).every((kind) => kind === "direct"));
  // A process that made pages dirty had a file open, though it was not seen, and may have written them again.
  const unseen = sets.filter((set) =>
    kindsOf(set).length === 0 && set.write_bytes >= TRACE_BYTES && !has(set, "children")
  );
  const unexplained = Math.min(undirtied(unseen), beyond(undirtied([...seen, ...unseen]), undirtied(seen)));
  return {
    written_bytes: dirtied + (fileSystem?.is_counted ? overwritten : undirtied(seen)),
    doubtful_write_bytes: unexplained + (fileSystem?.is_counted ? mostOverwritten - overwritten : 0),
    dirtied_bytes: dirtied,
    direct_write_bytes: sumOf(direct, "write_bytes"),
    cancelled_bytes: sumOf(sets, "cancelled_write_bytes"),
  };
}
