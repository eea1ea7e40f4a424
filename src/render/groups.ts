import { factNamed } from "../facts/catalogue.ts";
import { cpuCores, cpuModel, logicalCores } from "../facts/cpu.ts";
import type { Fact } from "../facts/fact.ts";
import { gpuCount } from "../facts/gpus.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { isWithinTolerance } from "../facts/likeness.ts";
import { memoryTotal } from "../facts/memory.ts";
import { kernelRelease, osVersion } from "../facts/system.ts";
import type { Finding } from "../model/records.generated.ts";
import { CONSISTENCY_RULES } from "../rules/definitions.ts";
import { largestFirst, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";

/** Something in which hosts may be alike. */
export interface Trait {
  label: string;
  /** A trait that is a size is shown even where all hosts agree, is aligned right, and sorts by this. */
  sizeOf?(host: HostDigest): number | null;
  /** "-" where it was not measured. */
  valueOf(host: HostDigest): string;
}

export interface Group {
  hosts: HostDigest[];
  /** By trait. */
  values: string[];
}

export interface Grouping {
  traits: Trait[];
  /** The largest first. */
  groups: Group[];
  /** Each trait's most common value. */
  usual: string[];
  /** Whether each trait has more than one value. */
  differs: boolean[];
}

export function coresOf({ cores, logicalCores }: Pick<HostDigest, "cores" | "logicalCores">): string {
  return known(cores) || known(logicalCores) ? `${cores ?? "-"}/${logicalCores ?? "-"}` : "-";
}

/** The traits that describe a cluster, without those that no host has. */
export function mainTraits(hosts: readonly HostDigest[]): Trait[] {
  const bands = new Map<number | null, string>();
  let bottom = 0;
  for (const bytes of unique(hosts.flatMap((host) => host.memoryBytes ?? [])).sort((a, b) => a - b)) {
    if (!isWithinTolerance(bottom, bytes, memoryTotal.tolerance)) bottom = bytes;
    bands.set(bytes, formatBytes(bottom));
  }
  const hasGpus = hosts.some((host) => host.gpus);
  const traits: Trait[] = [
    { label: "Memory", sizeOf: (host) => host.memoryBytes, valueOf: (host) => bands.get(host.memoryBytes) ?? "-" },
    { label: "Cores/CPUs", sizeOf: (host) => host.cores ?? host.logicalCores, valueOf: coresOf },
    { label: "GPUs", valueOf: (host) => hasGpus ? String(host.gpus ?? "-") : "-" },
    { label: "CPU", valueOf: (host) => host.cpuModel ?? host.architecture ?? "-" },
    { label: "OS", valueOf: (host) => host.osName ?? "-" },
    { label: "Kernel", valueOf: (host) => host.kernel ?? "-" },
  ];
  return traits.filter(({ sizeOf, valueOf }) => sizeOf || hosts.some((host) => valueOf(host) !== "-"));
}

export function groupHosts(hosts: readonly HostDigest[], traits: Trait[]): Grouping {
  const described = hosts.map((host) => ({ host, values: traits.map(({ valueOf }) => valueOf(host)) }));
  const tallies = traits.map((_, index) => largestFirst(described, ({ values }) => values[index]));
  return {
    traits,
    groups: largestFirst(described, ({ values }) => values.join("\0"))
      .map(([, members]) => ({ hosts: members.map(({ host }) => host), values: members[0].values })),
    usual: tallies.map((tally) => tally[0]?.[0] ?? "-"),
    differs: tallies.map((tally) => tally.length > 1),
  };
}

const MAIN_FACTS: Fact[] = [memoryTotal, cpuCores, logicalCores, gpuCount, cpuModel, osVersion, kernelRelease];

/** The facts beyond the main traits in which the findings say that a host stands out. */
export function furtherTrait(findings: Finding[]): Trait[] {
  const named = findings.filter(isAboutFurtherFact).flatMap(({ hosts, parameter }) =>
    hosts.map((hostname) => ({ hostname, parameter }))
  );
  const byHost = Map.groupBy(named, ({ hostname }) => hostname);
  function valueOf({ hostname }: HostDigest): string {
    return listSome(unique((byHost.get(hostname) ?? []).map(({ parameter }) => parameter ?? "")), 2) || "-";
  }
  return named.length > 0 ? [{ label: "Also differs in", valueOf }] : [];
}

/** Whether a finding says that hosts differ in a fact that no main trait shows. */
export function isAboutFurtherFact({ rule, parameter }: Finding): boolean {
  const fact = factNamed(parameter ?? "");
  return CONSISTENCY_RULES.includes(rule) && fact !== undefined && !MAIN_FACTS.includes(fact);
}
