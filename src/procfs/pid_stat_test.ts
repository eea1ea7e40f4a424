import { assertHas, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { parsePidStat } from "./pid_stat.ts";

test("a process's name may hold anything", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom("a", ")", "(", " ", "\n", "R") }), (name) => {
      assertHas(parsePidStat(`77 (${name}) S 1 77 77 0 -1 0 1 0 0 0 5 6 0 0 20 0 1 0 99 4096 3\n`), {
        name,
        state: "S",
        parentPid: 1,
        userTicks: 5,
      });
    }),
    { examples: [["io) R (w 2"]] },
  );
});

test("each figure comes from its own column", () => {
  const columns = Array.from({ length: 40 }, (_, index) => index + 4);
  assertHas(parsePidStat(`1 (x) S ${columns.join(" ")}`), {
    parentPid: 4,
    groupId: 5,
    foregroundGroupId: 8,
    childFaults: 11,
    userTicks: 14,
    systemTicks: 15,
    threads: 20,
    startTicks: 22,
    virtualBytes: 23,
    residentPages: 24,
  });
});
