import { assert, test } from "../../tests/support/harness.ts";
import { ReadAheadCredit } from "./read_ahead.ts";

function shortfall(...steps: [asked: number, fetched: number][]) {
  const credit = new ReadAheadCredit();
  return steps.reduce((sum, [asked, fetched]) => sum + credit.settle(asked, fetched, 10), 0);
}

test("read-ahead pays for the reads that follow it", () => assert.equal(shortfall([20, 30], [20, 20], [10, 0]), 0));
test("it pays only once", () => assert.equal(shortfall([20, 30], [10, 0], [30, 0]), 30));
test("what was fetched in vain pays for nothing", () =>
  assert.equal(shortfall([30, 100], [5, 0], [25, 0], [30, 0]), 60));
test("a long run may fetch further ahead", () => assert.equal(shortfall([1000, 1050], [50, 0]), 0));

test("waste is held against reads only where nothing at all was fetched", () =>
  assert.equal(shortfall([30, 100], [30, 1]), 19));
test("and only once", () => assert.equal(shortfall([30, 100], [20, 0], [10, 20], [20, 0]), 30));
test("credit that just suffices is not taken back", () => assert.equal(shortfall([30, 100], [10, 0]), 0));

test("reads that waste paid for are in doubt, and those that read-ahead paid for are not", () => {
  const inDoubt = [41, 40].map((fetched) => {
    const credit = new ReadAheadCredit();
    credit.settle(30, fetched, 10);
    credit.settle(8, 0, 10);
    return credit.spentInDoubt;
  });
  assert.deepEqual(inDoubt, [8, 0]);
});
