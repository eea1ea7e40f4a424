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
  /** All the time between the readings, where `seconds` is only that of a command within it. */
  gapSeconds?: number | null;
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

/** Whether the counters can be compared. One that fell means that all started again; so does another thing by the same name. */
export function isComparable<T>(
  name: string,
  before: T,
  after: T,
  counters: readonly (keyof T)[],
  { isContinuous, churn }: Interval,
  isReplaced = false,
): boolean {
  if (!isContinuous) return false;
  const fell = isReplaced || counters.some((key) => (after[key] ?? Infinity) < (before[key] ?? 0));
  if (fell) churn.reset.push(name);
  return !fell;
}

/** Whether both readings have the value, and not the same one. */
export function differ(before: string | null | undefined, after: string | null | undefined): boolean {
  return Boolean(before && after) && before !== after;
}

/** Whether any of some things is in only one of the readings. `names` is called only if anything is. */
export function cameOrWent({ appeared, disappeared }: Churn, names: () => string[]): boolean {
  const changed = new Set([...appeared, ...disappeared]);
  return changed.size > 0 && names().some((name) => changed.has(name));
}
