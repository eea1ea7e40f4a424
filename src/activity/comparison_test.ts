import { assert, test } from "../../tests/support/harness.ts";
import { snapshots } from "../../tests/support/pairs.ts";
import { diff } from "../library/results.ts";

test("snapshots in the wrong order are refused", async () => {
  const [before, after] = snapshots({}, {});
  await assert.rejects(diff(after, before), /wrong order.*Swap/);
});
