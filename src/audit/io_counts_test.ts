import { assert, test } from "../../tests/support/harness.ts";
import { addIo, bytesMoved, ioBeyond, NO_IO } from "./io_counts.ts";

const COUNTS = { read: 1, readCalls: 32, fetched: 2, written: 4, dirtied: 8, cancelled: 16 };

test("every counter is part of what moved", () => assert.equal(bytesMoved(COUNTS), 31));

test("what one has beyond another is never negative", () => {
  const { read, fetched, cancelled } = ioBeyond(COUNTS, { ...COUNTS, read: 5, cancelled: 6 });
  assert.deepEqual([read, fetched, cancelled], [0, 0, 10]);
});

test("counts add up, and nothing adds nothing", () => {
  assert.deepEqual([bytesMoved(addIo(COUNTS, COUNTS)), addIo(NO_IO, COUNTS)], [62, COUNTS]);
});
