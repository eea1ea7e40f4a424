import type { Problem, RankFile } from "../model/records.generated.ts";
import { launchDirectory, RANK_FILE_NAME, rankPath, shardOf } from "../store/rank_files.ts";
import { parseRankFile, readRankJson } from "../store/read_rank.ts";
import { mapLimited, unique } from "../util/collections.ts";
import { sleep, withDeadline } from "../util/deadline.ts";
import { ParseError, reasonOf } from "../util/errors.ts";
import { takeExcuses } from "./excuses.ts";
import { type Merger, missingRanks } from "./merger.ts";
import type { CollectSettings } from "./settings.ts";

const FIRST_PAUSE_MS = 10, LONGEST_PAUSE_MS = 2000;
/** Where the launcher gives no size, the ranks are taken to be all there after this long without a new one. */
const QUIET_MS = 10_000;
/** Files that are there when time runs out are still read, unless the file system hangs. */
const LEAST_PATIENCE_MS = 3000;

export interface Arrivals {
  ranks: Set<number>;
  /** Files that were skipped, each with its fault. */
  faults: string[];
  /** Why ranks that did not report could not start. */
  excuses: Problem[];
  /** From the first file to the last, by the file system's one clock. */
  spreadSeconds: number;
}

/** Merges the other ranks of `own`'s launch as their files appear, until the deadline. */
export async function awaitRanks(
  dir: string,
  own: RankFile,
  merger: Merger,
  { deadline, idleMs, listener }: CollectSettings,
): Promise<Arrivals> {
  const ranks = new Set([own.rank]), rejected = new Set<number>(), faults = new Map<number, string>();
  let first = Infinity, last = -Infinity, lastArrival = performance.now(), hasHung = false;
  function patience(): number {
    return Math.max(deadline - performance.now(), hasHung ? 0 : LEAST_PATIENCE_MS);
  }
  function isSettled(rank: number): boolean {
    return ranks.has(rank) || rejected.has(rank);
  }
  async function take(rank: number): Promise<void> {
    const path = rankPath(dir, own.launch_id, rank);
    let isWhole = false;
    try {
      const { content, savedMs, hostMembers } = await readRankJson(path, patience());
      // Until here a fault may mean "not yet", on a file system without rename.
      isWhole = true;
      merger.addRank(sameLaunch(parseRankFile(content), { ...own, rank }), hostMembers);
      ranks.add(rank);
      faults.delete(rank);
      [first, last, lastArrival] = [Math.min(first, savedMs), Math.max(last, savedMs), performance.now()];
      if (idleMs) deadline = lastArrival + idleMs;
      listener.progress("ranks reported", ranks.size, own.size);
    } catch (error) {
      hasHung ||= performance.now() > deadline && (error as Error).name === "TimedOutError";
      faults.set(rank, `skipped ${path}: ${reasonOf(error)}`);
      if (isWhole) rejected.add(rank);
    }
  }
  for (let pause = FIRST_PAUSE_MS;; pause = Math.min(pause * 1.15, LONGEST_PAUSE_MS)) {
    const isLastLook = performance.now() >= deadline;
    const awaited = missingRanks(own.size ?? ranks.size + rejected.size + 1, { has: isSettled });
    // Listing, unlike asking for each name, is one request, and is not fooled by NFS remembering that a name is absent.
    const listed = await mapLimited(
      unique(awaited.map(shardOf)),
      8,
      (shard) => withDeadline(listRanks(launchDirectory(dir, own.launch_id) + shard), patience(), dir).catch(() => []),
    );
    const fresh = listed.flat().filter((rank) => !isSettled(rank) && rank < (own.size ?? Infinity));
    await mapLimited(fresh.sort((a, b) => a - b), 16, take);
    const isQuiet = own.size === null && performance.now() - lastArrival > QUIET_MS;
    if (ranks.size + rejected.size === own.size || isQuiet || (isLastLook && performance.now() >= deadline)) break;
    listener.progress("ranks reported", ranks.size, own.size);
    await sleep(Math.min(pause, deadline - performance.now()));
  }
  const excuses = await takeExcuses(dir, (rank) => !isSettled(rank) && rank < (own.size ?? 0));
  return { ranks, excuses, faults: [...faults.values()], spreadSeconds: last > first ? (last - first) / 1000 : 0 };
}

async function listRanks(directory: string): Promise<number[]> {
  const entries = await Array.fromAsync(Deno.readDir(directory));
  return entries.filter(({ name }) => RANK_FILE_NAME.test(name)).map(({ name }) => parseInt(name));
}

function sameLaunch(file: RankFile, expected: RankFile): RankFile {
  for (const key of ["launch_id", "size", "rank"] as const) {
    if (file[key] !== expected[key]) {
      throw new ParseError(`field ${key} is ${file[key]}, not this launch's ${expected[key]}`);
    }
  }
  return file;
}
