import { withDeadline } from "../util/deadline.ts";
import { CollectorError, OutputError, reasonOf, TimedOutError } from "../util/errors.ts";
import { randomToken } from "../util/hash.ts";

export interface SaveOptions {
  signal?: AbortSignal;
  /** How long one operation may take before the file system counts as hung. */
  patienceMs?: number;
}

const BATCH_BYTES = 1 << 20;
const DEFAULT_PATIENCE_MS = 60_000;

type Step = <T>(operation: Promise<T>) => Promise<T>;

/** The part of a path up to and with its last separator. `node:path` would cost every rank a tenth of its time. */
function directoryPart(path: string): string {
  return path.replace(Deno.build.os === "windows" ? /[^\\/]*$/ : /[^/]*$/, "");
}

/** Writes a file whole or not at all, making its directory if need be. `content` may be called twice. */
export async function saveFile(
  path: string,
  content: () => Iterable<string>,
  options: SaveOptions = {},
): Promise<void> {
  const { signal, patienceMs = DEFAULT_PATIENCE_MS } = options;
  function step<T>(operation: Promise<T>): Promise<T> {
    return withDeadline(operation, patienceMs, "the file system", signal);
  }
  try {
    const existing = await step(Deno.stat(path).catch(() => undefined));
    // A rename would replace a device such as /dev/null, or a link, rather than write to it.
    if (existing && !existing.isFile) return await write(path, content(), step, false);
    await replace(existing ? await step(Deno.realPath(path).catch(() => path)) : path, content, step);
  } catch (cause) {
    signal?.throwIfAborted();
    if (cause instanceof CollectorError && !(cause instanceof TimedOutError)) throw cause;
    throw new OutputError(`cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
}

/** For a file that is known not to exist: it spares a shared file system one request. */
export async function saveNewFile(path: string, text: string, patienceMs: number): Promise<void> {
  await withDeadline(replace(path, () => [text], (operation) => operation), patienceMs, "the file system");
}

async function replace(path: string, content: () => Iterable<string>, step: Step): Promise<void> {
  const directory = directoryPart(path), temporary = `${directory}.${randomToken()}.tmp`;
  try {
    await write(temporary, content(), step, true).catch(async (error) => {
      if (!(error instanceof Deno.errors.NotFound) || !directory) throw error;
      await step(Deno.mkdir(directory, { recursive: true }));
      await write(temporary, content(), step, true);
    });
    if (await step(Deno.rename(temporary, path).then(() => true, () => false))) return;
    // NFS can report a rename as failed that happened. Object stores have none, but show a file only once it is whole.
    const exists = [temporary, path].map((name) => Deno.lstat(name).then(Boolean, () => false));
    const [isLeft, hasArrived] = await step(Promise.all(exists));
    if (isLeft || !hasArrived) await write(path, content(), step, true);
  } catch (error) {
    await discard(temporary);
    throw error;
  }
  await discard(temporary);
}

function discard(path: string): Promise<void> {
  return withDeadline(Deno.remove(path), 2000, path).catch(() => {});
}

async function write(path: string, pieces: Iterable<string>, step: Step, shouldSync: boolean): Promise<void> {
  const file = await step(Deno.open(path, { write: true, create: true, truncate: true }));
  try {
    // The next batch is put together while the last one is written.
    let writing = Promise.resolve();
    for (const bytes of inBatches(pieces)) {
      await writing;
      writing = step(writeAll(file, bytes));
      writing.catch(() => {});
    }
    await writing;
    if (shouldSync) await step(file.syncData().catch(ignoreUnsupported));
  } finally {
    file.close();
  }
}

export async function writeAll(file: { write(bytes: Uint8Array): Promise<number> }, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await file.write(bytes.subarray(done));
}

/** Many small pieces of text as a few large pieces of UTF-8. A batch is valid until the one after the next is asked for. */
export function* inBatches(pieces: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let buffer = new Uint8Array(BATCH_BYTES), spare: typeof buffer | undefined, filled = 0;
  for (let piece of pieces) {
    while (true) {
      const { read, written } = encoder.encodeInto(piece, buffer.subarray(filled));
      filled += written;
      if (read === piece.length) break;
      yield buffer.subarray(0, filled);
      [buffer, spare, filled, piece] = [spare ?? new Uint8Array(BATCH_BYTES), buffer, 0, piece.slice(read)];
    }
  }
  if (filled > 0) yield buffer.subarray(0, filled);
}

/** EINVAL, ENOSYS and ENOTSUP: the file system has no sync. */
function ignoreUnsupported(error: unknown): void {
  if (!/os error (?:22|38|95)\)/.test(String(error))) throw error;
}
