import { assert, test } from "../../tests/support/harness.ts";
import { checkLimits } from "./limits.ts";

function nested(levels: number) {
  return JSON.parse("[".repeat(levels) + "]".repeat(levels));
}

test("64 levels are allowed, and 65 are not", () => {
  checkLimits(nested(64), 1000);
  assert.throws(() => checkLimits(nested(65), 1000), /limit of 64 levels/);
});

test("a value counts each time that it is used", () => {
  let value: unknown = "x";
  for (let level = 0; level < 30; level++) value = [value, value, value];
  assert.throws(() => checkLimits(value, 2 ** 20), /limit of 1.0 MiB/);
});

test("a value that holds itself is refused", () => {
  const value: unknown[] = [];
  value.push(value);
  assert.throws(() => checkLimits(value, 1000), /limit of 64 levels/);
});
