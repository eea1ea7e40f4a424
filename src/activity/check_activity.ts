import { valuesByHost } from "../facts/majority.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { median, sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted, listSome } from "../util/text.ts";
import { formatRate, MIB, ratio } from "../util/units.ts";
import type { PairDifference } from "./comparison.ts";
import { checkLateHosts, STRAGGLER_REMEDY } from "./late_hosts.ts";
import type { SampleHistory } from "./sample_history.ts";
import type { HostActivity } from "./types.ts";

/** Below this median, differences are background noise. */
const NOTABLE_BYTES_PER_SECOND = MIB;

/** Applies the rules about what happened between two snapshots. */
export function checkActivity(
  { hosts, appeared_hosts, disappeared_hosts }: PairDifference,
  findings: Findings,
  history?: SampleHistory,
): void {
  const rebooted = namesOf(hosts.filter((host) => host.rebooted));
  if (rebooted.length > 0) {
    findings.report("host-rebooted", {
      message: `${describeHosts(rebooted)} rebooted between the snapshots, and the totals leave that activity out`,
      hosts: rebooted,
      parameter: "system.boot_id",
      remedy: "Find the cause in the system log, and measure again.",
    });
  }
  const reset = hosts.filter((host) => host.reset.length > 0);
  if (reset.length > 0) {
    findings.report("counter-reset", {
      message: `Counters were reset on ${describeHosts(namesOf(reset))}, so that the activity of ` +
        `${listSome(unique(reset.flatMap((host) => host.reset)), 6)} is unknown`,
      hosts: namesOf(reset),
      remedy: "Check the kernel log for a device that was removed, reloaded or mounted again.",
    });
  }
  for (const [names, which] of [[disappeared_hosts, "earlier"], [appeared_hosts, "later"]] as const) {
    if (names.length === 0) continue;
    findings.report("host-lost", {
      message: `Only the ${which} snapshot has ${describeHosts(names)}, and the totals leave that activity out`,
      hosts: names,
      remedy: "Check that the hosts stayed up, and take both snapshots on the same ones.",
    });
  }
  const starved = hosts.filter((host) => host.memory.oom_kills);
  if (starved.length > 0) {
    const kills = sumKnown(starved.map((host) => host.memory.oom_kills)) ?? 0;
    findings.report("oom-kill", {
      message: `The kernel killed ${counted(kills, "process", "processes")} for lack of memory on ${
        describeHosts(namesOf(starved))
      }`,
      hosts: namesOf(starved),
      parameter: "memory.oom_kills",
      expected: 0,
      actual: kills,
      remedy: "Check in the kernel log that no part of the benchmark was killed.",
    });
  }
  const late = history ? checkLateHosts(namesOf(hosts), history, findings) : [];
  if (late.length === 0) checkStragglers(hosts, findings);
}

type Measure = [name: string, bytesOf: (host: HostActivity) => number | null];

const OF_DATA: Measure[] = [
  ["read throughput", (host) => host.evidence.read.bytes],
  ["write throughput", (host) => host.evidence.write.bytes],
];

const OF_DEVICES: Measure[] = [
  ["disk read throughput", (host) => host.totals.disk_read_bytes],
  ["disk write throughput", (host) => host.totals.disk_write_bytes],
  ["network receive throughput", (host) => host.totals.network_rx_bytes],
  ["network send throughput", (host) => host.totals.network_tx_bytes],
  ["RDMA receive throughput", (host) => host.totals.rdma_rx_bytes],
  ["RDMA send throughput", (host) => host.totals.rdma_tx_bytes],
];

function checkStragglers(all: HostActivity[], findings: Findings): void {
  const hosts = all.filter((host) => host.elapsed_seconds);
  if (hosts.length < 3) return findings.skip("straggler", "a median needs at least 3 hosts");
  const share = findings.threshold("straggler") / 100;
  for (const [name, bytesOf] of hosts.every((host) => !host.evidence.read.blind_spot) ? OF_DATA : OF_DEVICES) {
    const rates = hosts.flatMap((host) => {
      const value = ratio(bytesOf(host), host.elapsed_seconds);
      return known(value) ? [{ hostname: host.hostname, value }] : [];
    });
    const middle = rates.length < 3 ? 0 : median(rates.map(({ value }) => value));
    const far = rates.filter(({ value }) => value < middle * share || value * share > middle);
    if (middle < NOTABLE_BYTES_PER_SECOND || far.length === 0) continue;
    findings.report("straggler", {
      message: `Far from the median ${name}: ${describeHosts(namesOf(far))}`,
      hosts: namesOf(far),
      parameter: name,
      expected: formatRate(middle),
      actual: valuesByHost(far, formatRate),
      remedy: STRAGGLER_REMEDY,
    });
  }
}
