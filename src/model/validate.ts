import { encodeJson, isObject, type JsonObject } from "../json/encode.ts";
import { ParseError } from "../util/errors.ts";
import { shorten } from "../util/text.ts";
import { type Check, inexact, Mismatch } from "./value_checks.ts";
import { FORMAT_VERSION } from "./version.ts";

/**
 * A copy of the value without unknown keys, or a ParseError that names the field at fault. `place` prefixes that field.
 * The checks are generated from the schemas, as loading zod would be most of a small launch's merge.
 */
export function validate<T>(check: Check<T>, value: unknown, place = ""): T {
  try {
    return check(value, "");
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const field = error.path.slice(1).reduce<string>(
      (path, key) => typeof key === "number" ? `${path}[${key}]` : `${path}${path && "."}${key}`,
      place,
    );
    const { found, message } = error;
    const cause = found === undefined ? "is missing" : `is ${shorten(encodeJson(found), 40)}: ${message}`;
    throw new ParseError(`${field ? `field ${field}` : "the content"} ${cause}`);
  }
}

/** Like {@link validate} for a value straight from JSON.parse: it also throws if that may have rounded a counter. */
export function validateRounded<T>(check: Check<T>, value: unknown): T {
  const before = inexact.counters, checked = validate(check, value);
  if (inexact.counters > before) throw new ParseError("a counter is too large for a double");
  return checked;
}

/** Refuses a file of another kind, or from a later release. */
export function checkFormat(document: unknown, format: string): asserts document is JsonObject {
  if (!isObject(document) || document.format !== format) {
    const found = isObject(document) && document.format !== undefined ? encodeJson(document.format) : "missing";
    throw new ParseError(`not a ${format} file: field format is ${shorten(found, 40)}`);
  }
  const version = document.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new ParseError(
      `format_version ${version} is newer than this release reads (up to ${FORMAT_VERSION}). Upgrade collector.`,
    );
  }
}
