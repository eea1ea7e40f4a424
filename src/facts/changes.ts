// How one host's facts differ between two moments.
import { unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { contrast, describeItems, describeValue } from "./describe.ts";
import { type Fact, type FactValue, isByName, isList, isSameValue, type Item, nameFor, type Scalar } from "./fact.ts";
import { byKind, isWithinTolerance, setDifference, unmatched } from "./likeness.ts";

export interface FactChange {
  fact: Fact;
  name: string;
  /** Null where it was not there. */
  before: Scalar | null;
  after: Scalar | null;
}

export interface Leeway {
  tolerance: number;
  /** Whether devices may have swapped names, as they can at each boot. */
  namesMayMove: boolean;
}

/** A fact that only one moment has was not measured at the other, and so has not changed. */
export function changesIn(
  fact: Fact,
  before: FactValue | undefined,
  after: FactValue | undefined,
  leeway: Leeway,
): FactChange[] {
  if (before === undefined || after === undefined || isSameValue(before, after)) return [];
  if (!isList(before) && !isList(after)) {
    return isWithinTolerance(before, after, leeway.tolerance) ? [] : [{ fact, name: fact.name, before, after }];
  }
  const [was, is] = [before, after] as (readonly Item[])[];
  if (fact.compare === "as-a-set" && (leeway.namesMayMove || !isByName(fact))) return changesInSet(fact, was, is);
  if (isByName(fact)) return changesByName(fact, was, is, leeway);
  const [earlier, later] = [was, is].map((items) => describeValue(fact, items));
  return earlier === later ? [] : [{ fact, name: fact.name, before: earlier, after: later }];
}

function changesInSet(fact: Fact, before: readonly Item[], after: readonly Item[]): FactChange[] {
  const earlier = byKind(before);
  return [...byKind(after)].flatMap(([kind, items]) => {
    const [gone, come] = setDifference(earlier.get(kind) ?? [], items) ?? [];
    if (!gone || !come) return [];
    const name = nameFor(fact, come[0].name);
    return { fact, name, before: describeItems(fact, gone), after: describeItems(fact, come) };
  });
}

function changesByName(fact: Fact, before: readonly Item[], after: readonly Item[], leeway: Leeway): FactChange[] {
  // Mounts and NUMA nodes keep their names, so only what the kernel numbers as it finds it can have moved.
  const mayHaveMoved = leeway.namesMayMove && fact.compare === "never" && !before.some(({ isLasting }) => isLasting);
  const [earlier, later] = (mayHaveMoved ? [unmatched(before, after), unmatched(after, before)] : [before, after])
    .map((items) => new Map(items.map((item) => [item.name, item])));
  return unique([...earlier.keys(), ...later.keys()]).flatMap((name) => {
    const was = earlier.get(name), is = later.get(name);
    const hasChanged = was && is ? !isWithinTolerance(was.value, is.value, leeway.tolerance) : (was ?? is)?.isLasting;
    return hasChanged ? { fact, name: nameFor(fact, name), before: was?.value ?? null, after: is?.value ?? null } : [];
  });
}

/** Both values of a change in words. */
export function describeChange({ fact, before, after }: FactChange): [string | null, string | null] {
  const describe = contrast(fact, [before, after].filter(known));
  return [known(before) ? describe(before) : null, known(after) ? describe(after) : null];
}
