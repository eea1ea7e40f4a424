import { join } from "node:path";
import { attempt, InputError } from "../model/errors.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import { faultIn } from "./json_file.ts";

const DEEPEST_LEVEL = 12;
export const STAGING = "collector-staging";

/** Without hidden files, such as the `._` sidecars of macOS. */
export function namesIn(directory: string): string[] {
  try {
    return Array.from(Deno.readDirSync(directory), ({ name }) => name).filter((name) => !name.startsWith("."))
      .sort(naturalCompare);
  } catch (error) {
    throw faultIn(directory, error);
  }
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

/** The path itself if it is a result, else the results below it. */
export function findResults(path: string): string[] {
  function walk(directory: string, level: number): string[] {
    const names = namesIn(directory);
    const inner = level >= DEEPEST_LEVEL ? [] : names.filter((name) => name !== "ranks" && name !== STAGING)
      .map((name) => join(directory, name));
    const isResult = names.some(isResultName);
    // A summary.json alone may be a summary of the runs below it.
    if (isResult && names.some((name) => isResultName(name) && name !== "summary.json")) return [directory];
    const below = inner.filter((each) => attempt(() => Deno.lstatSync(each).isDirectory))
      .flatMap((each) => walk(each, level + 1));
    return isResult ? [directory, ...below] : below;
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
