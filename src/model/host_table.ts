// A host file that was saved from a spreadsheet: a row of headings, and the hosts in one column.
import { cellsOf, separatorOf } from "../util/cells.ts";
import { InputError } from "../util/errors.ts";

/** The better first. */
const HOST_HEADINGS = [
  /^(?:(?:host|node|server|machine)[ _-]?names?|fqdn|hosts?|nodes?)$/i,
  /^(?:name|server|machine|client|ip|(?:ip[ _-]?)?address)$/i,
];
/** A title or a few blank rows may stand above the headings. */
const TOP_ROWS = 10;

/** The lines with all but the hosts' column blanked out. Lines that are no table come back as they are. */
export function hostColumnOf(lines: string[], path: string): string[] {
  for (const [top, line] of lines.slice(0, TOP_ROWS).entries()) {
    const separator = separatorOf(line);
    const headings = cellsOf(line, separator);
    const rows = lines.slice(top + 1).map((row) => cellsOf(row, separator));
    // Headings are words, and hosts nearly always have a number.
    if (/\d/.test(line)) continue;
    const column = HOST_HEADINGS.map((pattern) => headings.findIndex((each) => pattern.test(each))).find((at) =>
      at >= 0
    );
    // Alone on its line, `server` or `node` may be a host's name.
    const isAlone = headings.filter(Boolean).length === 1;
    if (column !== undefined && (!isAlone || /^[A-Z]|names?$|^fqdn$/.test(headings[column]))) {
      return [...Array<string>(top + 1).fill(""), ...rows.map((cells) => cells[column] ?? "")];
    }
    const isTable = headings.length > 1 && /^[A-Z]/.test(headings[0]) && !isAlone &&
      rows[0]?.length === headings.length && /\d/.test(rows[0].join());
    if (isTable) {
      throw new InputError(
        `${path}, line ${
          top + 1
        }: these look like a table's headings, and none is "Hostname". Call the hosts' column so, or list the hosts alone.`,
      );
    }
  }
  return lines;
}
