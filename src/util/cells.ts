// Lines of a table that a program or a spreadsheet saved as text.

/** Quoted cells may hold the separator. */
export function cellsOf(line: string, separator: string): string[] {
  const cell = new RegExp(`(?<=^|[${separator}])(?: *"((?:[^"]|"")*)"|([^${separator}]*))`, "g");
  return Array.from(line.matchAll(cell), ([, quoted, plain]) => (quoted ?? plain).trim());
}

/** The one that a line has most of. */
export function separatorOf(line: string): string {
  const [most] = [",", ";", "\t", "|"].sort((a, b) => line.split(b).length - line.split(a).length);
  return most;
}
