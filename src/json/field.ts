import type { Counter } from "../model/records.generated.ts";
import { MAX_COUNTER, toCounter } from "../util/counter.ts";
import { ParseError } from "../util/errors.ts";
import { shorten } from "../util/text.ts";
import { encodeJson, isObject, type JsonObject } from "./encode.ts";

/** A value of another program's file, with its place there. Absent and null are the same. */
export class Field {
  constructor(readonly value: unknown, readonly place: string) {}

  get isPresent(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** A member of an object. Whatever is no object has none: v2.0 wrote strings where blocks belong. */
  at(key: string): Field {
    const value = isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Field(value, this.place ? `${this.place}.${key}` : key);
  }

  entries(): [string, Field][] {
    return Object.keys(this.object() ?? {}).map((key) => [key, this.at(key)]);
  }

  object(): JsonObject | undefined {
    if (isObject(this.value)) return this.value;
    return this.isPresent ? this.#refuse("an object") : undefined;
  }

  list(): Field[] {
    if (!this.isPresent) return [];
    if (!Array.isArray(this.value)) this.#refuse("a list");
    return this.value.map((item, index) => new Field(item, `${this.place}[${index}]`));
  }

  /** Null if empty. */
  text(): string | null {
    if (!this.isPresent) return null;
    return typeof this.value === "object" ? this.#refuse("text") : String(this.value).trim() || null;
  }

  /** Published results write some numbers as strings, and meminfo's with their unit. */
  number(): number | null {
    const text = this.text()?.replace(/\s*kB$/, "");
    if (!text || /^(?:nan|none|null)$/i.test(text)) return null;
    const number = /^[\d.eE+-]+$/.test(text) ? Number(text) : NaN;
    return number >= 0 && number <= 2 ** 64 ? number : this.#refuse("a number from 0 to 2^64");
  }

  /** Declared memory is a float. */
  whole(): number | null {
    const number = this.number();
    if (number === null) return null;
    return number <= Number.MAX_SAFE_INTEGER ? Math.round(number) : this.#refuse("a number under 2^53");
  }

  counter(): Counter | null {
    if (typeof this.value === "number" && Number.isSafeInteger(this.value) && this.value >= 0) return this.value;
    const text = this.text() ?? "";
    if (/^\d{16,20}$/.test(text) && BigInt(text) <= MAX_COUNTER) return toCounter(BigInt(text));
    const number = this.number();
    return number === null ? null : toCounter(BigInt(Math.round(number)));
  }

  /** A time without a zone is taken for UTC, so that every reader gets the same result. */
  timestamp(): string | null {
    const text = this.text();
    if (!text) return null;
    const zoned = /T[\d:.]+$/.test(text) ? `${text}Z` : text;
    return Number.isNaN(Date.parse(zoned)) ? this.#refuse("an ISO 8601 time") : zoned;
  }

  #refuse(wanted: string): never {
    throw new ParseError(`field ${this.place} is ${shorten(encodeJson(this.value), 40)}: expected ${wanted}`);
  }
}
