// Turns the zod schemas into plain functions, so that the program validates its files without loading zod.
import * as fields from "../src/model/schema/fields.ts";
import { clusterHeader, rankFile, runFile, sample } from "../src/model/schema/files.ts";
import { host } from "../src/model/schema/host.ts";
import { expectations, hostExpectation, ruleSetting, rulesFile } from "../src/model/schema/rules.ts";
import * as z from "../src/model/zod.ts";

/** The schemas that the program checks values against, by the name of their type. */
export const CHECKED: Record<string, z.ZodObject> = {
  Host: host,
  ClusterHeader: clusterHeader,
  RankFile: rankFile,
  RunFile: runFile,
  Sample: sample,
  Expectations: expectations,
  RulesFile: rulesFile,
  RuleSetting: ruleSetting,
  HostExpectation: hostExpectation,
};

/** By definition, which a schema shares with its clones. */
const WRITTEN_BY_HAND = new Map<unknown, string>([
  [fields.counter.def, "counter"],
  [fields.quantity.def, "quantity"],
  [fields.timestamp.def, "timestamp"],
]);

function boundsOf(schema: z.ZodNumber): [string, string] {
  let least = "-Infinity", most = "Infinity";
  for (const { _zod } of schema.def.checks ?? []) {
    const { check, value, inclusive } = _zod.def as { check: string; value?: number; inclusive?: boolean };
    if (check === "greater_than" && (inclusive || value === 0)) least = inclusive ? `${value}` : "Number.MIN_VALUE";
    else if (check === "less_than" && inclusive) most = `${value}`;
    else if (check !== "number_format") throw new Error(`no code is generated for a number's ${check}`);
  }
  return [least, most];
}

class Writer {
  readonly declarations: string[] = [];
  readonly #names = new Map<z.ZodType, string>();

  /** An expression that checks `value`, which stands at `key`. */
  call(schema: z.ZodType, value: string, key: string): string {
    const at = `${value}, ${key}`, byHand = WRITTEN_BY_HAND.get(schema.def);
    if (byHand) return `is.${byHand}(${at})`;
    if (schema instanceof z.ZodNumber) {
      return `is.${schema.format === "safeint" ? "whole" : "number"}(${at}, ${boundsOf(schema).join(", ")})`;
    }
    if (schema instanceof z.ZodString && schema.minLength === 1 && schema.def.checks?.length === 1) {
      return `is.someText(${at})`;
    }
    if (schema.def.checks?.length) throw new Error(`no code is generated for the checks of a ${schema.type}`);
    if (schema instanceof z.ZodString) return `is.text(${at})`;
    if (schema instanceof z.ZodBoolean) return `is.flag(${at})`;
    if (schema instanceof z.ZodEnum) return `is.oneOf(${at}, ${JSON.stringify(schema.options)})`;
    if (schema instanceof z.ZodLiteral) return `is.oneOf(${at}, ${JSON.stringify([...schema.values])})`;
    if (schema instanceof z.ZodArray) return `is.list(${at}, ${this.functionOf(schema.element)})`;
    if (schema instanceof z.ZodRecord && schema.keyType === fields.text) {
      return `is.map(${at}, ${this.functionOf(schema.valueType)})`;
    }
    if (schema instanceof z.ZodUnion) {
      return `is.either(${at}, [${schema.options.map((option) => this.functionOf(option)).join(", ")}])`;
    }
    if (schema instanceof z.ZodNullable) {
      return `${value} === null ? null : ${this.call(schema.unwrap() as z.ZodType, value, key)}`;
    }
    if (schema instanceof z.ZodObject) return `${this.functionOf(schema)}(${at})`;
    throw new Error(`no code is generated for a ${schema.type}`);
  }

  functionOf(given: z.core.$ZodType): string {
    const schema = given as z.ZodType, known = this.#names.get(schema);
    if (known) return known;
    const type = Object.keys(CHECKED).find((each) => CHECKED[each] === schema);
    const name = `check${type ?? fields.annotations.get(schema)?.id ?? this.#names.size}`;
    this.#names.set(schema, name);
    const body = schema instanceof z.ZodObject
      ? this.#objectBody(schema, type)
      : `return ${this.call(schema, "value", "key")};`;
    this.declarations.push(
      `${type ? "export " : ""}function ${name}(value: unknown, key: is.Key): ${
        type ? `records.${type}` : "unknown"
      } {\n${body}\n}\n`,
    );
    return name;
  }

  #objectBody({ shape, def }: z.ZodObject, type: string | undefined): string {
    const members = Object.entries(shape as Record<string, z.ZodType>).map(([name, schema]) => {
      const key = JSON.stringify(name), member = /^\w+$/.test(name) ? `.${name}` : `[${key}]`;
      const isOptional = schema instanceof z.ZodOptional, inner = isOptional ? schema.unwrap() as z.ZodType : schema;
      const assignment = `to${member} = ${this.call(inner, "field", key)};`;
      return `field = from${member};\n${isOptional ? "if (field !== undefined) " : ""}${assignment}`;
    });
    return [
      "const from = is.object(value, key), to: Record<string, unknown> = {};",
      ...def.catchall ? [`is.onlyKeys(from, key, ${JSON.stringify(Object.keys(shape))});`] : [],
      "try {\nlet field;",
      ...members,
      "} catch (error) {\nthrow is.below(error, key);\n}",
      `return to${type ? ` as unknown as records.${type}` : ""};`,
    ].join("\n");
  }
}

export function checksSource(): string {
  const writer = new Writer();
  for (const schema of Object.values(CHECKED)) writer.functionOf(schema);
  const keys = ["RunFile", "Expectations", "RulesFile", "RuleSetting", "HostExpectation"].map((type) =>
    `${type}: ${JSON.stringify(Object.keys(CHECKED[type].shape))},`
  );
  return [
    "// Generated from schema/ by `deno task generate`. Do not edit.",
    'import type * as records from "./records.generated.ts";\nimport * as is from "./value_checks.ts";\n',
    `export const KEYS_OF = {\n${keys.join("\n")}\n};\n`,
    ...writer.declarations,
  ].join("\n");
}
