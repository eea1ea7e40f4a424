import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { Cluster, Expectations, Finding } from "../model/records.generated.ts";
import { withoutUnknown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { checkCoverage } from "./coverage.ts";
import { checkDataDir, checkSharing } from "./data_dir.ts";
import { checkDataset } from "./dataset.ts";
import { CONSISTENCY_RULES, type RuleId, RULES } from "./definitions.ts";
import { checkExpectedValues } from "./expected_values.ts";
import { Findings } from "./findings.ts";
import { checkHealth } from "./health.ts";
import { checkIdentity } from "./identity.ts";
import { checkMemory } from "./memory.ts";
import { checkServers } from "./servers.ts";
import { checkUniformity } from "./uniformity.ts";

const FAMILIES: ((cluster: ClusterDigest, findings: Findings, expected: Expectations) => void)[] = [
  checkCoverage,
  checkIdentity,
  checkUniformity,
  checkMemory,
  checkDataset,
  checkDataDir,
  checkSharing,
  checkExpectedValues,
  checkHealth,
  checkServers,
];

/**
 * Applies every rule about one snapshot, against the expectations in its header. `implied` are those of them that only
 * follow from a benchmark's own files, so that nobody has asked for them.
 */
export function checkCluster(cluster: ClusterDigest, implied: Expectations = {}): Findings {
  const expected = cluster.header.expectations ?? {};
  const findings = new Findings(expected.rules_file, demandedRules(expected, implied));
  for (const check of FAMILIES) check(cluster, findings, expected);
  for (const { rule, validation, severity, ...kept } of cluster.header.run_findings ?? []) {
    // How much one counts is for today's rules to say, unless it is from a later release or milder than its rule's worst.
    const isAsUsual = Object.hasOwn(RULES, rule) && severity === RULES[rule as RuleId].severity;
    findings.report(rule as RuleId, isAsUsual ? kept : { ...kept, validation, severity });
  }
  return findings;
}

/** Later layers win. A count of hosts and a list of them are one expectation. */
export function mergeExpectations(...layers: (Expectations | null | undefined)[]): Expectations {
  return layers.reduce<Expectations>((merged, layer) => {
    const restatesHosts = known(layer?.host_count) || known(layer?.host_names);
    const kept = restatesHosts ? { ...merged, host_count: null, host_count_max: null, host_names: null } : merged;
    return { ...withoutUnknown(kept), ...withoutUnknown(layer ?? {}) };
  }, {});
}

const RULE_OF: Partial<Record<keyof Expectations, RuleId>> = {
  host_count: "host-count",
  host_names: "host-count",
  min_host_memory_bytes: "min-host-memory",
  declared_memory_bytes: "declared-memory",
  dataset_bytes: "dataset-size",
  data_dir: "data-dir",
  shared: "data-dir",
  read_bytes: "io-audit",
  write_bytes: "io-audit",
  claim: "io-audit",
};

function demandedRules(expected: Expectations, implied: Expectations): RuleId[] {
  const keys = (Object.keys(withoutUnknown(expected)) as (keyof Expectations)[]).filter((key) =>
    expected[key] !== implied[key]
  );
  const minimum = expected.rules_file?.rules?.["min-host-memory"];
  const ofFile: RuleId[] = typeof minimum === "object" && known(minimum.threshold) ? ["min-host-memory"] : [];
  return [...keys.flatMap((key) => RULE_OF[key] ?? []), ...ofFile, "expected-values", "baseline"];
}

/** Stored expectations without their changes to the rules that `stated` asks for: a file must not excuse itself. */
export function yieldingTo(
  stated: Expectations | undefined,
  stored: Expectations | null | undefined,
  alsoAsked: RuleId[] = [],
): Expectations | undefined {
  if (!stored?.rules_file?.rules) return stored ?? undefined;
  const asked = [
    ...Object.keys(withoutUnknown(stated ?? {})).map((key) => RULE_OF[key as keyof Expectations]),
    ...alsoAsked,
  ];
  if (asked.length > 0) asked.push("not-verified");
  const rules = Object.entries(stored.rules_file.rules).filter(([rule]) => !asked.includes(rule as RuleId));
  return { ...stored, rules_file: { ...stored.rules_file, rules: Object.fromEntries(rules) } };
}

/** All of `cluster_info.json` but its hosts. */
export function documentHead({ header }: ClusterDigest, findings: Finding[]): Omit<Cluster, "hosts"> {
  return {
    ...header,
    host_consistency_issues: findings.filter(isAboutLikeness).map(({ message }) => message),
    findings,
  };
}

/** Whether a finding says that the clients differ in something that matters. */
export function isAboutLikeness({ rule, group, severity }: Finding): boolean {
  return !group && severity !== "info" && CONSISTENCY_RULES.includes(rule);
}
