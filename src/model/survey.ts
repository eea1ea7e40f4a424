import { extremes, sumKnown } from "./collections.ts";
import type { HostFacts } from "./facts.ts";
import { naturalCompare } from "./host_ranges.ts";
import type { ClusterHeader, CollectionMethod } from "./records.ts";
import { VERSION } from "./version.ts";

/** A cluster as rules and tables see it. */
export interface Survey {
  header: ClusterHeader;
  /** In natural order. Empty where the source gives totals alone. */
  hosts: HostFacts[];
}

export const TOTAL_KEYS = [
  "num_hosts",
  "total_memory_bytes",
  "min_memory_bytes",
  "max_memory_bytes",
  "total_cores",
  "total_logical_cores",
] as const;

export type Totals = Pick<ClusterHeader, typeof TOTAL_KEYS[number]>;

export function totalsOf(hosts: readonly HostFacts[]): Totals {
  const memory = hosts.map((host) => host.memoryBytes), { min, max } = extremes(memory);
  return {
    num_hosts: hosts.length,
    total_memory_bytes: sumKnown(memory),
    min_memory_bytes: min,
    max_memory_bytes: max,
    total_cores: sumKnown(hosts.map((host) => host.cores)),
    total_logical_cores: sumKnown(hosts.map((host) => host.logicalCores)),
  };
}

/** The header of a cluster that has no hosts yet. */
export function newHeader(method: CollectionMethod, fields: Partial<ClusterHeader> = {}): ClusterHeader {
  return {
    format: "collector/cluster",
    format_version: 1,
    collector_version: VERSION,
    collection_method: method,
    collection_timestamp: null,
    ...totalsOf([]),
    missing_ranks: [],
    missing_hosts: [],
    ...fields,
  };
}

export function byHostOrder(a: HostFacts, b: HostFacts): number {
  return naturalCompare(a.hostname, b.hostname) || naturalCompare(a.bootId ?? "", b.bootId ?? "");
}

/** Equal for two records of one machine. */
export function machineKey(hostname: string, bootId: string | null | undefined): string {
  return `${hostname}\0${bootId ?? ""}`;
}

export function isAddress(name: string): boolean {
  return /^[\d.]+$|:/.test(name);
}

/** The host of `user@host`, in lower case. */
export function withoutUser(name: string): string {
  return name.replace(/^.*@/, "").toLowerCase();
}

/** A host name without its domain. An address stays whole. */
export function shortName(name: string): string {
  return isAddress(name) ? name : name.split(".")[0];
}

/** Every name under which a user may know the host, in lower case. */
export function aliasesOf({ hostname, requestedName }: HostFacts): string[] {
  const names = [hostname, ...requestedName ? [withoutUser(requestedName)] : []];
  return [...names, ...names.map(shortName)].map((name) => name.toLowerCase());
}

/** Finds hosts by any of their names. A full name that matches no host is tried without its domain. */
export function hostFinder(hosts: readonly HostFacts[]): (name: string) => HostFacts[] {
  const byAlias = new Map<string, Set<HostFacts>>();
  for (const host of hosts) {
    for (const alias of aliasesOf(host)) byAlias.set(alias, (byAlias.get(alias) ?? new Set<HostFacts>()).add(host));
  }
  return (name) => {
    const bare = withoutUser(name);
    return [
      ...byAlias.get(bare) ?? [...byAlias.get(shortName(bare)) ?? []].filter((host) => !host.hostname.includes(".")),
    ];
  };
}

/** The requested names that no host answers to; none if some host goes by another name, as then nobody can tell. */
export function unanswered(requested: readonly string[], hostnames: readonly string[]): string[] {
  const [asked, found] = [requested, hostnames].map((names) =>
    new Set(names.map((name) => shortName(name).toLowerCase()))
  );
  return found.isSubsetOf(asked) ? requested.filter((name) => !found.has(shortName(name).toLowerCase())) : [];
}
