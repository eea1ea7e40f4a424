import { join, sep } from "node:path";
import { naturalCompare } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { attempt, InputError } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { isTakenIn } from "./input.ts";
import { faultIn } from "./json_file.ts";

const DEEPEST_LEVEL = 12;
export const STAGING = "collector-staging";

/** Without hidden files, such as the `._` sidecars of macOS. */
function entriesIn(directory: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(directory)].filter(({ name }) => !name.startsWith(".")).sort((a, b) =>
      naturalCompare(a.name, b.name)
    );
  } catch (error) {
    throw faultIn(directory, error);
  }
}

/** A zipped file goes by its own name, which is how it is opened. */
export function withoutGz(name: string): string {
  return name.replace(/(?<=\.(?:jsonl?|ya?ml))\.gz$/, "");
}

export function namesIn(directory: string): string[] {
  return unique(entriesIn(directory).map(({ name }) => withoutGz(name)));
}

function isResultName(name: string): boolean {
  return /(?:cluster_info|_metadata|_timeseries)\.json$/.test(name) || name === "summary.json" || name === STAGING;
}

export function isDirectory(path: string): boolean {
  try {
    return !isTakenIn(path) && Deno.statSync(path).isDirectory;
  } catch (error) {
    throw faultIn(path, error);
  }
}

/** The results at and below a path. With `stopsAtFirst`, nothing is looked for below a result. */
export function findResults(path: string, listener: Listener, stopsAtFirst = false): string[] {
  const links: string[] = [];
  function walk(directory: string, level: number): string[] {
    const entries = level === 0 ? entriesIn(directory) : attempt(() => entriesIn(directory));
    if (!entries) {
      if (!directory.endsWith("lost+found")) listener.warn(`cannot read ${directory}; any results in it are left out`);
      return [];
    }
    const here = entries.some(({ name }) => isResultName(withoutGz(name))) ? [directory] : [];
    if (level >= DEEPEST_LEVEL || (stopsAtFirst && here.length > 0)) return here;
    const inner = entries.filter(({ name }) => name !== "ranks" && name !== STAGING);
    for (const { name, isSymlink } of inner) if (isSymlink) links.push(join(directory, name));
    const below = inner.filter((entry) => entry.isDirectory).flatMap(({ name }) =>
      walk(join(directory, name), level + 1)
    );
    return [...here, ...below];
  }
  if (!isDirectory(path)) return [path];
  const own = walk(path, 0), found = [...own, ...linkedResults(path, links, listener)];
  if (found.length > 0) return found;
  throw new InputError(
    namesIn(path).includes("ranks")
      ? `${path} has rank files that are not merged yet. Run \`collector aggregate\` on it.`
      : `${path} holds no *cluster_info.json, *_metadata.json or summary.json. Name a results directory or a file.`,
  );
}

/** The links that lead out of `top` to a result. Nothing is searched below one, as it may lead to a whole dataset. */
function linkedResults(top: string, links: string[], listener: Listener): string[] {
  if (links.length === 0) return [];
  const inside = Deno.realPathSync(top) + sep, seen = new Set<string>();
  return links.filter((link) => {
    const target = attempt(() => Deno.realPathSync(link) + sep);
    if (!target || target.startsWith(inside) || seen.has(target)) return false;
    seen.add(target);
    const names = attempt(() => namesIn(link));
    if (!names || names.some(isResultName)) return Boolean(names);
    listener.warn(`${link} is a link, and is not searched; name it too if it holds results`);
    return false;
  });
}
