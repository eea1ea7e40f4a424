// Format: https://man7.org/linux/man-pages/man5/proc_stat.5.html
import { CPU_STATES } from "../model/counter_names.ts";
import type { Counter, CpuTimes } from "../model/records.generated.ts";
import { counter, fields, integer, malformed, namedCounters, type OnBadLine, rows } from "./text.ts";

export interface KernelStat {
  total: CpuTimes;
  /** By CPU id. Offline CPUs have no row. */
  perCpu: Map<number, CpuTimes>;
  bootTime?: number;
  contextSwitches?: Counter;
}

/** The text of /proc/stat. */
export function parseStat(text: string, onBadLine?: OnBadLine): KernelStat {
  const stat: Partial<KernelStat> = {};
  const perCpu = new Map<number, CpuTimes>();
  rows(text, (line) => {
    if (!/^(?:cpu\d*|btime|ctxt)\s/.test(line)) return undefined;
    const columns = fields(line), [name, first] = columns;
    if (name === "btime") stat.bootTime = integer(first, "the boot time");
    else if (name === "ctxt") stat.contextSwitches = counter(first, "context switches");
    else if (columns.length < 5) throw malformed("at least 4 CPU times", line);
    else if (name === "cpu") stat.total = namedCounters(CPU_STATES, columns, 1);
    else perCpu.set(integer(name.slice(3), "a CPU id"), namedCounters(CPU_STATES, columns, 1));
    return name;
  }, onBadLine);
  if (!stat.total) throw malformed('a "cpu" line', undefined);
  return { ...stat, total: stat.total, perCpu };
}
