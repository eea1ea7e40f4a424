// The hosts that a rules file names.
import { aliasesOf, hostFinder } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { shortName } from "../model/host_names.ts";
import { describeHosts, expandHostList } from "../model/host_ranges.ts";
import type { RulesFile } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { nearest } from "../util/suggest.ts";
import { matchesPattern } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

export interface Selection {
  hosts: HostDigest[];
  /** The names and patterns that match no host. */
  absent: string[];
}

/** `text` is a list of names, ranges and patterns with `*`. */
export function hostSelector(hosts: readonly HostDigest[]): (text: string) => Selection {
  const find = hostFinder(hosts);
  function matching(name: string): HostDigest[] {
    if (!name.includes("*")) return find(name);
    return hosts.filter((host) => aliasesOf(host).some((alias) => matchesPattern(alias, name.toLowerCase())));
  }
  return (text) => {
    const found = expandHostList(text).map((name) => ({ name, hosts: matching(name) }));
    return {
      hosts: unique(found.flatMap((each) => each.hosts)),
      absent: found.filter((each) => each.hosts.length === 0).map(({ name }) => name),
    };
  };
}

/** Reports names that match no host, with the hosts that they most likely meant. */
export function reportAbsent(place: string, absent: string[], hosts: readonly HostDigest[], findings: Findings): void {
  const names = namesOf(hosts), unpadded = new Map(names.map((name) => [withoutZeros(name), name]));
  const meant = unique(
    absent.flatMap((name, at) => unpadded.get(withoutZeros(name)) ?? (at < 20 && nearest(name, names) || [])),
  );
  const hint = names.length === 0
    ? "it names no host at all"
    : `the nearest are ${describeHosts(meant.length > 0 ? meant : names)}`;
  findings.report("not-verified", {
    message: `${place} in the rules file names ${describeHosts(absent)}, which the result does not have; ${hint}`,
    parameter: place,
    remedy: 'Correct the names. Leading zeros count, and "*" means all hosts.',
  });
}

function withoutZeros(name: string): string {
  return shortName(name).toLowerCase().replace(/(?<!\d)0+(?=\d)/g, "");
}

/** The hosts that are compared among themselves: each group's, and the rest. A host is in the first group that names it. */
export function groupsOf(
  hosts: readonly HostDigest[],
  rules: RulesFile | null | undefined,
): Map<string | undefined, HostDigest[]> {
  const select = hostSelector(hosts), groupOf = new Map<HostDigest, string>();
  for (const [name, text] of Object.entries(rules?.groups ?? {})) {
    for (const host of select(text).hosts) if (!groupOf.has(host)) groupOf.set(host, name);
  }
  return Map.groupBy(hosts, (host) => groupOf.get(host));
}
