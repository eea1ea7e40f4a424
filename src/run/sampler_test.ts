import { assert, test } from "../../tests/support/harness.ts";
import { stepMsFor } from "./sampler.ts";

test("the interval is kept up to 64 Lustre targets, and grows to at most 8 s beyond", () => {
  assert.deepEqual([0, 64, 65, 1000, 9000].map((targets) => stepMsFor(0.5, targets)), [500, 500, 2000, 8000, 8000]);
});

test("a long interval is never shortened", () => {
  assert.equal(stepMsFor(30, 1000), 30_000);
});
