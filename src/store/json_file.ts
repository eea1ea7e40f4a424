import { JsonReader } from "../json/reader.ts";
import { CollectorError, InputError, ParseError, PermissionDeniedError, reasonOf } from "../util/errors.ts";
import { decodeText, sniffEncoding } from "../util/text.ts";
import { formatBytes, GIB, MIB } from "../util/units.ts";

const MAX_FILE_BYTES = 4 * GIB;
const CHUNK_BYTES = 4 * MIB;

/** The library's error for a fault met while reading `path`, with the path in front. */
export function faultIn(path: string, cause: unknown): unknown {
  if (cause instanceof ParseError) return new ParseError(`${path}: ${cause.message}`, { cause });
  if (cause instanceof CollectorError || !/os error/.test(String(cause))) return cause;
  const ErrorClass = cause instanceof Deno.errors.PermissionDenied ? PermissionDeniedError : InputError;
  return new ErrorClass(`cannot read ${path}: ${reasonOf(cause)}`, { cause });
}

function sizeOf(path: string, limit: number): number {
  const { isFile, isDirectory, size } = Deno.statSync(path);
  // A pipe can be read only once, and may never end.
  if (!isFile) {
    throw new ParseError(isDirectory ? "is a directory, not a file" : "not a regular file. Save it to one first.");
  }
  if (size > limit) throw new ParseError(`larger than the limit of ${formatBytes(limit)}`);
  return size;
}

/** A file's content as UTF-8, whichever way it was saved. A chunk is valid until the next is asked for. */
export function* utf8Chunks(path: string, limit = MAX_FILE_BYTES): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(sizeOf(path, limit) + 4, CHUNK_BYTES));
  using file = Deno.openSync(path);
  let count = file.readSync(buffer) ?? 0;
  const { encoding, markLength } = sniffEncoding(buffer.subarray(0, count));
  const decoder = encoding === "utf-8" ? undefined : new TextDecoder(encoding);
  for (let start = markLength; count > 0; start = 0, count = file.readSync(buffer) ?? 0) {
    const bytes = buffer.subarray(start, count);
    yield decoder ? new TextEncoder().encode(decoder.decode(bytes, { stream: true })) : bytes;
  }
}

/** Yields what `scan` finds in a JSON file, and returns what it returns. */
export function* scanJson<T, R>(path: string, scan: (reader: JsonReader) => Generator<T, R>): Generator<T, R> {
  const reader = new JsonReader(() => utf8Chunks(path));
  try {
    return yield* scan(reader);
  } catch (error) {
    throw faultIn(path, error);
  } finally {
    reader.close();
  }
}

export function readJson<R>(path: string, read: (reader: JsonReader) => R): R {
  // deno-lint-ignore require-yield
  return scanJson<never, R>(path, function* (reader): Generator<never, R> {
    return read(reader);
  }).next().value;
}

/** A small JSON file, checked by `parse`. */
export function readSmallJson<R>(path: string, parse: (content: unknown) => R): R {
  return readJson(path, (reader) => {
    const content = reader.value();
    reader.finish();
    return parse(content);
  });
}

/** A small text file. It may be a pipe, as from the shell's `<(...)`. */
export async function readSmallText(path: string, limit: number): Promise<string> {
  try {
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const piece of (await Deno.open(path)).readable) {
      if ((size += piece.length) > limit) throw new ParseError(`larger than the limit of ${formatBytes(limit)}`);
      pieces.push(piece);
    }
    return decodeText(await new Blob(pieces).bytes());
  } catch (error) {
    throw faultIn(path, error);
  }
}
