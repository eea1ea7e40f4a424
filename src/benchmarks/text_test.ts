import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { cellsOf, jsonDocumentsIn, wholeNumberIn } from "./text.ts";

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

test("a quoted cell keeps its separators", () => {
  assert.deepEqual(cellsOf('a;"b;c";;d', ";"), ["a", "b;c", "", "d"]);
});

test("documents on one line each are told apart", () => {
  assert.deepEqual(jsonDocumentsIn('{"a":1}\n{"a":2}\n').map((each) => each.at("a").number()), [1, 2]);
});
