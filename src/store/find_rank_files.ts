import { join } from "node:path";
import { naturalCompare } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { attempt, InputError, reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { isTakenIn } from "./input.ts";
import { RANK_FILE_NAME } from "./rank_files.ts";

const DEEPEST_LEVEL = 5;

/** The files that are named, and those in or below the directories that are. One below that cannot be read is skipped. */
export function findRankFiles(paths: string[], listener: Listener): string[] {
  /** Outside `ranks`, a directory holds other JSON too, so there a name must end in a number. */
  function walk(directory: string, level: number, isInRanks: boolean): string[] {
    const entries = [...Deno.readDirSync(directory)].filter(({ name }) => !name.startsWith("."));
    if (!isInRanks && entries.some(({ name, isFile }) => name === "ranks" && !isFile)) {
      const beside = entries.filter(({ name }) => RANK_FILE_NAME.test(name)).map(({ name }) => join(directory, name));
      return [...descend(join(directory, "ranks"), 0, true), ...beside];
    }
    return entries.flatMap(({ name, isDirectory, isSymlink }) => {
      const path = join(directory, name);
      // Elsewhere a link may lead to a whole dataset.
      const isFollowed = isSymlink && isInRanks && attempt(() => Deno.statSync(path).isDirectory);
      if (isDirectory || isFollowed) return level < DEEPEST_LEVEL ? descend(path, level + 1, isInRanks) : [];
      return (isInRanks ? /\.json(?:\.gz)?$/ : /\d\.json(?:\.gz)?$/).test(name) ? [path] : [];
    });
  }
  function descend(directory: string, level: number, isInRanks: boolean): string[] {
    try {
      return walk(directory, level, isInRanks);
    } catch (error) {
      listener.warn(`skipped ${directory}: ${reasonOf(error)}`);
      return [];
    }
  }
  return unique(paths.flatMap((path) => {
    if (isTakenIn(path)) return [path];
    try {
      return Deno.statSync(path).isDirectory ? walk(path, 0, /(?:^|[\\/])ranks(?:[\\/]|$)/.test(path)) : [path];
    } catch (cause) {
      throw new InputError(`cannot read ${path}: ${reasonOf(cause)}`, { cause });
    }
  })).sort(naturalCompare);
}
