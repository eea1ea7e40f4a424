// Format: https://doc.lustre.org/lustre_manual.xhtml#lustreproc
import type { LustreStat } from "../model/records.generated.ts";
import { counter, fields, malformed, namedCounters, type OnBadLine, rows } from "./text.ts";

/** The rows of a Lustre `stats` file. Lustre leaves out a row until its first sample. */
export function parseLustreStats(text: string, onBadLine?: OnBadLine): Record<string, LustreStat> {
  const lines = rows(text, (line): [string, LustreStat] | null => {
    const columns = fields(line), [name, samples, word, unit] = columns;
    if (/^(?:snapshot|start|elapsed)_time:?$/.test(name)) return null;
    if (word !== "samples") throw malformed('"name N samples [unit]"', line);
    return [name, {
      samples: counter(samples, "a count of samples"),
      unit: unit?.replace(/[[\]]/g, "") ?? null,
      ...namedCounters(["min", "max", "sum"], columns, 4),
    }];
  }, onBadLine);
  return Object.fromEntries(lines.filter((line) => line !== null));
}
