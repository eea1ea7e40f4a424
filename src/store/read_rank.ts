import { encodeJson, isObject } from "../json/encode.ts";
import { decodeJson, MAX_VALUE_BYTES } from "../json/reader.ts";
import { checkRankFile } from "../model/checks.generated.ts";
import type { RankFile } from "../model/records.generated.ts";
import { checkFormat, validate } from "../model/validate.ts";
import { withDeadline } from "../util/deadline.ts";
import { ParseError } from "../util/errors.ts";
import { decodeText } from "../util/text.ts";
import { isGzip, isTakenIn, joined, readWhole, tooLarge, unzipped } from "./input.ts";

export interface RankJson {
  content: unknown;
  /** When the file system says it was written. */
  savedMs: number;
  /** The host's members after its name and ranks, as text, where the file is still as a rank wrote it. */
  hostMembers?: string;
}

async function readBytes(path: string, patienceMs: number): Promise<{ bytes: Uint8Array; savedMs: number }> {
  if (isTakenIn(path)) return { bytes: await readWhole(path, MAX_VALUE_BYTES), savedMs: Date.now() };
  const info = await withDeadline(Deno.stat(path), patienceMs, "the file system");
  if (!info.isFile) throw new ParseError("not a regular file");
  if (info.size > MAX_VALUE_BYTES) throw tooLarge(MAX_VALUE_BYTES);
  const stored = await withDeadline(Deno.readFile(path), patienceMs, "the file system");
  return {
    bytes: isGzip(stored) ? joined([...unzipped([stored], MAX_VALUE_BYTES)]) : stored,
    savedMs: info.mtime?.getTime() ?? NaN,
  };
}

export async function readRankJson(path: string, patienceMs: number): Promise<RankJson> {
  const { bytes, savedMs } = await readBytes(path, patienceMs);
  const text = decodeText(bytes), content = decodeJson(text), isAscii = text.length === bytes.length;
  return {
    content,
    savedMs,
    hostMembers: isAscii ? hostMembersIn(text, content) : undefined,
  };
}

/** Encoding each host again would be a fifth of a large merge's time. */
function hostMembersIn(text: string, content: unknown): string | undefined {
  if (!isObject(content) || !isObject(content.host)) return undefined;
  const { hostname, ranks } = content.host;
  const front = `${encodeJson({ ...content, host: { hostname, ranks } }).slice(0, -2)},`;
  const rest = text.slice(front.length).trimEnd();
  const isPlain = text.startsWith(front) && rest.endsWith("}}") &&
    !["\n", 'host":', "NaN", "Infinity"].some((odd) => rest.includes(odd));
  return isPlain ? rest.slice(0, -1) : undefined;
}

export function parseRankFile(content: unknown): RankFile {
  checkFormat(content, "collector/rank");
  const file = validate(checkRankFile, content);
  if (!file.host && !file.same_host_as) throw new ParseError("field host is missing");
  if (file.rank >= (file.size ?? MAX_RANKS)) {
    throw new ParseError(`field rank is ${file.rank}: expected less than the size of ${file.size ?? MAX_RANKS}`);
  }
  return file;
}

const MAX_RANKS = 10_000_000;
