import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from "npm:js-yaml@5.6.0";
import { Field } from "../json/field.ts";
import { ParseError } from "../util/errors.ts";
import { MIB } from "../util/units.ts";
import { readText } from "./json_file.ts";

const LARGEST_BYTES = 4 * MIB;

/** The first document of some YAML. */
export function parseYaml(text: string): unknown {
  try {
    return loadAll(text, { schema: CORE_SCHEMA.withTags(mergeTag) })[0];
  } catch (cause) {
    if (!(cause instanceof YAMLException || cause instanceof RangeError)) throw cause;
    const line = cause instanceof YAMLException && cause.mark ? ` at line ${cause.mark.line + 1}` : "";
    throw new ParseError(
      `not valid YAML${line}: ${cause instanceof YAMLException ? cause.reason : "it is nested too deeply"}`,
      { cause },
    );
  }
}

export function readYaml(path: string): Field {
  return new Field(parseYaml(readText(path, LARGEST_BYTES)), "");
}
