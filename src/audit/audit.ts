// Whether a benchmark's I/O reached storage: evidence in, verdicts and findings out.
import { type Direction, DIRECTIONS, oppositeOf } from "../activity/evidence.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { BenchmarkClaim, ClaimPhase, Expectations, MlperfRun, RunFile } from "../model/records.generated.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, ratio } from "../util/units.ts";
import { type HostCase, LEAST_SHORTFALL_BYTES, TRACE_BYTES } from "./bounds.ts";
import { withReadsCovered } from "./covered_reads.ts";
import { movedOn } from "./data_places.ts";
import { stateTheBytes } from "./doubts.ts";
import { judge, type Judged, type Judgement, judgeTogether } from "./judge.ts";
import { placePhases, timedPhases } from "./phase_times.ts";
import { judgePhases, listMetadataPhases } from "./phases.ts";
import { noteQueries } from "./queries.ts";
import { boundsFromServers } from "./server_bounds.ts";
import type { ServersSeen } from "./server_cases.ts";
import { auditServers, reportServerCache } from "./servers.ts";
import type { AuditResult, IoAudit } from "./types.ts";
import { directionTitle, remedyFor } from "./wording.ts";

/** What an audit goes by, besides the hosts' counters. */
export interface AuditInput {
  cases: readonly HostCase[];
  expected: Expectations;
  /** The directions whose bytes somebody asked to have checked, rather than that follow from MLPerf Storage's files. */
  demanded: readonly Direction[];
  /** Why the hosts that were compared are not all that ran the benchmark, if they are not. */
  gap: string | null;
  run?: RunFile;
  /** MLPerf Storage's runs, whose bytes are the expected ones. */
  mlperf?: readonly MlperfRun[];
  /** True if the hosts' clocks are known to disagree. */
  isSkewed?: boolean;
  servers?: ServersSeen;
  /** The benchmark's phases but DLIO's, and those of them that claim more than the wire can carry. */
  phases?: readonly ClaimPhase[];
  impossible?: readonly ClaimPhase[];
}

/** Beside so many times more in the other direction, I/O is a benchmark's housekeeping, such as its results. */
const INCIDENTAL_TIMES = 20;
/** Where a launcher's processes may have been missed, it takes so many times their I/O to show another's. */
const UNSEEN_TIMES = 3;
/** The idle rate is taken over a fifth of a second, so it need show only this share of a neighbour's I/O. */
const IDLE_SHARE = 0.25;

export function auditIo(input: AuditInput, findings: Findings): IoAudit {
  const { expected, gap, run, servers, mlperf = [] } = input;
  const enough = findings.threshold("io-audit") / 100;
  const cases = withReadsCovered(input.cases, expected, enough);
  const ofDlio = run ? timedPhases(mlperf, run) : [];
  const placed = placePhases(input.phases ?? [], cases.map(({ samples }) => samples), run);
  input.phases?.forEach((phase, at) => placed[at].isImpossible = input.impossible?.includes(phase));
  const phases = [...ofDlio ?? [], ...placed];
  for (const note of expected.claim?.notes ?? []) findings.skip("io-audit", `--benchmark-results: ${note}`);
  if (!ofDlio) {
    findings.skip("io-audit", "each epoch or checkpoint: DLIO's local times fit the run in no one time zone");
  }
  const places = cases.flatMap(({ workload }) => workload?.places ?? []);
  const judgements = DIRECTIONS.map((direction): Judgement => {
    const ofOpposite = sumKnown(places.map((place) => movedOn(place, oppositeOf(direction)))) ?? 0;
    const incidental = ofOpposite / INCIDENTAL_TIMES / Math.max(cases.length, 1);
    const stated = expected[`${direction}_bytes`] || null;
    const oppositeStated = expected[`${oppositeOf(direction)}_bytes`];
    const leastBytes = Math.max(LEAST_SHORTFALL_BYTES / 2, incidental);
    const terms = { direction, stated, oppositeStated, gap, enough, leastBytes };
    const ofClients = judge(cases, terms);
    const whole = judgeTogether(ofClients, servers && boundsFromServers(ofClients.judged, servers, terms), terms);
    const result = judgePhases(phases, whole.judged, whole.result, terms, !input.isSkewed);
    const judgement = { ...whole, result: { ...result, ...claimedRates(result, direction, expected.claim) } };
    reportVerdict(judgement, direction, input, findings);
    reportForeign(whole.judged, direction, findings);
    return judgement;
  });
  const [read, write] = judgements.map(({ result }) => result);
  if (input.demanded.length === 0) reportUnjudgedData(judgements, findings);
  if (run?.claim_error && !expected.claim) {
    findings.report("not-verified", {
      message: `The benchmark's own results were not compared: ${run.claim_error}`,
      parameter: "benchmark_results",
      remedy: "Name them to `collector verify` with --benchmark-results. The run need not be repeated.",
    });
  }
  const metadata = listMetadataPhases(phases, cases);
  const audit = { read, write, ...metadata && { metadata } };
  const queries = sumKnown(mlperf.map((each) => each.queries));
  if (queries) read.bytes_per_query = noteQueries(queries, cases, findings);
  for (const direction of servers ? DIRECTIONS : []) {
    audit[direction].servers = servers && auditServers(servers, audit, direction, cases);
  }
  reportServerCache(audit, findings);
  return audit;
}

