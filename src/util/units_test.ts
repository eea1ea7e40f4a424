import { assert, test } from "../../tests/support/harness.ts";
import { InputError } from "./errors.ts";
import { parseDuration, parseSize } from "./units.ts";

test("sizes take units", () => {
  const sizes = { "64GiB": 64 * 2 ** 30, "1.5 TB": 1.5e12, "4096": 4096, "2g": 2 ** 31 };
  for (const [text, bytes] of Object.entries(sizes)) assert.equal(parseSize(text, "size"), bytes);
  for (const bad of ["", "-1", "1,5GB", "GB", "1XB"]) assert.throws(() => parseSize(bad, "size"), InputError);
});

test("a duration is seconds, or parts with units", () => {
  assert.deepEqual(["90", "1m30s", "250ms", "1.5 h"].map(parseDuration), [90, 90, 0.25, 5400]);
});

test("a duration with anything else in it is refused", () => {
  assert.deepEqual(["", "1m30", "5 parsecs", "-1s", "s"].map(parseDuration), Array(5).fill(undefined));
});
