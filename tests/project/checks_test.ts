// The generated checks and the schemas that they come from must accept, refuse and return the same.
import * as fc from "npm:fast-check@5.0.1";
import { CHECKED } from "../../scripts/generate_checks.ts";
import * as checks from "../../src/model/checks.generated.ts";
import { validate } from "../../src/model/validate.ts";
import type { Check } from "../../src/model/value_checks.ts";
import * as z from "../../src/model/zod.ts";
import { ParseError } from "../../src/util/errors.ts";
import { assert, test } from "../support/harness.ts";

const LEAVES = [
  ...[undefined, null, true, "", "x", "off", "2030-01-02T03:04:05Z", [], [1], ["x"], {}, { x: 1 }, { x: "y" }],
  ...[0, 1, -1, 0.5, 100, 101, NaN, Infinity, 2 ** 53, 2 ** 64, 2 ** 65, -1n, 2n ** 60n, 2n ** 64n, 2n ** 65n],
];

/** A value that fits, with every optional part present. */
function fitting(schema: z.core.$ZodType): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return fitting(schema.unwrap());
  if (schema instanceof z.ZodArray) return [fitting(schema.element)];
  if (schema instanceof z.ZodRecord) return { x: fitting(schema.valueType) };
  if (schema instanceof z.ZodUnion) return fitting(schema.options[schema.options.length - 1]);
  if (schema instanceof z.ZodEnum) return schema.options[0];
  if (schema instanceof z.ZodLiteral) return schema.value;
  if (!(schema instanceof z.ZodObject)) return LEAVES.find((leaf) => z.safeParse(schema, leaf).success);
  return Object.fromEntries(Object.entries(schema.shape).map(([key, inner]) => [key, fitting(inner)]));
}

function placesIn(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== "object" || value === null) return [];
  const parent = value as Record<string, unknown>, added = Array.isArray(value) ? [] : ["unknown_key"];
  return [...Object.keys(parent), ...added].flatMap((key) => [[parent, key], ...placesIn(parent[key])]);
}

for (const [type, schema] of Object.entries(CHECKED)) {
  test(`the check of ${type} agrees with its schema, whatever one field is`, async () => {
    const check = checks[`check${type}` as keyof typeof checks] as Check;
    const value = fitting(schema), places = placesIn(value);
    assert.deepEqual(validate(check, value), schema.parse(value));
    const property = fc.property(fc.nat(places.length - 1), fc.constantFrom(...LEAVES), (index, leaf) => {
      const [parent, key] = places[index], original = { ...parent };
      if (leaf === undefined && !Array.isArray(parent)) delete parent[key];
      else parent[key] = leaf;
      try {
        const expected = schema.safeParse(value);
        if (expected.success) assert.deepEqual(validate(check, value), expected.data);
        else assert.throws(() => validate(check, value), ParseError);
      } finally {
        if (key in original) parent[key] = original[key];
        else delete parent[key];
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });
}
