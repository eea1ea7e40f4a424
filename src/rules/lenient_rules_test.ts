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
