import { known } from "./counter.ts";

type Measured = number | null | undefined;

/** The sum of the measured values; null if there is none. */
export function sumKnown(values: Iterable<Measured>): number | null {
  let sum: number | null = null;
  for (const value of values) if (known(value)) sum = (sum ?? 0) + value;
  return sum;
}

/** The sum, or null if any value is missing: a part must not pass for the whole. */
export function sumAll(values: readonly Measured[]): number | null {
  return values.every(known) ? sumKnown(values) ?? 0 : null;
}

/** The smallest and largest measured value, or nulls. */
export function extremes(values: Iterable<Measured>): { min: number | null; max: number | null } {
  let min: number | null = null, max: number | null = null;
  for (const value of values) {
    if (!known(value)) continue;
    if (min === null || value < min) min = value;
    if (max === null || value > max) max = value;
  }
  return { min, max };
}

/** The median of a list that is not empty. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Groups by key, the largest group first; equal groups stay in order of first appearance. */
export function largestFirst<T, K>(items: Iterable<T>, keyOf: (item: T) => K): [K, T[]][] {
  return [...Map.groupBy(items, keyOf)].sort((a, b) => b[1].length - a[1].length);
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The object without its null and undefined members. */
export function withoutUnknown<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => known(value))) as T;
}

/** Maps with at most `limit` calls under way, keeping the order. */
export async function mapLimited<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = new Array(items.length);
  let next = 0;
  async function worker(): Promise<void> {
    while (next < items.length) {
      const index = next++;
      results[index] = await work(items[index]);
    }
  }
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
  return results;
}

/** Works each result out once. Arguments are told apart by identity. */
export function memoized<A, R>(work: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  return (argument) => {
    if (!results.has(argument)) results.set(argument, work(argument));
    return results.get(argument) as R;
  };
}

/** Works the result out again only when one of at most two arguments is another than the last time. */
export function rememberingLast<A, R, B = void>(work: (first: A, second: B) => R): (first: A, second: B) => R {
  let last: { first: A; second: B; result: R } | undefined;
  return (first, second) => {
    if (!last || last.first !== first || last.second !== second) last = { first, second, result: work(first, second) };
    return last.result;
  };
}

const MOST_REMEMBERED = 1000;

/** Works the result out once for each argument, as ten thousand like hosts ask for the same few. */
export function remembering<A extends string | number, R>(work: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  return (argument) => {
    let result = results.get(argument);
    if (result === undefined) {
      if (results.size >= MOST_REMEMBERED) results.clear();
      result = work(argument);
      results.set(argument, result);
    }
    return result;
  };
}

/** The sum of one member of each item. What is not measured counts as nothing. */
export function sumOf<K extends string>(items: readonly Partial<Record<K, Measured>>[], key: K): number {
  return sumKnown(items.map((item) => item[key])) ?? 0;
}

/** The item of the greatest weight; the first of equals. */
export function maxBy<T>(items: readonly T[], weightOf: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => best === undefined || weightOf(item) > weightOf(best) ? item : best,
    undefined,
  );
}
