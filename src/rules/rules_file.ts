import { factNamed, LISTED_FACTS } from "../facts/catalogue.ts";
import { isObject } from "../json/encode.ts";
import { checkHostExpectation, checkRuleSetting, checkRulesFile, KEYS_OF } from "../model/checks.generated.ts";
import { expandHostList } from "../model/host_ranges.ts";
import type { RulesFile } from "../model/records.generated.ts";
import { validate } from "../model/validate.ts";
import { known } from "../util/counter.ts";
import { ParseError, reasonOf } from "../util/errors.ts";
import { nearest, suggestion } from "../util/suggest.ts";
import { matchesPattern } from "../util/text.ts";
import { MIB, parseSize } from "../util/units.ts";
import { RULE_IDS, type RuleDefinition, type RuleId, RULES } from "./definitions.ts";
import { expectedValue } from "./expected_values.ts";
import { inStrictForm } from "./lenient_rules.ts";

/** Checks the content of a rules file. A misspelt key is an error, or it would leave a rule as it was in silence. */
export function parseRulesFile(written: unknown): RulesFile {
  const content = inStrictForm(written);
  if (isObject(content)) {
    const misplaced = Object.keys(content).find((key) => Object.hasOwn(RULES, key));
    if (misplaced) throw new ParseError(`unknown key "${misplaced}" at the top. Put it inside "rules": { ... }.`);
    checkKeys(content, KEYS_OF.RulesFile, "at the top");
    checkKeys(content.rules, RULE_IDS, "in rules");
    for (const [id, setting] of Object.entries(isObject(content.rules) ? content.rules : {})) {
      checkSetting(id as RuleId, setting);
    }
    (Array.isArray(content.expect) ? content.expect : []).forEach(checkExpectation);
  }
  const parsed = validate(checkRulesFile, content);
  for (const [name, hosts] of Object.entries(parsed.groups ?? {})) checkHosts(hosts, `groups.${name}`);
  for (const pattern of parsed.ignore ?? []) checkIgnored(pattern);
  return parsed;
}

function checkHosts(hosts: string, place: string): void {
  if (explain(place, () => expandHostList(hosts)).length === 0) throw new ParseError(`${place} is empty`);
}

function unknownFact(name: string, place: string): ParseError {
  const match = nearest(name, LISTED_FACTS.map((each) => each.name));
  const hint = match ? `Did you mean "${match}"?` : "`collector facts PATH` lists the names.";
  return new ParseError(`unknown key "${name}" in ${place}. ${hint}`);
}

function checkIgnored(pattern: string): void {
  const isKnown = factNamed(pattern) ||
    LISTED_FACTS.some(({ name }) =>
      matchesPattern(name, pattern) ||
      (pattern.includes("*") && name.includes("*") && pattern.startsWith(name.split("*")[0]))
    );
  if (!isKnown) throw unknownFact(pattern, "ignore");
}

function checkKeys(object: unknown, allowed: readonly string[], place: string): void {
  const unknown = isObject(object) ? Object.keys(object).find((key) => !allowed.includes(key)) : undefined;
  if (unknown !== undefined) throw new ParseError(`unknown key "${unknown}" ${place}. ${suggestion(unknown, allowed)}`);
}

function checkSetting(id: RuleId, setting: unknown): void {
  if (id === "mlperf-verdict") {
    throw new ParseError(
      `rules.${id} cannot be changed, as no verdict may be better than mlpstorage's own. Remove it.`,
    );
  }
  if (setting === "off") return;
  if (!isObject(setting)) throw new ParseError(`rules.${id} must be "off" or an object such as {"validation": "open"}`);
  checkKeys(setting, KEYS_OF.RuleSetting, `in rules.${id}`);
  const { threshold } = validate(checkRuleSetting, setting, `rules.${id}`);
  if (!known(threshold)) return;
  const unit = (RULES[id] as RuleDefinition).threshold?.unit;
  if (!unit) throw new ParseError(`rules.${id} has no threshold. See \`collector verify --list-rules\`.`);
  if (unit === "size") return checkMemorySize(threshold, `rules.${id}.threshold`);
  if (typeof threshold !== "number") throw new ParseError(`rules.${id}.threshold must be a number, in ${unit}`);
}

function checkExpectation(content: unknown, index: number): void {
  const place = `expect[${index}]`;
  checkKeys(content, KEYS_OF.HostExpectation, `in ${place}`);
  const { hosts, memory, settings } = validate(checkHostExpectation, content, place);
  for (const [name, value] of Object.entries(settings ?? {})) {
    const fact = factNamed(name);
    if (!fact || !LISTED_FACTS.includes(fact)) throw unknownFact(name, `${place}.settings`);
    explain(`${place}.settings`, () => expectedValue(fact, value));
  }
  checkHosts(hosts, `${place}.hosts`);
  if (known(memory)) checkMemorySize(memory, `${place}.memory`);
}

/** A number is bytes, and 64 bytes as a minimum would pass every host. */
function checkMemorySize(size: string | number, place: string): void {
  if (explain(place, () => parseSize(String(size), "memory")) >= MIB) return;
  throw new ParseError(`${place} is only ${size} bytes. Give its unit, as in "64GiB".`);
}

function explain<T>(place: string, parse: () => T): T {
  try {
    return parse();
  } catch (cause) {
    throw new ParseError(`${place}: ${reasonOf(cause)}`, { cause });
  }
}
