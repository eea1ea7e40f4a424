import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from "npm:js-yaml@5.6.0";
import { Field } from "../json/field.ts";
import { checkLimits, TOO_DEEP } from "../json/limits.ts";
import { ParseError } from "../util/errors.ts";
import { MIB } from "../util/units.ts";
import { readText } from "./json_file.ts";

const LARGEST_BYTES = 4 * MIB;

/** The first document of some YAML. */
export function parseYaml(text: string, mostBytes = LARGEST_BYTES): unknown {
  try {
    const [document] = loadAll(text, { schema: CORE_SCHEMA.withTags(mergeTag) });
    checkLimits(document, mostBytes);
    return document;
  } catch (cause) {
    const isTooDeep = cause instanceof RangeError || (cause instanceof YAMLException && /depth/i.test(cause.reason));
    if (isTooDeep) throw new ParseError(TOO_DEEP, { cause });
    if (!(cause instanceof YAMLException)) throw cause;
    const line = cause.mark ? ` at line ${cause.mark.line + 1}` : "";
    throw new ParseError(`not valid YAML${line}: ${cause.reason}`, { cause });
  }
}

export function readYaml(path: string): Field {
  return new Field(parseYaml(readText(path, LARGEST_BYTES)), "");
}
