import { cardCount, cardModels, rdmaPorts } from "../facts/adapters.ts";
import { bondFaults } from "../facts/bonds.ts";
import { COMPARED_FACTS, isPicked } from "../facts/catalogue.ts";
import { type ClusterDigest, serversOf, totalsOf } from "../facts/cluster_digest.ts";
import { describeValue } from "../facts/describe.ts";
import { type Difference, findDifferences } from "../facts/differences.ts";
import { type Fact, nameFor } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { toleranceOf } from "../facts/likeness.ts";
import { linkState } from "../facts/links.ts";
import { dissentBeyond, valuesByHost } from "../facts/majority.ts";
import { memoryTotal } from "../facts/memory.ts";
import { mountOptions } from "../facts/mounts.ts";
import { pcieShortfalls } from "../facts/pcie.ts";
import { dataMount } from "../facts/tuning.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { againstTheRest, reportDifference } from "./difference_finding.ts";
import { type Findings, namesOf } from "./findings.ts";
import { groupsOf, hostSelector, reportAbsent } from "./host_patterns.ts";
import { checkLackingMounts } from "./lacking_mounts.ts";
import { checkLinkHealth } from "./link_health.ts";
import { findLackingPorts, reportLackingPorts } from "./ports.ts";

/** Whether the hosts of each group are alike in every fact that is compared, and free of faults. */
export function checkUniformity(cluster: ClusterDigest, findings: Findings, { rules_file }: Expectations): void {
  const hosts = [...cluster.hosts, ...serversOf(cluster.header)?.hosts ?? []];
  const select = hostSelector(hosts);
  for (const [name, text] of Object.entries(rules_file?.groups ?? {})) {
    // One file may serve for several clusters, or for parts of one, so only a group with no host at all is a mistake.
    const { hosts: members, absent } = select(text);
    if (members.length === 0) reportAbsent(`groups.${name}`, absent, hosts, findings);
  }
  compareHosts(cluster, findings, rules_file);
}

export function compareHosts(cluster: ClusterDigest, findings: Findings, rules_file: Expectations["rules_file"]): void {
  const { hosts } = cluster;
  const ignored = rules_file?.ignore ?? [];
  if (ignored.length > 0) findings.skip("host-settings", `the rules file ignores ${listSome(ignored, 8)}`);
  const groups = hosts.length > 0 ? [...groupsOf(hosts, rules_file).values()] : [[]];
  for (const members of groups) {
    const header = groups.length > 1 ? { ...cluster.header, ...totalsOf(members) } : cluster.header;
    if (!isPicked(memoryTotal, memoryTotal.name, ignored)) checkMemorySpread({ header, hosts: members }, findings);
    compareGroup(members, ignored, findings);
  }
  noteUnmeasured(groups, findings);
  if (!hosts.some(({ facts }) => facts.has(dataMount))) {
    findings.notAskedFor("tuning", "it is not known where the data is; give --data-dir");
  }
}

function compareGroup(hosts: HostDigest[], ignored: readonly string[], findings: Findings): void {
  function toleranceFor(fact: Fact): number {
    return fact === memoryTotal
      ? findings.threshold("memory-spread")
      : toleranceOf(fact, (rule) => findings.threshold(rule));
  }
  const lacking = findLackingPorts(hosts, ignored),
    reported = new Map([[linkState as Fact, new Set(lacking.flatMap(({ hosts }) => hosts))]]);
  const differences = findDifferences(hosts, COMPARED_FACTS, { toleranceFor, ignored, reported });
  for (const difference of differences) {
    // Memory is judged in MLPerf Storage's terms, and the data's own mount by its own rule.
    if (difference.fact !== memoryTotal && !isOfDataDir(difference, hosts)) {
      reportDifference(difference, hosts, findings);
    }
  }
  function oddIn(...facts: Fact[]): Set<string> {
    return new Set(differences.filter(({ fact }) => facts.includes(fact)).flatMap(({ others }) => namesOf(others)));
  }
  reportLackingPorts(lacking, oddIn(cardModels, cardCount, rdmaPorts, bondFaults), findings);
  checkLinkHealth(hosts, ignored, findings);
  checkLackingMounts(hosts, ignored, findings);
  noteSharedSlots(hosts, ignored, findings);
}

function isOfDataDir({ fact, names }: Difference, hosts: HostDigest[]): boolean {
  const point = hosts.find(({ dataDir }) => dataDir?.status === "ok")?.dataDir?.mount_point;
  return fact === mountOptions && known(point) && names.every((name) => name === nameFor(fact, point));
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
        differing ? againstTheRest(differing, hosts, formatBytes) : "the file names no host"
      }`,
    hosts: namesOf(differing?.others ?? []),
    parameter: memoryTotal.name,
    expected: formatBytes(differing?.usual ?? max),
    actual: differing ? valuesByHost(differing.others, formatBytes) : formatBytes(min),
    remedy: memoryTotal.remedy,
  });
}

/** A value that only some hosts have is not checked on the others. So is a rule for which no host has any. */
function noteUnmeasured(groups: HostDigest[][], findings: Findings): void {
  for (const [rule, facts] of Map.groupBy(COMPARED_FACTS, ({ rule }) => rule)) {
    if (rule === memoryTotal.rule || rule === "tuning") continue;
    const gaps = groups.flatMap((hosts) =>
      facts.filter((fact) => hosts.some((host) => host.facts.has(fact)))
        .map((fact) => ({ fact, lacking: hosts.filter((host) => !host.facts.has(fact)) }))
    );
    if (gaps.length === 0) findings.skip(rule, "no host has the values that it compares");
    for (
      const [who, same] of Map.groupBy(
        gaps.filter(({ lacking }) => lacking.length > 0),
        ({ lacking }) => describeHosts(namesOf(lacking)),
      )
    ) {
      findings.skip(rule, `no ${listSome(same.map(({ fact }) => fact.name), 4)} was recorded for ${who}`);
    }
  }
}

/** A newer card in an older slot is how the hosts were built, if they all have it. */
function noteSharedSlots(hosts: HostDigest[], ignored: readonly string[], findings: Findings): void {
  const texts = unique(
    unique(hosts.map(({ facts }) => facts.get(pcieShortfalls))).map((value) =>
      value && describeValue(pcieShortfalls, value)
    ),
  );
  if (
    texts.length !== 1 || !texts[0] || texts[0] === "none" || isPicked(pcieShortfalls, pcieShortfalls.name, ignored)
  ) return;
  findings.report("device-health", {
    validation: "closed",
    severity: "info",
    message: `On ${hosts.length > 1 ? "every host" : hosts[0].hostname}, PCIe gives less than the devices could use: ${
      texts[0]
    }`,
    parameter: pcieShortfalls.name,
    remedy:
      "If the slots are older or narrower than the devices, nothing is broken, but that link may limit the result.",
  });
}
