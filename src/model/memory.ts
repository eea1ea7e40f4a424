import { known } from "../util/counter.ts";
import { KIB } from "../util/units.ts";
import type { Counter, Memory, Swap } from "./records.generated.ts";

type Meminfo = Record<string, Counter> | null | undefined;

/** The line of /proc/meminfo behind each plain field of {@link Memory}. */
export const MEMINFO_LINES = {
  total: "MemTotal",
  available: "MemAvailable",
  free: "MemFree",
  active: "Active",
  inactive: "Inactive",
  buffers: "Buffers",
  cached: "Cached",
  shared: "Shmem",
  active_anon: "Active(anon)",
  inactive_anon: "Inactive(anon)",
  active_file: "Active(file)",
  inactive_file: "Inactive(file)",
  unevictable: "Unevictable",
  mlocked: "Mlocked",
  dirty: "Dirty",
  writeback: "Writeback",
  slab: "Slab",
} as const;

/** A line of meminfo in bytes; null if it is absent or beyond any real machine. */
export function meminfoBytes(meminfo: Meminfo, line: string): number | null {
  const bytes = Number(meminfo?.[line]) * KIB;
  return Number.isSafeInteger(bytes) ? bytes : null;
}

export function memoryFrom(meminfo: Meminfo): Memory {
  const memory: Memory = { total: null, available: null, used: null };
  for (const [field, line] of Object.entries(MEMINFO_LINES)) {
    memory[field as keyof typeof MEMINFO_LINES] = meminfoBytes(meminfo, line);
  }
  // lxcfs has been seen to report a total of 0, which is no measurement.
  memory.total ||= null;
  const { total, free, buffers, cached } = memory;
  if (!known(free) || !known(cached)) return memory;
  const reclaimable = free + (buffers ?? 0) + cached;
  // In a container the cache can be the host's and exceed the total.
  if (total) memory.used = total >= reclaimable ? total - reclaimable : total >= free ? total - free : null;
  if (!memory.available && Number.isSafeInteger(reclaimable)) {
    memory.available = Math.min(reclaimable, total ?? Infinity);
    memory.available_is_estimate = true;
  }
  return memory;
}

export function swapFrom(meminfo: Meminfo, vmstat: Meminfo): Swap {
  const total = meminfoBytes(meminfo, "SwapTotal"), free = meminfoBytes(meminfo, "SwapFree");
  return {
    total_bytes: total,
    free_bytes: free,
    used_bytes: known(total) && known(free) && total >= free ? total - free : null,
    in_pages: vmstat?.pswpin ?? null,
    out_pages: vmstat?.pswpout ?? null,
  };
}
