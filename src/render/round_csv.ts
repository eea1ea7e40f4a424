import type { ComparedRun } from "../compare/types.ts";
import type { Verified } from "../examine/examine_tree.ts";
import { unique } from "../util/collections.ts";
import { shellCommand } from "../util/text.ts";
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

const RUN_COLUMNS: Record<string, (run: ComparedRun) => string | number | null> = {
  name: ({ name }) => name,
  duration_seconds: ({ duration_seconds }) => duration_seconds,
  read_bytes_per_second: ({ read_bytes_per_second }) => read_bytes_per_second,
  write_bytes_per_second: ({ write_bytes_per_second }) => write_bytes_per_second,
  held_back_by: ({ held_back_by }) => held_back_by.join(", "),
  left_out: ({ left_out }) => left_out,
  command: ({ command }) => shellCommand(command),
};

/** A row for each result of a tree. `compared` has the figures of those that are runs, in the same order. */
export function encodeRoundCsv(
  runs: readonly Verified[],
  compared: readonly (ComparedRun | undefined)[] = [],
): Iterable<string> {
  const rows = runs.map((run, index) => {
    const figures = compared[index];
    const values = [
      ...Object.values(COLUMNS).map((valueOf) => valueOf(run)),
      ...Object.values(RUN_COLUMNS).map((valueOf) => figures && valueOf(figures)),
    ];
    return values.map(csvCell).join(",");
  });
  return csvFile([Object.keys({ ...COLUMNS, ...RUN_COLUMNS }).join(","), ...rows]);
}
