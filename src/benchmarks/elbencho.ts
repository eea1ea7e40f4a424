// elbencho's CSV, to which each run appends a row for each phase.
import type { BenchmarkClaim, ClaimPhase } from "../model/records.generated.ts";
import { cellsOf, separatorOf } from "../util/cells.ts";
import { ParseError } from "../util/errors.ts";
import { MIB } from "../util/units.ts";
import { claimOf, type During, type Invocation } from "./claim.ts";
import { wholeNumberIn } from "./text.ts";

type Row = Map<string, string>;

const BYTES_COLUMN = "mib [last]";

/** With `during`, only the rows from that time count, if there are any. */
export function parseElbencho(text: string, during?: During): BenchmarkClaim | undefined {
  const lines = text.split("\n");
  const top = lines.findIndex((line) => line.toLowerCase().includes(BYTES_COLUMN));
  if (top < 0) return undefined;
  const separator = separatorOf(lines[top]);
  const headings = cellsOf(lines[top].toLowerCase(), separator);
  if (!headings.includes("operation")) throw new ParseError('it looks like elbencho\'s, but has no column "operation"');
  const rows = lines.slice(top + 1).map((line) => cellsOf(line, separator))
    .map((cells): Row => new Map(cells.map((cell, column) => [headings[column], cell])))
    .filter((row) => /^(?!operation$)./i.test(row.get("operation") ?? ""));
  if (rows.some((row) => !row.has(BYTES_COLUMN))) throw new ParseError("it is elbencho's, but a row is cut short");
  return claimOf("elbencho", rows.map(invocationIn), during);
}

function invocationIn(row: Row): Invocation {
  function number(heading: string): number {
    return wholeNumberIn(row.get(heading), `"${heading}"`);
  }
  const name = row.get("operation")?.toUpperCase() ?? "";
  const bytes = number(BYTES_COLUMN) * MIB;
  const common = { name, step: 0, seconds: number("time ms [last]") / 1000 };
  const phases: ClaimPhase[] = [];
  const notes: string[] = [];
  if (/^READ/.test(name)) phases.push({ ...common, direction: "read", bytes });
  else if (/^(?:WRITE|RWMIX|MIX-T)/.test(name)) {
    // --readinline reads each file back as soon as it is written.
    const readBytes = number("rwmix read mib [last]") * MIB || (name.includes("+R") ? bytes : 0);
    phases.push({ ...common, direction: "write", bytes }, { ...common, direction: "read", bytes: readBytes });
  } else if (bytes > 0) notes.push(`The row ${name} is left out, as it is not known to be I/O to storage.`);
  // A row that made empty files, or moved nothing, still took its time.
  if (bytes === 0) {
    phases.push({ ...common, direction: "metadata", bytes, operations: number("entries [last]") || null });
  }
  return { phases, notes, hosts: number("hosts"), atMs: Date.parse(row.get("iso date") ?? "") || null };
}
