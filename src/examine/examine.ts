import { checkActivity } from "../activity/check_activity.ts";
import { Comparison, type PairDifference } from "../activity/comparison.ts";
import type { Activity } from "../activity/types.ts";
import { auditIo } from "../audit/audit.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations, Finding, RulesFile, RunFile } from "../model/records.generated.ts";
import { checkCluster, mergeExpectations, yieldingTo } from "../rules/check_cluster.ts";
import { checkDataDirAfterwards } from "../rules/data_dir.ts";
import { Findings, type Verification } from "../rules/findings.ts";
import { checkRun } from "../rules/run.ts";
import { type DigestOptions, digestSnapshot, HostKeeper } from "../store/digest_snapshot.ts";
import type { Gathered } from "../store/gathered.ts";
import type { Result } from "../store/results.ts";
import type { Snapshot } from "../store/snapshots.ts";
import { InputError } from "../util/errors.ts";
import type { Examination } from "./examination.ts";

export interface ExamineOptions extends Omit<DigestOptions, "dataDir"> {
  /** What the user stated now. It wins over what the result's files say. */
  expectations?: Expectations;
  /** Leave out what was stated when collecting, as a reviewer may want to. */
  ignoreStored?: boolean;
}

/** Reads a result's snapshot, with all that is expected of it in its header. */
export function digestResult(result: Result, options: ExamineOptions): ClusterDigest {
  const cluster = digestSnapshot(result.snapshot, { ...options, dataDir: options.expectations?.data_dir });
  const stored = options.ignoreStored ? undefined : yieldingTo(options.expectations, cluster.header.expectations);
  if (result.requestedHosts?.length) cluster.header.requested_hosts ??= result.requestedHosts;
  if (stored?.rules_file && !options.expectations?.rules_file) {
    options.listener?.note("applying the rules file that was given when collecting; `verify --ignore-stored` does not");
  }
  const expectations = mergeExpectations(result.expectations, stored, options.expectations);
  cluster.header.expectations = Object.keys(expectations).length > 0 ? expectations : undefined;
  return cluster;
}

export function examine(result: Result, options: ExamineOptions = {}): Examination {
  const { pair, run } = result, { listener, signal } = options, comparison = new Comparison();
  const isAlsoEarlier = pair?.[0] === result.snapshot;
  const cluster = digestResult(result, {
    ...options,
    onHost(host, digest): void {
      if (isAlsoEarlier) comparison.addEarlier(host, digest);
      options.onHost?.(host, digest);
    },
  });
  // Those of an earlier conversion give way to what can be recomputed.
  if (pair || run) cluster.header.run_findings = undefined;
  const findings = checkCluster(cluster), expected = cluster.header.expectations ?? {};
  const ofSnapshot = new Set(findings.conclude().findings);
  function conclude(): Verification {
    const verification = findings.conclude(), ofRun = verification.findings.filter((each) => !ofSnapshot.has(each));
    if (ofRun.length > 0) cluster.header.run_findings = ofRun;
    return verification;
  }
  if (run) checkRun(run, Boolean(pair), findings);
  if (!pair) {
    if (!cluster.header.run_findings?.some(({ rule }) => rule === "io-audit")) {
      findings.skip("io-audit", "there is no pair of snapshots, as `collector run` takes");
    }
    const audit = run && auditIo([], expected, "no snapshot was taken after the command", new Findings());
    return { cluster, verification: conclude(), run, audit };
  }
  const reading = { listener, signal, dataDir: options.expectations?.data_dir };
  const earlier = isAlsoEarlier ? cluster : readEarlier(pair[0], comparison, reading);
  const later = readLater(pair[1], comparison, reading),
    difference = comparison.finish((rule) => findings.threshold(rule));
  addBusiestCpus(difference, run);
  checkDataDirAfterwards(cluster, later, findings);
  checkActivity(difference, findings);
  const audit = auditIo(difference.compared, expected, gapIn(difference, [earlier, later], expected), findings);
  return { cluster, verification: conclude(), run, audit, activity: activityOf(difference, expected.rules_file) };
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

/** What a cluster did between two results, or within one that holds both snapshots. */
export function diffResults(first: Result, second: Result | undefined, options: ExamineOptions = {}): Activity {
  const pair = second ? [first.snapshot, second.snapshot] : first.pair, comparison = new Comparison();
  if (!pair) throw new InputError(`${first.snapshot.name} is only one snapshot. Give two: BEFORE and AFTER.`);
  const earlier = readEarlier(pair[0], comparison, options);
  readLater(pair[1], comparison, options);
  const rules = options.expectations?.rules_file ?? earlier.header.expectations?.rules_file;
  const difference = comparison.finish((rule) => new Findings(rules).threshold(rule));
  if (!second) addBusiestCpus(difference, first.run);
  return activityOf(difference, rules);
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

function activityOf(difference: PairDifference, rules: RulesFile | null | undefined): Activity {
  const findings = new Findings(rules), { compared: _, ...activity } = difference;
  checkActivity(difference, findings);
  return { ...activity, findings: findings.conclude().findings };
}

/** Why a shortfall might be I/O on hosts that were not watched. */
function gapIn(difference: PairDifference, clusters: ClusterDigest[], expected: Expectations): string | null {
  const headers = clusters.map(({ header }) => header);
  if (headers.some(({ collection_method }) => ["args", "local_fallback", "dlio_summary"].includes(collection_method))) {
    return "the cluster's hosts were not measured";
  }
  const unwatched = [
    ...headers.flatMap(({ missing_hosts }) => missing_hosts),
    ...difference.appeared_hosts,
    ...difference.disappeared_hosts,
    ...difference.hosts.filter(({ rebooted }) => rebooted).map(({ hostname }) => hostname),
  ];
  if (unwatched.length > 0) return `the counters of ${describeHosts(unwatched)} are missing`;
  if (headers.some(({ missing_ranks }) => missing_ranks.length > 0)) return "some ranks did not report";
  const wanted = expected.host_names?.length ?? expected.host_count ?? 0;
  return difference.hosts.length < wanted ? `only ${difference.hosts.length} of ${wanted} hosts were watched` : null;
}
