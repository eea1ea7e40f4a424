import { SYSCTLS } from "../model/sysctls.ts";
import { logicalCores } from "./cpu.ts";
import { type Fact, fact, TUNING } from "./fact.ts";
import { hugePageCount, memoryTotal, numaCount } from "./memory.ts";

/** Sysctls whose default the kernel computes from free memory at boot, so that like hosts differ slightly. */
const MEMORY_SIZED_SYSCTLS: ReadonlySet<string> = new Set([
  "fs.file-max",
  "fs.inotify.max_user_watches",
  "kernel.threads-max",
  "net.ipv4.tcp_rmem",
  "net.ipv4.tcp_wmem",
  "vm.min_free_kbytes",
]);

/** The kernel picks these defaults by the machine's CPUs and NUMA nodes. */
const FOLLOWS_TOPOLOGY = new Map<string, Fact[]>([["kernel.pid_max", [logicalCores]], ["kernel.numa_balancing", [
  numaCount,
]]]);

function sysctlFact(name: string): Fact {
  const isSized = MEMORY_SIZED_SYSCTLS.has(name);
  return fact({
    name,
    about: isSized ? "A sysctl that the kernel sizes by memory" : "A sysctl",
    of: ({ sysctl }) => sysctl?.[name],
    compare: "equal",
    tolerance: isSized ? "threshold" : undefined,
    ...TUNING,
    explainedBy: name === "vm.nr_hugepages" ? [hugePageCount] : isSized ? [memoryTotal] : FOLLOWS_TOPOLOGY.get(name),
  });
}

export const SYSCTL_FACTS: Fact[] = SYSCTLS.map(sysctlFact);
