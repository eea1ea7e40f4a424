import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import type { SampleHistory } from "../activity/sample_history.ts";
import type { Compared } from "../activity/totals.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { BenchmarkClaim, Expectations, MlperfRun, RunFile } from "../model/records.generated.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, MIB, ratio } from "../util/units.ts";
import { withReadsCovered } from "./covered_reads.ts";
import { movedOn, TRACE_BYTES } from "./data_places.ts";
import { type Judged, judgeDirection, LEAST_SHORTFALL_BYTES } from "./judge_direction.ts";
import { judgePhases, timedPhases } from "./phases.ts";
import type { HostCase } from "./reach.ts";
import type { AuditResult, IoAudit } from "./types.ts";
import { directionTitle, remedyFor } from "./wording.ts";

/** What an audit goes by, besides the hosts' counters. */
export interface AuditInput {
  compared: readonly Compared[];
  expected: Expectations;
  /** The directions whose bytes somebody asked to have checked, rather than that follow from MLPerf Storage's files. */
  demanded: readonly Direction[];
  /** Why the hosts that were compared are not all that ran the benchmark, if they are not. */
  gap: string | null;
  run?: RunFile;
  history?: SampleHistory;
  /** MLPerf Storage's runs, whose bytes are the expected ones. */
  mlperf?: readonly MlperfRun[];
  /** True if the hosts' clocks are known to disagree. */
  isSkewed?: boolean;
}

/** Beside so many times more in the other direction, I/O is a benchmark's housekeeping, such as its results. */
const INCIDENTAL_TIMES = 20;
/** Other processes' I/O is reported from this size, and where ours may have been missed, from so many times ours. */
const NOTABLE_FOREIGN_BYTES = 32 * MIB, UNSEEN_TIMES = 3;

/** Whether a benchmark's I/O reached storage. */
export function auditIo(input: AuditInput, findings: Findings): IoAudit {
  const { expected, gap, run, history, mlperf = [] } = input, enough = findings.threshold("io-audit") / 100;
  const compared = withReadsCovered(input.compared, expected, enough), phases = run ? timedPhases(mlperf, run) : [];
  if (!phases) {
    findings.skip("io-audit", "each epoch or checkpoint: DLIO's local times fit the run in no one time zone");
  }
  const workloads = new Map(run?.workloads?.map((workload) => [workload.host, workload]));
  const cases = compared.map((host): HostCase => {
    const { hostname } = host.activity;
    return { ...host, workload: workloads.get(hostname), samples: history?.of(hostname) ?? [] };
  });
  const [read, write] = DIRECTIONS.map((direction) => {
    const opposite = direction === "read" ? "write" : "read";
    const ofOpposite = sumKnown([...workloads.values()].flatMap(({ places }) =>
      places.map((place) => movedOn(place, opposite))
    )) ?? 0;
    const terms = {
      direction,
      stated: expected[`${direction}_bytes`] || null,
      gap,
      enough,
      leastBytes: Math.max(LEAST_SHORTFALL_BYTES / 2, ofOpposite / INCIDENTAL_TIMES / Math.max(cases.length, 1)),
    };
    const { result: whole, judged } = judgeDirection(cases, terms);
    const result = judgePhases(phases ?? [], judged, whole, terms, !input.isSkewed);
    reportVerdict(result, direction, input, findings);
    reportForeign(judged, direction, findings);
    return { ...result, ...claimedRates(result, direction, expected.claim) };
  });
  if (run?.claim_error && !expected.claim) {
    findings.report("not-verified", {
      message: `The benchmark's own results were not compared: ${run.claim_error}`,
      parameter: "benchmark_results",
      remedy: "Name them to `collector verify` with --benchmark-results. The run need not be repeated.",
    });
  }
  return { read, write };
}

