import type { Host } from "../model/records.generated.ts";
import { matchesPattern } from "../util/text.ts";
import { ADAPTER_FACTS } from "./adapters.ts";
import { BOND_FACTS } from "./bonds.ts";
import { CPU_FACTS } from "./cpu.ts";
import { DRIVE_FACTS } from "./drives.ts";
import {
  type ComparedFact,
  type Fact,
  type FactValue,
  type HostFacts,
  isByName,
  isSameValue,
  readFact,
} from "./fact.ts";
import { GPU_FACTS } from "./gpus.ts";
import { LIMIT_FACTS } from "./limits.ts";
import { LINK_FACTS } from "./links.ts";
import { LUSTRE_FACTS } from "./lustre.ts";
import { MEMORY_FACTS } from "./memory.ts";
import { MOUNT_FACTS } from "./mounts.ts";
import { PCIE_FACTS } from "./pcie.ts";
import { SYSCTL_FACTS } from "./sysctls.ts";
import { SYSTEM_FACTS } from "./system.ts";
import { TUNING_FACTS } from "./tuning.ts";

/** Everything that is known of a host. A fact comes after those that explain it. */
export const CATALOGUE: readonly Fact[] = [
  ...SYSTEM_FACTS,
  ...MEMORY_FACTS,
  ...CPU_FACTS,
  ...GPU_FACTS,
  ...ADAPTER_FACTS,
  ...BOND_FACTS,
  ...LINK_FACTS,
  ...DRIVE_FACTS,
  ...PCIE_FACTS,
  ...MOUNT_FACTS,
  ...LUSTRE_FACTS,
  ...LIMIT_FACTS,
  ...SYSCTL_FACTS,
  ...TUNING_FACTS,
];

/** The facts that every host's digest holds. */
export const LISTED_FACTS: readonly Fact[] = CATALOGUE.filter(({ inChanges }) => inChanges !== "only");

export const COMPARED_FACTS: readonly ComparedFact[] = LISTED_FACTS.filter((fact) => fact.compare !== "never");

/** The fact that a finding, a change or a user means by a name such as `kernel` or `link.eth0.mtu`. */
export function factNamed(name: string): Fact | undefined {
  return CATALOGUE.find((fact) => fact.name === name) ??
    COMPARED_FACTS.find(({ reportedAs }) => reportedAs?.parameter === name) ??
    CATALOGUE.find((fact) => isByName(fact) && matchesPattern(name, fact.name));
}

/** Whether a fact, or one of its devices' values, is among those that some names or patterns pick out. */
export function isPicked(fact: Fact, name: string, patterns: readonly string[]): boolean {
  return patterns.some((pattern) => matchesPattern(name, pattern) || (factNamed(pattern) === fact && !isByName(fact)));
}

/** A host's values in the order of their facts. A map for each host would be a tenth of a large read's time. */
class FactRow implements HostFacts {
  constructor(readonly columns: ReadonlyMap<Fact, number>, readonly values: readonly (FactValue | undefined)[]) {}

  get(fact: Fact): FactValue | undefined {
    const column = this.columns.get(fact);
    return column === undefined ? undefined : this.values[column];
  }

  has(fact: Fact): boolean {
    return this.get(fact) !== undefined;
  }
}

/** Reads facts from one host after another. Like hosts share one copy of each list. */
export class FactReader {
  readonly #columns: ReadonlyMap<Fact, number>;
  #last: (FactValue | undefined)[] = [];

  constructor(readonly facts: readonly Fact[]) {
    this.#columns = new Map(facts.map((fact, column) => [fact, column]));
  }

  read(host: Host): HostFacts {
    const last = this.#last;
    this.#last = this.facts.map((fact, column) => {
      const value = readFact(fact, host);
      return isSameValue(last[column], value) ? last[column] : value;
    });
    return new FactRow(this.#columns, this.#last);
  }
}
