// The many ways in which people write a rules file, brought to the one that is stored.
import { isObject, type JsonObject } from "../json/encode.ts";
import { parseDuration } from "../util/units.ts";
import { type RuleDefinition, type RuleId, RULES } from "./definitions.ts";

/** Whatever is not understood is left as it is, for the checks to name. */
export function inStrictForm(written: unknown): unknown {
  if (!isObject(written)) return written;
  const { $schema: _, ...content } = withPlainSpaces(written) as JsonObject;
  const { rules, expect, groups, ignore } = content;
  return {
    ...content,
    ...isObject(rules) && { rules: mapValues(rules, ruleIn) },
    ...expect !== undefined && expect !== null && { expect: [expect].flat().map(expectationIn) },
    ...groups !== undefined && groups !== null && { groups: groupsIn(groups) },
    ...typeof ignore === "string" && { ignore: [ignore] },
  };
}

function mapValues(object: JsonObject, change: (value: unknown, key: string) => unknown): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** Text that was pasted from a page or a spreadsheet has no-break spaces. */
function withPlainSpaces(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/[\u00a0\u2007\u202f]/g, " ").trim();
  if (Array.isArray(value)) return value.map(withPlainSpaces);
  return isObject(value) ? mapValues(value, withPlainSpaces) : value;
}

function ruleIn(setting: unknown, id: string): unknown {
  if (setting === false || String(setting).toLowerCase() === "off") return "off";
  if (setting === true || setting === "on") return {};
  if (!isObject(setting)) return setting;
  const { threshold, enabled } = setting,
    unit = Object.hasOwn(RULES, id) ? (RULES[id as RuleId] as RuleDefinition).threshold?.unit : undefined;
  return {
    ...setting,
    ...typeof threshold === "string" && { threshold: thresholdIn(threshold, unit) },
    ...typeof enabled === "string" && /^(?:on|off|yes|no)$/.test(enabled) &&
      { enabled: enabled === "on" || enabled === "yes" },
  };
}

const SUFFIXES = new Map([["percent", /%$/], ["times", /(?:x|times)$/]]);

function thresholdIn(text: string, unit: string | undefined): unknown {
  if (unit === "seconds") return parseDuration(text) ?? text;
  const suffix = SUFFIXES.get(unit ?? ""), number = suffix && text.replace(suffix, "").trim();
  return number && /^\d+(?:\.\d+)?$/.test(number) ? Number(number) : text;
}

function hostsIn(hosts: unknown): unknown {
  return Array.isArray(hosts) && hosts.every((each) => typeof each === "string") ? hosts.join(",") : hosts;
}

function expectationIn(entry: unknown): unknown {
  if (!isObject(entry)) return entry;
  return mapValues(entry, (value, key) => {
    if (key === "hosts") return hostsIn(value);
    const isCount = ["cores", "logical_cores", "sockets", "gpus"].includes(key);
    if (isCount && typeof value === "string" && /^\d+$/.test(value)) return Number(value);
    return ["kernel", "os", "cpu_model"].includes(key) && typeof value === "number" ? String(value) : value;
  });
}

/** By name, or as a list of ranges, of lists, or of objects with `hosts`. */
function groupsIn(groups: unknown): unknown {
  function hostsOf(group: unknown): unknown {
    return hostsIn(isObject(group) && "hosts" in group ? group.hosts : group);
  }
  if (!Array.isArray(groups)) return isObject(groups) ? mapValues(groups, hostsOf) : groups;
  return Object.fromEntries(
    groups.map((group, at) => [isObject(group) && group.name || `group${at + 1}`, hostsOf(group)]),
  );
}
