import * as z from "../zod.ts";
import { dataDir } from "./devices.ts";
import { amount, count, flag, maybe, named, nullable, quantity, required } from "./fields.ts";
import { mlperfRun } from "./mlperf.ts";

function bytes(description: string): typeof quantity {
  return required(quantity.clone(), description);
}

const fileProbe = named(
  "FileProbe",
  "What some of the files that a benchmark used were like as it ended.",
  z.object({
    read_bytes: bytes("the size of the files that it read and that were looked at"),
    hole_bytes: bytes("of those: never written, so that reading them touches no device"),
    compressed_bytes: bytes("of those: stored compressed"),
    written_bytes: bytes("the size of the files that it wrote and that were looked at"),
    dirty_bytes: nullable(quantity, "of those: not yet written back; null where cachestat is missing or misleads"),
    own_dirty_bytes: nullable(quantity, "of those: what cannot be another process's"),
  }),
);

const placeIo = named(
  "PlaceIo",
  "What a benchmark's processes did on one file system of one host, by /proc/PID/io and their open files.",
  z.object({
    dir: nullable(dataDir, "the file system; null for I/O that could not be placed"),
    is_counted: required(z.boolean(), "whether `read_bytes` of /proc/PID/io is known to count every fetch from it"),
    asked_bytes: bytes(
      "returned by read calls, less what pipes and sockets explain; with O_DIRECT, at least the fetched",
    ),
    presumed_bytes: bytes("of those: by processes that were not seen with a file open"),
    doubtful_bytes: bytes("further read calls, by processes that also had /dev/zero or the like open"),
    fetched_bytes: bytes("fetched from storage"),
    unseen_bytes: bytes("of those: by processes that were not seen with a file open"),
    unfetched_bytes: bytes("asked for, and not fetched then or just before"),
    unmetered_bytes: bytes("fetched through the page cache by mmap, libaio or io_uring, whose requests no counter has"),
    trailing_bytes: maybe(amount, "asked for last, with little fetched, after more than read-ahead explains had been"),
    lead_bytes: maybe(amount, "how far read-ahead could be in front, in all the files that were open at once"),
    large_call_bytes: maybe(amount, "each process's largest read call, where that is over 8 MiB, added up"),
    beside_bytes: maybe(
      amount,
      "the size of files outside the data directory that its readers had open at the same time",
    ),
    reads_direct: nullable(flag, "whether files were read with O_DIRECT alone; null if none was seen open"),
    written_bytes: bytes("passed to write calls, as far as those are known to have gone to files"),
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
    mlperf_runs: maybe(z.array(mlperfRun), "MLPerf Storage's runs, whose bytes these are"),
  }),
);
