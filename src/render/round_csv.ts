import type { Verified } from "../examine/examine_tree.ts";
import { unique } from "../util/collections.ts";
import { csvCell, csvFile } from "./csv.ts";
import { datasetTimes, outcomeOf } from "./round.ts";

const COLUMNS: Record<string, (run: Verified) => string | number | null | undefined> = {
  path: ({ path }) => path,
  submitter: ({ placement }) => placement?.submitter,
  system: ({ placement }) => placement?.system,
  benchmark: ({ mlperf }) => mlperf?.benchmark,
  model: ({ mlperf }) => mlperf?.model,
  verdict: outcomeOf,
  mlperf_verdict: ({ verification }) => verification?.mlperf_verdict,
  collection_method: ({ header }) => header?.collection_method,
  num_hosts: ({ header }) => header?.num_hosts,
  total_memory_bytes: ({ header }) => header?.total_memory_bytes,
  num_accelerators: ({ mlperf }) => mlperf?.accelerators,
  accelerator_utilization_percent: ({ mlperf }) => mlperf?.utilization_percent,
  dataset_files: ({ mlperf }) => mlperf?.dataset?.files,
  dataset_bytes: ({ header }) => header?.expectations?.dataset_bytes,
  dataset_to_memory: datasetTimes,
  read_audit: ({ audit }) => audit?.read.verdict,
  write_audit: ({ audit }) => audit?.write.verdict,
  findings: ({ verification }) => unique(verification?.findings.map(({ rule }) => rule) ?? []).join(" "),
  note: ({ skipped, error }) => skipped ?? error,
};

/** A row for each result of a tree. */
export function encodeRoundCsv(runs: readonly Verified[]): Iterable<string> {
  const rows = runs.map((run) => Object.values(COLUMNS).map((valueOf) => csvCell(valueOf(run))).join(","));
  return csvFile([Object.keys(COLUMNS).join(","), ...rows]);
}
