import { join } from "node:path";
import { attempt, InputError } from "../model/errors.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Listener } from "../model/listener.ts";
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

export function namesIn(directory: string): string[] {
  return entriesIn(directory).map(({ name }) => name);
}

function isResultName(name: string): boolean {
  return /(?:cluster_info|_metadata|_timeseries)\.json$/.test(name) || name === "summary.json" || name === STAGING;
}

export function isDirectory(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch (error) {
    throw faultIn(path, error);
  }
}

/** The results at and below a path. With `stopsAtFirst`, nothing is looked for below a result. */
export function findResults(path: string, listener: Listener, stopsAtFirst = false): string[] {
  function walk(directory: string, level: number): string[] {
    const entries = level === 0 ? entriesIn(directory) : attempt(() => entriesIn(directory));
    if (!entries) {
      if (!directory.endsWith("lost+found")) listener.warn(`cannot read ${directory}; any results in it are left out`);
      return [];
    }
    const here = entries.some(({ name }) => isResultName(name)) ? [directory] : [];
    if (level >= DEEPEST_LEVEL || (stopsAtFirst && here.length > 0)) return here;
    const inner = entries.filter(({ name, isDirectory }) => isDirectory && name !== "ranks" && name !== STAGING);
    return [...here, ...inner.flatMap(({ name }) => walk(join(directory, name), level + 1))];
  }
  if (!isDirectory(path)) return [path];
  const found = walk(path, 0);
  if (found.length > 0) return found;
  throw new InputError(
    namesIn(path).includes("ranks")
      ? `${path} has rank files that are not merged yet. Run \`collector aggregate\` on it.`
      : `${path} holds no *cluster_info.json, *_metadata.json or summary.json. Name a results directory or a file.`,
  );
}
