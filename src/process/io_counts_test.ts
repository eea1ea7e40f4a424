import { assert, test } from "../../tests/support/harness.ts";
import { addIo, bytesMoved, ioBeyond, NO_IO } from "./io_counts.ts";

const COUNTS = {
  read_call_bytes: 1,
  read_calls: 32,
  read_bytes: 2,
  write_call_bytes: 4,
  write_bytes: 8,
  cancelled_write_bytes: 16,
};

test("every counter is part of what moved", () => assert.equal(bytesMoved(COUNTS), 31));

test("what one has beyond another is never negative", () => {
  const more = ioBeyond(COUNTS, { ...COUNTS, read_call_bytes: 5, cancelled_write_bytes: 6 });
  assert.deepEqual(more, { ...NO_IO, cancelled_write_bytes: 10 });
});

test("counts add up, and nothing adds nothing", () => {
  assert.deepEqual([bytesMoved(addIo(COUNTS, COUNTS)), addIo(NO_IO, COUNTS)], [62, COUNTS]);
});
