import { isObject } from "../json/encode.ts";
import { JsonReader } from "../json/reader.ts";
import { checkSample } from "../model/checks.generated.ts";
import type { Sample } from "../model/records.generated.ts";
import { validate } from "../model/validate.ts";
import { attempt, InputError, ParseError, reasonOf } from "../util/errors.ts";
import { LineSplitter } from "../util/lines.ts";
import type { Listener } from "../util/listener.ts";
import { counted } from "../util/text.ts";
import { MIB } from "../util/units.ts";
import { faultIn, utf8Chunks } from "./json_file.ts";

/** The samples of a run. A last line that a crash cut short is expected; other damage is reported and passed over. */
export function* readSamples(path: string, listener?: Listener): Generator<Sample> {
  let number = 0, damaged = 0, firstFault = "";
  try {
    for (const entry of isList(path) ? elementsOf(path) : entriesOfLines(path)) {
      if (++number % 10_000 === 0) listener?.progress("samples read", number, null);
      if (entry === BLANK) continue;
      let parsed: Sample;
      try {
        if (entry === undefined) throw new ParseError("not valid JSON");
        parsed = attempt(() => validate(checkSample, entry)) ?? validate(checkSample, withNumbers(entry));
      } catch (error) {
        damaged++;
        firstFault ||= `line ${number}: ${reasonOf(error)}`;
        continue;
      }
      yield parsed;
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw faultIn(path, error);
    listener?.warn(`${path}: only the first ${counted(number, "sample")} could be read: ${error.message}`);
  }
  if (damaged > 0) listener?.warn(`${path}: passed over ${counted(damaged, "damaged line")}; ${firstFault}`);
}

const LONGEST_LINE_BYTES = 16 * MIB;
const BLANK = Symbol("blank");

function isList(path: string): boolean {
  const [start] = utf8Chunks(path, Infinity).take(1);
  return /^\s*\[/.test(new TextDecoder().decode(start?.subarray(0, 1024)));
}

function* elementsOf(path: string): Generator<unknown> {
  const reader = new JsonReader(() => utf8Chunks(path, Infinity));
  try {
    for (const _ of reader.elements()) yield reader.value();
    reader.finish();
  } finally {
    reader.close();
  }
}

/** What each line holds; undefined for one that is not JSON. */
function* entriesOfLines(path: string): Generator<unknown> {
  function parse(line: string): unknown {
    return line.trim() ? attempt(() => JSON.parse(line)) : BLANK;
  }
  const splitter = new LineSplitter();
  let hasLines = false;
  let sinceLineEnd = 0;
  for (const chunk of utf8Chunks(path, Infinity)) {
    const usesReturns = !chunk.includes(0x0a);
    sinceLineEnd = usesReturns && !chunk.includes(0x0d) ? sinceLineEnd + chunk.length : 0;
    if (sinceLineEnd > LONGEST_LINE_BYTES) {
      throw new InputError(
        `${path}: a line is longer than the limit of 16 MiB, so this is no file of samples. Remove it.`,
      );
    }
    for (const line of splitter.push(usesReturns ? chunk.map((byte) => byte === 0x0d ? 0x0a : byte) : chunk)) {
      hasLines = true;
      yield parse(line);
    }
  }
  for (const last of splitter.flush()) {
    const entry = parse(last), isCutShort = entry === undefined && (hasLines || /^\{[^}]*$/.test(last));
    if (!isCutShort) yield entry;
  }
}

/** A spreadsheet or a shell script leaves numbers as text. */
function withNumbers(entry: unknown): unknown {
  if (!isObject(entry)) return entry;
  return Object.fromEntries(
    Object.entries(entry).map(([key, value]) => {
      const isNumber = key !== "host" && typeof value === "string" && /^\d+(?:\.\d+)?(?:e\+?\d+)?$/i.test(value);
      return [key, isNumber ? Number(value) : value];
    }),
  );
}
