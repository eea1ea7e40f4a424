import { assert, test } from "../../tests/support/harness.ts";
import { KIB, MIB } from "../util/units.ts";
import { isIdle, type WriteMarks } from "./idle_files.ts";

type Marks = Omit<WriteMarks, "path">;

const STREAM = { isStandardStream: true, position: 8 * MIB }, LARGE = { size: MIB, modifiedMs: 1 };

const CASES: [what: string, now: Marks, before: Marks | undefined, isIdle: boolean, dirtied?: number][] = [
  ["the run's own output at first sight", { ...STREAM, isRunOutput: true }, undefined, true],
  ["output that the command has redirected", STREAM, undefined, false],
  ["standard output that grew a little", { ...STREAM, position: 8 * MIB + 255 * KIB }, STREAM, true],
  ["standard output that grew as data does", { ...STREAM, position: 8 * MIB + 256 * KIB }, STREAM, false],
  ["standard output that took a quarter of the writes", { ...STREAM, position: 9 * MIB }, STREAM, false, 4 * MIB],
  ["standard output that took less", { ...STREAM, position: 9 * MIB }, STREAM, true, 5 * MIB],
  ["a new file, though it is empty", { size: 0 }, undefined, false],
  ["a file that stays small", { size: MIB - 1, modifiedMs: 2 }, { size: 0, modifiedMs: 1 }, true],
  ["a large file that has not changed", LARGE, LARGE, true],
  ["a large file that was overwritten", { ...LARGE, modifiedMs: 2 }, LARGE, false],
  ["a large file that grew within one tick of the clock", { ...LARGE, size: 2 * MIB }, LARGE, false],
  ["a file on a server, of which nothing is known", {}, {}, false],
];

for (const [what, now, before, expected, dirtied = 0] of CASES) {
  test(`${what} is ${expected ? "idle" : "not idle"}`, () => {
    assert.equal(isIdle({ path: "f", ...now }, before && { path: "f", ...before }, dirtied), expected);
  });
}
