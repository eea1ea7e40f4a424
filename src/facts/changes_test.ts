import { items, named } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { changesIn, describeChange } from "./changes.ts";
import type { FactValue } from "./fact.ts";

function changes(name: string, before: FactValue | undefined, after: FactValue | undefined, namesMayMove = false) {
  return changesIn(named(name), before, after, { tolerance: 10, namesMayMove })
    .map((change) => `${change.name}: ${describeChange(change).map(String).join(" to ")}`);
}

function lasting(...texts: string[]) {
  return items(...texts).map((item) => ({ ...item, isLasting: true }));
}

const CASES: [what: string, args: Parameters<typeof changes>, expected: string[]][] = [
  ["a number within its tolerance", ["fs.file-max", 100, 110], []],
  ["a number beyond it", ["fs.file-max", 100, 111], ["fs.file-max: 100 to 111"]],
  ["another first part, with a last that is close", ["fs.file-max", "1 100", "2 100"], ["fs.file-max: 1 100 to 2 100"]],
  ["a list that only one moment has", ["gpu.models", items("a"), undefined], []],
  ["a list in another order", ["gpu.models", items("a", "b"), items("b", "a")], []],
  ["a list that lost one", ["gpu.models", items("a", "a"), items("a")], ["gpu.models: 2 x a to 1 x a"]],
  ["a set that lost one", ["drive.firmware", items("m: a", "m: b"), items("m: a")], []],
  ["a set that gained a kind", ["drive.firmware", items("m: a"), items("m: a", "n: b")], []],
  ["a set with another value", ["drive.firmware", items("m: a", "m: a"), items("m: a", "m: b")], [
    "drive.firmware: a to b",
  ]],
  ["two links that swapped speeds", ["link.*.mtu", items("a=1", "b=9"), items("a=9", "b=1")], [
    "link.a.mtu: 1 to 9",
    "link.b.mtu: 9 to 1",
  ]],
  ["the same across a boot", ["link.*.mtu", items("a=1", "b=9"), items("a=9", "b=1"), true], []],
  ["one of two like links, across a boot", ["link.*.mtu", items("a=9", "b=9"), items("a=1", "b=9"), true], [
    "link.a.mtu: 9 to 1",
  ]],
  ["two nodes that swapped sizes across a boot", ["lustre.*", items("a=1", "b=9"), items("a=9", "b=1"), true], [
    "lustre.a: 1 to 9",
    "lustre.b: 9 to 1",
  ]],
  ["two disks that swapped names across a boot", ["disk *", items("a=x", "b=y"), items("a=y", "b=x"), true], []],
  ["the same without one", ["disk *", items("a=x", "b=y"), items("a=y", "b=x")], ["disk a: x to y", "disk b: y to x"]],
  ["a mount that moved across a boot", ["mount *", [...lasting("/a=x"), ...items("/h=y")], lasting("/b=x"), true], [
    "mount /a: x to null",
    "mount /b: null to x",
  ]],
];

for (const [what, args, expected] of CASES) {
  test(`${what} is ${expected.length > 0 ? "a" : "no"} change`, () => assert.deepEqual(changes(...args), expected));
}
