import { JsonReader } from "../json/reader.ts";
import { CollectorError, InputError, ParseError, PermissionDeniedError, reasonOf } from "../util/errors.ts";
import { decodeText, sniffEncoding } from "../util/text.ts";
import { inputChunks, MAX_FILE_BYTES, readWhole, STANDARD_INPUT, takeIn } from "./input.ts";

/** The library's error for a fault met while reading `path`, with the path in front. */
export function faultIn(path: string, cause: unknown): unknown {
  if (cause instanceof ParseError) return new ParseError(`${path}: ${cause.message}`, { cause });
  if (cause instanceof CollectorError || !/os error/.test(String(cause))) return cause;
  const ErrorClass = cause instanceof Deno.errors.PermissionDenied ? PermissionDeniedError : InputError;
  return new ErrorClass(`cannot read ${path}: ${reasonOf(cause)}`, { cause });
}

/** A file's content as UTF-8, whichever way it was saved. A chunk is valid until the next is asked for. */
export function* utf8Chunks(path: string, limit = MAX_FILE_BYTES): Generator<Uint8Array> {
  let isFirst = true, decoder: TextDecoder | undefined;
  for (let bytes of inputChunks(path, limit)) {
    if (isFirst) {
      const { encoding, markLength } = sniffEncoding(bytes);
      if (encoding !== "utf-8") decoder = new TextDecoder(encoding);
      bytes = bytes.subarray(markLength);
      isFirst = false;
    }
    if (bytes.length > 0) yield decoder ? new TextEncoder().encode(decoder.decode(bytes, { stream: true })) : bytes;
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

/** The name to read a path by that the user gave, which may be `-` or a pipe. */
export async function namedInput(path: string, limit?: number): Promise<string> {
  try {
    return await takeIn(path, limit);
  } catch (error) {
    throw faultIn(path === "-" ? STANDARD_INPUT : path, error);
  }
}

export function readText(path: string, limit: number): string {
  const decoder = new TextDecoder();
  return Array.from(utf8Chunks(path, limit), (chunk) => decoder.decode(chunk, { stream: true })).join("");
}

/** A small text file that the user named. */
export async function readSmallText(path: string, limit: number): Promise<string> {
  const name = await namedInput(path, limit);
  try {
    return decodeText(await readWhole(name, limit));
  } catch (error) {
    throw faultIn(name, error);
  }
}
