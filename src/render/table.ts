import Table from "npm:cli-table3@0.6.5";
import { printable } from "../util/text.ts";
import { paint, type Screen, type Style, wrap } from "./terminal.ts";

export type Cell = string | { text: string; style?: Style };

const GAP = 2;
/** The library's layout takes time that grows with the square of the rows. */
const ROWS_AT_ONCE = 50;
const NARROWEST = 12;

const NO_BORDERS = Object.fromEntries(
  ("top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right " +
    "right-mid middle").split(" ").map((name) => [name, ""]),
);

function textOf(cell: Cell): string {
  return printable(typeof cell === "string" ? cell : cell.text);
}

/** The lines of a table. A heading that begins with ">" is aligned right. Wide cells wrap; none is cut. */
export function drawTable(screen: Screen, headings: string[], rows: Cell[][]): string[] {
  if (rows.length === 0) return [];
  const head = headings.map((heading): Cell => ({ text: heading.replace(/^>/, ""), style: "dim" }));
  const all = [head, ...rows], limits = fit(screen, headings, all);
  const wrapped = all.map((row) =>
    row.map((cell, column) => {
      const text = textOf(cell), style = typeof cell === "string" ? undefined : cell.style;
      return { lines: text.length > limits[column] ? wrap(text, limits[column]) : [text], style };
    })
  );
  const widths = headings.map((_, column) =>
    wrapped.reduce((widest, row) => Math.max(widest, ...row[column].lines.map(widthOf)), 1) + GAP
  );
  const lines: string[] = [];
  for (let first = 0; first < wrapped.length; first += ROWS_AT_ONCE) {
    const table = new Table({
      chars: NO_BORDERS,
      colWidths: widths,
      colAligns: headings.map((heading) => heading.startsWith(">") ? "right" : "left"),
      style: { head: [], border: [], "padding-left": 0, "padding-right": GAP, compact: true },
    });
    for (const row of wrapped.slice(first, first + ROWS_AT_ONCE)) {
      table.push(row.map(({ lines, style }) => lines.map((line) => paint(screen, style, line)).join("\n")));
    }
    lines.push(...table.toString().split("\n").map((line) => line.trimEnd()));
  }
  return lines;
}

/** At least what the text takes: East Asian characters and emoji take two columns. */
function widthOf(text: string): number {
  return text.length + (text.match(/[\u1100-\ud7ff\uf900-\uffef]/g)?.length ?? 0);
}

/** Takes from the widest columns of text until the table fits, or they are too narrow to give more. */
function fit(screen: Screen, headings: string[], rows: Cell[][]): number[] {
  const widths = headings.map((_, column) =>
    Math.min(rows.reduce((widest, row) => Math.max(widest, textOf(row[column]).length), 0), screen.width)
  );
  const floors = headings.map((heading, column) =>
    heading.startsWith(">") ? widths[column] : rows.reduce(
      (longest, row) => Math.max(longest, ...textOf(row[column]).split(/ |(?<=,)/, 200).map(({ length }) => length)),
      NARROWEST,
    )
  );
  for (let excess = widths.reduce((sum, width) => sum + width + GAP, -GAP) - screen.width; excess > 0; excess--) {
    const spare = widths.map((width, column) => width > floors[column] ? width : 0), widest = Math.max(...spare);
    if (widest === 0) break;
    widths[spare.indexOf(widest)]--;
  }
  return widths;
}
