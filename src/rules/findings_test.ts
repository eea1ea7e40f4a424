import { briefly } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import type { Validation } from "../model/records.generated.ts";
import { Findings, TURNED_OFF, worstOf } from "./findings.ts";

const DRAFT = { message: "m", remedy: "r" };

test("the worst finding comes first, by its validation and then its severity", () => {
  const findings = new Findings();
  for (const severity of ["info", "warning", "error"] as const) findings.report("hardware", { ...DRAFT, severity });
  findings.report("hardware", { ...DRAFT, validation: "invalid", severity: "info" });
  assert.deepEqual(findings.conclude().findings.map(({ severity }) => severity), ["info", "error", "warning", "info"]);
});

test("a rules file's severity wins over a finding's own", () => {
  const findings = new Findings({ rules: { hardware: { severity: "error" } } });
  findings.report("hardware", { ...DRAFT, severity: "info" });
  assert.equal(findings.conclude().findings[0].severity, "error");
});

test("a rule that is off is listed once, and is never unverified", () => {
  const findings = new Findings({ rules: { baseline: "off" } }, ["baseline"]);
  findings.cannotCheck("baseline", "no data");
  findings.unskip("baseline");
  assert.deepEqual(findings.conclude(), {
    verdict: "closed",
    findings: [],
    not_checked: [{ rule: "baseline", reason: TURNED_OFF }],
  });
});

test("a rule that found its data elsewhere is no longer listed, and the others still are", () => {
  const findings = new Findings();
  findings.skip("baseline", "a");
  findings.skip("hardware", "b");
  findings.unskip("baseline");
  assert.deepEqual(findings.conclude().not_checked, [{ rule: "hardware", reason: "b" }]);
});

test("a finding's hosts are in natural order, once each", () => {
  const findings = new Findings();
  findings.report("hardware", { ...DRAFT, hosts: ["n10", "n9", "n10"] });
  assert.deepEqual(briefly(findings.conclude()), ["hardware open n9,n10"]);
});

test("the verdict is the worst of the findings", () => {
  const verdicts = [[], ["closed"], ["closed", "open"], ["invalid", "open"]].map((each) =>
    worstOf(each as Validation[])
  );
  assert.deepEqual(verdicts, ["closed", "closed", "open", "invalid"]);
});

test("a rule that is off reports nothing, and one that is on decides the verdict", () => {
  const findings = new Findings({ rules: { baseline: "off" } });
  findings.report("baseline", DRAFT);
  findings.report("hardware", DRAFT);
  assert.equal(findings.conclude().verdict, "open");
});
