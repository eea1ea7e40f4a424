import type { Counter } from "../model/records.generated.ts";

export const MAX_COUNTER = 2n ** 64n;

/** The one representation of a value: a number while that is exact, a bigint above. */
export function toCounter(value: bigint): Counter {
  return value <= BigInt(Number.MAX_SAFE_INTEGER) ? Number(value) : value;
}

/** `counter * factor`, exactly, stopping at 2^64 so that the result can always be saved. */
export function scaleCounter(counter: Counter, factor: Counter): Counter {
  const product = BigInt(counter) * BigInt(factor);
  return toCounter(product > MAX_COUNTER ? MAX_COUNTER : product);
}

/** `after - before`, subtracted exactly. Null if either is unknown or the counter fell. */
export function growth(before: Counter | null | undefined, after: Counter | null | undefined): number | null {
  if (!known(before) || !known(after) || after < before) return null;
  if (typeof before === "number" && typeof after === "number") return after - before;
  return Number(BigInt(after) - BigInt(before));
}

/** Whether a value was measured. */
export function known<T>(value: T | null | undefined): value is T {
  return value !== null && value !== undefined;
}

/** A gauge as a plain number. */
export function toNumber(value: Counter | null | undefined): number | null {
  return known(value) ? Number(value) : null;
}
