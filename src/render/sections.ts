import { drawTable } from "./table.ts";
import { labelled, paint, paragraphs, type Screen } from "./terminal.ts";

/** Titled sections, without the empty ones. */
export function sectionLines(screen: Screen, sections: Section[]): string[] {
  return paragraphs(
    ...sections.filter(({ rows }) => rows.length > 0).map(({ title, headings, rows }) => [
      paint(screen, "bold", title),
      ...headings ? drawTable(screen, headings, rows) : labelled(screen, rows.map(([name, value]) => [name, value]), 2),
    ]),
  );
}

/** A part of a host's description: a table, or without headings, names and values. */
export interface Section {
  title: string;
  headings?: string[];
  rows: string[][];
}
