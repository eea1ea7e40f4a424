import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { jsonDocumentsIn, wholeNumberIn } from "./text.ts";

test("a whole number survives any locale's grouping", async () => {
  const locales = fc.constantFrom("en-US", "de-DE", "de-CH", "en-IN");
  await fc.assert(
    fc.property(fc.nat(), locales, (number, locale) => wholeNumberIn(number.toLocaleString(locale), "x") === number),
  );
});

test("decimals that are all zero are no thousands", () => {
  assert.deepEqual(["128,0", "2.048,00"].map((cell) => wholeNumberIn(cell, "x")), [128, 2048]);
});

for (const cell of ["2.05", "1.31E+05", "0.000", "many"]) {
  test(`${cell} is refused as a whole number, by its column`, () => {
    assert.throws(() => wholeNumberIn(cell, "MiB"), /under MiB is no whole number/);
  });
}

test("an exponent that lost no digit is a whole number", () => {
  assert.deepEqual(["1E+00", "1.28E+02"].map((cell) => wholeNumberIn(cell, "x")), [1, 128]);
});

test("documents on one line each are told apart", () => {
  assert.deepEqual(jsonDocumentsIn('{"a":1}\n{"a":2}\n').map((each) => each.at("a").number()), [1, 2]);
});
