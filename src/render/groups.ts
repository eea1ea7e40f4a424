import { largestFirst, unique } from "../model/collections.ts";
import { known } from "../model/counter.ts";
import type { HostFacts } from "../model/facts.ts";
import { formatBytes } from "../model/units.ts";

/** Something in which hosts may be alike. */
export interface Trait {
  label: string;
  /** "-" where it was not measured. */
  valueOf(host: HostFacts): string;
}

export interface Group {
  hosts: HostFacts[];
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

/** Like machines differ by a few megabytes that the firmware keeps. */
const SAME_MEMORY_SHARE = 0.01;

export function coresOf({ cores, logicalCores }: Pick<HostFacts, "cores" | "logicalCores">): string {
  return known(cores) || known(logicalCores) ? `${cores ?? "-"}/${logicalCores ?? "-"}` : "-";
}

/** The traits that describe a cluster, without those that no host has. */
export function mainTraits(hosts: readonly HostFacts[]): Trait[] {
  const bands = new Map<number | null, string>();
  let bottom = 0;
  for (const bytes of unique(hosts.flatMap((host) => host.memoryBytes ?? [])).sort((a, b) => a - b)) {
    if (bytes > bottom * (1 + SAME_MEMORY_SHARE)) bottom = bytes;
    bands.set(bytes, formatBytes(bottom));
  }
  const hasGpus = hosts.some((host) => host.gpus);
  const traits: Trait[] = [
    { label: "Memory", valueOf: (host) => bands.get(host.memoryBytes) ?? "-" },
    { label: "Cores/CPUs", valueOf: coresOf },
    { label: "GPUs", valueOf: (host) => hasGpus ? String(host.gpus ?? "-") : "-" },
    { label: "CPU", valueOf: (host) => host.cpuModel ?? host.architecture ?? "-" },
    { label: "OS", valueOf: (host) => host.osName ?? "-" },
    { label: "Kernel", valueOf: (host) => host.kernel ?? "-" },
    { label: "Data", valueOf: ({ dataDir }) => (dataDir?.status === "ok" ? dataDir.fs_type : dataDir?.status) ?? "-" },
  ];
  return traits.filter(({ valueOf }, index) => index < 2 || hosts.some((host) => valueOf(host) !== "-"));
}

export function groupHosts(hosts: readonly HostFacts[], traits: Trait[]): Grouping {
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
