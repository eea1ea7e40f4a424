import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { linksUp, rdmaPortsUp } from "../facts/links.ts";
import { valuesByHost } from "../facts/majority.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { extremes, median } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { formatBytes, formatDuration, formatPercent } from "../util/units.ts";
import { type Findings, namesOf } from "./findings.ts";

/** A launch alone can raise the load of a small host this far. */
const HARMLESS_LOAD = 4;
/** An idle host may keep a little in swap for months. */
const HARMLESS_SWAP_SHARE = 0.01;
const HARMLESS_STALL_PERCENT = 10;
/** Where a file does not say how long its collection took: the default timeout, ours and MLPerf's. */
const ASSUMED_DURATION_SECONDS = 60;

/** Whether the hosts were fit to measure on. */
export function checkHealth(cluster: ClusterDigest, findings: Findings): void {
  checkClocks(cluster, findings);
  if (cluster.header.taken_after_benchmark) {
    findings.skip("host-health", "the load was recorded as the benchmark ended");
  } else checkLoad(cluster.hosts, findings);
  checkSwapping(cluster.hosts, findings);
  findings.measured(
    "host-health",
    cluster.hosts,
    "state of ports",
    ({ facts }) => facts.get(linksUp) ?? facts.get(rdmaPortsUp),
  );
}

function checkClocks({ header, hosts }: ClusterDigest, findings: Findings): void {
  if (header.collection_method === "args") return findings.skip("clock-skew", "no host's clock was read");
  const clocks = findings.measured("clock-skew", hosts, "clock", (host) => host.clockSeconds);
  const duration = header.collection_duration_seconds;
  const allowed = (duration ?? ASSUMED_DURATION_SECONDS) + findings.threshold("clock-skew");
  const { min, max } = extremes(clocks.map(({ value }) => value));
  if (!known(min) || !known(max) || max - min <= allowed) return;
  const middle = median(clocks.map(({ value }) => value));
  const far = clocks.filter(({ value }) => Math.abs(value - middle) > allowed);
  const odd = far.length > 0 ? far : clocks.filter(({ value }) => Math.abs(value - middle) > allowed / 2);
  findings.report("clock-skew", {
    message: `Clocks are ${formatDuration(max - min)} apart; furthest from the rest: ${describeHosts(namesOf(odd))}` +
      (known(duration) ? "" : " (unless the hosts were collected at different times)"),
    hosts: namesOf(odd),
    parameter: "collection_timestamp",
    expected: `within ${formatDuration(allowed)}`,
    actual: formatDuration(max - min),
    remedy: "Synchronise the clocks with NTP or chrony.",
  });
}

function checkLoad(hosts: HostDigest[], findings: Findings): void {
  const percent = findings.threshold("host-health");
  const busy = findings.measured("host-health", hosts, "load", (host) => host.logicalCores && host.load)
    .filter(({ host, value }) => value > HARMLESS_LOAD && value * 100 > percent * (host.logicalCores ?? 0))
    .sort((a, b) => b.value - a.value);
  if (busy.length === 0) return;
  const running = busy[0].host.busiest.filter(({ cpu_percent, state }) => (cpu_percent ?? 0) >= 5 || state === "D")
    .map(({ name, user, cpu_percent, state }) =>
      `${name} (${user ?? "?"}, ${state === "D" ? "waiting for I/O" : `${formatPercent(cpu_percent)} CPU`})`
    );
  findings.report("host-health", {
    message: `${describeHosts(namesOf(busy))} ${busy.length > 1 ? "were" : "was"} already busy` +
      (running.length > 0 ? `, ${busy.length > 1 ? `${busy[0].hostname} ` : ""}with ${listSome(running, 3)}` : ""),
    hosts: namesOf(busy),
    parameter: "system.load_average_1min",
    expected: `a load under ${percent}% of the CPUs`,
    actual: valuesByHost(
      busy.map(({ host, value }) => ({ hostname: host.hostname, value: `${value} on ${host.logicalCores} CPUs` })),
    ),
    remedy: "Stop the other work, or wait for it. `collector top` on the host shows what runs.",
  });
}

function checkSwapping(hosts: HostDigest[], findings: Findings): void {
  const swapping = hosts.filter(({ swapUsedBytes, memoryBytes, memoryStallPercent }) =>
    (swapUsedBytes ?? 0) > HARMLESS_SWAP_SHARE * (memoryBytes ?? Infinity) ||
    (memoryStallPercent ?? 0) > HARMLESS_STALL_PERCENT
  );
  if (swapping.length === 0) return;
  const [largest] = swapping[0].busiest.toSorted((a, b) => (b.memory_bytes ?? 0) - (a.memory_bytes ?? 0));
  findings.report("host-health", {
    message: `${describeHosts(namesOf(swapping))} ${swapping.length > 1 ? "were" : "was"} swapping or short of memory` +
      (largest
        ? `; ${swapping.length > 1 ? `on ${swapping[0].hostname}, ` : ""}${largest.name} holds ${
          formatBytes(largest.memory_bytes)
        }`
        : ""),
    hosts: namesOf(swapping),
    parameter: "swap.used_bytes",
    expected: `under ${
      HARMLESS_SWAP_SHARE * 100
    }% of memory in swap, stalled under ${HARMLESS_STALL_PERCENT}% of the time`,
    actual: valuesByHost(swapping.map(({ hostname, swapUsedBytes, memoryStallPercent }) => ({
      hostname,
      value: `${formatBytes(swapUsedBytes)} in swap` + (memoryStallPercent ? `, stalled ${memoryStallPercent}%` : ""),
    }))),
    remedy: "Free the memory, and empty or turn off swap before the run.",
  });
}
