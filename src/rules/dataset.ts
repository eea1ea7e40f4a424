import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { bytesOfDataset } from "../model/dataset.ts";
import type { DatasetShape, Expectations, MlperfRun } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import type { Draft, Findings } from "./findings.ts";

const RULE = "dataset-size";
/** MLPerf Storage wants this many steps in each epoch. */
const LEAST_STEPS = 500;

/** Whether the dataset is too large for the page cache, and for a training run also long enough. */
export function checkDataset({ header, hosts }: ClusterDigest, findings: Findings, expected: Expectations): void {
  const { dataset_bytes: bytes, dataset: shape } = expected, memory = header.total_memory_bytes;
  if (!known(bytes)) return findings.notAskedFor(RULE, "the dataset's size is not known; give --dataset-bytes");
  const times = findings.threshold(RULE);
  const draft = shape && bytesOfDataset(shape) === bytes
    ? tooFewFiles(shape, memory, times, expected.mlperf_round)
    : tooFewBytes(bytes, memory, times, expected.mlperf_round);
  if (draft) return findings.report(RULE, draft);
  if (!memory) return findings.cannotCheck(RULE, "total memory is not known");
  const isPartial = header.missing_hosts.length + header.missing_ranks.length > 0 ||
    header.collection_method === "local_fallback" || hosts.some((host) => !host.memoryBytes);
  if (isPartial) findings.skip(RULE, "the dataset is large enough for the memory that was measured, but some was not");
}

/** Rounded down, so that a dataset just short of 5 times never reads as 5.00. */
export function timesMemory(bytes: number, memory: number): number {
  return Math.floor(bytes / memory * 100) / 100;
}

/** Version 1.0 sized a dataset by the memory that was declared, in whole GiB, which may be a little under the measured. */
const FIRST_ROUND_SHARE = 0.99;

function leniencyFor(shareOfNeeded: number, round: MlperfRun["round"]): Partial<Draft> {
  if (round !== "1.0" || shareOfNeeded < FIRST_ROUND_SHARE) return {};
  const remedy = "Version 1.0 went by the declared memory, and accepted this. A run of today needs the full size.";
  return { validation: "open", severity: "warning", remedy };
}

function tooFewBytes(
  bytes: number,
  memory: number | null,
  times: number,
  round: MlperfRun["round"],
): Draft | undefined {
  if (!memory || bytes >= times * memory) return undefined;
  const [least, actual] = [times * memory, bytes].map(formatBytes), isClose = least === actual;
  return {
    message: `The dataset is ${timesMemory(bytes, memory)} times the hosts' total memory of ` +
      `${formatBytes(memory)}; under ${times} times, the page cache can serve too much of it`,
    parameter: "dataset_bytes",
    expected: `at least ${isClose ? `${Math.ceil(times * memory)} bytes` : least}`,
    actual: isClose ? `${bytes} bytes` : actual,
    remedy: `Generate at least ${Math.ceil(times * memory)} bytes of data, or use less memory.`,
    ...leniencyFor(bytes / (times * memory), round),
  };
}

export function tooFewFiles(
  shape: DatasetShape,
  memory: number | null,
  times: number,
  round?: MlperfRun["round"],
): Draft | undefined {
  const { files, samples_per_file, record_bytes, batch_size, accelerators } = shape;
  const byMemory = times * (memory ?? 0) / record_bytes,
    bySteps = LEAST_STEPS * (batch_size ?? 0) * (accelerators ?? 0);
  const needed = Math.ceil(Math.max(byMemory, bySteps) / samples_per_file);
  if (files >= needed) return undefined;
  const why = bySteps > byMemory
    ? `Steps decide: an epoch needs ${LEAST_STEPS} steps of ${batch_size} samples on ${
      counted(accelerators ?? 0, "accelerator")
    }`
    : `Memory decides: the dataset must be ${times} times the hosts' ${formatBytes(memory)}, and is ${
      timesMemory(bytesOfDataset(shape), memory ?? 1)
    } times`;
  return {
    message: `The dataset has ${withCommas(files)} files and needs ${withCommas(needed)}. ${why} (MLPerf rule 3.1.2)`,
    parameter: "dataset.num_files_train",
    expected: `at least ${needed} files`,
    actual: `${files} files`,
    remedy: `Generate the data, and run, with dataset.num_files_train=${needed}.` +
      (needed === files + 1 ? " Before 3.0.43, `mlpstorage datasize` rounded down and gave one file too few." : ""),
    ...leniencyFor(files / needed, round),
  };
}

function withCommas(number: number): string {
  return String(number).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
