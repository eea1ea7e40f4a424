// The hosts of a cluster, grouped by their value of each fact.
import { naturalCompare } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { LISTED_FACTS } from "./catalogue.ts";
import { contrast, describeValue, withUnit } from "./describe.ts";
import { type Described, differencesAsSets } from "./differences.ts";
import { type Fact, isByName, isList, namedValues, type Scalar } from "./fact.ts";
import { isWithinTolerance } from "./likeness.ts";
import { linkState } from "./links.ts";

export interface ValueGroup {
  /** A number in the fact's unit, or text. Null for the hosts on which it was not measured. */
  value: Scalar | null;
  /** The same for people. Where the hosts' values are only close, it gives their range. */
  text: string;
  hosts: string[];
}

export interface FactTable {
  name: string;
  about: string;
  unit: string | null;
  /** Whether the hosts differ in it by more than like hosts do. */
  differs: boolean;
  /** The most common first. */
  values: ValueGroup[];
}

export function tabulateFacts(hosts: readonly Described[], toleranceFor: (fact: Fact) => number): FactTable[] {
  return LISTED_FACTS.flatMap((fact) => {
    // Like hosts share their lists, so there are few distinct ones to describe.
    const byValue = Map.groupBy(hosts, ({ facts }) => facts.get(fact)), lacking = byValue.get(undefined) ?? [];

    const entries = [...byValue].flatMap(([whole, same]) =>
      namedValues(fact, whole).map(([name, value]) => ({
        name,
        value: isList(value) ? describeValue(fact, value) : value,
        hosts: same,
      }))
    );
    const tolerance = toleranceFor(fact), isOddAsASet = differsAsASet(fact, hosts);
    return [...Map.groupBy(entries, ({ name }) => name)].sort(([a], [b]) => naturalCompare(a, b)).map(
      ([name, own]): FactTable => {
        const values = groupsOfValues(fact, own, tolerance);
        const unmeasured = lacking.length > 0 && !isByName(fact)
          ? [{ value: null, text: "not measured", hosts: lacking.map(({ hostname }) => hostname) }]
          : [];
        const differs = isByName(fact)
          ? isOddAsASet?.has(name) ?? values.length > 1
          : values.length > 1 && (isOddAsASet?.size ?? 1) > 0;
        return {
          name,
          about: fact.about,
          unit: fact.unit === "options" ? null : fact.unit ?? null,
          differs,
          values: [...values, ...unmeasured],
        };
      },
    );
  });
}

/** For a fact whose devices may have any names: those that differ all the same. */
function differsAsASet(fact: Fact, hosts: readonly Described[]): Set<string> | undefined {
  if (fact.compare !== "as-a-set" && fact !== linkState) return undefined;
  return new Set(differencesAsSets(fact, hosts).flatMap(({ names }) => names));
}

function groupsOfValues(fact: Fact, entries: { value: Scalar; hosts: Described[] }[], tolerance: number): ValueGroup[] {
  const byValue = Map.groupBy(entries, ({ value }) => value), bands: Scalar[][] = [];
  for (const value of [...byValue.keys()].sort((a, b) => naturalCompare(String(a), String(b)))) {
    const band = bands.at(-1);
    if (band && isWithinTolerance(band[0], value, tolerance)) band.push(value);
    else bands.push([value]);
  }
  const describe = fact.unit === "options" ? String : contrast(fact, bands.map(([least]) => least));
  return bands.map((band) => {
    const ends = unique([band[0], band[band.length - 1]].map((value) => withUnit(fact, describe(value))));
    const own = band.flatMap((value) => byValue.get(value) ?? []);
    const lists = own.map((entry) => entry.hosts.map(({ hostname }) => hostname));
    // One entry's hosts are in the cluster's order already.
    const hosts = lists.length === 1 ? lists[0] : unique(lists.flat()).sort(naturalCompare);
    return { value: band[band.length >> 1], text: ends.join(" to "), hosts };
  }).sort((a, b) => b.hosts.length - a.hosts.length);
}
