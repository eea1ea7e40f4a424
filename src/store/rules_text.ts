import JSON5 from "npm:json5@2.2.3";
import { checkLimits } from "../json/limits.ts";
import type { RulesFile } from "../model/records.generated.ts";
import { parseRulesFile } from "../rules/rules_file.ts";
import { ParseError } from "../util/errors.ts";
import { MIB } from "../util/units.ts";
import { faultIn, readSmallText } from "./json_file.ts";
import { parseYaml } from "./yaml_file.ts";

const LARGEST_BYTES = 16 * MIB;

/** JSON may have comments and trailing commas. Text that does not begin as JSON does is YAML. */
export function parseRulesText(text: string, path: string): unknown {
  if (text.trim() === "") throw new ParseError('it is empty. The least that a rules file holds is "{}".');
  const isJson = /^\s*[{[/]/.test(text) && !/\.ya?ml(?:\.gz)?$/i.test(path);
  if (!isJson) return parseYaml(text.replaceAll("\u00a0", " "), LARGEST_BYTES) ?? {};
  const content = parseJson5(text);
  checkLimits(content, LARGEST_BYTES);
  return content;
}

function parseJson5(text: string): unknown {
  try {
    return JSON5.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^JSON5: /, "").replace(
      / at (\d+):(\d+)$/,
      " at line $1, column $2",
    );
    throw new ParseError(`not valid JSON: ${reason}`, { cause });
  }
}

export async function readRulesFile(path: string): Promise<RulesFile> {
  const text = await readSmallText(path, LARGEST_BYTES);
  try {
    const content = parseRulesText(text, path);
    const rules = parseRulesFile(content);
    refuseBlanks(content, "");
    return rules;
  } catch (error) {
    throw faultIn(path, error);
  }
}

/** A key without a value, such as `cores:`, would drop its check in silence. A whole section may be empty. */
function refuseBlanks(value: unknown, place: string): void {
  const isBlank = value === null || (typeof value === "string" && value.trim() === "");
  if (isBlank && /[.[]/.test(place)) throw new ParseError(`${place} is blank. Give it a value, or remove it.`);
  if (typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    refuseBlanks(inner, Array.isArray(value) ? `${place}[${key}]` : `${place}${place && "."}${key}`);
  }
}
