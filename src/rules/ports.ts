// Ports that are up on most hosts, and down or missing on some.
import { isPicked } from "../facts/catalogue.ts";
import { isList, nameFor } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { linkState, linksUp, rdmaPortsUp } from "../facts/links.ts";
import { dissent, valuesByHost } from "../facts/majority.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { memoized } from "../util/collections.ts";
import { listSome } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

export interface LackingPorts {
  hosts: string[];
  /** Those that are down there and up on the rest; none if they are missing, or go by other names. */
  names: string[];
  kind: "network" | "RDMA";
  usual: number;
  counts: { hostname: string; value: number }[];
}

/** Counts decide, since like hosts may use other ports, or call them by other names. */
export function findLackingPorts(hosts: readonly HostDigest[], ignored: readonly string[]): LackingPorts[] {
  const named = new Set<string>();
  return ([[linksUp, "network"], [rdmaPortsUp, "RDMA"]] as const).flatMap(([fact, kind]) => {
    if (isPicked(fact, fact.name, ignored)) return [];
    const counts = hosts.flatMap((host) =>
      host.facts.has(fact) ? { host, hostname: host.hostname, value: Number(host.facts.get(fact)) } : []
    );
    const { usual = 0, others = [] } = dissent(counts.sort((a, b) => b.value - a.value)) ?? {};
    const typical = counts.find(({ value }) => value === usual)?.host;
    const fewer = others.filter(({ hostname, value }) => value < usual && !named.has(hostname));
    for (const { hostname } of fewer) named.add(hostname);
    const down = memoized((host: HostDigest) =>
      portsIn(host, "down").filter((name) => portsIn(typical, "up").includes(name))
    );
    return Array.from(Map.groupBy(fewer, ({ host }) => down(host).join()).values(), (same) => ({
      hosts: namesOf(same),
      names: down(same[0].host),
      kind,
      usual,
      counts: same,
    })).filter(({ names }) =>
      names.length === 0 || !names.every((name) => isPicked(linkState, nameFor(linkState, name), ignored))
    );
  });
}

function portsIn(host: HostDigest | undefined, state: "up" | "down"): string[] {
  const states = host?.facts.get(linkState);
  return isList(states) ? states.filter(({ value }) => value === state).map(({ name = "" }) => name) : [];
}

/** `explained` are the hosts whose missing card or broken bond has been reported. */
export function reportLackingPorts(all: LackingPorts[], explained: ReadonlySet<string>, findings: Findings): void {
  for (const { names, kind, usual, counts } of all) {
    const fewer = counts.filter(({ hostname }) => !explained.has(hostname)), hosts = namesOf(fewer);
    if (fewer.length === 0) continue;
    findings.report(
      "host-health",
      names.length > 0
        ? {
          message: `${names.length > 1 ? `Ports ${listSome(names, 4)} are` : `Port ${names[0]} is`} down on ${
            describeHosts(hosts)
          }, and up on the rest`,
          hosts,
          parameter: names[0],
          expected: "up",
          actual: "down",
          remedy: "Check the cable, the switch port and the interface's configuration.",
        }
        : {
          message: `Fewer ${kind} ports are up on ${describeHosts(hosts)} than on the rest`,
          hosts,
          parameter: `${kind} ports`,
          expected: usual,
          actual: valuesByHost(fewer),
          remedy: "Check that the card is there, its driver loaded and its cable connected.",
        },
    );
  }
}
