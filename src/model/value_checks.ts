// What the generated checks are made of. Each takes a value and its key, and returns the value or throws a Mismatch.
import { MAX_COUNTER } from "../util/counter.ts";

export type Key = string | number;
export type Check<T = unknown> = (value: unknown, key: Key) => T;

export class Mismatch extends Error {
  /** From the outermost key inwards. */
  readonly path: Key[];

  constructor(readonly found: unknown, key: Key, message: string) {
    super(message);
    this.path = [key];
  }
}

/** An error from inside the value at `key`. */
export function below(error: unknown, key: Key): unknown {
  if (error instanceof Mismatch) error.path.unshift(key);
  return error;
}

export function isCounterValue(value: unknown): boolean {
  if (typeof value === "number") return Number.isInteger(value) && value >= 0 && value <= 2 ** 64;
  return typeof value === "bigint" && value >= 0n && value <= MAX_COUNTER;
}

export function isTimestamp(value: string): boolean {
  return !Number.isNaN(Date.parse(value));
}

export function text(value: unknown, key: Key): string {
  if (typeof value === "string") return value;
  throw new Mismatch(value, key, "expected string");
}

export function someText(value: unknown, key: Key): unknown {
  if (text(value, key) !== "") return value;
  throw new Mismatch(value, key, "expected at least one character");
}

export function flag(value: unknown, key: Key): boolean {
  if (typeof value === "boolean") return value;
  throw new Mismatch(value, key, "expected boolean");
}

export function timestamp(value: unknown, key: Key): unknown {
  if (isTimestamp(text(value, key))) return value;
  throw new Mismatch(value, key, "expected an ISO 8601 time");
}

/** How many counters have been let through as doubles that are too large to be exact. */
export const inexact = { counters: 0 };

export function counter(value: unknown, key: Key): unknown {
  if (Number.isSafeInteger(value) && value as number >= 0) return value;
  if (typeof value === "number") inexact.counters++;
  if (isCounterValue(value)) return value;
  throw new Mismatch(value, key, "expected a whole number from 0 to 2^64");
}

export function number(value: unknown, key: Key, least: number, most: number): number {
  if (typeof value !== "number" || !Number.isFinite(value)) throw new Mismatch(value, key, "expected number");
  if (value < least) {
    const bound = least === Number.MIN_VALUE ? ">0" : `>=${least}`;
    throw new Mismatch(value, key, `Too small: expected number to be ${bound}`);
  }
  if (value > most) throw new Mismatch(value, key, `Too big: expected number to be <=${most}`);
  return value;
}

export function whole(value: unknown, key: Key, least: number, most: number): unknown {
  if (Number.isSafeInteger(number(value, key, least, most))) return value;
  throw new Mismatch(value, key, "expected int");
}

export function quantity(value: unknown, key: Key): number {
  return number(typeof value === "bigint" ? Number(value) : value, key, 0, 2 ** 64);
}

export function oneOf(value: unknown, key: Key, choices: unknown[]): unknown {
  if (choices.includes(value)) return value;
  const listed = choices.map((choice) => JSON.stringify(choice)).join("|");
  throw new Mismatch(value, key, `expected ${choices.length > 1 ? "one of " : ""}${listed}`);
}

export function object(value: unknown, key: Key): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new Mismatch(value, key, "expected object");
}

export function onlyKeys(value: object, key: Key, allowed: string[]): void {
  const unknown = Object.keys(value).find((each) => !allowed.includes(each));
  if (unknown !== undefined) throw new Mismatch(value, key, `Unrecognized key: "${unknown}"`);
}

export function list(value: unknown, key: Key, check: Check): unknown[] {
  if (!Array.isArray(value)) throw new Mismatch(value, key, "expected array");
  try {
    const checked = [];
    for (let index = 0; index < value.length; index++) checked.push(check(value[index], index));
    return checked;
  } catch (error) {
    throw below(error, key);
  }
}

/** A host has hundreds of these values, so the map is copied only if a check gives back another value than it got. */
export function map(value: unknown, key: Key, check: Check): Record<string, unknown> {
  const from = object(value, key);
  let checked = from;
  if (Object.hasOwn(from, "__proto__")) {
    checked = Object.fromEntries(Object.entries(from).filter(([name]) => name !== "__proto__"));
  }
  try {
    for (const name in checked) {
      const member = checked[name], result = check(member, name);
      if (result === member) continue;
      if (checked === from) checked = { ...from };
      checked[name] = result;
    }
    return checked;
  } catch (error) {
    throw below(error, key);
  }
}

export function either(value: unknown, key: Key, checks: Check[]): unknown {
  const reasons = [];
  for (const check of checks) {
    try {
      return check(value, key);
    } catch (error) {
      if (!(error instanceof Mismatch) || error.path.length > 1) throw error;
      reasons.push(error.message);
    }
  }
  throw new Mismatch(value, key, reasons.join(", or "));
}