function reportVerdict(
  result: AuditResult,
  direction: Direction,
  { demanded, gap, mlperf = [] }: AuditInput,
  findings: Findings,
): void {
  const { verdict, expected_bytes, asked_bytes, observed_bytes, reason, hosts, cause } = result;
  const message = `${directionTitle(direction)}: ${reason}`, parameter = `${direction}_bytes`;
  if (verdict === "unverified") findings.skip("io-audit", `${direction}s: ${reason}`);
  if (verdict === "unverified" && demanded.includes(direction)) {
    findings.report("not-verified", {
      message,
      parameter,
      expected: formatBytes(expected_bytes),
      remedy: gap
        ? "Repeat the run under `collector run`, with --hosts naming every host that the benchmark runs on."
        : "Repeat the run under `collector run` with --data-dir, while nothing else uses that storage.",
    });
  }
  if (verdict === "unverified" && !demanded.includes(direction) && !gap) noteShare(result, direction, findings);
  if (verdict !== "cache") return;
  const isCheckpoint = direction === "read" && mlperf.some(({ benchmark }) => benchmark === "checkpointing");
  findings.report("io-audit", {
    // Reading from the cache may be what the benchmark is for, unless somebody has said what must reach storage.
    ...known(expected_bytes) ? {} : { validation: "open", severity: "warning" },
    message,
    hosts: namesOf(hosts.filter((host) => host.verdict === "cache")),
    parameter,
    expected: formatBytes(expected_bytes ?? asked_bytes),
    actual: formatBytes(observed_bytes),
    remedy: isCheckpoint && (cause ?? "page-cache") === "page-cache"
      ? "Write and read the checkpoints in two invocations, and empty the hosts' caches between them (MLPerf rule 4.3.1)."
      : remedyFor(cause),
  });
}

/** MLPerf Storage's own snapshots can show a shortfall, but not that nothing else carried the rest. */
function noteShare(
  { expected_bytes, observed_bytes, basis }: AuditResult,
  direction: Direction,
  findings: Findings,
): void {
  const percent = ratio(observed_bytes, expected_bytes, 100);
  if (!known(percent) || percent >= findings.threshold("io-audit")) return;
  findings.report("io-audit", {
    validation: "closed",
    severity: "info",
    message:
      `${directionTitle(direction)}: the hosts' ${basis === "network" ? "network interfaces" : "disks"} saw only ${
        Math.round(percent)
      }% of the expected bytes. ` +
      "The rest stayed in a cache, or went by RDMA, which these files do not count",
    parameter: `${direction}_bytes`,
    expected: formatBytes(expected_bytes),
    actual: formatBytes(observed_bytes),
    remedy: "If the storage is not reached by RDMA, ask how the rest was served. `collector run` can tell.",
  });
}

function reportForeign(judged: Judged[], direction: Direction, findings: Findings): void {
  const share = findings.threshold("foreign-io") / 100;
  const disturbed = judged.filter(({ host: { workload, activity }, reach }) => {
    const own = Math.max(reach.asked ?? 0, reach.basis === "process" ? reach.observed ?? 0 : 0),
      foreign = reach.foreign ?? 0;
    if (own < TRACE_BYTES || foreign < Math.max(own * share, NOTABLE_FOREIGN_BYTES) || reach.basis === "network") {
      return false;
    }
    // A file system writes a journal of its own, so writes are another process's only if they began before the command.
    const wasBusy =
      (workload?.[`idle_${direction}_bytes_per_second`] ?? 0) * (activity.elapsed_seconds ?? 0) > foreign / 4;
    return reach.isForeignSure || wasBusy ||
      (direction === "read" && reach.basis === "process" && foreign > own * UNSEEN_TIMES);
  });
  if (disturbed.length === 0) return;
  const hosts = namesOf(disturbed.map(({ host }) => host.activity)),
    bytes = formatBytes(sumOf(disturbed.map(({ reach }) => reach), "foreign"));
  findings.report("foreign-io", {
    message: `Other processes ${direction === "read" ? "read" : "wrote"} ${bytes} on ${
      disturbed[0].reach.storage
    } during the run, on ${describeHosts(hosts)}`,
    hosts,
    parameter: `foreign_${direction}_bytes`,
    expected: `under ${share * 100}% of the benchmark's own`,
    actual: bytes,
    remedy: "Stop the other work and repeat the run. `collector top --sort io` on the host shows who it is.",
  });
}

function claimedRates(
  result: AuditResult,
  direction: Direction,
  claim: BenchmarkClaim | null | undefined,
): Partial<AuditResult> {
  const bytes = claim?.[`${direction}_bytes`], claimed = ratio(bytes, claim?.[`${direction}_seconds`]);
  if (!bytes || !known(claimed)) return {};
  const reached = known(result.cache_percent) ? Math.round(claimed * (100 - result.cache_percent) / 100) : null;
  return { claimed_bytes_per_second: Math.round(claimed), storage_bytes_per_second: reached };
}
