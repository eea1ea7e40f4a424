import { assert, test } from "../../tests/support/harness.ts";
import { hostCase } from "../../tests/support/host_cases.ts";
import type { Sample } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";
import { allowanceAfter, cachedFrom, leastUnfetched, untimelyBytes } from "./timeline.ts";

/** Fetches may be 10 ahead. */
function stretches(each: number[][]) {
  return each.map(([asked, fetched]) => ({ asked, fetched, allowance: 10 }));
}

const CASES: [what: string, askedAndFetched: number[][], untimely: number][] = [
  ["read-ahead that is used next is in time", [[5, 15], [10, 0]], 0],
  ["what goes further ahead is not, and nor may the last of it be", [[5, 16], [11, 0]], 2],
  ["a second pass shows in the totals already", [[50, 50], [50, 0]], 0],
  ["a later fetch pays for no earlier read", [[50, 0], [0, 50]], 50],
  ["waste does not pay for a later epoch", [[30, 100], [30, 0]], 30],
  ["nor for one that is no larger than the read-ahead", [[10, 100], [10, 0]], 10],
  ["waste beside steady reads leaves no doubt", [[30, 100], [30, 25], [30, 100]], 0],
];
for (const [what, each, untimely] of CASES) test(what, () => assert.equal(untimelyBytes(stretches(each)), untimely));

test("the least from the cache lets any earlier fetch pay, and no later one", () => {
  assert.deepEqual(leastUnfetched(stretches([[5, 0], [0, 100], [70, 0], [70, 0]])), [5, 0, 0, 40]);
});

test("fetches may be ahead in each open file and by the memory, in this sample or the next", () => {
  const samples = [{}, { open_files: 3, under_way_bytes: 100 }, {}] as Sample[];
  assert.deepEqual([0, 1, 2].map((at) => allowanceAfter(samples, at, 10)), [130, 130, 10]);
});

const ONSETS: [what: string, asked: number[], short: number[], seconds: number | undefined][] = [
  ["over half of a later sample", [1, 1.9], [0, 1], 1],
  ["half of it", [1, 2], [0, 1], undefined],
  ["less than a trace of it", [1, 0.9], [0, 0.9], undefined],
  ["the first sample with any reads", [0.9, 100], [0, 100], undefined],
];
for (const [what, asked, short, seconds] of ONSETS) {
  test(`with ${what} short, the cache took over ${seconds ? "then" : "at no later time"}`, () => {
    const { samples } = hostCase({ samples: asked.map((asked_read_bytes) => ({ asked_read_bytes })) });
    assert.equal(cachedFrom(samples, short.map((amount) => amount * MIB)), seconds);
  });
}
