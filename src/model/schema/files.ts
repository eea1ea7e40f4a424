import * as z from "../zod.ts";
import { evidenceFields } from "./evidence.ts";
import { amount, count, each, flag, maybe, named, names, nullable, required, text, timestamp } from "./fields.ts";
import { host } from "./host.ts";
import { expectations, finding, totals, validation } from "./rules.ts";
import { pageCache, strainFields } from "./strain.ts";
import { benchmarkClaim, workload } from "./workload.ts";

function formatFields<F extends string>(format: F): { format: z.ZodLiteral<F>; format_version: z.ZodLiteral<1> } {
  return {
    format: required(z.literal(format), "what kind of file this is"),
    format_version: required(z.literal(1), "raised when an older release could misread the file"),
  };
}

const collectionMethod = named(
  "CollectionMethod",
  "How the values were obtained. `mpi` is any parallel launcher; `args` is declared, not measured.",
  z.enum(["mpi", "ssh", "local", "local_fallback", "args", "dlio_summary", "unknown"]),
);

const problem = named(
  "Problem",
  "Why something is missing from a collection.",
  z.object({
    hosts: required(z.array(text), "the hosts concerned, where known"),
    cause: required(z.string(), "what happened"),
  }),
);

const contradiction = named(
  "Contradiction",
  "A total of the source file that its own hosts contradict.",
  z.object({
    key: required(z.string(), "the total's key"),
    stored: nullable(z.number(), "what the file said"),
    computed: nullable(z.number(), "what its hosts add up to"),
    hosts: required(z.array(text), "hosts that it listed more than once"),
  }),
);

const servers = named(
  "Servers",
  "The hosts of `--servers`. They count in none of the cluster's totals.",
  z.object({
    missing_hosts: required(z.array(text), "those that did not report"),
    problems: maybe(z.array(problem), "why they did not"),
    hosts: required(z.array(host), "in natural order"),
  }),
);

const headerFields = {
  ...formatFields("collector/cluster"),
  collector_version: maybe(text, "the release that wrote it"),
  collection_method: collectionMethod,
  launcher: maybe(text, "what started the ranks"),
  launch_id: maybe(text, "names the launch's directory under `ranks/`"),
  collection_timestamp: nullable(timestamp, "UTC"),
  collection_duration_seconds: maybe(amount, "the span within which all hosts were read, by one clock"),
  taken_after_benchmark: maybe(flag, "true for the snapshot that ends a run, whose load is the benchmark's own"),
  num_ranks: maybe(count, "ranks that were started"),
  ...totals,
  totals_only: maybe(flag, "true if converted from a file that has totals and no hosts"),
  missing_ranks: required(z.array(count), "ranks that did not report"),
  missing_hosts: required(z.array(text), "hosts that were asked for, or heard of, and did not report"),
  requested_hosts: maybe(names, "the names given to `--hosts`"),
  problems: maybe(z.array(problem), "the causes of what is missing"),
  contradictions: maybe(z.array(contradiction), "kept when a faulty file is converted, so that its verdict stays"),
  run_findings: maybe(z.array(finding), "kept when a run is converted, as one snapshot cannot give them again"),
  expectations: maybe(expectations, "given when collecting; `verify` starts from these"),
  servers: maybe(servers, "with `--servers`"),
};

export const clusterHeader = named(
  "ClusterHeader",
  "A cluster without its hosts and findings.",
  z.object(headerFields),
);

export const cluster = named(
  "Cluster",
  "`cluster_info.json`: a superset of MLPerf Storage's summary.",
  z.object({
    ...headerFields,
    host_consistency_issues: required(z.array(text), "the messages of the findings in which hosts differ"),
    findings: required(z.array(finding), "worst first; recomputed whenever the file is read"),
    hosts: required(z.array(host), "in natural order"),
  }),
);

export const rankFile = named(
  "RankFile",
  "`ranks/LAUNCH/RANK.json`: what one rank wrote.",
  z.object({
    ...formatFields("collector/rank"),
    launch_id: required(z.string().min(1), "the same for all ranks of a launch"),
    rank: required(z.int().min(0), "from 0"),
    size: nullable(z.int().min(1).max(10_000_000), "the number of ranks, where the launcher says"),
    launcher: required(z.string(), "what started the rank"),
    collection_method: collectionMethod,
    written_at: required(timestamp.clone(), "UTC, by the rank's clock"),
    host: maybe(host, "absent if another rank on the same machine collects it"),
    same_host_as: maybe(
      named(
        "HostIdentity",
        "What tells one machine from another.",
        z.object({
          hostname: required(z.string().min(1), "the host's name"),
          boot_id: nullable(text, "its kernel's boot id"),
        }),
      ),
      "present in place of `host`",
    ),
  }),
);

