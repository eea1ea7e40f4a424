// What a sampler saw of a benchmark's processes. It holds no conclusion, so a later release can judge it again.
import * as z from "../zod.ts";
import { dataDir } from "./devices.ts";
import { amount, count, flag, maybe, named, nullable, quantity, required, text } from "./fields.ts";

export function bytes(description: string): typeof quantity {
  return required(quantity.clone(), description);
}

export const fileProbe = named(
  "FileProbe",
  "What some of the files that a benchmark used were like as it ended.",
  z.object({
    read_bytes: bytes("the size of the files that it read and that were looked at"),
    hole_bytes: bytes("of those: never written, so that reading them touches no device"),
    compressed_bytes: bytes("of those: stored compressed"),
    written_bytes: bytes("the size of the files that it wrote and that were looked at"),
    dirty_bytes: nullable(quantity, "of those: not yet written back; null where cachestat is missing or misleads"),
    own_dirty_bytes: nullable(quantity, "of those: what cannot be another process's, and is not on its way"),
    is_complete: maybe(flag, "true if every directory in which it was seen to write was searched to the end"),
  }),
);

const seenFileSystem = named(
  "SeenFileSystem",
  "A file system, or a raw device, on which a benchmark's processes had files.",
  z.object({
    dir: dataDir,
    is_data_dir: required(z.boolean(), "whether it holds `--data-dir`, or is mounted inside that"),
    is_counted: required(z.boolean(), "whether `read_bytes` of /proc/PID/io is known to count every fetch from it"),
    is_in_memory: required(z.boolean(), "whether it is tmpfs, a RAM disk or the like"),
    holds_code: required(z.boolean(), "whether it is the root, or a program or library was mapped from it"),
    read_ahead_bytes: bytes("how far the kernel may read ahead in one file"),
    opened_bytes: bytes("the size of the large files that were seen open for reading, or that the command names"),
    cached_bytes: nullable(quantity, "of those: in the page cache before the command, or when first seen open"),
    mapped_bytes: bytes("the pages of its files that were seen in a process's memory, each once, without code"),
    mapped_writable_bytes: bytes("of those: in shared mappings that may be written"),
    files: maybe(fileProbe, "on local file systems"),
  }),
);

const openFiles = named(
  "OpenFiles",
  "A kind of file that processes had open or mapped.",
  z.object({
    file_system: required(count.clone(), "its place in `file_systems`, from 0"),
    access: required(z.enum(["read", "write"]), "what it was open for"),
    kind: required(
      z.enum(["large", "brief", "direct", "mapped", "in-place"]),
      "`brief` for small files that come and go, and for a large one that is closed again; `direct` for O_DIRECT; " +
        "`in-place` for a large one that changed without growing",
    ),
    in_data_dir: maybe(flag, "true if it lay below `--data-dir`"),
  }),
);

const processTrait = named(
  "ProcessTrait",
  "What else a process's calls may have been for. `input`: its standard input is a pipe. `pipe-reader`: it holds a " +
    "pipe that the benchmark fills. `pipe-writer`: it can write to a pipe. `scratch`: a nameless file in memory. " +
    "`generator`: /dev/zero or the like. `kernel-files`: it keeps opening files in /proc or /sys. `async`: io_uring " +
    "or libaio. `new-files`: it opened these files only during the poll. `children`: the counts include children " +
    "that had ended. `filter`: one of those, or their parent, had read much and had no data file.",
  z.enum([
    "input",
    "pipe-reader",
    "pipe-writer",
    "socket",
    "scratch",
    "generator",
    "kernel-files",
    "async",
    "new-files",
    "children",
    "filter",
  ]),
);

const processSet = named(
  "ProcessSet",
  "The growth of /proc/PID/io, added up over all processes and polls that showed the same files and traits.",
  z.object({
    set_id: required(z.string(), "what the samples call it"),
    files: required(z.array(openFiles), "empty if none was seen"),
    traits: required(z.array(processTrait), "what else was open"),
    read_call_bytes: bytes("`rchar`"),
    read_calls: required(amount.clone(), "`syscr`"),
    read_bytes: bytes("`read_bytes`: fetched from storage"),
    write_call_bytes: bytes("`wchar`"),
    write_bytes: bytes("`write_bytes`: pages made dirty, and bytes written with O_DIRECT"),
    cancelled_write_bytes: bytes("dirty pages that were deleted or truncated, perhaps another run's"),
  }),
);

export const processEvidence = named(
  "ProcessEvidence",
  "What was seen of a benchmark's processes on one host, before anything was concluded from it.",
  z.object({
    file_systems: required(z.array(seenFileSystem), "in the order in which they were met"),
    named_file_system: maybe(count, "that of `--data-dir`, or else of the data that the command seems to name"),
    process_sets: required(z.array(processSet), "every byte of the processes' counters is in one of them"),
  }),
);

/** The members of a sample that put a `ProcessEvidence` in order of time. */
export const evidenceFields = {
  process_io: maybe(
    z.array(z.record(text, z.array(amount))),
    "the interval, cut where fetching began or stopped; for each `set_id`, its `rchar` and its `read_bytes`",
  ),
  open_files: maybe(amount, "the most files that those processes were reading at once"),
  under_way_bytes: maybe(
    amount,
    "the peak of their own memory, with what they had copied in calls that had not returned",
  ),
};
