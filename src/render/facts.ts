import type { FactTable } from "../facts/tabulate.ts";
import { foldRanges } from "../model/host_ranges.ts";
import { type Cell, drawTable } from "./table.ts";
import type { Screen } from "./terminal.ts";

const MOST_VALUES = 12;

/** Each fact once, and beside it each value with its hosts. */
export function factLines(screen: Screen, tables: FactTable[]): string[] {
  const rows = tables.flatMap(({ name, values }): Cell[][] => {
    const shown = values.slice(0, MOST_VALUES).map(({ text, hosts }, at): Cell[] => [
      at === 0 ? name : "",
      { text, style: at === 0 ? undefined : "yellow" },
      foldRanges(hosts).join(","),
    ]);
    const rest = values.length - shown.length;
    return rest > 0 ? [...shown, ["", `and ${rest} more values`, "--json has them all"]] : shown;
  });
  return drawTable(screen, ["FACT", "VALUE", "HOSTS"], rows);
}
