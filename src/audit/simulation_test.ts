import { assert, test } from "../../tests/support/harness.ts";
import { simulate, simulateMany } from "../../tests/support/simulated_readers.ts";

test("simulated readers get no wrong pass and no wrong accusation, and plain ones mostly get a verdict", () => {
  const { wrong, unverifiedPercent } = simulateMany(1500);
  assert.deepEqual(wrong, []);
  assert.ok(unverifiedPercent["read in order"] < 15 && unverifiedPercent["read in order, stated"] < 5);
});

// Rare readers, which the first 1,500 seeds do not make.
for (const seed of [30_633, 33_048, 67_397]) {
  test(`the simulated reader of seed ${seed} is not judged wrongly`, () => {
    const { verdict, truth, reason } = simulate(seed);
    assert.ok(verdict === truth || verdict === "unverified", reason);
  });
}
