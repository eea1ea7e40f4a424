import { MAX_COUNTER, toCounter } from "../util/counter.ts";
import { attempt, ParseError } from "../util/errors.ts";
import { formatBytes, MIB } from "../util/units.ts";
import { findSyntaxFault } from "./syntax.ts";

export const MAX_DEPTH = 64;
/** The most that is parsed in one piece, such as one host. */
export const MAX_VALUE_BYTES = 16 * MIB;

/** Starts reading a document's UTF-8 bytes from the beginning. A chunk is valid until the next is asked for. */
export type ByteSource = () => Iterator<Uint8Array>;

const QUOTE = 0x22, BACKSLASH = 0x5c, COMMA = 0x2c, COLON = 0x3a, NEWLINE = 0x0a;
const OPEN_ARRAY = 0x5b, CLOSE_ARRAY = 0x5d, OPEN_OBJECT = 0x7b, CLOSE_OBJECT = 0x7d;
const END = -1;
/** Integers of this many digits may not fit a double. */
const LONG_DIGITS = 16;
const BIG_INTEGER_KEY = "\0integer";
const SPECIAL_TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\b(?:NaN|Infinity)\b)|(?<![\d.eE+-])([1-9]\d{15,39})(?![\d.eE])/g;
/** The strict one is several times slower, and so only looks at text in which the other may have replaced something. */
const decoder = new TextDecoder("utf-8", { ignoreBOM: true }),
  strictDecoder = new TextDecoder("utf-8", { fatal: true });

/**
 * Walks a JSON document of any size in bounded memory: the caller steps through the outer containers, and each inner
 * value goes to the engine's parser whole. Integers stay exact, and Python's NaN and Infinity become null.
 */
export class JsonReader {
  readonly #source: ByteSource;
  readonly #chunks: Iterator<Uint8Array>;
  #buffer: Uint8Array = new Uint8Array(0);
  /** Where the rest of one chunk and the next are put together. */
  #joined = new Uint8Array(0);
  #position = 0;
  /** Bytes that came before the buffer. */
  #dropped = 0;
  #depth = 0;
  #hasSpecialTokens = false;
  /** The length of the last record, if that was a line to itself. */
  #lineBytes = 0;

  constructor(source: ByteSource) {
    this.#source = source;
    this.#chunks = source();
  }

  /** Bytes consumed so far. */
  get offset(): number {
    return this.#dropped + this.#position;
  }

  /** What comes next. */
  peek(): "object" | "array" | "scalar" {
    const byte = this.#nextByte();
    return byte === OPEN_OBJECT ? "object" : byte === OPEN_ARRAY ? "array" : "scalar";
  }

