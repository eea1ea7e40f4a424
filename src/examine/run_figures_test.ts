import { assert, test } from "../../tests/support/harness.ts";
import type { Examination } from "./examination.ts";
import { rateOf } from "./run_figures.ts";

const STATED: [verdict: string, cause: string | null, rate: number | null][] = [
  ["storage", null, 100],
  ["cache", "page-cache", 100],
  ["cache", "less-io", null],
  ["cache", null, null],
  ["unverified", null, null],
];

for (const [verdict, cause, rate] of STATED) {
  test(`stated bytes ${rate ? "give a" : "give no"} rate under the verdict ${verdict}, with the cause ${cause}`, () => {
    const examination = {
      run: { duration_seconds: 10, workloads: [{ host: "n1" }] },
      audit: { read: { verdict, cause, expected_bytes: 1000, asked_bytes: null, basis: "device" } },
      verification: { findings: [] },
    } as unknown as Examination;
    assert.equal(rateOf(examination, "read"), rate);
  });
}
