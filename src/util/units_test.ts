import { assert, test } from "../../tests/support/harness.ts";
import { InputError } from "./errors.ts";
import { parseSize } from "./units.ts";

test("sizes take units", () => {
  const sizes = { "64GiB": 64 * 2 ** 30, "1.5 TB": 1.5e12, "4096": 4096, "2g": 2 ** 31 };
  for (const [text, bytes] of Object.entries(sizes)) assert.equal(parseSize(text, "size"), bytes);
  for (const bad of ["", "-1", "1,5GB", "GB", "1XB"]) assert.throws(() => parseSize(bad, "size"), InputError);
});
