import { findBottlenecks } from "../activity/bottlenecks.ts";
import { checkActivity } from "../activity/check_activity.ts";
import { Comparison, type PairDifference } from "../activity/comparison.ts";
import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import { SampleHistory } from "../activity/sample_history.ts";
import { figuresSoFar } from "../activity/so_far.ts";
import type { Activity } from "../activity/types.ts";
import { auditIo } from "../audit/audit.ts";
import type { HostCase } from "../audit/bounds.ts";
import { casesOf, seenPlacesOf } from "../audit/cases.ts";
import { gapIn } from "../audit/gaps.ts";
import { factNamed, isPicked } from "../facts/catalogue.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { inferDataDir } from "../facts/host_digest.ts";
import type {
  BenchmarkClaim,
  Expectations,
  Finding,
  Host,
  MlperfRun,
  RulesFile,
  RunFile,
} from "../model/records.generated.ts";
import { checkBaseline } from "../rules/baseline.ts";
import { checkCluster, mergeExpectations, yieldingTo } from "../rules/check_cluster.ts";
import { checkDataDirAfterwards } from "../rules/data_dir.ts";
import { Findings, type Verification } from "../rules/findings.ts";
import { checkMlperfRuns, mlperfVerdictOf } from "../rules/mlperf_run.ts";
import { checkRun, reportChangedEvidence } from "../rules/run.ts";
import { checkSystemDescription } from "../rules/system_description.ts";
import { type DigestOptions, digestSnapshot, HostKeeper } from "../store/digest_snapshot.ts";
import type { Gathered } from "../store/gathered.ts";
import type { Result } from "../store/results.ts";
import type { Snapshot } from "../store/snapshots.ts";
import { InputError } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import type { Examination } from "./examination.ts";
import { ClaimCheck } from "./examine_claim.ts";
import { examineServers } from "./examine_servers.ts";

export interface ExamineOptions extends Omit<DigestOptions, "dataDir"> {
  /** What the user stated now. It wins over what the result's files say. */
  expectations?: Expectations;
  /** Leave out what was stated when collecting, as a reviewer may want to. */
  ignoreStored?: boolean;
  /** A result that is known to be good. */
  baseline?: ClusterDigest;
}

/** Reads a result's snapshot, with all that is expected of it in its header. */
export function digestResult(result: Result, options: ExamineOptions): ClusterDigest {
  const seenDirs = new Map(
    result.run?.workloads?.map((workload) => {
      const { read, write } = seenPlacesOf(workload);
      return [workload.host, read ?? write];
    }),
  );
  const cluster = digestSnapshot(result.snapshot, { ...options, dataDir: options.expectations?.data_dir, seenDirs });
  const stored = options.ignoreStored
    ? undefined
    : yieldingTo(options.expectations, cluster.header.expectations, options.baseline && ["baseline"]);
  if (result.requestedHosts?.length) cluster.header.requested_hosts ??= result.requestedHosts;
  if (stored?.rules_file && !options.expectations?.rules_file) {
    options.listener?.note("applying the rules file that was given when collecting; `verify --ignore-stored` does not");
  }
  const claimed = [result.run?.claim, options.expectations?.claim].map(expectationsOf);
  const expectations = mergeExpectations(
    result.mlperf?.expectations,
    claimed[0],
    stored,
    claimed[1],
    options.expectations,
  );
  cluster.header.expectations = Object.keys(expectations).length > 0 ? expectations : undefined;
  return cluster;
}

function expectationsOf(claim: BenchmarkClaim | null | undefined): Expectations | undefined {
  return claim ? { claim, read_bytes: claim.read_bytes || null, write_bytes: claim.write_bytes || null } : undefined;
}

function impliedBy({ mlperf }: Result, { expectations: given }: ExamineOptions): Expectations {
  return Object.fromEntries(
    Object.entries(mlperf?.expectations ?? {}).filter(([key]) => !Object.hasOwn(given ?? {}, key)),
  );
}

/** Bytes that only follow from MLPerf Storage's files are checked where they can be, but nobody asked for that. */
function demandedOf(result: Result, { expectations: given }: ExamineOptions, expected: Expectations): Direction[] {
  return DIRECTIONS.filter((direction) => {
    const key = `${direction}_bytes` as const;
    return given?.[key] || given?.claim?.[key] ||
      (result.run && expected[key] && expected[key] !== result.mlperf?.expectations?.[key]);
  });
}

