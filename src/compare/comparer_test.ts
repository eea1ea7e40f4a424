import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { spreadOf } from "./comparer.ts";

function spreadAmong(...rates: (number | null)[]) {
  return spreadOf(rates.map((rate, at) => ({ name: `run${at + 1}`, rate })), ({ rate }) => rate);
}

test("the spread is the range over the median, and the run that lies far off is the odd one", () => {
  assert.deepEqual(spreadAmong(112, 113, 70), { median_bytes_per_second: 112, spread_percent: 38.39, odd_run: "run3" });
});

test("no run is odd among runs that are close, that scatter evenly, or that are only two", () => {
  const all = [spreadAmong(100, 100, 95), spreadAmong(80, 100, 120), spreadAmong(100, 50)];
  assert.deepEqual(all.map(({ odd_run }) => odd_run), [null, null, null]);
});

test("one rate has no spread, and none has no median", () => {
  assertHas(spreadAmong(100, null), { median_bytes_per_second: 100, spread_percent: null });
  assertHas(spreadAmong(null), { median_bytes_per_second: null });
});
