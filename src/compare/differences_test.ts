import { assert, test } from "../../tests/support/harness.ts";
import { differencesBetween } from "./differences.ts";
import type { ComparedRun } from "./types.ts";

function between(earlier: Partial<ComparedRun>, later: Partial<ComparedRun>) {
  const [a, b] = [{ name: "run1", ...earlier }, { name: "run2", ...later }].map((run) => ({
    run: { command: [], held_back_by: [], neighbours: [], ...run } as ComparedRun,
    hosts: new Map(),
  }));
  return differencesBetween(a, b).map(({ message }) => message);
}

const COMMANDS: [earlier: string, later: string, told: string[]][] = [
  ["fio --bs=4k a", "fio --bs=1m a", ["the command had --bs=1m in place of --bs=4k"]],
  ["ior -t 4k -w", "ior -t 1m -w", ["the command had -t 1m in place of -t 4k"]],
  ["fio a", "fio --direct=1 a", ["the command gained --direct=1"]],
  ["fio a a", "fio a", ["the command lost a"]],
  ["fio --output=run1/fio.json", "fio --output=run2/fio.json", []],
  ["fio --output a.json", "fio --output b.json", []],
  ["train --output /nfs", "train --output /ssd", ["the command had /ssd in place of /nfs"]],
];

for (const [earlier, later, told] of COMMANDS) {
  test(`from ${earlier} to ${later}`, () =>
    assert.deepEqual(between({ command: earlier.split(" ") }, { command: later.split(" ") }), told));
}

test("the audit, bottlenecks and neighbours differ, and nothing is said to have caused anything", () => {
  assert.deepEqual(
    between({ read_audit: "storage" }, { read_audit: "unverified", held_back_by: ["link"], neighbours: ["n1"] }),
    [
      "the audit of the reads went from storage to unverified",
      "only run2 showed: link",
      "only in run2 did other processes use n1",
    ],
  );
});
