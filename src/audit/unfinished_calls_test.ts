import { assert, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";
import { NO_IO } from "./io_counts.ts";
import { explainByEarlierFetches } from "./unfinished_calls.ts";

type Turn = [pending: number, read: number, calls: number, fetched: number];

/** Amounts are in MiB. */
const CASES: [what: string, turn: Turn, explained: number, isSure: boolean, pending: number][] = [
  ["fetches add up while no call returns", [50, 0, 0, 30], 0, true, 80],
  ["also beside a program's first small reads", [0, 2, 200, 17], 0, true, 15],
  ["but not where read-ahead could have made them", [0, 2, 2, 16], 0, true, 8],
  ["another thread's few small reads leave them", [50, 0.5, 99, 0.5], 0, true, 50],
  ["many small reads end them", [50, 1, 8, 1], 0, true, 1],
  ["a large call claims them as it returns", [100, 128, 1, 28], 100, true, 0],
  ["the next call may have begun by then", [100, 128, 1, 78], 50, true, 50],
  ["one of eight calls may be the large one", [128, 128, 8, 0], 128, true, 0],
  ["among more that is not sure", [128, 128, 9, 0], 128, false, 0],
  ["calls that returned less than was fetched claim only their own size", [100, 20, 20, 0], 8, true, 8],
];

for (const [what, [pending, read, readCalls, fetched], bytes, isSure, left] of CASES) {
  test(what, () => {
    const explained = explainByEarlierFetches(pending * MIB, {
      ...NO_IO,
      read: read * MIB,
      readCalls,
      fetched: fetched * MIB,
    });
    assert.deepEqual(explained, { bytes: bytes * MIB, isSure, pending: left * MIB });
  });
}
