import { cardCount, cardModels, rdmaPorts } from "../facts/adapters.ts";
import { COMPARED_FACTS, isPicked } from "../facts/catalogue.ts";
import { changesIn, describeChange, type FactChange } from "../facts/changes.ts";
import { type ClusterDigest, hostFinder } from "../facts/cluster_digest.ts";
import { describeValue, withUnit } from "../facts/describe.ts";
import { type Fact, type FactValue, type HostFacts, isList, namedValues, type Scalar } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { differsInOption, toleranceOf } from "../facts/likeness.ts";
import { linksUp, rdmaPortsUp } from "../facts/links.ts";
import { besideHosts, valuesByHost } from "../facts/majority.ts";
import { networkMounts } from "../facts/mounts.ts";
import { kernelOptions } from "../facts/system.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { RulesFile } from "../model/records.generated.ts";
import { largestFirst, memoized } from "../util/collections.ts";
import { listSome } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";
import { groupsOf } from "./host_patterns.ts";

/** Besides what is compared between hosts: what may rightly differ between them, but not from one week to the next. */
const FACTS: readonly Fact[] = [
  ...COMPARED_FACTS.filter(({ compare }) => compare !== "with-none"),
  linksUp,
  rdmaPortsUp,
  networkMounts,
];

/** Whether each host is as its namesake was in a result that is known to be good, or else as most hosts there were. */
export function checkBaseline(
  { hosts }: ClusterDigest,
  good: ClusterDigest,
  rules: RulesFile | null | undefined,
  findings: Findings,
): void {
  const find = hostFinder(good.hosts), goodGroups = groupsOf(good.hosts, rules), majority = memoized(majorityOf);
  const changes: (FactChange & { hostname: string; isNamesake: boolean })[] = [],
    unmeasured = new Map<Fact, string[]>();
  let compared = 0;
  for (const [group, members] of groupsOf(hosts, rules)) {
    for (const { hostname, facts } of members) {
      const namesake = find(hostname).at(0), before = namesake?.facts ?? majority(goodGroups.get(group) ?? good.hosts);
      const common = FACTS.filter((fact) => isMeasured(before.get(fact)));
      for (const fact of common.filter((fact) => !facts.has(fact))) {
        unmeasured.set(fact, [...unmeasured.get(fact) ?? [], hostname]);
      }
      compared += common.filter((fact) => facts.has(fact)).length;
      for (const change of changesOfHost(before, facts, rules?.ignore ?? [], findings)) {
        changes.push({ ...change, hostname, isNamesake: Boolean(namesake) });
      }
    }
  }
  if (compared === 0) return findings.cannotCheck("baseline", "the two results have no fact of any host in common");
  for (const [who, same] of Map.groupBy(unmeasured, ([, names]) => describeHosts(names))) {
    findings.skip(
      "baseline",
      `${listSome(same.map(([fact]) => fact.name), 4)} is in the baseline, but was not recorded now for ${who}`,
    );
  }
  for (const same of Map.groupBy(changes, ({ name }) => name).values()) report(same, findings);
}

function isMeasured(value: FactValue | undefined): boolean {
  return value !== undefined && !(isList(value) && value.length === 0);
}

/** Each fact's most common value. */
function majorityOf(hosts: readonly HostDigest[]): HostFacts {
  return new Map(FACTS.flatMap((fact) => {
    const keyOf = memoized((value: FactValue) =>
      namedValues(fact, value).map(([name, each]) => `${name} ${describeValue(fact, each)}`).sort().join()
    );
    const [most] = largestFirst(
      hosts.flatMap(({ facts }) => facts.has(fact) ? [facts.get(fact) as FactValue] : []),
      keyOf,
    );
    return most ? [[fact, most[1][0]]] : [];
  }));
}

function changesOfHost(
  before: HostFacts,
  after: HostFacts,
  ignored: readonly string[],
  findings: Findings,
): FactChange[] {
  const changes: FactChange[] = [], explained = new Set<Fact>();
  const [wasBooted, isBooted] = [before, after].map((facts) => facts.get(kernelOptions) as Scalar | undefined);
  for (const fact of FACTS) {
    const follows = fact.compare !== "never" &&
      (fact.explainedBy?.some((cause) => explained.has(cause)) ||
        (wasBooted && isBooted && differsInOption(fact.setBy, wasBooted, isBooted)));
    const leeway = { tolerance: toleranceOf(fact, (rule) => findings.threshold(rule)), namesMayMove: true };
    const own = follows ? [] : changesIn(fact, before.get(fact), after.get(fact), leeway);
    if (follows || own.length > 0) explained.add(fact);
    changes.push(...own.filter(({ name }) => !isPicked(fact, name, ignored)));
  }
  const lacksCard = [cardModels, cardCount, rdmaPorts].some((fact) => explained.has(fact));
  return changes.filter(({ fact }) => !lacksCard || (fact !== linksUp && fact !== rdmaPortsUp));
}

function report(changes: (FactChange & { hostname: string; isNamesake: boolean })[], findings: Findings): void {
  const [{ fact, name }] = changes,
    described = changes.map((change) => ({
      ...change,
      texts: describeChange(change).map((text) => withUnit(fact, text ?? "absent")),
    }));
  const [was, is] = [0, 1].map((side) => described.map(({ hostname, texts }) => ({ hostname, value: texts[side] })));
  const from = changes.some(({ isNamesake }) => isNamesake) ? "the baseline" : "most hosts of the baseline";
  findings.report("baseline", {
    message: `${name} differs from ${from}; ${
      besideHosts(described.map(({ hostname, texts }) => ({ hostname, value: `${texts[1]} (was ${texts[0]})` })))
    }`,
    hosts: namesOf(changes),
    parameter: name,
    expected: valuesByHost(was),
    actual: valuesByHost(is),
    remedy:
      'Undo the change. If it was meant, collect a new baseline, or list this fact under "ignore" in a rules file.',
  });
}
