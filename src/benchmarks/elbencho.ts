// elbencho's CSV, to which each run appends a row for each phase.
import type { BenchmarkClaim } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import { claimOf, type Transfer } from "./claim.ts";

/** A row's time has no fraction, and is on some versions the phase's end. */
const SLACK_MS = 2000;

/** With `during`, only the rows from that time count, if there are any. */
export function parseElbencho(text: string, during?: { startMs: number; endMs: number }): BenchmarkClaim | undefined {
  const lines = text.split("\n").filter((line) => line.trim()),
    top = lines.findIndex((line) => line.includes("MiB [last]"));
  if (top < 0) return undefined;
  // A spreadsheet may have saved it again, with other separators and decimal commas.
  const separator = [";", "\t"].find((each) => lines[top].includes(each)) ?? ",";
  const [headings, ...table] = lines.slice(top).map((line) => cellsOf(line, separator));
  const all = table.map((cells) => new Map(headings.map((heading, column) => [heading, cells[column] ?? ""])));
  const timely = all.filter((row) => {
    const at = Date.parse(row.get("ISO date") ?? "");
    return during && at >= during.startMs - SLACK_MS && at <= during.endMs + SLACK_MS;
  });
  const rows = timely.length > 0 ? timely : all;
  return claimOf("elbencho", rows.flatMap(transfersIn), extremes(rows.map((row) => numberIn(row, "hosts"))).max);
}

function cellsOf(line: string, separator: string): string[] {
  const cell = new RegExp(`(?:^|${separator})(?:"((?:[^"]|"")*)"|([^${separator}]*))`, "g");
  return Array.from(line.matchAll(cell), ([, quoted, plain]) => (quoted ?? plain).trim());
}

function numberIn(row: Map<string, string>, heading: string): number {
  return Number(row.get(heading) || 0);
}

function transfersIn(row: Map<string, string>): Transfer[] {
  const operation = row.get("operation")?.toUpperCase() ?? "", seconds = numberIn(row, "time ms [last]") / 1000;
  const direction = operation === "READ" ? "read" : /^(?:WRITE|RWMIX)/.test(operation) ? "write" : undefined;
  if (!direction) return [];
  return [
    { direction, bytes: numberIn(row, "MiB [last]") * MIB, seconds },
    { direction: "read", bytes: numberIn(row, "rwmix read MiB [last]") * MIB, seconds },
  ];
}
