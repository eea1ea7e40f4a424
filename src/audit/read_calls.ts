// How much of the processes' read calls was for data. The kernel counts files, pipes, sockets and devices as one figure,
// so each of the others is given the most that it can explain, and what is left over is the least for the data.
import { dataFilesOf, fileSystemOf, RUNTIME_BYTES } from "../activity/data_files.ts";
import type { ProcessEvidence, ProcessSet, ProcessTrait, SeenFileSystem } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { KIB } from "../util/units.ts";
import { beyond, TRACE_BYTES } from "./bounds.ts";

/** A file of /proc gives a page for each call, and an interpreter's modules give less than this on average. */
const SMALL_CALL_BYTES = 16 * KIB;
/** A pipe holds this much, so no call gets more from one. */
const PIPE_BYTES = 64 * KIB;

/** One set's read calls. The rest of its `rchar` is known to have come from streams. */
export interface SetReads {
  set: ProcessSet;
  /** Undefined if it was not seen with data. */
  fileSystem?: SeenFileSystem;
  /** Known to be for files: for its data files if it was seen with some, and else for files that were not seen. */
  fileBytes: number;
  /** Perhaps for data, and perhaps not. */
  doubtfulBytes: number;
  readsStream: boolean;
}

/** `receivedBytes` is what the host's links received, apart from the data itself. */
export function readCallsOf(evidence: ProcessEvidence, receivedBytes: number): SetReads[] {
  const sets = evidence.process_sets.map((set) => ({ set, fileSystem: fileSystemOf(set, "read", evidence) }));
  const writers = evidence.process_sets.filter((set) => has(set, "pipe-writer", "socket", "scratch"));
  const written = new Supply(writers.reduce((sum, set) => sum + beyond(set.write_call_bytes, set.write_bytes), 0));
  const received = new Supply(receivedBytes);
  // Nothing counts what send() puts into a socket, but it can pass on only what its process has read.
  const senders = sets.filter(({ set, fileSystem }) => fileSystem && has(set, "socket"));
  const relayed = new Supply(sumOf(senders.map(({ set }) => set), "read_call_bytes"));
  // Some of what a filter is taken to have read of the streams may have been its modules, and so be left for others.
  const leftOver = new Supply(0);
  // A process without data has only its streams to read, so it takes its share of them first.
  return sets.sort((a, b) => turnOf(a) - turnOf(b)).map(({ set, fileSystem }) => {
    const hasChildren = has(set, "children");
    const readsStream = has(set, "pipe-reader", "socket", "scratch") || (!fileSystem && has(set, "input"));
    const ofWritten = readsStream ? written.take(set.read_call_bytes) : 0;
    let left = set.read_call_bytes - ofWritten;
    const mostBytes = !fileSystem || has(set, "filter") ? left : set.read_call_bytes;
    if (!fileSystem) leftOver.bytes = Math.min(leftOver.bytes + Math.min(ofWritten, mostOfModules(set)), RUNTIME_BYTES);
    else if (readsStream) left -= leftOver.take(left);
    if (has(set, "socket") || (!fileSystem && hasChildren)) left -= received.take(left);
    if (has(set, "socket") && !fileSystem) left -= relayed.take(left);
    const fileBytes = beyond(left, mostFromElsewhere(set, fileSystem, evidence));
    return { set, fileSystem, fileBytes, doubtfulBytes: mostBytes - fileBytes, readsStream };
  });
}

/** Bytes that can explain reads, each once. */
class Supply {
  constructor(public bytes: number) {}

  take(most: number): number {
    const taken = Math.min(most, this.bytes);
    this.bytes -= taken;
    return taken;
  }
}

function mostOfModules({ read_calls }: ProcessSet): number {
  const bytes = read_calls * SMALL_CALL_BYTES;
  return bytes >= TRACE_BYTES ? bytes : 0;
}

export function has({ traits }: ProcessSet, ...any: ProcessTrait[]): boolean {
  return any.some((trait) => traits.includes(trait));
}

function turnOf({ set, fileSystem }: Pick<SetReads, "set" | "fileSystem">): number {
  if (!fileSystem) return 0;
  return has(set, "filter") ? 1 : 2;
}

/** The most that can have come from what is neither data nor a stream that is counted. */
function mostFromElsewhere(set: ProcessSet, fileSystem: SeenFileSystem | undefined, evidence: ProcessEvidence): number {
  if (has(set, "generator")) return Infinity;
  const ofModules = mostOfModules(set);
  if (fileSystem) {
    if (hasOtherFiles(set, fileSystem, evidence)) return Infinity;
    return has(set, "new-files", "kernel-files") ? ofModules : 0;
  }
  // Whoever feeds a filter may be outside the benchmark, and whoever used /dev/zero once may do so unseen.
  const hasUncountedSource = (has(set, "input") && !has(set, "children")) ||
    evidence.process_sets.some((each) => has(each, "generator") && each.read_call_bytes >= TRACE_BYTES);
  if (hasUncountedSource) return Infinity;
  // What it wrote to files may have come from /dev/zero, and children that were never seen may have been a pipeline.
  const piped = has(set, "children") ? Math.min(set.write_call_bytes, set.read_calls * PIPE_BYTES) : 0;
  return set.write_bytes + Math.max(ofModules, piped);
}

/** Whether it also had files that are not the data, or whose fetches are counted in another way. */
function hasOtherFiles(set: ProcessSet, own: SeenFileSystem, evidence: ProcessEvidence): boolean {
  return dataFilesOf(set, "read", evidence).some(({ file_system, kind }) => {
    const other = evidence.file_systems[file_system];
    if (other === own || kind === "mapped") return false;
    if (own.is_data_dir && !other.is_data_dir) return kind !== "brief" || !other.is_counted;
    return !other.is_in_memory && !(own.is_counted && other.is_counted);
  });
}
