import { CATALOGUE } from "../facts/catalogue.ts";
import { changesIn, describeChange } from "../facts/changes.ts";
import type { FactRule, HostFacts } from "../facts/fact.ts";
import { toleranceOf } from "../facts/likeness.ts";
import type { Change } from "./types.ts";

const CHANGING_FACTS = CATALOGUE.filter(({ inChanges }) => inChanges !== "never");

/** The facts that only a host's changes need, and that its digest therefore lacks. */
export const FACTS_FOR_CHANGES = CATALOGUE.filter(({ inChanges }) => inChanges === "only");

/** A host's configuration: its digest's facts, and those in {@link FACTS_FOR_CHANGES}. */
export interface Configuration {
  listed: HostFacts;
  further: HostFacts;
}

/**
 * `afterReboot` gives the rules' thresholds if the host has rebooted in between. Each boot reserves slightly other
 * amounts of memory and numbers devices anew, which is no change.
 */
export function changesBetween(
  hostname: string,
  before: Configuration,
  after: Configuration,
  afterReboot?: (rule: FactRule) => number,
): Change[] {
  return CHANGING_FACTS.flatMap((fact) => {
    const part = fact.inChanges === "only" ? "further" : "listed";
    const leeway = { tolerance: afterReboot ? toleranceOf(fact, afterReboot) : 0, namesMayMove: Boolean(afterReboot) };
    return changesIn(fact, before[part].get(fact), after[part].get(fact), leeway).map((change) => {
      const [was, is] = describeChange(change),
        described = { hostname, parameter: change.name, before: was, after: is };
      const isSize = fact.unit === "bytes" && typeof change.before === "number" && typeof change.after === "number";
      return isSize
        ? { ...described, before_bytes: Number(change.before), after_bytes: Number(change.after) }
        : described;
    });
  });
}
