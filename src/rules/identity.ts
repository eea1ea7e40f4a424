import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { counted } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

/** Whether each machine is counted exactly once. */
export function checkIdentity({ header, hosts }: ClusterDigest, findings: Findings): void {
  if (header.num_hosts === 0) {
    findings.report("no-hosts", {
      message: "The file describes no host",
      parameter: "num_hosts",
      expected: "at least 1",
      actual: 0,
      remedy: "Collect again: that collection failed.",
    });
  }
  if (hosts.length === 0) {
    findings.skip("stored-totals", "the file has no hosts to add up");
    findings.skip("duplicate-hostname", "the file names no host");
  }
  for (const { key, stored, computed, hosts: repeated } of header.contradictions ?? []) {
    findings.report("stored-totals", {
      message: `The file's ${key} is ${stored}, but its hosts give ${computed ?? "nothing"}` +
        (repeated.length > 0 ? `; it lists ${describeHosts(repeated)} more than once` : ""),
      hosts: repeated,
      parameter: key,
      expected: computed,
      actual: stored,
      remedy: "Collect again, and do not use the file's totals. Those shown here are recomputed from its hosts.",
    });
  }
  const namesakes = [...Map.groupBy(hosts, (host) => host.hostname).values()].filter((group) => group.length > 1)
    .flat();
  if (namesakes.length > 0) {
    findings.report("duplicate-hostname", {
      message: `${namesakes.length} different machines go by the name ${describeHosts(namesOf(namesakes))}; ` +
        "each is counted, told apart by its boot",
      hosts: namesOf(namesakes),
      parameter: "hostname",
      expected: "a name for each machine",
      actual: counted(new Set(namesOf(namesakes)).size, "name"),
      remedy: "Give each machine its own host name, or pass --hostname.",
    });
  }
  const booted = findings.measured("shared-kernel", hosts, "boot id", (host) => host.bootId);
  const shared = [...Map.groupBy(booted, ({ value }) => value).values()].filter((group) => group.length > 1);
  if (shared.length === 0) return;
  const names = namesOf(shared.flat());
  findings.report("shared-kernel", {
    message: `${describeHosts(names)} share ${counted(shared.length, "kernel")}, as containers do: ` +
      "their memory and cores may be counted twice",
    hosts: names,
    parameter: "system.boot_id",
    expected: counted(names.length, "kernel"),
    actual: counted(shared.length, "kernel"),
    remedy: "Collect once per physical machine, or size the dataset by the machines' real memory.",
  });
}
