// Which hosts stand out from the rest in a fact.
import { largestFirst, memoized, sumKnown, unique } from "../util/collections.ts";
import { isPicked } from "./catalogue.ts";
import { describeItems, describeValue } from "./describe.ts";
import {
  type ComparedFact,
  type Fact,
  type FactValue,
  type HostFacts,
  isByName,
  isList,
  type Item,
  nameFor,
  type Scalar,
} from "./fact.ts";
import { byKind, differsInOption, setDifference, splitAmount } from "./likeness.ts";
import { type Dissent, dissent, dissentBeyond } from "./majority.ts";
import { kernelOptions } from "./system.ts";

/** What is needed of a host to compare it. */
export interface Described {
  hostname: string;
  facts: HostFacts;
}

interface Entry<V> {
  hostname: string;
  value: V;
}

export interface Difference {
  fact: ComparedFact;
  /** The full names that differ. There are several where the same hosts differ alike in several devices. */
  names: string[];
  /** The model or other kind of device among which they differ. */
  kind?: string;
  usual: Scalar;
  others: Entry<Scalar>[];
  /** True if a benchmark cannot feel it. */
  isHarmless?: boolean;
}

type Disagreement = Omit<Difference, "fact">;

export interface Allowances {
  toleranceFor(fact: Fact): number;
  /** Names or patterns of the facts that are not compared. */
  ignored: readonly string[];
  /** Hosts that another rule has already named for a fact. */
  reported?: ReadonlyMap<Fact, ReadonlySet<string>>;
}

/** Every difference among some hosts, but those that follow from another. */
export function findDifferences(
  hosts: readonly Described[],
  facts: readonly ComparedFact[],
  allowances: Allowances,
): Difference[] {
  const differences: Difference[] = [];
  const explained = new Map(allowances.reported);
  /** The same without the hosts whose difference is harmless. That may explain another such, but no fault. */
  const explainedByFault = new Map(allowances.reported);
  const usual = usualFactsOf(hosts);
  for (const fact of facts) {
    const booted = bootedOtherwise(fact, differences);
    const [byAny, byFault] = [explained, explainedByFault].map((
      map,
    ) => [...(fact.explainedBy ?? []).flatMap((cause) => [...map.get(cause) ?? []]), ...booted]);
    const excused = new Set(fact.isHarmless ? byAny : byFault);
    const rest = excused.size > 0 ? hosts.filter(({ hostname }) => !excused.has(hostname)) : hosts;
    const own = differencesIn(fact, rest, allowances.toleranceFor(fact)).flatMap((each) =>
      splitByHarm(each, rest, usual)
    );
    // An ignored difference still explains others, or it would only come back under their names.
    explained.set(fact, new Set([...byAny, ...hostsIn(own)]));
    explainedByFault.set(fact, new Set([...byFault, ...hostsIn(own.filter(({ isHarmless }) => !isHarmless))]));
    for (const difference of own) {
      const names = difference.names.filter((name) => !isPicked(fact, name, allowances.ignored));
      if (names.length > 0) differences.push({ ...difference, names });
    }
  }
  return differences;
}

function hostsIn(differences: Difference[]): string[] {
  return differences.flatMap(({ others }) => others.map(({ hostname }) => hostname));
}

/** Each fact's most common value, worked out when it is first asked for. In a tie the longer list is the usual one. */
function usualFactsOf(hosts: readonly Described[]): HostFacts {
  const get = memoized((fact: Fact): FactValue | undefined => {
    const values = entriesOf(fact, hosts).map(({ value }) => value);
    const lengthOf = (value: FactValue): number => isList(value) ? value.length : 0;
    const describe = memoized((value: FactValue) => describeValue(fact, value));
    return largestFirst(values.sort((a, b) => lengthOf(b) - lengthOf(a)), describe)[0]?.[1][0];
  });
  return { get, has: (fact) => get(fact) !== undefined };
}

