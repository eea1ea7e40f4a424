import { InputError } from "../util/errors.ts";
import { listSome, shorten } from "../util/text.ts";

/** The most hosts that one list may name. */
export const MAX_HOSTS = 100_000;

/** Orders names as people count: n2 before n10. */
export function naturalCompare(a: string, b: string): number {
  let i = 0, j = 0;
  while (i < a.length && j < b.length) {
    const endA = digitsEnd(a, i), endB = endA > i ? digitsEnd(b, j) : j;
    if (endB > j) {
      const difference = Number(a.slice(i, endA)) - Number(b.slice(j, endB));
      if (difference) return difference;
      i = endA;
      j = endB;
    } else if (a.charCodeAt(i) === b.charCodeAt(j)) {
      i++;
      j++;
    } else return a[i] < b[j] ? -1 : 1;
  }
  return (a.length - i) - (b.length - j) || (a < b ? -1 : a > b ? 1 : 0);
}

function digitsEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length && text.charCodeAt(end) >= 48 && text.charCodeAt(end) <= 57) end++;
  return end;
}

/** Splits at commas and white space that are outside brackets. */
export function splitHostList(text: string): string[] {
  return text.match(/(?:\[[^\]]*\]?|[^\s,[])+/g) ?? [];
}

/** The names that a Slurm pattern such as `r[1-2]n[01-04,7]` stands for. */
export function expandRange(pattern: string): string[] {
  function refuse(cause: string): never {
    throw new InputError(`"${shorten(pattern, 60)}" ${cause}`);
  }
  const parts = pattern.split(/\[([^[\]]*)\]/);
  let total = 1;
  const spans = parts.map((part, index) => {
    if (index % 2 === 0) return /[[\]]/.test(part) ? refuse("has an unmatched bracket. Write it like n[01-04,7].") : [];
    const list = part.split(",").map((item) => {
      const [, first, last = first] = /^(\d{1,15})(?:-(\d{1,15}))?$/.exec(item.trim()) ??
        refuse(`has "${shorten(item, 20)}" where a number or range belongs. Write it like n[01-04,7].`);
      if (Number(last) < Number(first)) refuse(`counts down from ${first} to ${last}. Put the smaller number first.`);
      return { first: Number(first), count: Number(last) - Number(first) + 1, width: first.length };
    });
    total *= list.reduce((sum, span) => sum + span.count, 0);
    return list;
  });
  if (total > MAX_HOSTS) refuse(`names more than the limit of ${MAX_HOSTS} hosts. Check the range.`);
  return parts.reduce((names, part, index) => {
    const endings = index % 2 === 0
      ? [part]
      : spans[index].flatMap(({ first, count, width }) =>
        Array.from({ length: count }, (_, offset) => String(first + offset).padStart(width, "0"))
      );
    return names.flatMap((name) => endings.map((ending) => name + ending));
  }, [""]);
}

/** Every name of a list of patterns, once. */
export function expandHostList(text: string): string[] {
  const names = new Set<string>();
  for (const pattern of splitHostList(text)) {
    for (const name of expandRange(pattern)) names.add(name);
    if (names.size > MAX_HOSTS) throw new InputError(`the list names more than the limit of ${MAX_HOSTS} hosts.`);
  }
  return [...names];
}

/** The inverse of {@link expandHostList}: a few patterns for many names. */
export function foldRanges(names: Iterable<string>): string[] {
  const sorted = [...new Set(names)].sort(naturalCompare);
  // The number that counts hosts is not always the last one (n07-ib0), so try each of the last few.
  return [1, 2, 3].map((fromEnd) => foldAt(sorted, fromEnd))
    .reduce((best, folded) => folded.length < best.length ? folded : best);
}

function foldAt(sorted: readonly string[], fromEnd: number): string[] {
  const families = new Map<string, { prefix: string; suffix: string; numbers: string[] }>();
  for (const name of sorted) {
    const runs = [...name.matchAll(/\d+/g)];
    const run = runs.at(-fromEnd) ?? runs[0];
    if (!run || run[0].length > 15 || /[[\]:]/.test(name)) {
      families.set(name, { prefix: name, suffix: "", numbers: [""] });
      continue;
    }
    const prefix = name.slice(0, run.index), suffix = name.slice(run.index + run[0].length);
    const key = `${prefix}\0${suffix}`;
    if (!families.has(key)) families.set(key, { prefix, suffix, numbers: [] });
    families.get(key)?.numbers.push(run[0]);
  }
  return [...families.values()].map(({ prefix, suffix, numbers }) =>
    numbers.length === 1 ? prefix + numbers[0] + suffix : `${prefix}[${foldNumbers(numbers).join(",")}]${suffix}`
  );
}

/** "1-3", "7" from ascending numbers, which may be padded with zeros. */
export function foldNumbers(numbers: readonly (string | number)[]): string[] {
  const spans: [string, string][] = [];
  for (const number of numbers.map(String)) {
    const span = spans.at(-1);
    if (span && String(Number(span[1]) + 1).padStart(span[0].length, "0") === number) span[1] = number;
    else spans.push([number, number]);
  }
  return spans.map(([first, last]) => first === last ? first : `${first}-${last}`);
}

/** Folded names for a sentence, cut short if they do not fold well. */
export function describeHosts(names: Iterable<string>, limit = 8, longestPattern = 160): string {
  return listSome(foldRanges(names).map((pattern) => shorten(pattern, longestPattern)), limit);
}
