import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { InputError } from "../util/errors.ts";
import { expandHostList, foldRanges, naturalCompare } from "./host_ranges.ts";

test("ranges expand as Slurm's do", () => {
  assert.deepEqual(expandHostList("n[01-03,7], r[1-2]c[9-10]"), [
    "n01",
    "n02",
    "n03",
    "n7",
    "r1c9",
    "r1c10",
    "r2c9",
    "r2c10",
  ]);
  for (const bad of ["n[3-1]", "n[1", "n1]", "n[a]", "n[]", "n[1-999999999999]", "a[1-999]b[1-999]"]) {
    assert.throws(() => expandHostList(bad), InputError);
  }
});

test("folded names expand to the same names", async () => {
  const name = fc.tuple(
    fc.constantFrom("n", "gpu-", "r2n", ""),
    fc.nat(120),
    fc.nat(3),
    fc.constantFrom("", "-ib0", ".lab"),
  )
    .map(([prefix, number, width, suffix]) => prefix + String(number).padStart(width, "0") + suffix);
  await fc.assert(fc.property(fc.uniqueArray(name, { maxLength: 60, size: "max" }), (names) => {
    assert.deepEqual(expandHostList(foldRanges(names).join(",")).sort(), names.toSorted());
  }));
  assert.deepEqual(foldRanges(expandHostList("node[001-127]")), ["node[001-127]"]);
  assert.deepEqual(["n10", "n2", "m3"].sort(naturalCompare), ["m3", "n2", "n10"]);
});

test("names fold on the number that counts hosts, wherever it stands", () => {
  assert.deepEqual(foldRanges(["n01-ib0", "n02-ib0", "n03-ib0"]), ["n[01-03]-ib0"]);
  assert.deepEqual(foldRanges(["r1c1n1", "r2c1n1"]), ["r[1-2]c1n1"]);
});
