import Table from "npm:cli-table3@0.6.5";
import { printable } from "../util/text.ts";
import { indented, paint, type Screen, type Style, wrap } from "./terminal.ts";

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

/** A column wider than this is the first to leave a table that does not fit. */
const WIDE = 24;

/**
 * The lines of a table. A heading that begins with ">" is aligned right. Wide cells wrap; none is cut. A column that
 * still does not fit goes on a line of its own in each row: the first one above the rest, any other below.
 */
export function drawTable(screen: Screen, headings: string[], rows: Cell[][]): string[] {
  if (rows.length === 0) return [];
  const head = headings.map((heading): Cell => ({ text: heading.replace(/^>/, ""), style: "dim" }));
  const all = [head, ...rows], below: number[] = [];
  let kept = headings.map((_, column) => column);
  function only<T>(row: T[]): T[] {
    return kept.map((column) => row[column]);
  }
  function room(): Screen {
    return kept[0] === 0 ? screen : { ...screen, width: screen.width - GAP };
  }
  let limits = fit(screen, headings, all);
  while (kept.length > 2 && excessOf(limits, room()) > 0) {
    const widest = Math.max(...limits), leaving = kept[widest > WIDE ? limits.indexOf(widest) : kept.length - 1];
    kept = kept.filter((column) => column !== leaving);
    if (leaving > 0) below.push(leaving);
    limits = fit(room(), only(headings), all.map(only));
  }
  below.sort((a, b) => a - b);
  return drawRows(screen, only(headings), all.map(only), limits).flatMap((lines, index) => {
    const row = all[index], rest = index === 0 ? [] : below.filter((column) => !/^-?$/.test(textOf(row[column])));
    const aside = rest.map((column) => `${textOf(head[column]).toLowerCase()}: ${textOf(row[column])}`).join("; ");
    return [
      ...kept[0] === 0 ? lines : [...wrap(textOf(row[0]), screen.width), ...lines.map((line) => `  ${line}`)],
      ...aside ? indented(screen, aside) : [],
    ];
  });
}

function excessOf(widths: number[], screen: Screen): number {
  return widths.reduce((sum, width) => sum + width + GAP, -GAP) - screen.width;
}

/** The lines of each row. */
function drawRows(screen: Screen, headings: string[], all: Cell[][], limits: number[]): string[][] {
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
  let end = 0;
  return wrapped.map((row) => {
    const start = end;
    end += Math.max(...row.map((cell) => cell.lines.length));
    return lines.slice(start, end);
  });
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
  for (let excess = excessOf(widths, screen); excess > 0; excess--) {
    const spare = widths.map((width, column) => width > floors[column] ? width : 0), widest = Math.max(...spare);
    if (widest === 0) break;
    widths[spare.indexOf(widest)]--;
  }
  return widths;
}
