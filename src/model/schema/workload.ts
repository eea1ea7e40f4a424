import * as z from "../zod.ts";
import { claimPhase } from "./claim.ts";
import { dataDir } from "./devices.ts";
import { bytes, fileProbe, processEvidence } from "./evidence.ts";
import { amount, count, flag, maybe, named, names, nullable, quantity, required } from "./fields.ts";
import { mlperfRun } from "./mlperf.ts";

const placeIo = named(
  "PlaceIo",
  "What a benchmark's processes did on one file system of one host, as bounds. It follows from the `evidence`.",
  z.object({
    dir: nullable(dataDir, "the file system; null for I/O that could not be placed"),
    is_counted: required(z.boolean(), "whether `read_bytes` of /proc/PID/io is known to count every fetch from it"),
    asked_bytes: bytes("the least that read calls returned of the data; with O_DIRECT, at least the fetched"),
    presumed_bytes: bytes("of those: by processes that were not seen with a file open"),
    unplaced_bytes: maybe(amount, "further read calls for files, which may have lain outside `--data-dir`"),
    doubtful_bytes: bytes("further read calls, which may have been for modules, streams or /dev/zero"),
    mapped_bytes: maybe(amount, "the least that was read through mmap"),
    has_uncounted_reads: maybe(flag, "true if mmap, libaio or io_uring was seen, whose requests no counter has"),
    fetched_bytes: bytes("fetched from storage"),
    unseen_bytes: bytes("of those: by processes that were not seen with a file open"),
    code_bytes: maybe(amount, "of those: by programs that had read nothing yet, as when their own code is not cached"),
    unfetched_bytes: bytes("the most of the reads that was not fetched then or just before"),
    unmetered_bytes: bytes("fetched beyond all that the read calls and their read-ahead explain"),
    opened_bytes: maybe(amount, "the size of the large files that were open for reading"),
    cached_bytes: maybe(amount, "the least of those that was in the page cache before the run"),
    lead_bytes: maybe(amount, "how far the kernel may read ahead in one file; in 1.1.0, in all that were open at once"),
    trailing_bytes: maybe(
      amount,
      "only in 1.1.0: asked for last, after more had been fetched than read-ahead explains",
    ),
    large_call_bytes: maybe(amount, "only in 1.1.0: each process's largest read call, added up"),
    beside_bytes: maybe(amount, "only in 1.1.0: the size of open files outside the data directory"),
    reads_direct: nullable(flag, "whether files were read with O_DIRECT alone; null if none was seen open"),
    written_bytes: bytes("passed to write calls, as far as those are known to have gone to files"),
    doubtful_write_bytes: maybe(amount, "further write calls, which may have overwritten dirty pages"),
    dirtied_bytes: bytes("pages made dirty, and bytes written with O_DIRECT"),
    direct_write_bytes: bytes("of those: with O_DIRECT"),
    cancelled_bytes: bytes("dirty pages that were deleted or truncated, perhaps another run's"),
    files: maybe(fileProbe, "on local file systems"),
  }),
);

export const workload = named(
  "Workload",
  "What a run's sampler saw of the benchmark on one host.",
  z.object({
    host: required(z.string(), "the host's name"),
    following: required(
      z.enum(["exact", "sampled", "none"]),
      "`exact` for the command's own tree; `sampled` where a launcher started them, so that their last moments are lost",
    ),
    read_call_bytes: bytes("`rchar` of all its processes"),
    write_call_bytes: bytes("`wchar` of all its processes"),
    has_sockets: required(z.boolean(), "whether a process that read files also had a socket"),
    places: required(z.array(placeIo), "by file system"),
    dirty_before_bytes: nullable(quantity, "Dirty and Writeback of /proc/meminfo as the command began"),
    dirty_after_bytes: nullable(quantity, "the same as it ended"),
    idle_read_bytes_per_second: nullable(quantity, "what the counters behind the data saw just before the command"),
    idle_write_bytes_per_second: nullable(quantity, "likewise"),
    evidence: maybe(processEvidence, "from release 1.2.0 on; `places` is worked out from it whenever the run is read"),
  }),
);

export const benchmarkClaim = named(
  "BenchmarkClaim",
  "What a benchmark's own results say that it did.",
  z.object({
    benchmark: required(z.string(), "such as `fio` or `IOR`"),
    read_bytes: nullable(quantity, "on all hosts together"),
    write_bytes: nullable(quantity, "likewise"),
    read_seconds: nullable(amount, "the time that it took the reads to last"),
    write_seconds: nullable(amount, "likewise"),
    num_hosts: maybe(count, "where it says"),
    num_processes: maybe(count, "likewise"),
    phases: maybe(z.array(claimPhase), "in order; DLIO's are in `mlperf_runs`"),
    notes: maybe(names, "what was left out of the file, or read in one of two ways"),
    mlperf_runs: maybe(z.array(mlperfRun), "MLPerf Storage's runs, whose bytes these are"),
  }),
);
