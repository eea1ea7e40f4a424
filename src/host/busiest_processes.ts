import type { BusyProcess } from "../model/records.generated.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { fields } from "../procfs/text.ts";
import { TICKS_PER_SECOND } from "../util/units.ts";
import type { KernelFiles } from "./kernel_files.ts";
import { cpuTicks, lifetimePercent, listIds, scanProcesses, statusOf, userNamer } from "./process_table.ts";

const BUSIEST_BY_CPU = 4, BUSIEST_BY_MEMORY = 2;

/** The few processes that could compete with a benchmark. It uses lifetime averages, so that no rank waits. */
export function readBusiestProcesses(files: KernelFiles, uptimeSeconds: number | undefined): BusyProcess[] {
  const kernelThreads = kernelThreadIds(files);
  const { stats } = scanProcesses(files, listIds(files, "/proc").filter((pid) => !kernelThreads.has(pid)));
  const self = files.isLive ? stats.find(({ pid }) => pid === Deno.pid) : undefined;
  const others = stats.filter((stat) => !stat.isKernelThread && !(self && isSibling(stat, self)));
  // A process that has barely started shows a high average that means nothing, so it counts as a second old.
  function load(stat: PidStat): number {
    const age = Math.max((uptimeSeconds ?? 0) * TICKS_PER_SECOND - stat.startTicks, TICKS_PER_SECOND);
    return cpuTicks(stat) / age + (stat.state === "R" || stat.state === "D" ? 1 : 0);
  }
  const busiest = new Set([
    ...others.toSorted((a, b) => load(b) - load(a)).slice(0, BUSIEST_BY_CPU),
    ...others.toSorted((a, b) => b.residentPages - a.residentPages).slice(0, BUSIEST_BY_MEMORY),
  ]);
  const nameOf = userNamer(files);
  return [...busiest].map((stat) => {
    const status = statusOf(files, stat);
    return {
      pid: stat.pid,
      name: stat.name,
      user: status ? nameOf(status.uid) : null,
      state: stat.state,
      cpu_percent: lifetimePercent(stat, uptimeSeconds),
      memory_bytes: Number.isSafeInteger(status?.residentBytes) ? status?.residentBytes ?? null : null,
    };
  });
}

/** A large host has thousands, which one file lists where the kernel offers it. */
function kernelThreadIds(files: KernelFiles): Set<number> {
  // In a container, pid 2 is an ordinary process.
  const isParent = files.valueNow("/proc/2/stat", parsePidStat)?.isKernelThread;
  return new Set(isParent ? files.valueNow("/proc/2/task/2/children", fields)?.map(Number) : []);
}

/** This process, or another rank of the same launch. */
function isSibling(stat: PidStat, self: PidStat): boolean {
  return stat.name === self.name && Math.abs(stat.startTicks - self.startTicks) < 30 * TICKS_PER_SECOND;
}
