import { encodeJson } from "../json/encode.ts";
import type { RankFile } from "../model/records.generated.ts";
import { shortHash } from "../util/hash.ts";
import { saveNewFile } from "./save_file.ts";

/** Ranks past the first thousand go into subdirectories, as file systems serialise creates in one directory. */
const RANKS_PER_DIRECTORY = 1000;

export const RANK_FILE_NAME = /^(\d+)\.json$/;

/** Left by rank 0 of a launch without an id, so that the next one does not join it. */
export const CLOSED_MARKER = "closed";

/** An id as a directory's name: itself where that is safe. */
export function launchName(id: string): string {
  if (/^\w[\w.-]{0,63}$/.test(id)) return id;
  return `${id.replace(/[^\w-]+/g, "_").replace(/^-/, "_").slice(0, 24)}-${shortHash(id)}`;
}

export function launchDirectory(dir: string, launchId: string): string {
  return `${dir}/ranks/${launchId}`;
}

/** The directory, below its launch's, that holds a rank's file. */
export function shardOf(rank: number): string {
  return rank < RANKS_PER_DIRECTORY ? "" : `/${Math.floor(rank / RANKS_PER_DIRECTORY)}k`;
}

export function rankPath(dir: string, launchId: string, rank: number): string {
  return `${launchDirectory(dir, launchId)}${shardOf(rank)}/${rank}.json`;
}

export type RankFields = Omit<RankFile, "format" | "format_version" | "written_at">;

export function newRankFile(fields: RankFields): RankFile {
  const { host, ...head } = fields;
  return { format: "collector/rank", format_version: 1, written_at: new Date().toISOString(), ...head, host };
}

/** Returns the file's path. */
export async function writeRankFile(dir: string, file: RankFile, patienceMs: number): Promise<string> {
  const path = rankPath(dir, file.launch_id, file.rank);
  await saveNewFile(path, `${encodeJson(file)}\n`, patienceMs);
  return path;
}

const WRITABLE_BY_OTHERS = 0o022;
const PERMISSIONS = 0o7777;

/** Where others may write to `dir`, lets them write to its `ranks` too, which this user's umask has closed. */
export async function shareRanksDirectory(dir: string): Promise<void> {
  const { mode } = await Deno.stat(dir);
  const isShared = mode && mode & WRITABLE_BY_OTHERS;
  // Anybody may have put a link there.
  if (isShared && (await Deno.lstat(`${dir}/ranks`)).isDirectory) await Deno.chmod(`${dir}/ranks`, mode & PERMISSIONS);
}
