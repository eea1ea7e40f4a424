import type { Host } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";

export type Scalar = string | number;
type Missing = null | undefined;

/** One of several values of a fact on one host, such as one drive's. */
export interface Item {
  value: Scalar;
  /** What the `*` in the fact's name stands for. */
  name?: string;
  /** In a set, an item is compared only with others of its kind, such as drives of one model. */
  kind?: string;
  /** If a later snapshot lacks an item of this name, that is a change. */
  isLasting?: boolean;
}

export type FactValue = Scalar | readonly Item[];

/** What was measured of one host. A fact that was not is absent. */
export type HostFacts = Pick<ReadonlyMap<Fact, FactValue>, "get" | "has">;

/** What `of` may give. Whatever is null or undefined was not measured. */
type Found = Scalar | Missing | readonly (Scalar | Missing | Omit<Item, "value"> & { value: Scalar | Missing })[];

/** The rules that report a fact in which hosts differ. */
export type FactRule =
  | "memory-spread"
  | "core-count"
  | "os-version"
  | "kernel-version"
  | "cpu-model"
  | "hardware"
  | "firmware"
  | "host-settings"
  | "device-health"
  | "tuning";

interface Meaning {
  /** A `*` stands for a device or a mount: `link.*.mtu` gives `link.eth0.mtu`. */
  name: string;
  about: string;
  /** Bytes are shown scaled. Of `options`, a difference shows only the words that differ. */
  unit?: "bytes" | "options" | "Mbit/s" | "Gbit/s" | "GT/s" | "MHz" | "lanes" | "pages" | "cores";
  of(host: Host): Found;
  /** The percent by which like hosts, or two boots of one, may differ; `threshold` takes it from the rule. */
  tolerance?: number | "threshold";
  /** `only` keeps a bulky fact out of all but a host's changes. `never` is for one whose change another fact shows. */
  inChanges?: "only" | "never";
  /** The release that added it, from 1.2.0 on. Its CSV column follows those of earlier releases, which keep their places. */
  since?: string;
}

interface Compared {
  /**
   * `equal` compares devices that have one name, or else whole lists. `as-a-set` ignores names and order, and lets a
   * host have fewer or more devices, since that is another fact's difference. `with-none` is for a list of faults,
   * of which even a lone host should have none.
   */
  compare: "equal" | "as-a-set" | "with-none";
  rule: FactRule;
  remedy: string;
  /** Facts from whose difference this one's follows. Hosts that stand out in those are not reported again. */
  explainedBy?: readonly Fact[];
  /** Whether a benchmark cannot feel this host's difference, which is then a note. `usual` has most hosts' values. */
  isHarmless?(own: HostFacts, usual: HostFacts): boolean;
  /** For a list of faults: what a host without them has. */
  usual?: string;
  /** True for a list in which nothing comes twice, so that its items need no counts. */
  hasNoRepeats?: true;
  /** The kernel options that set it. A host that differs in one of those is not reported again either. */
  setBy?: RegExp;
  /** Where released findings do not go by the fact's name: their first words, and their `parameter`. */
  reportedAs?: { subject: string; parameter?: string };
}

export type ComparedFact = Meaning & Compared;
export type Fact = ComparedFact | Meaning & { compare: "never" };

/** Declares a fact. To take effect it must be among its file's facts, which `catalogue.ts` gathers. */
export function fact<F extends Fact>(declaration: F): F {
  return declaration;
}

export function isList(value: FactValue | undefined): value is readonly Item[] {
  return typeof value === "object";
}

/** None where the fact was not measured. */
export function itemsOf(facts: HostFacts, fact: Fact): readonly Item[] {
  const value = facts.get(fact);
  return isList(value) ? value : [];
}

/** Whether the fact has a value for each device or mount, under that one's name. */
export function isByName({ name }: Fact): boolean {
  return name.includes("*");
}

export function nameFor(fact: Fact, device: string | undefined): string {
  return device === undefined ? fact.name : fact.name.replace("*", () => device);
}

export function readFact(fact: Fact, host: Host): FactValue | undefined {
  const found = fact.of(host);
  if (!known(found) || found === "") return undefined;
  if (typeof found !== "object") return found;
  const items: Item[] = [];
  for (const each of found) {
    const item = typeof each === "object" ? each : { value: each };
    if (known(item?.value)) items.push(item as Item);
  }
  // Having none is a measurement where devices are counted or named, but an empty set has nothing to compare.
  const isEmptySet = items.length === 0 && fact.compare === "as-a-set";
  return isEmptySet ? undefined : items;
}

/** The fact's values under their full names: one for each device if it goes by name, and else just its own. */
export function namedValues(fact: Fact, value: FactValue | undefined): [name: string, value: FactValue][] {
  if (value === undefined) return [];
  if (!isByName(fact) || !isList(value)) return [[fact.name, value]];
  return value.map((item) => [nameFor(fact, item.name), item.value]);
}

export function isSameValue(a: FactValue | undefined, b: FactValue | undefined): boolean {
  if (a === b) return true;
  if (!isList(a) || !isList(b) || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    const first = a[index], second = b[index];
    if (first.value !== second.value || first.name !== second.name || first.kind !== second.kind) return false;
  }
  return true;
}

export const FAULTS = { compare: "with-none", rule: "device-health" } as const;
export const TUNING = { rule: "host-settings", remedy: "Apply the same tuning to every host." } as const;
