import type { FactTable } from "../facts/tabulate.ts";
import { foldRanges } from "../model/host_ranges.ts";
import { type Cell, drawTable } from "./table.ts";
import type { Screen } from "./terminal.ts";

const MOST_VALUES = 12;

/** Each fact once, and beside it each value with its hosts. */
export function factLines(screen: Screen, tables: FactTable[]): string[] {
  // Most facts have the same hosts as the one before, and folding ten thousand names takes a while.
  let last = { hosts: [] as string[], text: "" };
  function folded(hosts: string[]): string {
    const isSame = hosts.length === last.hosts.length && hosts.every((name, at) => name === last.hosts[at]);
    if (!isSame) last = { hosts, text: foldRanges(hosts).join(",") };
    return last.text;
  }
  const rows = tables.flatMap(({ name, values }): Cell[][] => {
    const shown = values.slice(0, MOST_VALUES).map(({ text, hosts }, at): Cell[] => [
      at === 0 ? name : "",
      { text, style: at === 0 ? undefined : "yellow" },
      folded(hosts),
    ]);
    const rest = values.length - shown.length;
    return rest > 0 ? [...shown, ["", `and ${rest} more values`, "--json has them all"]] : shown;
  });
  return drawTable(screen, ["FACT", "VALUE", "HOSTS"], rows);
}
