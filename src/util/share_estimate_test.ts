import { assert, assertNear, test } from "../../tests/support/harness.ts";
import { ShareEstimate } from "./share_estimate.ts";

test("a sample of many files is within its margin, and never misses a huge one", () => {
  let seed = 1;
  const estimate = new ShareEstimate(() => (seed = seed * 48_271 % 2_147_483_647) / 2_147_483_647);
  let measured = 0;
  for (let file = 0; file < 500_000; file++) {
    const size = file === 400_000 ? 499_999_000 : 1000, chance = estimate.draw(size);
    if (chance) estimate.add(size, ++measured && file % 4 === 0 ? size : 0, chance);
  }
  assert.ok(measured < 40_000 && estimate.margin > 0 && estimate.margin < 0.02);
  assertNear(estimate.share, 0.625, estimate.margin);
});