export const runFile = named(
  "RunFile",
  "What is read back from `run.json`; the rest is recomputed.",
  z.object({
    ...formatFields("collector/run"),
    collector_version: maybe(text, "the release that wrote it, from 1.2.0 on"),
    command: required(z.array(text), "the command, with secrets hidden"),
    exit_code: nullable(count, "its status, 128 + N after signal N; null if it has not been seen to end"),
    state: required(z.enum(["refused", "running", "finished"]), "`running` also after the collector was killed"),
    command_started: maybe(flag, "false if the command was not found or could not be run"),
    started_at: required(timestamp.clone(), "UTC"),
    utc_offset_minutes: maybe(z.int(), "of the launch host's local time"),
    duration_seconds: maybe(amount, "of the command"),
    interval_seconds: maybe(amount, "between samples"),
    problems: maybe(z.array(problem), "hosts whose sampler was lost, and other faults of collection"),
    server_problems: maybe(z.array(problem), "the same for the hosts of `--servers`"),
    workloads: maybe(z.array(workload), "the benchmark's own I/O, on each host that was watched"),
    unwatched_hosts: maybe(
      names,
      "hosts that the command named or logged in to, and that were not watched; `?` stands for unknown ones",
    ),
    evictions: maybe(
      z.array(
        named(
          "HostCache",
          "One host's answer to `cache`.",
          z.object({ hostname: required(z.string(), "the host's name"), ...pageCache.shape }),
        ),
      ),
      "what `--evict` left of the data in each host's cache, before the command",
    ),
    claim: maybe(benchmarkClaim, "from `--benchmark-results`"),
    verdict: maybe(validation, "as it was worked out when the run ended; it is shown if today's differs"),
    evidence_digests: maybe(z.record(text, text), "by file name: a checksum of what it holds, for `evidence-changed`"),
    claim_error: maybe(text, "why `--benchmark-results` could not be used"),
    busiest_cpus: maybe(
      z.record(
        text,
        named(
          "BusiestCpu",
          "The CPU that was busiest over a run.",
          z.object({
            id: nullable(count, "its number"),
            percent: nullable(amount, "its busy time"),
          }),
        ),
      ),
      "by host",
    ),
  }),
);

const MOVED = [
  "disk_read",
  "disk_write",
  "data_read",
  "data_write",
  "network_rx",
  "network_tx",
  "rdma_rx",
  "rdma_tx",
] as const;

export const sample = named(
  "Sample",
  "A line of `samples.jsonl` or `server_samples.jsonl`: one host over one interval.",
  z.object({
    host: required(z.string(), "the host's name"),
    at_seconds: required(z.number(), "the interval's end, since the command started"),
    elapsed_seconds: required(z.number().positive(), "the interval's length, by the host's uptime"),
    ...each(
      MOVED.map((name) => `${name}_bytes` as const),
      (key) =>
        maybe(
          amount,
          key.startsWith("data")
            ? "in the interval, behind `--data-dir` or on a server's drives"
            : "in the interval, each byte once",
        ),
    ),
    asked_read_bytes: maybe(
      amount,
      "what the benchmark's processes asked to read; else what an NFS mount was asked for",
    ),
    fetched_read_bytes: maybe(amount, "what the kernel counted as fetched for those processes"),
    unfetched_read_bytes: maybe(amount, "what they asked for beyond that, where the kernel counts their fetches"),
    asked_write_bytes: maybe(amount, "what they wrote to files"),
    nfs_requests: maybe(amount, "requests of every kind that NFS mounts sent"),
    cpu_percent: maybe(amount, "busy, of all CPUs"),
    iowait_percent: maybe(amount, "idle and waiting for I/O, of all CPUs"),
    busiest_cpu_percent: maybe(amount, "of the busiest CPU"),
    cached_bytes: maybe(amount, "page cache at the interval's end"),
    dirty_bytes: maybe(amount, "dirty pages at the interval's end"),
    is_idle: maybe(flag, "true for a server's sample from just before the command"),
    ...evidenceFields,
    ...strainFields,
  }),
);