function splitByHarm(difference: Difference, hosts: readonly Described[], mostHosts: HostFacts): Difference[] {
  const { fact, others } = difference;
  if (!fact.isHarmless) return [difference];
  const odd = new Set(others.map(({ hostname }) => hostname));
  const usualHosts = hosts.filter(({ hostname, facts }) => !odd.has(hostname) && facts.has(fact));
  // Without a majority, the host that stands for the usual ones must be the same in every fact.
  const usual = usualHosts.length > odd.size || usualHosts.length === 0 ? mostHosts : usualHosts[0].facts;
  const harmless = new Set(
    hosts.filter(({ hostname, facts }) => odd.has(hostname) && fact.isHarmless?.(facts, usual)).map(({ hostname }) =>
      hostname
    ),
  );
  const byHarm = Map.groupBy(others, ({ hostname }) => harmless.has(hostname));
  return Array.from(byHarm, ([isHarmless, same]) => ({ ...difference, others: same, ...isHarmless && { isHarmless } }));
}

/** The hosts that differ in a kernel option which sets this fact. */
function bootedOtherwise({ setBy }: ComparedFact, differences: Difference[]): string[] {
  const options = setBy && differences.find(({ fact }) => fact === kernelOptions);
  return (options?.others ?? []).filter(({ value }) => differsInOption(setBy, options?.usual ?? "", value)).map((
    { hostname },
  ) => hostname);
}

function differencesIn(fact: ComparedFact, hosts: readonly Described[], tolerance: number): Difference[] {
  const entries = fact.compare !== "with-none" && areAlikeIn(fact, hosts) ? [] : entriesOf(fact, hosts);
  if (entries.length === 0) return [];
  return foldAlike(disagreements(fact, entries, tolerance)).map((each) => ({ fact, ...each }));
}

/** How hosts differ in a list, whatever its devices are called, even if the fact is not compared so. */
export function differencesAsSets(fact: Fact, hosts: readonly Described[]): Disagreement[] {
  return areAlikeIn(fact, hosts) ? [] : amongSets(fact, entriesOf(fact, hosts) as Entry<readonly Item[]>[]);
}

/** A short cut: like hosts share their lists. */
function areAlikeIn(fact: Fact, hosts: readonly Described[]): boolean {
  const first = hosts[0]?.facts.get(fact);
  return hosts.every(({ facts }) => facts.get(fact) === first);
}

function entriesOf(fact: Fact, hosts: readonly Described[]): Entry<FactValue>[] {
  const entries: Entry<FactValue>[] = [];
  for (const { hostname, facts } of hosts) {
    const value = facts.get(fact);
    if (value !== undefined) entries.push({ hostname, value });
  }
  return entries;
}

function disagreements(fact: ComparedFact, entries: Entry<FactValue>[], tolerance: number): Disagreement[] {
  if (!isList(entries[0].value)) return amongScalars(fact, fact.name, entries as Entry<Scalar>[], tolerance);
  const lists = entries as Entry<readonly Item[]>[];
  if (fact.compare === "with-none") return faultsAmong(fact, lists);
  if (fact.compare === "as-a-set") return amongSets(fact, lists);
  if (!isByName(fact)) return amongInventories(fact, lists);
  const items = lists.flatMap(({ hostname, value }) => value.map(({ name, value }) => ({ hostname, name, value })));
  return [...Map.groupBy(items, ({ name }) => name)]
    .flatMap(([name, group]) => amongScalars(fact, nameFor(fact, name), group, tolerance));
}

function amongScalars(fact: Fact, name: string, entries: Entry<Scalar>[], tolerance: number): Disagreement[] {
  const comparable = fact.unit === "options" ? withoutIdentities(entries) : entries;
  const found = fact.tolerance === undefined ? dissent(comparable) : dissentRoughly(comparable, tolerance);
  return found ? [{ names: [name], ...found }] : [];
}

