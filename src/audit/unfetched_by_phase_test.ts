import { assert, test } from "../../tests/support/harness.ts";
import { unfetchedByPhase } from "./unfetched_by_phase.ts";

const FAST = { bytes: 100, start: 0, end: 1 }, SLOW = { bytes: 100, start: 1, end: 3 };
const PHASES = { fast: [FAST], both: [SLOW, FAST], slow: [SLOW], none: [] };

type Made = [touches: keyof typeof PHASES, asked: number, unfetched?: number];

const CASES: [what: string, samples: Made[], fast: number, slow: number][] = [
  ["a phase that has read all its bytes gets none of the next one's", [["fast", 100], ["both", 100, 100]], 0, 100],
  ["also on a host that reads a part of each", [["fast", 25], ["both", 25, 25]], 0, 25],
  ["reads outside the phases change nothing", [["none", 500, 500], ["fast", 100], ["both", 100, 100]], 0, 100],
  ["its last reads may be the cached ones", [["fast", 70, 70], ["both", 130, 30]], 100, 0],
  ["the earlier phase finishes first", [["fast", 70], ["both", 60, 60], ["slow", 70]], 30, 30],
  ["within one sample the fastest is taken", [["both", 200, 100]], 100, 0],
  ["what a sample finds of earlier reads is not lost", [["fast", 100], ["slow", 90], ["slow", 10, 60]], 0, 60],
  ["an order that nearly fits is believed", [["fast", 110], ["both", 90, 90]], 0, 90],
  ["one that does not is not", [["fast", 111, 11], ["both", 89, 89]], 11, 89],
  ["a phase that was seen in the cache takes the sample that it shares", [["both", 150, 50], ["slow", 50, 50]], 0, 100],
];

for (const [what, made, ...expected] of CASES) {
  test(`cached reads by phase: ${what}`, () => {
    const unfetched = unfetchedByPhase(made.map(([touches, asked_read_bytes, unfetched_read_bytes]) => ({
      sample: { asked_read_bytes, unfetched_read_bytes },
      phases: PHASES[touches],
    })));
    assert.deepEqual([unfetched.get(FAST), unfetched.get(SLOW)], expected);
  });
}

test("phases that nothing tells apart get only what the other cannot hold", () => {
  const phases = [FAST, { bytes: 100, start: 1, end: 2.9 }];
  for (const [unfetched_read_bytes, each] of [[100, 0], [130, 30]]) {
    const samples = [
      { sample: { asked_read_bytes: 0 }, phases: [{ bytes: 500, start: -1, end: 0 }] },
      { sample: { asked_read_bytes: 200, unfetched_read_bytes }, phases },
    ];
    const unfetched = unfetchedByPhase(samples);
    assert.deepEqual(phases.map((phase) => unfetched.get(phase)), [each, each]);
  }
});
