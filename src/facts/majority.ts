import { describeHosts, naturalCompare } from "../model/host_ranges.ts";
import { largestFirst, unique } from "../util/collections.ts";
import { listSome } from "../util/text.ts";

export interface Dissent<E, V> {
  /** The value that most have. */
  usual: V;
  others: E[];
}

/** Those whose value is not the most common one; undefined if all agree. In a tie, the first value is the usual one. */
export function dissent<E extends { value: unknown }>(entries: readonly E[]): Dissent<E, E["value"]> | undefined {
  const groups = largestFirst(entries, ({ value }) => value);
  return groups.length < 2 ? undefined : { usual: groups[0][0], others: groups.slice(1).flatMap(([, group]) => group) };
}

/** The same for numbers that may differ: those outside the fullest band whose top is `percent` above its bottom. */
export function dissentBeyond<E extends { value: number }>(
  entries: readonly E[],
  percent: number,
): Dissent<E, number> | undefined {
  const sorted = entries.toSorted((a, b) => a.value - b.value);
  let best = { first: 0, end: 0 };
  for (let first = 0, end = 0; first < sorted.length; first++) {
    const bottom = sorted[first].value;
    while (end < sorted.length && (sorted[end].value - bottom) * 100 <= bottom * percent) end++;
    // In a tie the larger values are the usual ones: a host more often lacks something than has too much.
    if (end - first >= best.end - best.first) best = { first, end };
  }
  const others = [...sorted.slice(0, best.first), ...sorted.slice(best.end)];
  return others.length === 0 ? undefined : { usual: sorted[(best.first + best.end) >> 1].value, others };
}

/** Each value beside its hosts: `n1: 64 GiB, n[2-3]: 8 GiB`. */
export function besideHosts<V>(
  entries: readonly { hostname: string; value: V }[],
  format: (value: V) => string = String,
): string {
  const groups = Map.groupBy(
    entries.toSorted((a, b) => naturalCompare(a.hostname, b.hostname)),
    ({ value }) => format(value),
  );
  return listSome(
    Array.from(groups, ([text, same]) => `${describeHosts(same.map(({ hostname }) => hostname), 4)}: ${text}`),
    6,
  );
}

/** For a finding's `actual`: the one value that all its hosts have, or else each beside its hosts. */
export function valuesByHost<V>(
  entries: readonly { hostname: string; value: V }[],
  format: (value: V) => string = String,
): string {
  const texts = unique(entries.map(({ value }) => format(value)));
  return texts.length === 1 ? texts[0] : besideHosts(entries, format);
}