  /** Yields each key of the next object. The caller must consume that key's value. */
  *members(): Generator<string> {
    for (const _ of this.#items(OPEN_OBJECT, CLOSE_OBJECT)) {
      if (this.#nextByte() !== QUOTE) this.#unexpected("a key in double quotes");
      const key = this.value() as string;
      this.#expect(COLON);
      yield key;
    }
  }

  /** Yields each index of the next array. The caller must consume that element. */
  elements(): Generator<number> {
    return this.#items(OPEN_ARRAY, CLOSE_ARRAY);
  }

  /** Checks and drops the next value, stepping through `levels` of containers so that it may be of any size. */
  skip(levels: number): void {
    const kind = this.peek();
    if (levels === 0 || kind === "scalar") this.value();
    else for (const _ of kind === "object" ? this.members() : this.elements()) this.skip(levels - 1);
  }

  /** Parses the next value whole. */
  value(): unknown {
    const first = this.#nextByte();
    if (first === END) this.#unexpected("a value");
    let end: number;
    while ((end = this.#findEnd()) === END) {
      if (this.#buffer.length - this.#position > MAX_VALUE_BYTES) this.#tooLarge();
      if (this.#fill()) continue;
      if (first === QUOTE || first === OPEN_OBJECT || first === OPEN_ARRAY) this.#failUnclosed();
      end = this.#buffer.length;
      break;
    }
    if (end === this.#position) this.#unexpected("a value");
    if (end - this.#position > MAX_VALUE_BYTES) this.#tooLarge();
    const value = this.#parse(this.#decode(end));
    this.#position = end;
    return value;
  }

  /**
   * The next of many like records, as `check` gives it back. In a file with one to a line, the line's end spares the
   * search for the record's, and `quickCheck` gets it first: at any depth, and with its long integers rounded. That has
   * to drop what it does not know, and to throw if it may have met such an integer.
   */
  record<T>(check: (value: unknown) => T, quickCheck: (value: unknown) => T): T {
    this.#nextByte();
    const end = this.#likelyEndOfLine();
    const quick = end === END ? undefined : attempt(() => quickCheck(JSON.parse(this.#decode(end))));
    if (quick !== undefined) {
      [this.#lineBytes, this.#position] = [end - this.#position, end];
      return quick;
    }
    // Whatever went wrong is found again here, with its place.
    const start = this.offset, value = this.value(), length = this.offset - start;
    const isLine = this.#buffer.indexOf(NEWLINE, this.#position - length) === this.#position + 1;
    this.#lineBytes = isLine ? length : 0;
    return check(value);
  }

  /** Checks that only white space is left. */
  finish(): void {
    if (this.#nextByte() !== END) this.#unexpected("the end of the file");
  }

  close(): void {
    this.#chunks.return?.();
  }

  /** Throws a ParseError that names the line and column. */
  fail(cause: string, offset: number = this.offset): never {
    let line = 1, lineStart = 0, passed = 0;
    const chunks = this.#source();
    for (let next = chunks.next(); !next.done && passed < offset; next = chunks.next()) {
      const chunk = next.value.subarray(0, offset - passed);
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        line++;
        lineStart = passed + at + 1;
      }
      passed += chunk.length;
    }
    chunks.return?.();
    throw new ParseError(`line ${line}, column ${offset - lineStart + 1}: ${cause}`);
  }

  *#items(open: number, close: number): Generator<number> {
    this.#expect(open);
    this.#depth++;
    for (let index = 0; this.#nextByte() !== close; index++) {
      if (index > 0) this.#expect(COMMA);
      yield index;
    }
    this.#position++;
    this.#depth--;
  }

  /** The comma that ends this line, if the line is not much shorter than the last. A wrong guess fails to parse. */
  #likelyEndOfLine(): number {
    if (this.#lineBytes === 0) return END;
    if (this.#buffer.length - this.#position < this.#lineBytes * 1.25) this.#fill();
    const comma = this.#buffer.indexOf(NEWLINE, this.#position + (this.#lineBytes * 7 >> 3)) - 1;
    return this.#buffer[comma] === COMMA && comma - this.#position <= MAX_VALUE_BYTES ? comma : END;
  }

  /** The index just past the value that starts at the position, or END if the buffer does not hold all of it. */
  #findEnd(): number {
    const bytes = this.#buffer, length = bytes.length, deepest = MAX_DEPTH - this.#depth;
    let depth = 0, digits = 0;
    this.#hasSpecialTokens = false;
    for (let at = this.#position; at < length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        for (at++; at < length; at++) {
          const inner = bytes[at];
          if (inner === QUOTE) break;
          if (inner === BACKSLASH) at++;
        }
        if (depth === 0 && at < length) return at + 1;
      } else if (byte >= 0x30 && byte <= 0x39) {
        if (++digits === LONG_DIGITS) this.#hasSpecialTokens = true;
      } else if (byte === COMMA || byte === COLON || byte <= 0x20) {
        if (depth === 0) return at;
        digits = 0;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (++depth > deepest) this.fail(`nested deeper than the limit of ${MAX_DEPTH} levels`, this.#dropped + at);
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
        if (depth <= 1) return at + depth;
        depth--;
      } else if (byte === 0x4e || byte === 0x49) this.#hasSpecialTokens = true; // NaN, Infinity
    }
    return END;
  }

  #decode(end: number): string {
    const bytes = this.#buffer.subarray(this.#position, end), text = decoder.decode(bytes);
    const replaced = text.indexOf("\ufffd");
    if (replaced >= 0 && attempt(() => strictDecoder.decode(bytes)) === undefined) {
      this.#failInside(text, replaced, "these bytes are not UTF-8; save the file as UTF-8");
    }
    return text;
  }

  #parse(text: string): unknown {
    try {
      return this.#hasSpecialTokens ? parseWithSpecialTokens(text) : JSON.parse(text);
    } catch {
      const { index, cause } = findSyntaxFault(text);
      this.#failInside(text, index, `not valid JSON: ${cause}`);
    }
  }

  /** A lost quote or bracket also runs to the end of the file, so look for an earlier fault first. */
  #failUnclosed(): never {
    const text = new TextDecoder().decode(this.#buffer.subarray(this.#position));
    const { index, cause } = findSyntaxFault(text);
    const isCut = /^[\w.+\\-]*\s*$/.test(text.slice(index));
    this.#failInside(
      text,
      index,
      isCut ? "the JSON is truncated: the file ends too early" : `not valid JSON: ${cause}`,
    );
  }

  #failInside(text: string, index: number, cause: string): never {
    this.fail(cause, this.offset + new TextEncoder().encode(text.slice(0, index)).length);
  }

  #tooLarge(): never {
    this.fail(`this value is larger than the limit of ${formatBytes(MAX_VALUE_BYTES)} for one host or field`);
  }

  #expect(byte: number): void {
    if (this.#nextByte() !== byte) this.#unexpected(`"${String.fromCharCode(byte)}"`);
    this.#position++;
  }

  #unexpected(wanted: string): never {
    const byte = this.#nextByte();
    if (byte === END) this.fail(this.#depth ? "the JSON is truncated: the file ends too early" : "the file is empty");
    const found = byte > 0x20 && byte < 0x7f ? JSON.stringify(String.fromCharCode(byte)) : `byte ${byte}`;
    this.fail(`not valid JSON: expected ${wanted}, found ${found}`);
  }

  /** Passes white space and returns the byte after it, without consuming that. */
  #nextByte(): number {
    do {
      for (; this.#position < this.#buffer.length; this.#position++) {
        const byte = this.#buffer[this.#position];
        if (byte !== 0x20 && byte !== NEWLINE && byte !== 0x0d && byte !== 0x09) return byte;
      }
    } while (this.#fill());
    return END;
  }

  #fill(): boolean {
    const rest = this.#buffer.slice(this.#position);
    this.#dropped += this.#position;
    this.#position = 0;
    const next = this.#chunks.next();
    if (next.done || rest.length === 0) {
      this.#buffer = next.done ? rest : next.value;
      return !next.done;
    }
    const length = rest.length + next.value.length;
    if (this.#joined.length < length) this.#joined = new Uint8Array(length * 1.25 | 0);
    this.#buffer = this.#joined.subarray(0, length);
    this.#buffer.set(rest);
    this.#buffer.set(next.value, rest.length);
    return true;
  }
}

/** Rewrites what JSON.parse would round or refuse. A reviver could see the digits too, but is far slower. */
function parseWithSpecialTokens(text: string): unknown {
  const patched = text.replace(
    SPECIAL_TOKENS,
    (token, notFinite, digits) => notFinite ? "null" : digits ? JSON.stringify({ [BIG_INTEGER_KEY]: digits }) : token,
  );
  return restoreIntegers(JSON.parse(patched));
}

function restoreIntegers(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const container = value as Record<string, unknown>;
  const digits = container[BIG_INTEGER_KEY];
  // Tools that compute in doubles, such as jq 1.6, round the largest counters to just above 2^64.
  if (typeof digits === "string") {
    return Number(digits) === 2 ** 64 && BigInt(digits) > MAX_COUNTER ? MAX_COUNTER : toCounter(BigInt(digits));
  }
  for (const key in container) {
    if (typeof container[key] === "object" && key !== "__proto__") container[key] = restoreIntegers(container[key]);
  }
  return value;
}

function isDigit(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 0x30 && code <= 0x39;
}

/** Any run of 16 digits covers one of every 16th character, so the rest need not be looked at. */
function mayHaveLongInteger(text: string): boolean {
  for (let at = LONG_DIGITS - 1; at < text.length; at += LONG_DIGITS) {
    // Such a run also reaches half as far to one side.
    if (!isDigit(text, at) || !(isDigit(text, at - LONG_DIGITS / 2) || isDigit(text, at + LONG_DIGITS / 2))) continue;
    let start = at, end = at + 1;
    while (isDigit(text, start - 1)) start--;
    while (isDigit(text, end)) end++;
    if (end - start >= LONG_DIGITS && text[start - 1] !== '"' && text[start - 1] !== ".") return true;
    at = end;
  }
  return false;
}

/** Parses one small document held in memory, by the same rules. */
export function decodeJson(text: string): unknown {
  // Most documents need nothing special, and the engine alone is twice as quick.
  const plain = mayHaveLongInteger(text) ? undefined : attempt(() => JSON.parse(text));
  if (plain !== undefined) return plain;
  const bytes = new TextEncoder().encode(text);
  const reader = new JsonReader(() => [bytes].values());
  const value = reader.value();
  reader.finish();
  return value;
}
