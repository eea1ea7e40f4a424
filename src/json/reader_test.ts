import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { toCounter } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { encodeJson } from "./encode.ts";
import { decodeJson, JsonReader } from "./reader.ts";

test("JSON comes back whole, with exact counters, however it is cut into chunks", async () => {
  const counter = fc.bigInt(0n, 2n ** 64n).map(toCounter);
  const value = fc.record({
    text: fc.string({ unit: "grapheme" }),
    counts: fc.array(counter),
    share: fc.double({ min: 0, max: 1e6, noNaN: true }).map(Math.abs),
  }, { noNullPrototype: true });
  await fc.assert(fc.property(fc.array(value), fc.integer({ min: 1, max: 40 }), fc.nat(2), (values, size, indent) => {
    const text = encodeJson(values, indent), bytes = new TextEncoder().encode(text);
    const reader = new JsonReader(function* () {
      for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
    });
    assert.deepEqual(Array.from(reader.elements(), () => reader.value()), values);
    assert.deepEqual(decodeJson(text), values);
  }));
});

test("damaged JSON is refused exactly when the engine refuses it, with a place", async () => {
  await fc.assert(
    fc.property(
      fc.json({ maxDepth: 3 }),
      fc.nat(),
      fc.constantFrom("", ",", '"', "}", "]", "x", "\\"),
      (json, at, junk) => {
        const text = json.slice(0, at % json.length) + junk + json.slice(at % json.length + 1),
          bytes = new TextEncoder().encode(text);
        function read() {
          const reader = new JsonReader(() => [bytes].values());
          reader.skip(2);
          reader.finish();
        }
        try {
          JSON.parse(text);
        } catch {
          return assert.throws(
            read,
            (error) => error instanceof ParseError && /^line \d+, column \d+/.test(error.message),
          );
        }
        read();
      },
    ),
  );
});

test("Python's NaN and Infinity are null, but not inside text", () => {
  assert.deepEqual(decodeJson('{"a": NaN, "b": -Infinity, "c": "NaN 12345678901234567890"}'), {
    a: null,
    b: null,
    c: "NaN 12345678901234567890",
  });
});

test("the largest counter, as jq 1.6 rounds it, is still a counter", () => {
  assert.deepEqual(decodeJson("[18446744073709552000]"), [2n ** 64n]);
});
