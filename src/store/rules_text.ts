import JSON5 from "npm:json5@2.2.3";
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
  if (!isJson) return parseYaml(text.replaceAll("\u00a0", " ")) ?? {};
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
    return parseRulesFile(parseRulesText(text, path));
  } catch (error) {
    throw faultIn(path, error);
  }
}
