import { toCounter } from "../../src/model/counter.ts";
import { InputError, ParseError } from "../../src/model/errors.ts";
import { expandHostList, foldRanges, naturalCompare } from "../../src/model/host_ranges.ts";
import { encodeJson } from "../../src/model/json.ts";
import { decodeJson, JsonReader } from "../../src/model/json_reader.ts";
import { scrubCommand } from "../../src/model/secrets.ts";
import { printable } from "../../src/model/text.ts";
import { parseSize } from "../../src/model/units.ts";
import { inBatches } from "../../src/store/save_file.ts";
import { Spool } from "../../src/store/spool.ts";
import { assert, fc, test } from "../support/harness.ts";

test("ranges expand as Slurm's do", () => {
  assert.deepEqual(expandHostList("n[01-03,7], r[1-2]c[9-10]"), [
    "n01",
    "n02",
    "n03",
    "n7",
    "r1c9",
    "r1c10",
    "r2c9",
    "r2c10",
  ]);
  for (const bad of ["n[3-1]", "n[1", "n1]", "n[a]", "n[]", "n[1-999999999999]", "a[1-999]b[1-999]"]) {
    assert.throws(() => expandHostList(bad), InputError);
  }
});

test("folded names expand to the same names", () => {
  const name = fc.tuple(
    fc.constantFrom("n", "gpu-", "r2n", ""),
    fc.nat(120),
    fc.nat(3),
    fc.constantFrom("", "-ib0", ".lab"),
  )
    .map(([prefix, number, width, suffix]) => prefix + String(number).padStart(width, "0") + suffix);
  fc.assert(fc.property(fc.uniqueArray(name, { maxLength: 60, size: "max" }), (names) => {
    assert.deepEqual(expandHostList(foldRanges(names).join(",")).sort(), names.toSorted());
  }));
  assert.deepEqual(foldRanges(expandHostList("node[001-127]")), ["node[001-127]"]);
  assert.deepEqual(["n10", "n2", "m3"].sort(naturalCompare), ["m3", "n2", "n10"]);
});

test("JSON comes back whole, with exact counters, however it is cut into chunks", () => {
  const counter = fc.bigInt(0n, 2n ** 64n).map(toCounter);
  const value = fc.record({
    text: fc.string({ unit: "grapheme" }),
    counts: fc.array(counter),
    share: fc.double({ min: 0, max: 1e6, noNaN: true }).map(Math.abs),
  }, { noNullPrototype: true });
  fc.assert(fc.property(fc.array(value), fc.integer({ min: 1, max: 40 }), fc.nat(2), (values, size, indent) => {
    const text = encodeJson(values, indent), bytes = new TextEncoder().encode(text);
    const reader = new JsonReader(function* () {
      for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
    });
    assert.deepEqual(Array.from(reader.elements(), () => reader.value()), values);
    assert.deepEqual(decodeJson(text), values);
  }));
});

test("damaged JSON is refused exactly when the engine refuses it, with a place", () => {
  fc.assert(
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

test("sizes take units", () => {
  const sizes = { "64GiB": 64 * 2 ** 30, "1.5 TB": 1.5e12, "4096": 4096, "2g": 2 ** 31 };
  for (const [text, bytes] of Object.entries(sizes)) assert.equal(parseSize(text, "size"), bytes);
  for (const bad of ["", "-1", "1,5GB", "GB", "1XB"]) assert.throws(() => parseSize(bad, "size"), InputError);
});

test("printable text has no control characters", () => {
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => !/\p{Cc}|[\u202a-\u202e]/u.test(printable(text))), {
    examples: [["\x1b[2J\x9b\u202e"]],
  });
});

test("a saved command keeps no secret", () => {
  const words = [
    "bench",
    "--token",
    "S3CR3T",
    "--password=a S3CR3T",
    "AWS_SECRET_ACCESS_KEY=S3CR3T",
    "s3://me:S3CR3T@host/x",
    "sh -c 'x --api-key S3CR3T'",
    "--size",
    "5",
  ];
  assert.doesNotMatch(scrubCommand(words).join(" "), /S3CR3T/);
  assert.deepEqual(scrubCommand(words).slice(-2), ["--size", "5"]);
});

test("text larger than memory's share passes through the spool and the batches unchanged", () => {
  using spool = new Spool();
  const texts = Array.from({ length: 50 }, (_, index) => `${index}é😀x`.repeat(150_000)),
    tickets = texts.map((text) => spool.add(text));
  assert.equal(typeof tickets.at(-1), "object");
  assert.ok(tickets.toReversed().every((ticket, index) => spool.get(ticket) === texts[49 - index]));
  const decoder = new TextDecoder("utf-8", { fatal: true });
  assert.ok(
    Array.from(inBatches(texts.slice(0, 4)), (bytes) => decoder.decode(bytes)).join("") === texts.slice(0, 4).join(""),
  );
});
