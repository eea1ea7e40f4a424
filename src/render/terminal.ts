import { printable } from "../util/text.ts";

/** What the output is drawn on. */
export interface Screen {
  width: number;
  hasColour: boolean;
}

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof CODES;

/** Text, made safe, in a style. Everything that reaches a terminal goes through here or through `wrap`. */
export function paint(screen: Screen, style: Style | undefined, text: string): string {
  return screen.hasColour && style && text ? `\x1b[${CODES[style]}m${printable(text)}\x1b[0m` : printable(text);
}

/** Safe lines of at most `width`, broken at spaces. A longer word is broken after a comma, or else stays whole. */
export function wrap(text: string, width: number): string[] {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    (word.length > width ? word.split(/(?<=,)/) : [word]).forEach((piece, index) => {
      const last = lines[lines.length - 1], joined = last + (last && index === 0 ? " " : "") + piece;
      if (joined.length <= width || !last) lines[lines.length - 1] = joined;
      else lines.push(piece);
    });
  }
  return lines;
}

export function indented(screen: Screen, text: string, indent = 2): string[] {
  return wrap(text, screen.width - indent).map((line) => " ".repeat(indent) + line);
}

/** Labels with their values beside them. A row without a value is left out. */
export function labelled(screen: Screen, rows: [string, string | false | null | undefined][], indent = 0): string[] {
  const shown = rows.flatMap(([label, value]) => value ? [[printable(label), value]] : []);
  const width = Math.min(shown.reduce((widest, [label]) => Math.max(widest, label.length), 0), 40) + 2;
  return shown.flatMap(([label, value]) =>
    wrap(value, Math.max(screen.width - width - indent, 20)).map((line, index) =>
      " ".repeat(indent) + (index === 0 ? paint(screen, "dim", `${label} `.padEnd(width)) : " ".repeat(width)) + line
    )
  );
}

/** Blocks of lines, with an empty line between those that have any. */
export function paragraphs(...blocks: string[][]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => index > 0 ? ["", ...block] : block);
}