/** An option that each of three or more hosts has with a value of its own is a name or a number for that host. */
function withoutIdentities(entries: Entry<Scalar>[]): Entry<Scalar>[] {
  const lists = unique(entries.map(({ value }) => String(value)));
  if (entries.length < 3 || lists.length < entries.length) return entries;
  const byKey = Map.groupBy(unique(lists.flatMap((list) => list.split(" "))), (option) => option.split("=")[0]);
  function isShared(option: string): boolean {
    return (byKey.get(option.split("=")[0])?.length ?? 0) !== entries.length;
  }
  return entries.map(({ hostname, value }) => ({
    hostname,
    value: String(value).split(" ").filter(isShared).join(" "),
  }));
}

function faultsAmong(fact: Fact, lists: Entry<readonly Item[]>[]): Disagreement[] {
  const others = lists.filter(({ value }) => value.length > 0).map(({ hostname, value }) => ({
    hostname,
    value: describeValue(fact, value),
  }));
  return others.length > 0 ? [{ names: [fact.name], usual: "none", others }] : [];
}

function dissentRoughly(entries: Entry<Scalar>[], percent: number): Dissent<Entry<Scalar>, Scalar> | undefined {
  const split = entries.map((entry) => ({ entry, ...splitAmount(entry.value) }));
  if (split.some(({ amount }) => Number.isNaN(amount))) return dissent(entries);
  const [[, alike], ...unlike] = largestFirst(split, ({ fixed }) => fixed);
  const beyond = dissentBeyond(alike.map(({ entry, amount }) => ({ entry, value: amount })), percent);
  const others = [...unlike.flatMap(([, group]) => group), ...beyond?.others ?? []].map(({ entry }) => entry);
  const usual = alike.find(({ amount }) => amount === beyond?.usual) ?? alike[0];
  return others.length > 0 ? { usual: usual.entry.value, others } : undefined;
}

/** In a tie the longer list is the usual one: a host more often lacks a device than has one too many. */
function amongInventories(fact: Fact, lists: Entry<readonly Item[]>[]): Disagreement[] {
  const describe = memoized((items: readonly Item[]) => describeValue(fact, items));
  const found = dissent(
    lists.toSorted((a, b) => b.value.length - a.value.length)
      .map(({ hostname, value }) => ({ hostname, value: describe(value) })),
  );
  return found ? [{ names: [fact.name], ...found }] : [];
}

function amongSets(fact: Fact, lists: Entry<readonly Item[]>[]): Disagreement[] {
  const kindsOf = memoized(byKind);
  const sets = lists.flatMap(({ hostname, value }) =>
    Array.from(kindsOf(value), ([kind, items]) => ({ hostname, kind, items }))
  );
  return [...Map.groupBy(sets, ({ kind }) => kind)].flatMap(([kind, members]) => {
    const keyOf = memoized((items: Item[]) => items.map(({ value }) => value).sort().join("\0"));
    const weightOf = memoized((items: Item[]) => sumKnown(items.map(({ value }) => Number(value) || 1)) ?? 0);
    // In a tie the faster, wider or longer set is the usual one.
    members.sort((a, b) => weightOf(b.items) - weightOf(a.items));
    const [[, [usual]], ...rest] = largestFirst(members, ({ items }) => keyOf(items));
    return rest.flatMap(([, group]) => group).flatMap(({ hostname, items }): Disagreement[] => {
      const [wanted, found] = setDifference(usual.items, items) ?? [];
      if (!wanted || !found) return [];
      const names = unique(found.map(({ name }) => nameFor(fact, name)));
      const others = [{ hostname, value: describeItems(fact, found) }];
      return [{ names, kind, usual: describeItems(fact, wanted), others }];
    });
  });
}

/** Joins hosts that miss the same usual value, and then devices in which the same hosts differ. */
function foldAlike(all: Disagreement[]): Disagreement[] {
  const byPlace = Map.groupBy(all, ({ names, kind, usual }) => JSON.stringify([names, kind, usual]));
  const joined = Array.from(byPlace.values(), (same) => ({ ...same[0], others: same.flatMap(({ others }) => others) }));
  const byHosts = Map.groupBy(joined, ({ others }) => others.map(({ hostname }) => hostname).sort().join("\0"));
  return Array.from(byHosts.values(), (same) => ({ ...same[0], names: unique(same.flatMap(({ names }) => names)) }));
}
