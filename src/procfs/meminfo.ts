// Format: https://man7.org/linux/man-pages/man5/proc_meminfo.5.html
import type { Counter } from "../model/records.generated.ts";
import { counter, malformed, type OnBadLine, rows } from "./text.ts";

/** Every line of /proc/meminfo, or of a NUMA node's meminfo, in its own unit. */
export function parseMeminfo(text: string, onBadLine?: OnBadLine): Record<string, Counter> {
  const lines = rows(text.replaceAll("\0", ""), (line): [string, Counter] => {
    const match = /^(?:Node \d+ )?([A-Za-z][^\s:]*):\s*(\d+)(?:\s+kB)?\s*$/.exec(line);
    if (!match) throw malformed('"Name: number kB"', line);
    return [match[1], counter(match[2], "a size")];
  }, onBadLine);
  if (lines.length === 0) throw malformed("MemTotal", undefined);
  return Object.fromEntries(lines);
}
