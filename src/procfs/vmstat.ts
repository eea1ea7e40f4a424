// Format: https://man7.org/linux/man-pages/man5/proc_vmstat.5.html
import type { Counter } from "../model/records.generated.ts";
import { counter, fields, malformed, type OnBadLine, rows } from "./text.ts";

/** Every line of /proc/vmstat. */
export function parseVmstat(text: string, onBadLine?: OnBadLine): Record<string, Counter> {
  const lines = rows(text, (line): [string, Counter] => {
    const [name, value] = fields(line);
    return [name, counter(value, "a count")];
  }, onBadLine);
  if (lines.length === 0) throw malformed("counters", undefined);
  return Object.fromEntries(lines);
}
