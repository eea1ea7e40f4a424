import { newHeader, type Totals } from "../model/header.ts";
import { shortName, withoutUser } from "../model/host_names.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { ClusterHeader } from "../model/records.generated.ts";
import { extremes, sumKnown } from "../util/collections.ts";
import { digestOf, type HostDigest } from "./host_digest.ts";

/** A cluster as rules and tables see it. */
export interface ClusterDigest {
  header: ClusterHeader;
  /** In natural order. Empty where the source gives totals alone. */
  hosts: HostDigest[];
}

export function totalsOf(hosts: readonly HostDigest[]): Totals {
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

/** The hosts of `--servers`, as a cluster of their own. */
export function serversOf({ servers, collection_timestamp }: ClusterHeader): ClusterDigest | undefined {
  if (!servers) return undefined;
  const hosts = servers.hosts.map((host) => digestOf(host));
  const { missing_hosts } = servers;
  return { header: newHeader("ssh", { collection_timestamp, missing_hosts, ...totalsOf(hosts) }), hosts };
}

export function byHostOrder(a: HostDigest, b: HostDigest): number {
  return naturalCompare(a.hostname, b.hostname) || naturalCompare(a.bootId ?? "", b.bootId ?? "");
}

/** Every name under which a user may know the host, in lower case. */
export function aliasesOf({ hostname, requestedName }: HostDigest): string[] {
  const names = [hostname, ...requestedName ? [withoutUser(requestedName)] : []];
  return [...names, ...names.map(shortName)].map((name) => name.toLowerCase());
}

/** Finds hosts by any of their names. A full name that matches no host is tried without its domain. */
export function hostFinder(hosts: readonly HostDigest[]): (name: string) => HostDigest[] {
  const byAlias = new Map<string, Set<HostDigest>>();
  for (const host of hosts) {
    for (const alias of aliasesOf(host)) byAlias.set(alias, (byAlias.get(alias) ?? new Set<HostDigest>()).add(host));
  }
  return (name) => {
    const bare = withoutUser(name);
    return [
      ...byAlias.get(bare) ?? [...byAlias.get(shortName(bare)) ?? []].filter((host) => !host.hostname.includes(".")),
    ];
  };
}
