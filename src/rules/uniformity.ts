import { unique } from "../model/collections.ts";
import type { HostFacts } from "../model/facts.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Survey } from "../model/survey.ts";
import { formatBytes } from "../model/units.ts";
import type { RuleId } from "./catalog.ts";
import { type Findings, namesOf } from "./findings.ts";
import { dissent, dissentBeyond, valuesOf } from "./majority.ts";

interface Comparison {
  rule: RuleId;
  parameter: string;
  /** Opens the message, in MLPerf Storage's words where it has some. */
  subject: string;
  valueOf(host: HostFacts): string | number | null;
  remedy: string;
}

const CORES: Comparison = {
  rule: "core-count",
  parameter: "cpu.num_cores",
  subject: "CPU core count",
  valueOf: (host) => host.cores,
  remedy: "Use hosts with equal CPUs, and check for offline cores and BIOS settings.",
};

const LOGICAL_CORES: Comparison = {
  rule: "core-count",
  parameter: "cpu.num_logical_cores",
  subject: "Online CPU count",
  valueOf: (host) => host.logicalCores,
  remedy: "Set SMT the same way on every host, and bring offline CPUs back.",
};

const VERSIONS: Comparison[] = [{
  rule: "os-version",
  parameter: "system.os_release",
  subject: "OS version",
  valueOf: (host) => host.osVersion,
  remedy: "Install the same system image on every host.",
}, {
  rule: "kernel-version",
  parameter: "system.kernel_release",
  subject: "Kernel version",
  valueOf: (host) => host.kernel,
  remedy: "Boot every host into the same kernel.",
}, {
  rule: "cpu-model",
  parameter: "cpu.model",
  subject: "CPU model",
  valueOf: (host) => host.cpuModel,
  remedy: "Use hosts of one model, or describe each kind in the submission.",
}];

/** Whether the hosts are alike in hardware and software. */
export function checkUniformity(survey: Survey, findings: Findings): void {
  const { hosts } = survey;
  checkMemorySpread(survey, findings);
  // Unequal cores imply unequal CPU counts, which need no finding of their own.
  if (!compare(CORES, hosts, findings)) {
    const counted = hosts.filter((host) => host.logicalCores);
    if (counted.length > 1) compare(LOGICAL_CORES, counted, findings);
  }
  for (const comparison of VERSIONS) compare(comparison, hosts, findings);
}

function checkMemorySpread({ header, hosts }: Survey, findings: Findings): void {
  const { min_memory_bytes: min, max_memory_bytes: max } = header, percent = findings.threshold("memory-spread");
  // A file with totals alone may still give the extremes.
  const sizes = hosts.length === 0 && min && max
    ? []
    : findings.measured("memory-spread", hosts, "memory", (host) => host.memoryBytes);
  if (!min || !max || (max - min) * 100 <= min * percent) return;
  const differing = dissentBeyond(sizes, percent);
  findings.report("memory-spread", {
    message: `Memory variance across hosts: ${((max - min) / min * 100).toFixed(1)}% ` +
      `(min: ${formatBytes(min)}, max: ${formatBytes(max)}); ${
        differing ? standOut(differing.others) : "the file names no host"
      }`,
    hosts: namesOf(differing?.others ?? []),
    parameter: "memory.total",
    expected: formatBytes(differing?.usual ?? max),
    actual: differing ? valuesOf(differing.others, formatBytes) : formatBytes(min),
    remedy: "Use hosts with equal memory, and check the odd ones for failed modules.",
  });
}

function compare(
  { rule, parameter, subject, valueOf, remedy }: Comparison,
  hosts: HostFacts[],
  findings: Findings,
): boolean {
  const differing = dissent(
    findings.measured(rule, hosts, subject.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase()), valueOf),
  );
  if (!differing) return false;
  const { usual, others } = differing, odd = unique(others.map(({ value }) => value));
  findings.report(rule, {
    message: `${subject} varies across hosts; ${standOut(others)}`,
    hosts: namesOf(others),
    parameter,
    expected: usual,
    actual: odd.length === 1 ? odd[0] : valuesOf(others),
    remedy,
  });
  return true;
}

function standOut(hosts: { hostname: string }[]): string {
  return `${describeHosts(namesOf(hosts))} ${hosts.length === 1 ? "stands" : "stand"} out`;
}
