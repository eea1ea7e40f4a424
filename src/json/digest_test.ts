import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { Digest } from "./digest.ts";

function digestOf(...values: unknown[]) {
  return String(values.reduce((digest: Digest, value) => digest.add(value), new Digest()));
}

test("writing a value and reading it again keeps its digest", async () => {
  await fc.assert(
    fc.property(fc.jsonValue(), (value) => digestOf(value) === digestOf(JSON.parse(JSON.stringify(value, null, 2)))),
  );
});

test("the order of keys and of values does not count, nor does a null member", () => {
  assert.equal(digestOf({ a: 1, b: 2 }, "x"), digestOf("x", { b: 2, a: 1, c: null }));
});

test("any edit counts", () => {
  const edits = [
    { a: 1, b: [2, 3] },
    { a: 2, b: [2, 3] },
    { a: 1, b: [3, 2] },
    { a: "1", b: [2, 3] },
    { c: 1, b: [2, 3] },
    { a: 1 },
    { a: [2, 3], b: 1 },
  ];
  assert.equal(new Set(edits.map((each) => digestOf(each))).size, edits.length);
});

test("the digest is the one that release 1.2.0 stored", () => {
  assert.equal(digestOf({ text: "é", list: [1.5, true, 2n ** 60n] }), "1:a3747c55");
});
