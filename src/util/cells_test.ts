import { assert, test } from "../../tests/support/harness.ts";
import { cellsOf, separatorOf } from "./cells.ts";

test("empty cells keep their places, the first and the last too", () => {
  assert.deepEqual(cellsOf(",a,,b,", ","), ["", "a", "", "b", ""]);
});

test("a quoted cell may hold the separator", () => {
  assert.deepEqual(cellsOf('"1,024", "a,",b', ","), ["1,024", "a,", "b"]);
});

test("semicolons separate where decimal commas are fewer", () => {
  assert.equal(separatorOf("a;1,5;b"), ";");
});
