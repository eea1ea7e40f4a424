// What an MLPerf Storage run's own files prove. Its submission checker does the rest.
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { MlperfRun, Validation } from "../model/records.generated.ts";
import { sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { isWithin } from "../util/paths.ts";
import { counted, listSome } from "../util/text.ts";
import { formatBytes, round } from "../util/units.ts";
import { tooFewFiles } from "./dataset.ts";
import type { RuleId } from "./definitions.ts";
import { type Draft, type Findings, worstOf } from "./findings.ts";

/** What the runs are held against. */
export interface MlperfSetting {
  cluster: ClusterDigest;
  /** True where `collector run` watched them. Their datasets are then not among the cluster's expectations. */
  isWatched: boolean;
  /** The mount point of a path on one of the hosts. */
  mountOf(path: string): string | null | undefined;
}

type Check = (run: MlperfRun, setting: MlperfSetting, findings: Findings) => Draft | false | undefined;

const CHECKS: [RuleId, Check][] = [
  ["mlperf-verdict", storedVerdict],
  ["run-incomplete", missingSummary],
  ["run-incomplete", lostRanks],
  ["io-audit", ranksWithoutStorage],
  ["accelerator-utilization", lowUtilization],
  ["accelerator-spread", unevenAccelerators],
  ["dlio-hosts", otherHosts],
  ["dataset-size", smallDataset],
  ["results-location", sharedFileSystem],
];

export function checkMlperfRuns(runs: readonly MlperfRun[], setting: MlperfSetting, findings: Findings): void {
  for (const [rule, check] of CHECKS) {
    const found = runs.flatMap((run) => {
      const draft = check(run, setting, findings);
      return draft ? { name: run.name, draft } : [];
    });
    // Six loops with one fault are one finding.
    for (const same of Map.groupBy(found, ({ draft }) => draft.message).values()) {
      const [{ draft }] = same, which = listSome(same.map(({ name }) => name), 3);
      findings.report(
        rule,
        same.length === runs.length ? draft : { ...draft, message: `Run ${which}: ${draft.message}` },
      );
    }
  }
  for (const reason of unique(runs.flatMap(gapsOf))) findings.skip("accelerator-utilization", reason);
}

/** The worst that `mlpstorage` stored for any of the runs. */
export function mlperfVerdictOf(runs: readonly MlperfRun[]): Validation | null {
  const stored = runs.flatMap(({ verdict }) => verdict ?? []);
  return stored.length > 0 ? worstOf(stored) : null;
}

function gapsOf({ benchmark, is_utilization_met }: MlperfRun): string[] {
  return benchmark === "training" && !known(is_utilization_met) ? ["no summary of DLIO's says whether it was met"] : [];
}

function storedVerdict({ verdict }: MlperfRun): Draft | undefined {
  if (verdict !== "invalid" && verdict !== "open") return undefined;
  const isOpen = verdict === "open";
  return {
    validation: verdict,
    severity: isOpen ? "warning" : "error",
    message: isOpen
      ? "mlpstorage itself put this run in its OPEN division, for changed parameters (MLPerf rules 3.6 and 4.6)"
      : "mlpstorage itself called this run INVALID",
    parameter: "verification",
    expected: "CLOSED",
    actual: verdict.toUpperCase(),
    remedy: "Its log, from before the run began, names the parameters that it objected to.",
  };
}

function missingSummary({ benchmark, has_summary }: MlperfRun): Draft | false {
  const isDlio = benchmark === "training" || benchmark === "checkpointing";
  if (has_summary !== false) return false;
  if (benchmark === "kv_cache" || benchmark?.startsWith("vector")) {
    return {
      message: "The run has no usable summary, so the benchmark did not finish",
      parameter: "summary.json",
      remedy: "Look for the cause in its logs, and repeat the run.",
    };
  }
  return isDlio && {
    message: "The run has no usable summary.json, so DLIO did not finish (MLPerf rule 2.1.19)",
    parameter: "summary.json",
    remedy: "Look for the cause in dlio.log, and repeat the run. mlpstorage stores its verdict before DLIO starts.",
  };
}

function lostRanks({ lost_ranks }: MlperfRun): Draft | undefined {
  if (!lost_ranks?.length) return undefined;
  return {
    message: `No result came from ${listSome(lost_ranks, 4)}`,
    parameter: "partial_failure",
    remedy: "Look for the cause in those ranks' logs, and repeat the run.",
  };
}

function ranksWithoutStorage({ ranks_without_storage: ranks }: MlperfRun): Draft | undefined {
  if (!ranks?.length) return undefined;
  return {
    validation: "open",
    severity: "warning",
    message: `${counted(ranks.length, "rank")} never used storage: ${listSome(ranks, 4)}`,
    parameter: "cpu_tier_ranks",
    remedy: "Their whole KV cache fitted in memory. Give it less memory, or more users.",
  };
}

function lowUtilization({ benchmark, is_utilization_met, utilization_percent: percent }: MlperfRun): Draft | false {
  return benchmark === "training" && is_utilization_met === false && {
    message: `Accelerator utilisation${
      known(percent) ? ` of ${round(percent, 1)}%` : ""
    } is under the workload's minimum (MLPerf rule 3.3.2)`,
    parameter: "train_au_meet_expectation",
    expected: "success",
    actual: "fail",
    remedy: "Storage did not keep the accelerators busy. Run with fewer of them, or with more reader threads.",
  };
}

/** Whether the snapshot measured the very hosts that the run was given. */
function isOfRun({ header }: ClusterDigest, { num_hosts, dlio_hosts }: MlperfRun, isWatched: boolean): boolean {
  const isMeasured = ["mpi", "ssh", "local"].includes(header.collection_method) && header.missing_hosts.length === 0;
  return isMeasured && header.num_hosts === (num_hosts ?? (isWatched ? dlio_hosts : null) ?? header.num_hosts);
}

function unevenAccelerators(run: MlperfRun, { cluster, isWatched }: MlperfSetting): Draft | undefined {
  const { benchmark, accelerators, slots } = run;
  // DLIO sometimes counts ranks for hosts, so its count is the last resort.
  const hosts = isOfRun(cluster, run, isWatched) ? cluster.header.num_hosts : run.num_hosts ?? run.dlio_hosts;
  if (benchmark !== "training" || !accelerators || !hosts) return undefined;
  const isPinned = slots?.length === hosts && sumKnown(slots) === accelerators && unique(slots).length > 1;
  if (accelerators % hosts === 0 && !isPinned) return undefined;
  return {
    message: `${counted(accelerators, "accelerator")} are not divided evenly among ${hosts} hosts` +
      `${isPinned ? `, which have ${listSome(slots.map(String), 8)}` : ""} (MLPerf rule 3.3.6)`,
    parameter: "num_accelerators",
    expected: "as many on each host",
    actual: accelerators,
    remedy: "Give each host the same number of accelerators.",
  };
}

function otherHosts(run: MlperfRun, { cluster, isWatched }: MlperfSetting, findings: Findings): Draft | undefined {
  const { dlio_hosts, dlio_memory_bytes } = run, { num_hosts, total_memory_bytes } = cluster.header;
  if (!dlio_hosts || !dlio_memory_bytes || !total_memory_bytes || !isOfRun(cluster, run, isWatched)) return undefined;
  const isMemoryAlike =
    Math.abs(dlio_memory_bytes - total_memory_bytes) * 100 <= total_memory_bytes * findings.threshold("dlio-hosts");
  if (dlio_hosts === num_hosts && isMemoryAlike) return undefined;
  const [byDlio, measured] = [[dlio_hosts, dlio_memory_bytes], [num_hosts ?? 0, total_memory_bytes]]
    .map(([hosts, bytes]) => `${counted(hosts, "host")} with ${formatBytes(bytes)}`);
  return {
    message:
      `DLIO counted ${byDlio}, and the snapshots ${measured} (MLPerf rules 2.1.9 and 3.1.2 go by DLIO's figures)`,
    parameter: dlio_hosts === num_hosts ? "host_memory_GB" : "num_hosts",
    expected: measured,
    actual: byDlio,
    remedy: dlio_hosts > (num_hosts ?? 0) && dlio_hosts === run.accelerators
      ? "DLIO took each rank for a host. Check how the launcher places ranks, and explain the figures in the submission."
      : "Check that the benchmark ran on the hosts that it was given.",
  };
}

function smallDataset(run: MlperfRun, { cluster, isWatched }: MlperfSetting, findings: Findings): Draft | undefined {
  if (!isWatched || !run.dataset) return undefined;
  const memory = isOfRun(cluster, run, isWatched) ? cluster.header.total_memory_bytes : run.dlio_memory_bytes;
  return tooFewFiles(run.dataset, memory, findings.threshold("dataset-size"), run.round);
}

function sharedFileSystem(
  { data_path: data, results_path: results }: MlperfRun,
  { mountOf }: MlperfSetting,
): Draft | false {
  if (!data?.startsWith("/") || !results?.startsWith("/")) return false;
  const [ofData, ofResults] = [data, results].map(mountOf);
  // Without a table of mounts, only the paths can tell.
  const isShared = ofData ? ofData === ofResults : isWithin(results, data.replace(/(?<=.)\/+$/, ""));
  return isShared && {
    message:
      `The results in ${results} are on the same file system as the data in ${data} (MLPerf rules 3.4.2 and 4.4.2)`,
    parameter: "results_dir",
    remedy:
      "Give mlpstorage a --results-dir on another file system, so that its logs are no load on the one under test.",
  };
}
