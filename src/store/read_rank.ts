import { withDeadline } from "../model/deadline.ts";
import { ParseError } from "../model/errors.ts";
import { decodeJson, MAX_VALUE_BYTES } from "../model/json_reader.ts";
import type { RankFile } from "../model/records.ts";
import { rankFile } from "../model/schema/files.ts";
import { checkFormat, validate } from "../model/schema/validate.ts";
import { decodeText } from "../model/text.ts";
import { formatBytes } from "../model/units.ts";

/** A rank file's JSON, and when the file system says it was written. */
export async function readRankJson(path: string, patienceMs: number): Promise<{ content: unknown; savedMs: number }> {
  const info = await withDeadline(Deno.stat(path), patienceMs, "the file system");
  if (!info.isFile) throw new ParseError("not a regular file");
  if (info.size > MAX_VALUE_BYTES) throw new ParseError(`larger than the limit of ${formatBytes(MAX_VALUE_BYTES)}`);
  const bytes = await withDeadline(Deno.readFile(path), patienceMs, "the file system");
  return { content: decodeJson(decodeText(bytes)), savedMs: info.mtime?.getTime() ?? NaN };
}

export function parseRankFile(content: unknown): RankFile {
  checkFormat(content, "collector/rank");
  const file = validate(rankFile, content);
  if (!file.host && !file.same_host_as) throw new ParseError("field host is missing");
  if (file.rank >= (file.size ?? MAX_RANKS)) {
    throw new ParseError(`field rank is ${file.rank}: expected less than the size of ${file.size ?? MAX_RANKS}`);
  }
  return file;
}

const MAX_RANKS = 10_000_000;
