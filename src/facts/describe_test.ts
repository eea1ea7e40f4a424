import { items, named } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { contrast, describeValue, tally, withUnit } from "./describe.ts";

test("a tally has the most common first, and then goes by name", () => {
  assert.equal(tally(["c10", "z", "c9", "z"]), "2 x z, 1 x c9, 1 x c10");
});

const UNITS = [
  ["pcie.lanes", "16", "16 lanes"],
  ["link.*.rate_gbps", "2.5", "2.5 Gbit/s"],
  ["link.*.speed_mbps", "25000", "25 Gbit/s"],
  ["pcie.lanes", "2 x 8", "2 x 8"],
  ["memory.total", "5", "5"],
  ["kernel.options", "5", "5"],
  ["kernel", "5", "5"],
];
for (const [name, text, expected] of UNITS) {
  test(`${text} of ${name} is shown as ${expected}`, () => assert.equal(withUnit(named(name), text), expected));
}

test("a value that is no fact's has no unit", () => assert.equal(withUnit(undefined, "5"), "5"));

const VALUES: [name: string, value: (string | number)[], text: string][] = [
  ["raid.faults", [], "none"],
  ["raid.faults", ["a", "b"], "a, b"],
  ["gpu.models", [], "none"],
  ["gpu.models", ["a", "a"], "2 x a"],
  ["pcie.lanes", ["gpu: 16", "card: 16"], "16"],
  ["pcie.lanes", ["gpu: 16", "gpu: 8"], "1 x 8 lanes, 1 x 16 lanes"],
  ["pcie.lanes", ["gpu: 16", "card: 8", 4], "other: 4 lanes; card: 8 lanes; gpu: 16 lanes"],
];
for (const [name, value, text] of VALUES) {
  test(`${name} of [${value}] reads "${text}"`, () => assert.equal(describeValue(named(name), items(...value)), text));
}

test("a size that is a word stays one", () => {
  const limit = named("limits.memory_bytes");
  assert.equal(describeValue(limit, "unlimited"), "unlimited");
  assert.equal(contrast(limit, ["unlimited", 2048])("unlimited"), "unlimited");
});

test("of lists of options, only those that tell them apart are shown", () => {
  const lists = ["a b c", "a"];
  assert.deepEqual(lists.map(contrast(named("kernel.options"), lists)), ["b c", "(default)"]);
});
