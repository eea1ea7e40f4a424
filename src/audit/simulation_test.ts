import { assert, test } from "../../tests/support/harness.ts";
import { simulateMany } from "../../tests/support/simulated_readers.ts";

test("simulated readers get no wrong pass and no wrong accusation, and plain ones mostly get a verdict", () => {
  const { wrong, unverifiedPercent } = simulateMany(1500);
  assert.deepEqual(wrong, []);
  assert.ok(unverifiedPercent["read in order"] < 15 && unverifiedPercent["read in order, stated"] < 5);
});
