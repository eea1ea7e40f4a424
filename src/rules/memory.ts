import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { isWithinTolerance } from "../facts/likeness.ts";
import { memoryHigh, memoryLimit } from "../facts/limits.ts";
import { valuesByHost } from "../facts/majority.ts";
import { memoryTotal, memoryWithoutCpus } from "../facts/memory.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { formatBytes } from "../util/units.ts";
import type { RuleId } from "./definitions.ts";
import { type Findings, namesOf } from "./findings.ts";

/** Whether the hosts' memory is what the benchmark was sized for. */
export function checkMemory(cluster: ClusterDigest, findings: Findings, expected: Expectations): void {
  checkMinimum(cluster, findings, expected.min_host_memory_bytes ?? findings.threshold("min-host-memory"));
  checkDeclared(cluster, findings, expected.declared_memory_bytes);

  checkLimits(cluster, findings);
}

/** The hosts whose memory is wrong, in words. With totals alone, a wrong extreme or average proves that some host is. */
function findWrong(
  { header, hosts }: ClusterDigest,
  findings: Findings,
  rule: RuleId,
  isWrong: (bytes: number, host?: HostDigest) => boolean,
  describe: (host: HostDigest) => string = (host) => formatBytes(host.memoryBytes),
): { who: string; hosts: string[]; actual: string } | undefined {
  if (hosts.length === 0 && header.num_hosts && header.total_memory_bytes) {
    const mean = header.total_memory_bytes / header.num_hosts;
    const stated = { smallest: header.min_memory_bytes, largest: header.max_memory_bytes, average: mean };
    for (const [which, bytes] of Object.entries(stated)) {
      if (bytes && isWrong(bytes)) return { who: `the ${which} host`, hosts: [], actual: formatBytes(bytes) };
    }
    const hasExtremes = header.min_memory_bytes && header.max_memory_bytes;
    return hasExtremes
      ? undefined
      : void findings.cannotCheck(rule, "the average host passes, but the file gives no host's own memory");
  }
  const wrong = findings.measured(rule, hosts, "memory", (host) => host.memoryBytes).filter(({ value, host }) =>
    isWrong(value, host)
  );
  if (wrong.length === 0) return undefined;
  return {
    who: describeHosts(namesOf(wrong)),
    hosts: namesOf(wrong),
    actual: valuesByHost(wrong.map(({ hostname, host }) => ({ hostname, value: describe(host) }))),
  };
}

function checkMinimum(cluster: ClusterDigest, findings: Findings, minimum: number): void {
  if (Number.isNaN(minimum)) {
    return findings.notAskedFor("min-host-memory", "no minimum is set; give --min-host-memory-gb");
  }
  const wrong = findWrong(cluster, findings, "min-host-memory", (bytes) => bytes < minimum);
  if (!wrong) return;
  findings.report("min-host-memory", {
    ...wrong,
    message: `Memory is under the minimum of ${formatBytes(minimum)} on ${wrong.who}`,
    parameter: "memory.total",
    expected: `at least ${formatBytes(minimum)}`,
    remedy: "Leave out these hosts or add memory. The kernel's total is a few percent under what is installed.",
  });
}

function checkDeclared(cluster: ClusterDigest, findings: Findings, declared: number | null | undefined): void {
  const rule = "declared-memory", percent = findings.threshold(rule);
  if (!known(declared)) return findings.notAskedFor(rule, "no memory is declared; give --client-host-memory-in-gb");
  if (cluster.header.collection_method === "args") return findings.skip(rule, "memory was not measured");
  // People declare what the CPUs have, and the kernel's total includes a GPU's memory where that is coherent.
  const wrong = findWrong(
    cluster,
    findings,
    rule,
    (total, host) =>
      [total, total - attachedMemory(host)].every((bytes) => Math.abs(bytes - declared) * 100 > declared * percent),
    describeMemory,
  );
  if (!wrong) return;
  findings.report(rule, {
    ...wrong,
    message: `Measured memory is over ${percent}% from the declared ${formatBytes(declared)} on ${wrong.who}`,
    parameter: "memory.total",
    expected: formatBytes(declared),
    remedy: "Declare the measured memory, and size the dataset by it.",
  });
}

function attachedMemory(host: HostDigest | undefined): number {
  return Number(host?.facts.get(memoryWithoutCpus) ?? 0);
}

function describeMemory(host: HostDigest): string {
  const attached = attachedMemory(host), own = formatBytes((host.memoryBytes ?? 0) - attached);
  return attached > 0
    ? `${own} (and ${formatBytes(attached)} of ${host.gpus ? "the GPUs'" : "GPU or CXL memory"})`
    : own;
}

function checkLimits({ hosts }: ClusterDigest, findings: Findings): void {
  const limited = findings.measured("memory-limit", hosts, "cgroup limit", (host) => host.memoryLimitBytes)
    // Slurm's --mem=0 is itself a limit, a little under the host's memory.
    .filter(({ host, value }) => value * 100 < (host.memoryBytes ?? 0) * (100 - findings.threshold("memory-limit")));
  if (limited.length > 0) {
    const [{ value: first }] = limited;
    const isHarmless = limited.length === hosts.length &&
      limited.every(({ host, value }) =>
        isWithinTolerance(value, first, memoryTotal.tolerance) && value > (host.memoryBytes ?? 0) / 2
      );
    findings.report("memory-limit", {
      // Kubernetes and Slurm keep some memory of every host for the system.
      ...isHarmless && { validation: "closed", severity: "info" },
      message: `A cgroup limits memory, and with it the page cache, on ${describeHosts(namesOf(limited))}`,
      hosts: namesOf(limited),
      parameter: limited.every(({ host, value }) => host.facts.get(memoryLimit) !== value)
        ? memoryHigh.name
        : memoryLimit.name,
      expected: valuesByHost(limited.map(({ hostname, host }) => ({ hostname, value: host.memoryBytes })), formatBytes),
      actual: valuesByHost(limited, formatBytes),
      remedy: limited.some(({ host }) => host.isUnderSlurm)
        ? "Ask Slurm for all of each node's memory with --mem=0, or state the limit with the result."
        : "Lift the container's or the session's limit, or state it with the result.",
    });
  }
  const scoped = namesOf(hosts.filter((host) => host.isContainerScoped));
  if (scoped.length === 0) return;
  findings.report("memory-limit", {
    message: `lxcfs replaces /proc on ${describeHosts(scoped)}: the values describe the container, not the machine`,
    hosts: scoped,
    parameter: "system.container_scoped_files",
    remedy: "Collect outside the container, or pass the machine's /proc with --root.",
  });
}
