// Facts' values in words.
import { naturalCompare } from "../model/host_ranges.ts";
import { largestFirst, unique } from "../util/collections.ts";
import { listSome } from "../util/text.ts";
import { formatBytes, formatBytesTo, formatLinkSpeed } from "../util/units.ts";
import { type ComparedFact, type Fact, type FactValue, isList, type Item, type Scalar } from "./fact.ts";
import { unmatched } from "./likeness.ts";

/** "3 x A, 1 x B", the most common first. */
export function tally(texts: readonly string[]): string {
  return largestFirst(texts.toSorted(naturalCompare), (text) => text)
    .map(([text, { length }]) => `${length} x ${text}`).join(", ");
}

/** One value. Bytes are scaled; any other unit is left to {@link withUnit}. */
export function describeScalar({ unit }: Fact, value: Scalar): string {
  return unit === "bytes" && typeof value === "number" ? formatBytes(value) : String(value);
}

/** A plain number gets the fact's unit. */
export function withUnit(fact: Fact | undefined, text: string): string {
  const unit = fact?.unit, isPlain = unit && unit !== "bytes" && unit !== "options" && /^[\d.]+$/.test(text);
  if (!isPlain) return text;
  return unit === "Mbit/s" ? formatLinkSpeed(Number(text)) : `${text} ${unit}`;
}

/** Values of one kind: the value itself if they agree, and else a tally. */
export function describeItems(fact: Fact, items: readonly Item[]): string {
  const texts = items.map(({ value }) => describeScalar(fact, value));
  return unique(texts).length === 1 ? texts[0] : tally(texts.map((text) => withUnit(fact, text)));
}

/** The same text for two hosts that differ only in the names and the order of their devices. */
export function describeValue(fact: Fact, value: FactValue): string {
  if (!isList(value)) return describeScalar(fact, value);
  if (fact.compare === "with-none") return listSome(value.map((item) => String(item.value)), 6) || "none";
  if (fact.compare !== "as-a-set") return tally(value.map((item) => describeScalar(fact, item.value))) || "none";
  const kinds = [...Map.groupBy(value, ({ kind }) => kind ?? "")].sort(([a], [b]) => naturalCompare(a, b));
  if (unique(value.map((item) => item.value)).length === 1 || kinds.length === 1) return describeItems(fact, value);
  return kinds.map(([kind, items]) => `${kind || "other"}: ${withUnit(fact, describeItems(fact, items))}`).join("; ");
}

/** How one inventory departs from the usual one: "lacks 1 x A", or "has a B in place of a A". */
export function describeDeparture(fact: ComparedFact, own: readonly Item[], usual: readonly Item[]): string {
  const [extra, lacking] = [unmatched(own, usual), unmatched(usual, own)]
    .map((items) => items.map(({ value }) => describeScalar(fact, value)));
  const [more, fewer] = [extra, lacking].map((texts) => fact.hasNoRepeats ? texts.join(", ") : tally(texts));
  if (extra.length === 0) return `lacks ${fewer}`;
  if (lacking.length === 0) return `also has ${more}`;
  const isOneForOne = extra.length === 1 && lacking.length === 1 && !fact.hasNoRepeats;
  return isOneForOne ? `has a ${extra[0]} in place of a ${lacking[0]}` : `has ${more} in place of ${fewer}`;
}

/** Describes values that stand side by side, so that what tells them apart shows, and little else. */
export function contrast(fact: Fact, values: readonly Scalar[]): (value: Scalar) => string {
  const distinct = unique(values);
  if (fact.unit === "options") return distinctiveOptions(distinct.map(String));
  if (fact.unit !== "bytes" || distinct.some((value) => typeof value !== "number")) return String;
  const digits = [1, 2, 3, 4].find((each) =>
    unique(distinct.map((bytes) => formatBytesTo(each, Number(bytes)))).length === distinct.length
  );
  return (bytes) => formatBytesTo(digits ?? 1, Number(bytes));
}

/** For lists of options, with a space between them: leaves out those that all the lists have. */
export function distinctiveOptions(lists: readonly string[]): (list: Scalar) => string {
  const common = lists.map((list) => new Set(list.split(" "))).reduce((a, b) => a.intersection(b));
  return (list) => String(list).split(" ").filter((option) => !common.has(option)).join(" ") || "(default)";
}