export function examine(result: Result, options: ExamineOptions = {}): Examination {
  const { pair, run } = result, { listener, signal } = options, comparison = comparisonFor(run);
  const isAlsoEarlier = pair?.[0] === result.snapshot;
  const claimCheck = new ClaimCheck(options.expectations?.claim ?? run?.claim, run);
  let mounts: Host["mounts"];
  const cluster = digestResult(result, {
    ...options,
    onHost(host, digest): void {
      mounts ??= host.mounts;
      claimCheck.addHost(host, digest);
      if (isAlsoEarlier) comparison.addEarlier(host, digest);
      options.onHost?.(host, digest);
    },
  });
  // Those of an earlier conversion give way to what can be recomputed.
  if (pair || run || result.mlperf?.run) cluster.header.run_findings = undefined;
  const findings = checkCluster(cluster, impliedBy(result, options)), expected = cluster.header.expectations ?? {};
  const ofSnapshot = new Set(findings.conclude().findings);
  function conclude(): Verification {
    reportChangedEvidence(result.changedEvidence?.() ?? [], findings);
    const verification = findings.conclude();
    const ofRun = verification.findings.filter((each) => !ofSnapshot.has(each));
    if (ofRun.length > 0) cluster.header.run_findings = ofRun;
    if (mlperf.length > 0) verification.mlperf_verdict = mlperfVerdictOf(mlperf);
    if (run?.verdict && run.verdict !== verification.verdict) {
      const collector_version = run.collector_version ?? cluster.header.collector_version ?? null;
      verification.stored = { verdict: run.verdict, collector_version };
    }
    return verification;
  }
  const mlperf = checkMlperf(result, cluster, mounts, findings);
  // The file's own rules must not excuse it from a baseline.
  if (options.baseline) checkBaseline(cluster, options.baseline, options.expectations?.rules_file, findings);
  else findings.notAskedFor("baseline", "no baseline is named; give --baseline");
  if (run) checkRun(run, Boolean(pair), findings);
  const claimed = claimCheck.check(cluster, mlperf, findings);
  const demanded = demandedOf(result, options, expected);
  if (!pair) {
    const gap = run
      ? "no snapshot was taken after the command"
      : "there is no pair of snapshots, as `collector run` takes";
    const wasAudited = cluster.header.run_findings?.some(({ rule }) => rule === "io-audit");
    if (!wasAudited && !run && demanded.length === 0) findings.skip("io-audit", gap);
    const audit = run || demanded.length > 0
      ? auditIo({ cases: [], expected, demanded, gap, ...claimed }, findings)
      : undefined;
    const sampled = run?.state === "running" ? historyOf(result, listener) : undefined;
    return { cluster, verification: conclude(), run, audit, mlperf, soFar: sampled && figuresSoFar(sampled) };
  }
  const reading = { listener, signal, dataDir: options.expectations?.data_dir };
  const earlier = isAlsoEarlier ? cluster : readEarlier(pair[0], comparison, reading);
  const later = readLater(pair[1], comparison, reading),
    difference = comparison.finish((rule) => findings.threshold(rule));
  addBusiestCpus(difference, run);
  checkDataDirAfterwards(cluster, later, findings);
  const gap = gapIn(difference, [earlier, later], expected, run),
    history = result.history ?? historyOf(result, listener);
  checkActivity(difference, findings, history);
  const isSkewed = [...ofSnapshot].some(({ rule }) => rule === "clock-skew");
  const cases = casesOf(difference.compared, run?.workloads, history);
  const servers = examineServers(result, [earlier.header, later.header], cases, findings, listener);
  const audit = auditIo(
    { cases, expected, demanded, gap, run, mlperf, isSkewed, servers: servers?.seen, ...claimed },
    findings,
  );
  const verification = conclude(),
    foreign = verification.findings.filter(({ rule }) => rule === "foreign-io").flatMap(({ hosts }) => hosts);
  const activity = activityOf(difference, expected.rules_file, history, foreign);
  activity.bottlenecks.push(...servers?.bottlenecks ?? []);
  return { cluster, verification, run: run && withPlaces(run, cases), audit, activity, mlperf };
}

/** The run with what the audit has made of its evidence. */
function withPlaces(run: RunFile, cases: readonly HostCase[]): RunFile {
  const placed = new Map(cases.flatMap(({ workload }) => workload?.evidence ? [[workload.host, workload]] : []));
  return run.workloads ? { ...run, workloads: run.workloads.map((each) => placed.get(each.host) ?? each) } : run;
}

