import { described, items } from "../../tests/support/facts.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { tabulateFacts } from "./tabulate.ts";

const GIB = 2 ** 30;

/** Each table as "name differs: text hosts, ...". Numbers may differ by 10%. */
function tables(...hosts: Parameters<typeof described>) {
  return tabulateFacts(described(...hosts), ({ tolerance }) => tolerance ? 10 : 0).map(({ name, differs, values }) =>
    `${name} ${differs ? "differs" : "alike"}: ${values.map(({ text, hosts }) => `${text} ${hosts}`).join("; ")}`
  );
}

function each(name: string, ...values: Parameters<typeof described>[number][string][]) {
  return values.map((value) => ({ [name]: value }));
}

const CASES: [what: string, hosts: Parameters<typeof described>, expected: string[]][] = [
  ["the most common value comes first", each("kernel", "a", "b", "b"), ["kernel differs: b n2,n3; a n1"]],
  ["a value that one host lacks is no difference", [{ kernel: "a" }, {}], ["kernel alike: a n1; not measured n2"]],
  ["close sizes are one range", each("memory.total", 66 * GIB, 8 * GIB, 64 * GIB, 65 * GIB), [
    "memory.total differs: 64.0 GiB to 66.0 GiB n1,n3,n4; 8.0 GiB n2",
  ]],
  ["options are shown whole", each("kernel.options", "a b", "a"), ["kernel.options differs: a n2; a b n1"]],
  ["a list is one value", each("gpu.models", items("a", "a"), items("a")), ["gpu.models differs: 1 x a n2; 2 x a n1"]],
  ["each device has a table, in natural order", [...each("lustre.*", items("x10=1", "x9=1"), items("x9=2")), {}], [
    "lustre.x9 differs: 1 n1; 2 n2",
    "lustre.x10 alike: 1 n1",
  ]],
  ["links that swapped names are alike", each("link.*.mtu", items("a=1", "b=9"), items("a=9", "b=1")), [
    "link.a.mtu alike: 1 n1; 9 n2",
    "link.b.mtu alike: 1 n2; 9 n1",
  ]],
  ["a link under a name of its own can differ", each("link.*.mtu", items("a=9"), items("b=1")), [
    "link.a.mtu alike: 9 n1",
    "link.b.mtu differs: 1 n2",
  ]],
  [
    "hosts that use another of their ports are alike",
    each("link.*.state", items("a=up", "b=down"), items("a=down", "b=up")),
    [
      "link.a.state alike: down n2; up n1",
      "link.b.state alike: down n1; up n2",
    ],
  ],
  ["a set that holds another's is alike", each("drive.firmware", items("a", "b"), items("a")), [
    "drive.firmware alike: 1 x a, 1 x b n1; a n2",
  ]],
  ["a set with another value differs", each("drive.firmware", items("a"), items("b")), [
    "drive.firmware differs: a n1; b n2",
  ]],
];

for (const [what, hosts, expected] of CASES) test(what, () => assert.deepEqual(tables(...hosts), expected));

test("a range has its middle value and its unit, and options have none", () => {
  const hosts = described(...[100, 102, 101].map((bytes) => ({ "memory.total": bytes, "kernel.options": "a" })));
  const [options, memory] = tabulateFacts(hosts, () => 10);
  assertHas(options, { unit: null });
  assert.deepEqual([memory.unit, memory.values[0].value], ["bytes", 101]);
});
