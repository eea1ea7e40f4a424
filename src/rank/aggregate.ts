import { newHeader } from "../model/header.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Expectations, Problem, RankFile } from "../model/records.generated.ts";
import { findRankFiles } from "../store/find_rank_files.ts";
import type { Gathered } from "../store/gathered.ts";
import { launchName } from "../store/rank_files.ts";
import { parseRankFile, readRankJson } from "../store/read_rank.ts";
import { extremes, largestFirst, mapLimited } from "../util/collections.ts";
import { InputError, OutputError, reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { counted, listSome } from "../util/text.ts";
import { round } from "../util/units.ts";
import { Merger, missingRanks, NO_SIZE } from "./merger.ts";

export interface AggregateSettings {
  launchId?: string;
  /** Merge every launch, keeping each machine's newest record. */
  allLaunches?: boolean;
  expectations?: Expectations;
  signal?: AbortSignal;
  listener: Listener;
}

const PATIENCE_MS = 60_000;
/** Copying resets file times, so a shorter spread than this says nothing about how long the collection took. */
const TELLING_SPREAD_SECONDS = 60;

interface Launch {
  first: RankFile;
  merger: Merger;
  ranks: Set<number>;
  writtenMs: number[];
  savedMs: number[];
}

/** Merges the rank files that are in or below `paths`. */
export async function aggregateRanks(paths: string[], settings: AggregateSettings): Promise<Gathered> {
  const { launchId, allLaunches, listener } = settings;
  const files = findRankFiles(paths, listener);
  if (files.length === 0) {
    throw new InputError(`no rank files in ${listSome(paths, 3)}. Name the directory that holds ranks/, or the files.`);
  }
  const launches = new Map<string, Launch>(), skipped: { path: string; cause: string }[] = [];
  const everything = new Merger();
  let done = 0;
  await mapLimited(files, 16, async (path) => {
    settings.signal?.throwIfAborted();
    try {
      const { content, savedMs, hostMembers } = await readRankJson(path, PATIENCE_MS);
      const file = parseRankFile(content), key = `${file.launch_id}\0${file.size}`;
      const launch = launches.get(key) ??
        { first: file, merger: new Merger(), ranks: new Set<number>(), writtenMs: [], savedMs: [] };
      launches.set(key, launch);
      launch.ranks.add(file.rank);
      launch.writtenMs.push(Date.parse(file.written_at));
      launch.savedMs.push(savedMs);
      if (allLaunches && file.host) everything.addHost(file.host, file.rank, -Date.parse(file.written_at));
      else if (!allLaunches && isWanted(file, launchId)) launch.merger.addRank(file, hostMembers);
    } catch (error) {
      skipped.push({ path, cause: `skipped ${path}: ${reasonOf(error)}` });
    }
    listener.progress("rank files read", ++done, files.length);
  });
  skipped.sort((a, b) => naturalCompare(a.path, b.path));
  for (const { cause } of skipped.slice(0, 20)) listener.warn(cause);
  if (skipped.length > 20) listener.warn(`skipped ${skipped.length - 20} more files`);
  if (launches.size === 0) throw new OutputError(`none of the ${counted(files.length, "file")} could be used.`);

  const chosen = allLaunches ? [...launches.values()] : [choose([...launches.values()], launchId, listener)];
  for (const launch of launches.values()) {
    if (allLaunches || launch !== chosen[0]) launch.merger.finish(newHeader("unknown"))[Symbol.dispose]();
  }
  const [{ first, ranks, merger }] = chosen;
  const missing = allLaunches ? [] : missingRanks(first.size ?? (extremes(ranks).max ?? 0) + 1, ranks);
  const absent = new Set(missing);
  const problems: Problem[] = [
    ...skipped.filter(({ path }) => absent.has(Number(/(\d+)\.json$/.exec(path)?.[1]))).map(({ cause }) => cause),
    ...chosen.flatMap((launch) => incompleteness(launch, chosen.length > 1)),
  ].map((cause) => ({ hosts: [], cause }));
  const saved = extremes(chosen.flatMap((launch) => launch.savedMs)),
    spread = ((saved.max ?? 0) - (saved.min ?? 0)) / 1000;
  return (allLaunches ? everything : merger).finish(newHeader(
    largestFirst(chosen, (launch) => launch.first.collection_method)[0][0],
    {
      launcher: chosen.length > 1 ? undefined : first.launcher,
      launch_id: chosen.length > 1 ? undefined : first.launch_id,
      collection_timestamp: new Date(Math.max(...chosen.map(timeOf))).toISOString(),
      collection_duration_seconds: spread > TELLING_SPREAD_SECONDS && spread < 3600 ? round(spread, 1) : undefined,
      num_ranks: chosen.length > 1 ? undefined : first.size,
      missing_ranks: missing,
      problems: problems.length > 0 ? problems : undefined,
      expectations: settings.expectations,
    },
  ));
}

function incompleteness({ first, ranks }: Launch, isOneOfSeveral: boolean): string[] {
  if (first.size === null) return [NO_SIZE];
  return isOneOfSeveral && ranks.size < first.size ? [`launch ${first.launch_id} lacks some of its ranks`] : [];
}

function isWanted(file: RankFile, launchId: string | undefined): boolean {
  return launchId === undefined || file.launch_id === launchId || file.launch_id === launchName(launchId);
}

/** The median, so that one host's wrong clock does not make an old launch the newest. */
function timeOf({ writtenMs }: Launch): number {
  return Float64Array.from(writtenMs).sort()[(writtenMs.length - 1) >> 1];
}

function choose(launches: Launch[], launchId: string | undefined, listener: Listener): Launch {
  function ids(list: Launch[]): string {
    return listSome(list.map(({ first }) => first.launch_id), 8);
  }
  launches.sort((a, b) => timeOf(b) - timeOf(a));
  const wanted = launches.filter(({ first }) => isWanted(first, launchId));
  if (wanted.length === 0) {
    throw new InputError(`--launch-id: no launch "${launchId}" is there. Choose from: ${ids(launches)}.`);
  }
  // Files of one id that disagree on the size: the stray ones lose.
  const [chosen] = wanted.filter(({ first }) => first.launch_id === wanted[0].first.launch_id)
    .sort((a, b) => b.ranks.size - a.ranks.size);
  const others = wanted.filter((launch) => launch !== chosen);
  for (const { first, ranks } of others.filter(({ first }) => first.launch_id === chosen.first.launch_id)) {
    listener.warn(
      `skipped rank ${listSome([...ranks].map(String), 8)}: field size is ${first.size}, not ${chosen.first.size}`,
    );
  }
  const older = others.filter(({ first }) => first.launch_id !== chosen.first.launch_id);
  if (older.length > 0) {
    listener.note(
      `found ${older.length + 1} launches and took the newest, ${chosen.first.launch_id}. ` +
        `--launch-id picks another (${ids(older)}); --all-launches merges them.`,
    );
  }
  return chosen;
}
