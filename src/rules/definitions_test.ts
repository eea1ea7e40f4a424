import { assert, test } from "../../tests/support/harness.ts";
import { assertRecorded, spelledOut } from "../../tests/support/recorded.ts";
import { CONSISTENCY_RULES, describeThreshold, RULE_IDS, type RuleDefinition, RULES, rulesFor } from "./definitions.ts";

test("each rule weighs what it is documented to", () => {
  const lines = RULE_IDS.map((id) => {
    const { firesWhen: _, threshold, ...terms } = RULES[id] as RuleDefinition;
    return spelledOut({ id, ...terms, threshold: describeThreshold(threshold), unit: threshold?.unit });
  });
  assertRecorded("rule", "definitions", lines);
});

test("a rule applies only where what it needs is there", () => {
  const applying = [[false, false], [true, false], [false, true]].map(([pair, mlperf]) =>
    rulesFor(pair, mlperf).filter((id) => ["hardware", "io-audit", "dlio-hosts"].includes(id))
  );
  assert.deepEqual(applying, [["hardware"], ["hardware", "io-audit"], ["hardware", "dlio-hosts"]]);
});

test("a device's fault is no inconsistency between hosts", () => {
  assert.deepEqual(["hardware", "device-health"].map((rule) => CONSISTENCY_RULES.includes(rule)), [true, false]);
});
