// Format: https://docs.kernel.org/accounting/psi.html
import type { Pressure, Stall } from "../model/records.generated.ts";
import { counter, decimal, malformed, type OnBadLine, rows } from "./text.ts";

/** One file of /proc/pressure. */
export function parsePressure(text: string, onBadLine?: OnBadLine): Pressure {
  const lines = rows(text, (line): [string, Stall] => {
    const match = /^(some|full) avg10=(\S+) avg60=(\S+) avg300=(\S+) total=(\d+)/.exec(line);
    if (!match) throw malformed('"some avg10=..."', line);
    const [avg10, avg60, avg300] = match.slice(2, 5).map((value) => decimal(value, "a percentage"));
    return [match[1], { avg10, avg60, avg300, total_us: counter(match[5], "microseconds") }];
  }, onBadLine);
  if (lines.length === 0) throw malformed('"some avg10=..."', undefined);
  return Object.fromEntries(lines);
}