function reportVerdict(
  { result, doubt }: Judgement,
  direction: Direction,
  { demanded, gap, mlperf = [] }: AuditInput,
  findings: Findings,
): void {
  const { verdict, expected_bytes, asked_bytes, observed_bytes, reason, hosts, cause } = result;
  const message = `${directionTitle(direction)}: ${reason}`;
  const parameter = `${direction}_bytes`;
  if (verdict === "unverified") findings.skip("io-audit", `${direction}s: ${reason}`);
  if (verdict === "unverified" && demanded.includes(direction)) {
    findings.report("not-verified", {
      message,
      parameter,
      expected: formatBytes(expected_bytes),
      remedy: gap
        ? "Repeat the run under `collector run`, with --hosts naming every host that the benchmark runs on."
        : doubt?.remedy ??
          "Repeat the run under `collector run` with --data-dir, while nothing else uses that storage.",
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

/** A run that had data open, and of which nothing is known, has not passed. */
function reportUnjudgedData(judgements: Judgement[], findings: Findings): void {
  if (judgements.some(({ result }) => result.verdict !== "unverified")) return;
  const at = judgements.findIndex(({ judged }) => judged.some(({ bounds }) => bounds.hasData));
  if (at < 0) return;
  const direction = DIRECTIONS[at];
  const { result, doubt } = judgements[at];
  findings.report("not-verified", {
    message: `${directionTitle(direction)}: ${result.reason}`,
    parameter: `${direction}_bytes`,
    remedy: doubt?.remedy ?? stateTheBytes(direction),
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
  const disturbed = judged.filter(({ host: { workload, activity }, bounds }) => {
    const { basis, askedOfFiles, observed, isForeignSure } = bounds;
    const own = Math.max(askedOfFiles, basis === "process" ? observed ?? 0 : 0);
    const foreign = bounds.foreign ?? 0;
    const isNotable = own >= TRACE_BYTES && foreign >= Math.max(own * share, 2 * LEAST_SHORTFALL_BYTES);
    if (!isNotable || basis === "network") return false;
    // A file system writes a journal of its own, so writes are another process's only if they began before the command.
    const atIdleRate = (workload?.[`idle_${direction}_bytes_per_second`] ?? 0) * (activity.elapsed_seconds ?? 0);
    const wasBusy = atIdleRate > foreign * IDLE_SHARE;
    return isForeignSure || wasBusy || (direction === "read" && basis === "process" && foreign > own * UNSEEN_TIMES);
  });
  if (disturbed.length === 0) return;
  const hosts = namesOf(disturbed.map(({ host }) => host.activity));
  const bytes = formatBytes(sumOf(disturbed.map(({ bounds }) => bounds), "foreign"));
  findings.report("foreign-io", {
    message: `Other processes ${direction === "read" ? "read" : "wrote"} ${bytes} on ${
      disturbed[0].bounds.storage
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