/** Applies the rules about MLPerf Storage's runs, and returns those: the directory's own, or those that a command made. */
function checkMlperf(
  { mlperf }: Result,
  cluster: ClusterDigest,
  mounts: Host["mounts"],
  findings: Findings,
): MlperfRun[] {
  const watched = cluster.header.expectations?.claim?.mlperf_runs, runs = watched ?? (mlperf?.run ? [mlperf.run] : []);
  const dataDir = cluster.hosts[0]?.dataDir;
  function mountOf(path: string): string | null | undefined {
    return (dataDir?.path === path && dataDir.mount_point) || inferDataDir({ mounts }, path)?.mount_point;
  }
  checkMlperfRuns(runs, { cluster, isWatched: Boolean(watched), mountOf }, findings);
  if (watched?.some(({ dataset }) => dataset)) findings.unskip("dataset-size");
  if (mlperf?.description) checkSystemDescription(mlperf.description, cluster, findings);
  else if (mlperf?.run) {
    findings.skip("system-description", "the run lies in no submission that has systems/NAME.yaml for it");
  }
  return runs;
}

/** A result with its whole records, for writing it out. The caller disposes of `gathered`. */
export function gatherResult(result: Result, options: ExamineOptions): { gathered: Gathered; findings: Finding[] } {
  const keeper = new HostKeeper();
  const { cluster, verification } = examine(result, {
    ...options,
    onHost: (host, digest) => keeper.keep(host, digest),
  });
  return { gathered: keeper.gather(cluster), findings: verification.findings };
}

/** A run's samples and audit have their part in what held it back. */
export function examineIfSampled(result: Result, options: ExamineOptions): Examination | undefined {
  return result.pair && result.samples ? examine(result, options) : undefined;
}

/** What a cluster did between two results, or within one that holds both snapshots. */
export function diffResults(first: Result, second: Result | undefined, options: ExamineOptions = {}): Activity {
  const ofRun = second ? undefined : examineIfSampled(first, options)?.activity;
  if (ofRun) return ofRun;
  const pair = second ? [first.snapshot, second.snapshot] : first.pair,
    comparison = comparisonFor(second ? undefined : first.run);
  if (!pair) throw new InputError(`${first.snapshot.name} is only one snapshot. Give two: BEFORE and AFTER.`);
  const earlier = readEarlier(pair[0], comparison, options);
  readLater(pair[1], comparison, options);
  const rules = options.expectations?.rules_file ?? earlier.header.expectations?.rules_file;
  const difference = comparison.finish((rule) => new Findings(rules).threshold(rule));
  if (!second) addBusiestCpus(difference, first.run);
  return activityOf(difference, rules);
}

function comparisonFor(run: RunFile | undefined): Comparison {
  return new Comparison(
    new Map(run?.workloads?.map((workload) => [workload.host, seenPlacesOf(workload)])),
    run?.duration_seconds,
  );
}

function historyOf({ samples }: Result, listener: Listener | undefined): SampleHistory | undefined {
  return samples && new SampleHistory(samples(listener));
}

function addBusiestCpus({ hosts }: PairDifference, run: RunFile | undefined): void {
  const byHost = new Map(Object.entries(run?.busiest_cpus ?? {}));
  for (const { hostname, cpu } of hosts) {
    const busiest = byHost.get(hostname);
    if (busiest) Object.assign(cpu, { busiest_cpu: busiest.id, busiest_cpu_percent: busiest.percent });
  }
}

function readEarlier(snapshot: Snapshot, comparison: Comparison, options: DigestOptions): ClusterDigest {
  return digestSnapshot(snapshot, { ...options, onHost: (host, digest) => comparison.addEarlier(host, digest) });
}

function readLater(snapshot: Snapshot, comparison: Comparison, options: DigestOptions): ClusterDigest {
  return digestSnapshot(snapshot, { ...options, onHost: (host, digest) => comparison.addLater(host, digest) });
}

function activityOf(
  difference: PairDifference,
  rules: RulesFile | null | undefined,
  history?: SampleHistory,
  foreignHosts: string[] = [],
): Activity {
  const findings = new Findings(rules), { compared, ...activity } = difference;
  checkActivity(difference, findings, history);
  const changes = activity.changes.filter(({ parameter }) => {
    const fact = factNamed(parameter);
    return !fact || !isPicked(fact, parameter, rules?.ignore ?? []);
  });
  return {
    ...activity,
    changes,
    findings: findings.conclude().findings,
    bottlenecks: findBottlenecks(compared, history, new Set(foreignHosts)),
  };
}
