/** What came, went or started again on one host. The functions that compare devices add to it. */
export interface Churn {
  appeared: string[];
  disappeared: string[];
  reset: string[];
}

/** The stretch of time between two readings of a host. */
export interface Interval {
  /** Null where unknown; amounts are then still given, but no rates. */
  seconds: number | null;
  /** False after a reboot, when no counter can be compared. */
  isContinuous: boolean;
  churn: Churn;
}

/** The items that are in both lists. A list that was not read says nothing about what came or went. */
export function pairUp<T>(
  before: readonly T[] | null | undefined,
  after: readonly T[] | null | undefined,
  nameOf: (item: T) => string,
  churn: Churn,
): [T, T][] {
  if (!before || !after) return [];
  const earlier = new Map(before.map((item) => [nameOf(item), item]));
  const pairs: [T, T][] = [];
  for (const [name, item] of new Map(after.map((item) => [nameOf(item), item]))) {
    const match = earlier.get(name);
    if (match) pairs.push([match, item]);
    else churn.appeared.push(name);
    earlier.delete(name);
  }
  churn.disappeared.push(...earlier.keys());
  return pairs;
}

/** Whether the counters can be compared. One that fell means that all of them started again. */
export function isComparable<T>(
  name: string,
  before: T,
  after: T,
  counters: readonly (keyof T)[],
  { isContinuous, churn }: Interval,
): boolean {
  if (!isContinuous) return false;
  const fell = counters.some((key) => (after[key] ?? Infinity) < (before[key] ?? 0));
  if (fell) churn.reset.push(name);
  return !fell;
}
