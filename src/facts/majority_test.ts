import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { dissent, dissentBeyond } from "./majority.ts";

function entries<V>(...values: V[]) {
  return values.map((value, index) => ({ hostname: `n${index + 1}`, value }));
}

test("the most common value is the usual one", () => {
  assertHas(dissent(entries("a", "b", "b")), { usual: "b", others: [{ hostname: "n1", value: "a" }] });
});

test("in a tie the first value is the usual one", () => {
  assert.equal(dissent(entries("a", "b", "b", "a"))?.usual, "a");
});

test("in a tie of amounts the larger is the usual one", () => {
  assert.deepEqual([dissentBeyond(entries(8, 64), 10)?.usual, dissentBeyond(entries(64, 8), 10)?.usual], [64, 64]);
});

test("amounts within the band agree", () => {
  assert.deepEqual([dissentBeyond(entries(100, 110), 10), dissentBeyond(entries(100, 111), 10)?.usual], [
    undefined,
    111,
  ]);
});
