import { assert, test } from "../../tests/support/harness.ts";
import { inStrictForm } from "./lenient_rules.ts";

test("a threshold may carry its unit", () => {
  const rules = { "memory-spread": { threshold: "5 %" }, "clock-skew": { threshold: "1m30s" } };
  assert.deepEqual(inStrictForm({ rules }), {
    rules: { "memory-spread": { threshold: 5 }, "clock-skew": { threshold: 90 } },
  });
});

test("a threshold in another rule's unit is left for the checks to refuse", () => {
  const rules = { "clock-skew": { threshold: "5%" } };
  assert.deepEqual(inStrictForm({ rules }), { rules });
});

test("groups may be a list, and hosts a list of names", () => {
  assert.deepEqual(inStrictForm({ groups: [["a", "b"], { name: "gpu", hosts: "g[1-2]" }] }), {
    groups: { group1: "a,b", gpu: "g[1-2]" },
  });
});

test("a rule is turned off by false", () => {
  assert.deepEqual(inStrictForm({ rules: { firmware: false } }), { rules: { firmware: "off" } });
});

function rule(setting: unknown, id = "dataset-size") {
  return { rules: { [id]: setting } };
}

const REWRITTEN: [written: unknown, strict: unknown][] = [
  [{ $schema: "x", expect: null, groups: null }, { expect: null, groups: null }],
  [{ ignore: " a\u00a0b " }, { ignore: ["a b"] }],
  [rule("OFF"), rule("off")],
  [rule(true), rule({})],
  [rule({ enabled: "on" }), rule({ enabled: true })],
  [rule({ enabled: "yes" }), rule({ enabled: true })],
  [rule({ enabled: "no" }), rule({ enabled: false })],
  [rule({ threshold: "10.25x" }), rule({ threshold: 10.25 })],
  [rule({ threshold: "4 times" }), rule({ threshold: 4 })],
  [{ expect: { hosts: ["a ", "b"], logical_cores: "16", sockets: "2", gpus: "8" } }, {
    expect: [{ hosts: "a,b", logical_cores: 16, sockets: 2, gpus: 8 }],
  }],
  [{ expect: [{ kernel: 6.1, os: 9, cpu_model: 9654 }] }, { expect: [{ kernel: "6.1", os: "9", cpu_model: "9654" }] }],
  [{ groups: { a: ["x", "y"], b: { hosts: "z" } } }, { groups: { a: "x,y", b: "z" } }],
];
for (const [written, strict] of REWRITTEN) {
  test(`${JSON.stringify(written)} is understood`, () => assert.deepEqual(inStrictForm(written), strict));
}

const LEFT = [
  rule({ enabled: "none" }),
  rule({ enabled: "upon" }),
  rule({ enabled: ["on"] }),
  rule({ threshold: "x4" }),
  rule({ threshold: "4y" }),
  rule({ threshold: "about 4" }),
  rule({ threshold: "%4" }, "memory-spread"),
  rule({ threshold: "4" }, "cpu-model"),
  rule({ threshold: "4" }, "unknown"),
  { expect: [7, { hosts: ["a", 1], cores: "4k", sockets: "x2", gpus: [8], memory: "64", os: true }, { memory: 64 }] },
  { groups: "a" },
  { groups: { a: { members: "x" } } },
];
for (const written of LEFT) {
  test(`${JSON.stringify(written)} is left for the checks`, () => assert.deepEqual(inStrictForm(written), written));
}
