import { briefly, cluster, hosts } from "../../tests/support/clusters.ts";
import { described, items } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";
import { COMPARED_FACTS } from "./catalogue.ts";
import { findDifferences } from "./differences.ts";

async function booted(optionsOf: (host: number) => string) {
  return briefly(await verify(cluster(hosts(4, (number) => ({ system: { kernel_command_line: optionsOf(number) } })))));
}

test("a kernel option with a value of its own on every host is a name, and no difference", async () => {
  assert.deepEqual(await booted((number) => `quiet site.slot=${"abcde"[number]}`), []);
});

test("such a name does not hide an option that differs", async () => {
  const found = await booted((number) => `site.slot=${"abcde"[number]} iommu=${number === 3 ? "on" : "pt"}`);
  assert.deepEqual(found, ["host-settings open n3"]);
});

/** Each difference as "names: usual, host value, ...". Numbers may differ by 10%. */
function differences(hosts: Parameters<typeof described>, ignored: string[] = []) {
  return findDifferences(described(...hosts), COMPARED_FACTS, { toleranceFor: () => 10, ignored }).map(
    ({ names, usual, others }) =>
      [`${names}: ${usual}`, ...others.map(({ hostname, value }) => `${hostname} ${value}`)].join(", "),
  );
}

function each(name: string, ...values: Parameters<typeof described>[number][string][]) {
  return values.map((value) => ({ [name]: value }));
}

const CASES: [what: string, hosts: Parameters<typeof described>, expected: string[]][] = [
  ["two hosts are too few to take an option for a name", each("kernel.options", "x=1", "x=2"), [
    "kernel.options: x=1, n2 x=2",
  ]],
  ["three are enough", each("kernel.options", "x=1", "x=2", "x=3"), []],
  ["what is left of such lists is compared", each("kernel.options", "a b x=1", "a b x=2", "a x=3"), [
    "kernel.options: a b, n3 a",
  ]],
  ["an option that two hosts share is no name", each("kernel.options", "x=1", "x=1", "x=2 x=3"), [
    "kernel.options: x=1, n3 x=2 x=3",
  ]],
  ["other values are never taken for names", each("kernel", "x=1", "x=2", "x=3"), ["kernel: x=1, n2 x=2, n3 x=3"]],
  ["a fact without a tolerance is compared exactly", each("vm.swappiness", "100", "101"), [
    "vm.swappiness: 100, n2 101",
  ]],
  ["words are compared exactly despite one", each("lustre.*", items("a=on"), items("a=on"), items("a=5")), [
    "lustre.a: on, n3 5",
  ]],
  ["only the last of several numbers may differ", each("fs.file-max", "2 100", "1 100", "1 105"), [
    "fs.file-max: 1 100, n1 2 100",
  ]],
  ["the usual amount is one that is in the band", each("fs.file-max", "10", "100", "101"), ["fs.file-max: 101, n1 10"]],
  ["in a tie the longer list is the usual one", each("gpu.models", items("a"), items("a", "a")), [
    "gpu.models: 2 x a, n1 1 x a",
  ]],
  ["in a tie the wider set is the usual one", each("pcie.lanes", items(8), items(16)), ["pcie.lanes: 16, n1 8"]],
  ["and of words, the longer set", each("drive.firmware", items("a"), items("b", "b")), ["drive.firmware: b, n1 a"]],
  ["the order of a set does not split its hosts", each("pcie.lanes", items(16, 16), items(4, 8), items(8, 4)), [
    "pcie.lanes: 1 x 4 lanes, 1 x 8 lanes, n1 16",
  ]],
  ["sets whose values run together are told apart", each("pcie.lanes", items(1, 11), items(111), items(111)), [
    "pcie.lanes: 111, n1 1 x 1 lanes, 1 x 11 lanes",
  ]],
  ["hosts that miss the same value are one difference", each("pcie.lanes", items(16), items(16), items(8), items(4)), [
    "pcie.lanes: 16, n3 8, n4 4",
  ]],
  [
    "so are devices in which the same hosts differ",
    each("module.*.version", items("a=1", "b=1"), items("a=2", "b=2")),
    [
      "module.a.version,module.b.version: 1, n2 2",
    ],
  ],
  [
    "but not those in which others do",
    each("module.*.version", items("a=1", "b=1"), items("a=2", "b=1"), items("a=1", "b=2")),
    ["module.a.version: 1, n2 2", "module.b.version: 1, n3 2"],
  ],
  [
    "a difference explains those that follow from it, at any remove",
    [{ "gpu.models": items("a", "a"), "gpu.count": 2 }, { "gpu.models": items("a"), "gpu.count": 1 }, {}],
    ["gpu.models: 2 x a, n2 1 x a"],
  ],
  ["a fault that every host has is still one", each("raid.faults", items("x"), items("x")), [
    "raid.faults: none, n1 x, n2 x",
  ]],
  [
    "a kernel option explains only the hosts that differ in it",
    [["a", 1], ["a", 1], ["a", 1], ["a numa=off", 2], ["b", 2]].map(([options, nodes]) => ({
      "kernel.options": options,
      "numa.count": nodes,
    })),
    ["kernel.options: a, n4 a numa=off, n5 b", "numa.count: 1, n5 2"],
  ],
];

for (const [what, hosts, expected] of CASES) test(what, () => assert.deepEqual(differences(hosts), expected));

test("ignoring one device leaves the others", () => {
  const hosts = each("module.*.version", items("a=1", "b=1"), items("a=2", "b=2"));
  assert.deepEqual(differences(hosts, ["module.a.version"]), ["module.b.version: 1, n2 2"]);
});
