import { items } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { isSameValue } from "./fact.ts";

test("lists are the same only in every item's kind, name and value", () => {
  const others = [["k: n=1"], ["j: n=1"], ["k: m=1"], ["k: n=2"], ["k: n=1", "k: n=1"]];
  assert.deepEqual(others.map((each) => isSameValue(items("k: n=1"), items(...each))), [
    true,
    false,
    false,
    false,
    false,
  ]);
});
