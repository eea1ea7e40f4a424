// When two values of a fact count as the same.
import { type Fact, type FactRule, type HostFacts, type Item, itemsOf, type Scalar } from "./fact.ts";

/** In "4096 131072 6291456", only the last number is sized by memory. */
export function splitAmount(value: Scalar): { fixed: string; amount: number } {
  if (typeof value === "number") return { fixed: "", amount: value };
  const digits = /(?<!\d)\d+$/.exec(value)?.[0] ?? "";
  return { fixed: value.slice(0, value.length - digits.length), amount: digits ? Number(digits) : NaN };
}

export function isWithinTolerance(a: Scalar, b: Scalar, percent: number): boolean {
  if (a === b) return true;
  const first = splitAmount(a), second = splitAmount(b);
  const allowed = Math.min(first.amount, second.amount) * percent / 100;
  return first.fixed === second.fixed && Math.abs(first.amount - second.amount) <= allowed;
}

/** The items that have no partner of the same value among `others`. Those with a namesake there are paired first. */
export function unmatched(items: readonly Item[], others: readonly Item[]): Item[] {
  const free = [...others];
  function take(isPartner: (other: Item) => boolean): boolean {
    const index = free.findIndex(isPartner);
    if (index >= 0) free.splice(index, 1);
    return index >= 0;
  }
  return items.filter(({ name, value }) => !take((other) => other.name === name && other.value === value))
    .filter(({ value }) => !take((other) => other.value === value));
}

/** Whether two hosts have the same items of a fact, in any order. */
export function isAlikeIn(compared: Fact, own: HostFacts, usual: HostFacts): boolean {
  const [a, b] = [own, usual].map((facts) => itemsOf(facts, compared));
  return a.length === b.length && unmatched(a, b).length === 0;
}

/** What each of two sets has that the other lacks; undefined if one holds all of the other. */
export function setDifference(a: readonly Item[], b: readonly Item[]): [Item[], Item[]] | undefined {
  const onlyInA = unmatched(a, b), onlyInB = unmatched(b, a);
  return onlyInA.length > 0 && onlyInB.length > 0 ? [onlyInA, onlyInB] : undefined;
}

export function byKind(items: readonly Item[]): Map<string | undefined, Item[]> {
  return Map.groupBy(items, ({ kind }) => kind);
}

/** The percent by which a fact's values may differ. */
export function toleranceOf(fact: Fact, thresholdOf: (rule: FactRule) => number): number {
  if (fact.tolerance !== "threshold") return fact.tolerance ?? 0;
  return fact.compare === "never" ? 0 : thresholdOf(fact.rule);
}

/** Whether two lists of kernel options differ in one that `pattern` matches. */
export function differsInOption(pattern: RegExp | undefined, a: Scalar, b: Scalar): boolean {
  const [first, second] = [a, b].map((list) => new Set(String(list).split(" ")));
  return [...first.symmetricDifference(second)].some((option) => pattern?.test(option));
}
