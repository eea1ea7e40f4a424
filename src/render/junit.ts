import type { Verified } from "../examine/examine_tree.ts";
import type { Validation } from "../model/records.generated.ts";
import { rulesFor } from "../rules/definitions.ts";
import { unique } from "../util/collections.ts";
import { labelOf, particularsOf } from "./findings.ts";
import { Markup, markup } from "./markup.ts";

const NEWLINE = new Markup("\n");

/** A test suite for each result, and a test case for each rule. A case fails where the exit code would. */
export function encodeJunit(suites: Verified[], fails: (validation: Validation) => boolean): string {
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="collector verify">
${suites.map((suite) => suiteOf(suite, fails))}</testsuites>
`.text;
}

function suiteOf(
  { path: name, verification, hasActivity, error }: Verified,
  fails: (validation: Validation) => boolean,
): Markup {
  const { findings = [], not_checked = [] } = verification ?? {};
  const applied = rulesFor(Boolean(hasActivity), verification?.mlperf_verdict !== undefined);
  const rules = !verification ? [] : unique([...applied, ...[...findings, ...not_checked].map(({ rule }) => rule)]);
  let failures = 0, skips = 0;
  const cases = rules.map((rule) => {
    const found = findings.filter((finding) => finding.rule === rule),
      failed = found.find(({ validation }) => fails(validation));
    const reasons = not_checked.filter((skipped) => skipped.rule === rule).map(({ reason }) => reason).join("; ");
    const text = found.flatMap((finding) => [
      `[${labelOf(finding.validation)}] ${finding.message}`,
      ...particularsOf(finding).flatMap(([label, value]) => value ? `${label}: ${value}` : []),
    ]).map((line) => [line, NEWLINE]);
    const body = failed
      ? ++failures && markup`<failure type="${failed.validation}" message="${failed.message}">${text}</failure>`
      : found.length > 0
      ? markup`<system-out>${text}</system-out>`
      : reasons && ++skips && markup`<skipped message="${reasons}"/>`;
    return markup`    <testcase classname="${name}" name="${rule}">${body}</testcase>\n`;
  });
  if (error) cases.push(markup`    <testcase classname="${name}" name="read"><error message="${error}"/></testcase>\n`);
  return markup`  <testsuite name="${name}" tests="${cases.length}" failures="${failures}" errors="${
    error ? 1 : 0
  }" skipped="${skips}">
${cases}  </testsuite>
`;
}
