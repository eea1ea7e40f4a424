import { assert, test } from "../../tests/support/harness.ts";
import { causeOf, type Member } from "./member.ts";

test("when a fallback fails too, the first cause is kept", () => {
  const faults = ["srun: Invalid generic resource", "srun: Invalid generic resource", "me@n1: Permission denied"];
  assert.equal(
    causeOf({ faults, line: { isEnded: true } } as Member),
    "srun: Invalid generic resource; then ssh: Permission denied",
  );
});
