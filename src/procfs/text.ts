import type { Counter } from "../model/records.generated.ts";
import { MAX_COUNTER, toCounter } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { shorten } from "../util/text.ts";

/** Told about each line that a parser had to leave out. */
export type OnBadLine = (message: string) => void;

/** A parser of a file of rows. It keeps the good rows of a damaged file, and throws only if there are none. */
export type RowParser<T> = (text: string, onBadLine?: OnBadLine) => T;

/** Without the white space and NUL bytes that sysfs leaves around a value. */
export function trimmed(text: string): string {
  return (text.includes("\0") ? text.replaceAll("\0", "") : text).trim();
}

export function fields(text: string): string[] {
  const content = trimmed(text);
  return content ? content.split(/\s+/) : [];
}

export function malformed(what: string, found: string | undefined): ParseError {
  return new ParseError(`expected ${what}, found ${found ? JSON.stringify(shorten(found, 40)) : "nothing"}`);
}

/** An unsigned 64-bit integer, exactly. */
export function counter(text: string | undefined, what: string): Counter {
  if (text === undefined || !/^\d{1,20}$/.test(text)) throw malformed(what, text);
  if (text.length < 16) return Number(text);
  if (BigInt(text) > MAX_COUNTER) throw malformed(what, text);
  return toCounter(BigInt(text));
}

/** An unsigned integer that a double holds exactly. */
export function integer(text: string | undefined, what: string): number {
  if (text === undefined || !/^\d{1,15}$/.test(text)) throw malformed(what, text);
  return Number(text);
}

export function decimal(text: string | undefined, what: string): number {
  if (text === undefined || !/^\d{1,15}(?:\.\d{1,20})?$/.test(text)) throw malformed(what, text);
  return Number(text);
}

/** Parses each line that is not blank. `parseLine` returns undefined for a line of no interest. */
export function rows<T>(text: string, parseLine: (line: string) => T | undefined, onBadLine?: OnBadLine): T[] {
  const parsed: T[] = [];
  const faults: string[] = [];
  text.split("\n").forEach((line, index) => {
    if (!line.trim()) return;
    try {
      const row = parseLine(line);
      if (row !== undefined) parsed.push(row);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      faults.push(`line ${index + 1}: ${error.message}`);
    }
  });
  if (faults.length > 0 && parsed.length === 0) throw new ParseError(faults[0]);
  for (const fault of faults) onBadLine?.(fault);
  return parsed;
}

/** Both sides of the first `separator`, trimmed; undefined if there is none. */
export function splitOnce(line: string, separator: string): [string, string] | undefined {
  const at = line.indexOf(separator);
  return at < 0 ? undefined : [line.slice(0, at).trim(), line.slice(at + separator.length).trim()];
}

/** The `key: value` lines of a file such as /proc/PID/status. The first of equal keys wins. */
export function keyedLines(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of text.split("\n")) {
    const pair = splitOnce(line, ":");
    if (pair && !values.has(pair[0])) values.set(...pair);
  }
  return values;
}

/** Names a row's numbers, as far as the row goes. */
export function namedCounters<K extends string>(
  keys: readonly K[],
  values: readonly string[],
  first = 0,
): Partial<Record<K, Counter>> {
  const named: Partial<Record<K, Counter>> = {};
  for (let index = 0; index < keys.length && first + index < values.length; index++) {
    named[keys[index]] = counter(values[first + index], `a number for ${keys[index]}`);
  }
  return named;
}

/** Undoes the kernel's `\040` escapes, in one pass. */
export function unescapeOctal(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\([01][0-7]{2})/g, (_, digits) => String.fromCharCode(parseInt(digits, 8)));
}
