import { assert, test } from "../../tests/support/harness.ts";
import { SILENT } from "../util/listener.ts";
import { Progress } from "./progress.ts";

test("progress moves the default deadline, and not one that was given", () => {
  using given = new Progress({ deadline: 5, listener: SILENT }, 2),
    usual = new Progress({ deadline: 5, idleMs: 60_000, listener: SILENT }, 2);
  for (const progress of [given, usual]) progress.noteBytes(1);
  assert.deepEqual([given.deadline, usual.remainingMs > 50_000], [5, true]);
});
