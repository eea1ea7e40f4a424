import { COMPARED_FACTS } from "../facts/catalogue.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { contrast } from "../facts/describe.ts";
import { type Difference, findDifferences } from "../facts/differences.ts";
import type { Fact } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { toleranceOf } from "../facts/likeness.ts";
import { dissentBeyond, valuesOf } from "../facts/majority.ts";
import { memoryTotal } from "../facts/memory.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { listSome } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { type Findings, namesOf } from "./findings.ts";

/** Whether the hosts are alike in every fact that is compared. */
export function checkUniformity(cluster: ClusterDigest, findings: Findings): void {
  const { hosts } = cluster;
  checkMemorySpread(cluster, findings);
  noteUnmeasured(hosts, findings);
  function toleranceFor(fact: Fact): number {
    return fact === memoryTotal
      ? findings.threshold("memory-spread")
      : toleranceOf(fact, (rule) => findings.threshold(rule));
  }
  for (const difference of findDifferences(hosts, COMPARED_FACTS, toleranceFor)) {
    // Memory is judged above, in MLPerf Storage's terms. It takes part here for what it explains.
    if (difference.fact !== memoryTotal) reportDifference(difference, findings);
  }
}

function checkMemorySpread({ header, hosts }: ClusterDigest, findings: Findings): void {
  const { min_memory_bytes: min, max_memory_bytes: max } = header, percent = findings.threshold("memory-spread");
  // A file with totals alone may still give the extremes.
  const sizes = hosts.length === 0 && min && max
    ? []
    : findings.measured("memory-spread", hosts, "memory", (host) => host.memoryBytes);
  if (!min || !max || (max - min) * 100 <= min * percent) return;
  const differing = dissentBeyond(sizes, percent);
  findings.report("memory-spread", {
    message: `Memory variance across hosts: ${((max - min) / min * 100).toFixed(1)}% ` +
      `(min: ${formatBytes(min)}, max: ${formatBytes(max)}); ${
        differing ? standOut(differing.others) : "the file names no host"
      }`,
    hosts: namesOf(differing?.others ?? []),
    parameter: memoryTotal.name,
    expected: formatBytes(differing?.usual ?? max),
    actual: differing ? valuesOf(differing.others, formatBytes) : formatBytes(min),
    remedy: memoryTotal.remedy,
  });
}

/** A value that only some hosts have is not checked on the others. So is a rule for which no host has any. */
function noteUnmeasured(hosts: readonly HostDigest[], findings: Findings): void {
  for (const [rule, facts] of Map.groupBy(COMPARED_FACTS, ({ rule }) => rule)) {
    if (rule === memoryTotal.rule) continue;
    const gaps = facts.map((fact) => ({ fact, lacking: hosts.filter((host) => !host.facts.has(fact)) }))
      .filter(({ lacking }) => lacking.length < hosts.length);
    if (gaps.length === 0) findings.skip(rule, "no host has the values that it compares");
    const partial = gaps.filter(({ lacking }) => lacking.length > 0);
    for (const [who, same] of Map.groupBy(partial, ({ lacking }) => describeHosts(namesOf(lacking)))) {
      findings.skip(rule, `no ${listSome(same.map(({ fact }) => fact.name), 4)} was recorded for ${who}`);
    }
  }
}

function reportDifference({ fact, names, usual, others }: Difference, findings: Findings): void {
  const { rule, remedy, reportedAs } = fact, odd = unique(others.map(({ value }) => value));
  const describe = contrast(fact, [usual, ...odd]);
  // Counts of cores are numbers in a finding, and every other value is text.
  const asNumbers = reportedAs && typeof usual === "number";
  findings.report(rule, {
    message: reportedAs
      ? `${reportedAs.subject} varies across hosts; ${standOut(others)}`
      : `${names[0]} varies across hosts; it differs on ${describeHosts(namesOf(others))}`,
    hosts: namesOf(others),
    parameter: reportedAs?.parameter ?? names[0],
    expected: asNumbers ? usual : describe(usual),
    actual: asNumbers && odd.length === 1 ? odd[0] : valuesOf(others, describe),
    remedy,
  });
}

function standOut(hosts: { hostname: string }[]): string {
  return `${describeHosts(namesOf(hosts))} ${hosts.length === 1 ? "stands" : "stand"} out`;
}
