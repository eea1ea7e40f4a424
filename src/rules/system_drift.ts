// Whether the runs of one system in a submission had the same hosts.
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { tally } from "../facts/describe.ts";
import type { Scalar } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { type Dissent, dissent, dissentBeyond } from "../facts/majority.ts";
import { largestFirst } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { joinWords } from "../util/text.ts";
import { formatBytes, ratio } from "../util/units.ts";
import type { Draft } from "./findings.ts";

/** The little that is kept of each run's hosts. */
export interface Profile {
  hosts: number | null;
  meanMemoryBytes: number | null;
  /** By what is compared; a trait that was not measured is absent. */
  traits: Map<string, string>;
}

export interface ProfiledRun {
  /** Its path from the system's directory. */
  name: string;
  profile: Profile;
}

const TRAITS: Record<string, (host: HostDigest) => Scalar | null | undefined> = {
  "CPU model": ({ cpuModel }) => cpuModel,
  "cores a host": ({ cores }) => cores,
  "OS": ({ osRelease }) => osRelease && joinWords(osRelease.name, osRelease.version),
  "kernel": ({ kernel }) => kernel,
  "network ports": ({ portsGbps }) => portsGbps && tally(portsGbps.map((speed) => `${speed} Gbit/s`)),
};

export function profileOf({ header, hosts }: ClusterDigest): Profile {
  const traits = new Map<string, string>();
  if (header.collection_method === "local_fallback") return { hosts: null, meanMemoryBytes: null, traits };
  for (const [name, valueOf] of Object.entries(TRAITS)) {
    // Hosts that differ within one run are another rule's matter.
    const [most] = largestFirst(hosts.flatMap((host) => valueOf(host) || []).map(String).sort(), (text) => text);
    if (most) traits.set(name, most[0]);
  }
  const measured = hosts.length > 0 ? hosts.filter((host) => host.memoryBytes).length : header.num_hosts;
  return {
    hosts: header.num_hosts && header.num_hosts + header.missing_hosts.length,
    meanMemoryBytes: ratio(header.total_memory_bytes, measured) || null,
    traits,
  };
}

/** What each run that differs from most of the system's is to be told. Memory may differ by `percent`. */
export function findDrift<R extends ProfiledRun>(runs: readonly R[], percent: number): { run: R; draft: Draft }[] {
  function valuesOf<V>(
    some: readonly R[],
    valueOf: (profile: Profile) => V | null | undefined,
  ): { run: R; value: V }[] {
    return some.flatMap((run) => {
      const value = valueOf(run.profile);
      return known(value) ? { run, value } : [];
    });
  }
  function told<V>(
    what: string,
    found: Dissent<{ run: R; value: V }, V> | undefined,
    format: (value: V) => string = String,
  ): { run: R; draft: Draft }[] {
    return (found?.others ?? []).map(({ run, value }) => {
      const [expected, actual] = [found?.usual as V, value].map(format);
      const message = `The runs of this system differ in ${what}: ${actual} here, and ${expected} in others`;
      const remedy = "Repeat the runs on the same hosts, or submit them as different systems.";
      return { run, draft: { message, parameter: what, expected, actual, remedy } };
    });
  }
  // Workloads may rightly use different numbers of the system's hosts.
  const workloads = [...Map.groupBy(runs, ({ name }) => name.replace(/\/?[^/]*$/, "")).values()];
  return [
    ...workloads.flatMap((same) => told("the number of hosts", dissent(valuesOf(same, ({ hosts }) => hosts)))),
    ...told("memory a host", dissentBeyond(valuesOf(runs, (profile) => profile.meanMemoryBytes), percent), formatBytes),
    ...Object.keys(TRAITS).flatMap((name) => told(name, dissent(valuesOf(runs, ({ traits }) => traits.get(name))))),
  ];
}
