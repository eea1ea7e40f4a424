// The limits of a document that a library has parsed. A YAML alias stands for its whole value each time that it is used.
import { ParseError } from "../util/errors.ts";
import { formatBytes } from "../util/units.ts";

const MOST_LEVELS = 64;

export const TOO_DEEP = `it is nested deeper than the limit of ${MOST_LEVELS} levels`;

/** Throws if the value, written out in full, would be too large or too deep. It stops at the limit, so it is quick. */
export function checkLimits(document: unknown, mostBytes: number): void {
  let bytes = 0;
  function measure(value: unknown, level: number): void {
    // Each value takes at least a separator.
    bytes += 1 + (typeof value === "string" ? value.length : 1);
    if (bytes > mostBytes) {
      throw new ParseError(`with its aliases expanded, it is larger than the limit of ${formatBytes(mostBytes)}`);
    }
    if (typeof value !== "object" || value === null) return;
    if (level >= MOST_LEVELS) throw new ParseError(TOO_DEEP);
    for (const item of Array.isArray(value) ? value : Object.entries(value).flat()) measure(item, level + 1);
  }
  measure(document, 0);
}
