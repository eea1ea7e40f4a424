// The bytes of an input, whether it is a file, a gzip file, a pipe or standard input.
import { Inflate } from "npm:pako@3.0.3";
import { withDeadline } from "../util/deadline.ts";
import { attempt, ParseError } from "../util/errors.ts";
import { formatBytes, GIB, MIB } from "../util/units.ts";

/** Room for the most hosts that are read, each with the record of a large machine. */
export const MAX_FILE_BYTES = 16 * GIB;
/** What `-` is called once it has been taken in. */
export const STANDARD_INPUT = "standard input";

const CHUNK_BYTES = MIB, MOST_IN_MEMORY = 64 * MIB;
/** Unzips to at most about 16 MiB. */
const ZIPPED_PIECE_BYTES = 16_384;
/** Longer than a collection's default timeout, as one may be what writes the pipe. */
const PIPE_PATIENCE_MS = 300_000;

/** A pipe can be read only once, and a result is read several times. `rest` is a file without a name. */
const takenIn = new Map<string, { start: Uint8Array[]; rest?: Deno.FsFile }>();

export function isTakenIn(path: string): boolean {
  return takenIn.has(path);
}

export function tooLarge(limit: number): ParseError {
  return new ParseError(`larger than the limit of ${formatBytes(limit)}`);
}

/** Reads `-` or a pipe to its end, and returns the name to read it by. Any other path comes back as it is. */
export async function takeIn(path: string, limit = MAX_FILE_BYTES): Promise<string> {
  const name = path === "-" ? STANDARD_INPUT : path;
  if (takenIn.has(name)) throw new ParseError("it is named twice, but can be read only once. Save it to a file.");
  if (path === "-" && Deno.stdin.isTerminal()) throw new ParseError("it is a terminal. Pipe a file in, or name one.");
  const info = path === "-" ? undefined : await Deno.stat(path).catch(() => undefined);
  if (path !== "-" && !info?.isFifo && !info?.isSocket) return path;
  const source = path === "-" ? Deno.stdin : await withDeadline(Deno.open(path), PIPE_PATIENCE_MS, "the pipe");
  const reader = source.readable.getReader(), start: Uint8Array[] = [];
  let size = 0, rest: Deno.FsFile | undefined;
  while (true) {
    const { value: piece } = await withDeadline(reader.read(), PIPE_PATIENCE_MS, "the pipe");
    if (!piece) break;
    size += piece.length;
    if (size > limit) throw tooLarge(limit);
    if (size <= MOST_IN_MEMORY) start.push(piece);
    else {
      rest ??= namelessFile();
      for (let done = 0; done < piece.length;) done += rest.writeSync(piece.subarray(done));
    }
  }
  // The first chunk has to show the encoding, and a pipe may bring a byte at a time.
  takenIn.set(name, { start: [joined(start)], rest });
  return name;
}

function namelessFile(): Deno.FsFile {
  const path = Deno.makeTempFileSync({ prefix: "collector-" });
  const file = Deno.openSync(path, { read: true, write: true });
  attempt(() => Deno.removeSync(path));
  return file;
}

export function joined(pieces: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

function* chunksOfFile(file: Deno.FsFile, size: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(size + 4, CHUNK_BYTES));
  for (let position = 0;;) {
    file.seekSync(position, Deno.SeekMode.Start);
    const count = file.readSync(buffer);
    if (!count) return;
    position += count;
    yield buffer.subarray(0, count);
  }
}

/** A file that is absent may have been zipped in its place. */
export function storedPath(path: string): string {
  function exists(each: string): boolean {
    return attempt(() => Deno.lstatSync(each)) !== undefined;
  }
  return !exists(path) && exists(`${path}.gz`) ? `${path}.gz` : path;
}

function* storedChunks(path: string, limit: number): Generator<Uint8Array> {
  const kept = takenIn.get(path);
  if (kept) {
    yield* kept.start;
    if (kept.rest) yield* chunksOfFile(kept.rest, CHUNK_BYTES);
    return;
  }
  const stored = storedPath(path), size = sizeOf(Deno.statSync(stored), limit);
  using file = Deno.openSync(stored);
  yield* chunksOfFile(file, size);
}

function sizeOf({ isFile, isDirectory, size }: Deno.FileInfo, limit: number): number {
  // A pipe that nobody named, or a device, may never end.
  if (!isFile) {
    throw new ParseError(isDirectory ? "is a directory, not a file" : "not a regular file. Save it to one first.");
  }
  if (size > limit) throw tooLarge(limit);
  return size;
}

/** A small input, unzipped. It is read off the main thread, so that a caller's deadline can end the wait. */
export async function readWhole(path: string, limit: number): Promise<Uint8Array> {
  if (isTakenIn(path)) return joined([...inputChunks(path, limit)]);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (await Deno.open(path)).readable) {
    size += piece.length;
    if (size > limit) throw tooLarge(limit);
    pieces.push(piece);
  }
  return joined([...unzipped([joined(pieces)], limit)]);
}

export function isGzip([first, second]: Uint8Array): boolean {
  return first === 0x1f && second === 0x8b;
}

/** Passes on what is not gzip. The limit is on what comes out. */
export function* unzipped(chunks: Iterable<Uint8Array>, limit: number): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let inflate: Inflate | undefined, isFirst = true, size = 0;
  function* fed(zipped: Inflate, piece: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    zipped.push(piece, isLast);
    if (zipped.err || (isLast && !zipped.ended)) {
      throw new ParseError("its gzip data is damaged or cut short. Copy the file again.");
    }
    for (const output of ready.splice(0)) {
      size += output.length;
      if (size > limit) throw tooLarge(limit);
      yield output;
    }
  }
  // A piece is held back so that the last one is known as such.
  let held: Uint8Array | undefined;
  for (const chunk of chunks) {
    if (isFirst && isGzip(chunk)) {
      inflate = new Inflate({ chunkSize: 256 * 1024 });
      inflate.onData = (output): void => void ready.push(output);
    }
    isFirst = false;
    if (!inflate) {
      yield chunk;
      continue;
    }
    for (let at = 0; at < chunk.length; at += ZIPPED_PIECE_BYTES) {
      if (held) yield* fed(inflate, held, false);
      held = chunk.slice(at, at + ZIPPED_PIECE_BYTES);
    }
  }
  if (inflate && held) yield* fed(inflate, held, true);
}

/** An input's bytes, unzipped. A chunk is valid until the next is asked for. */
export function inputChunks(path: string, limit: number): Generator<Uint8Array> {
  return unzipped(storedChunks(path, limit), limit);
}
