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

function recordsIn(text: string, size = 1 << 20, check = (value: unknown) => value) {
  const bytes = new TextEncoder().encode(text);
  const reader = new JsonReader(function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
  });
  function quickCheck(value: unknown) {
    assert.ok((value as { counts?: number[] }).counts?.every(Number.isSafeInteger) ?? true);
    return check(value);
  }
  const records = Array.from(reader.elements(), () => reader.record(check, quickCheck));
  reader.finish();
  return records;
}

test("records come back whole and exact, whatever their lengths, lines and chunks", async () => {
  const record = fc.record({
    text: fc.string({ unit: "grapheme", maxLength: 30 }),
    counts: fc.array(fc.oneof(fc.nat(), fc.bigInt(2n ** 53n - 9n, 2n ** 64n).map(toCounter)), { maxLength: 2 }),
  }, { noNullPrototype: true });
  const separator = fc.constantFrom(",\n  ", ",", ",\r\n", "\n,");
  await fc.assert(
    fc.property(fc.array(record), separator, fc.integer({ min: 1, max: 400 }), (records, between, size) => {
      assert.deepEqual(recordsIn(`[\n${records.map((each) => encodeJson(each)).join(between)}\n]`, size), records);
    }),
  );
});

test("a long integer is found wherever it stands", () => {
  for (let padding = 0; padding < 40; padding++) {
    assert.deepEqual(decodeJson(`[${" ".repeat(padding)}1, 9007199254740993]`), [1, 9007199254740993n]);
  }
});

test("a fault in a later record is named with its line", () => {
  assert.throws(() => recordsIn('[\n{"a":1},\n{"a":2},\n{"a":x},\n{"a":4}\n]'), /line 4, column 6/);
});

test("a later record that its check refuses is held to the limit of depth", () => {
  function check(value: unknown) {
    assert.equal(typeof (value as { a: unknown }).a, "number");
    return value;
  }
  const deep = `{"a":${"[".repeat(99)}${"]".repeat(99)}}`;
  assert.throws(() => recordsIn(`[\n{"a":1},\n${deep},\n{"a":3}\n]`, undefined, check), /nested deeper/);
});
