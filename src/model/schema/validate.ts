import { encodeJson, isObject, type JsonObject } from "../../json/encode.ts";
import { ParseError } from "../../util/errors.ts";
import { shorten } from "../../util/text.ts";
import { FORMAT_VERSION } from "../version.ts";
import * as z from "../zod.ts";

/** Compiling a schema takes as long as using it this often, and makes it several times quicker. */
const USES_BEFORE_COMPILING = 150;
const uses = new Map<z.ZodType, { count: number; schema: z.ZodType }>();

function tuned<T>(schema: z.ZodType<T>): z.ZodType<T> {
  const use = uses.get(schema) ?? { count: 0, schema };
  if (use.count === 0) uses.set(schema, use);
  if (++use.count === USES_BEFORE_COMPILING) use.schema = z.compile(schema);
  return use.schema as z.ZodType<T>;
}

/** The value as its schema's type, or a ParseError that names the field at fault. `place` prefixes that field. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, place = ""): T {
  // Generating code for each object would cost a small launch more than it saves.
  const result = tuned(schema).safeParse(value, { jitless: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue.path.reduce<string>(
    (path, key) => typeof key === "number" ? `${path}[${key}]` : `${path}${path && "."}${String(key)}`,
    place,
  );
  const found = issue.path.reduce((inner, key) => (inner as Record<PropertyKey, unknown> | null)?.[key], value);
  const cause = found === undefined
    ? "is missing"
    : `is ${shorten(encodeJson(found), 40)}: ${
      issue.message.replace(/^Invalid (input|option): |, received \w+$/g, "")
    }`;
  throw new ParseError(`${field ? `field ${field}` : "the content"} ${cause}`);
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
