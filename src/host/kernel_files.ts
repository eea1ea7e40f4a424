import { type OnBadLine, type RowParser, trimmed } from "../procfs/text.ts";
import { withDeadline } from "../util/deadline.ts";
import {
  attempt,
  CollectorError,
  NotSupportedError,
  ParseError,
  PermissionDeniedError,
  reasonOf,
  TimedOutError,
} from "../util/errors.ts";
import { libcForFewCalls } from "./libc.ts";
import { isOthersProcfs, resolveWithin } from "./other_root.ts";

/** What every reading call takes. */
export interface ReadOptions {
  /** Read `root/proc`, `root/sys` and `root/etc`: a captured tree, or the host's from a container. */
  root?: string;
  /** Abandons the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const READ_DEADLINE_MS = 5000;
/** Once one read has hung, others are likely to, and their waits would add up. */
const IMPATIENT_DEADLINE_MS = 500;

/** These describe the namespaces of whoever reads them. */
const OF_THE_READER = /^\/proc\/(?:self\/)?(?=mount|net\/|cgroup$)/;

/** One machine's /proc, /sys and /etc. Paths are absolute, as on that machine. */
export class KernelFiles {
  readonly signal?: AbortSignal;
  /** Whether the root holds a running kernel's /proc, as when a container has its host's mounted. */
  readonly isHostOfContainer: boolean;
  readonly #prefix: string;
  #deadlineMs = READ_DEADLINE_MS;

  constructor({ root = "/", signal }: ReadOptions = {}) {
    signal?.throwIfAborted();
    this.#prefix = root.replace(/\/+$/, "");
    this.signal = signal;
    this.isHostOfContainer = !this.isLive && isOthersProcfs(`${this.#prefix}/proc`);
    if (this.isLive && Deno.build.os !== "linux") {
      throw new NotSupportedError(
        `collecting needs Linux, and this is ${Deno.build.os}. Saved files can be read here.`,
      );
    }
  }

  /** Whether this is the machine that the program runs on, so that system calls describe it too. */
  get isLive(): boolean {
    return this.#prefix === "";
  }

  /** A driver, a daemon or a lock can block a read for ever, so it happens off the main thread, with a deadline. */
  async within<T>(path: string, operation: (realPath: string) => Promise<T>): Promise<T> {
    try {
      return await withDeadline(operation(this.#locate(path)), this.#deadlineMs, path, this.signal);
    } catch (error) {
      this.signal?.throwIfAborted();
      if (error instanceof TimedOutError) this.#deadlineMs = IMPATIENT_DEADLINE_MS;
      throw classify(error, path);
    }
  }

  text(path: string): Promise<string> {
    return this.within(path, Deno.readTextFile);
  }

  async parse<T>(path: string, parser: RowParser<T>, onBadLine?: OnBadLine): Promise<T> {
    return parseAt(path, await this.text(path), parser, onBadLine);
  }

  /** A one-value file, parsed; undefined if it is absent, empty, unreadable or malformed. */
  value(path: string): Promise<string | undefined>;
  value<T>(path: string, parser: (text: string) => T): Promise<T | undefined>;
  async value<T>(path: string, parser?: (text: string) => T): Promise<T | string | undefined> {
    return parseValue(await this.text(path).catch(ignoreFault), parser);
  }

  /** Like {@link parse}, but several times cheaper. Only for files that the kernel fills without waiting. */
  parseNow<T>(path: string, parser: RowParser<T>): T {
    let text: string;
    try {
      text = Deno.readTextFileSync(this.#locate(path));
    } catch (error) {
      throw classify(error, path);
    }
    return parseAt(path, text, parser);
  }

  /** Like {@link value}, under the terms of {@link parseNow}. */
  valueNow(path: string): string | undefined;
  valueNow<T>(path: string, parser: (text: string) => T): T | undefined;
  valueNow<T>(path: string, parser?: (text: string) => T): T | string | undefined {
    return parseValue(attempt(() => Deno.readTextFileSync(this.#locate(path))), parser);
  }

  /** The names in a directory of the kernel's own. */
  list(path: string): string[] {
    try {
      return Array.from(Deno.readDirSync(this.#locate(path)), (entry) => entry.name);
    } catch (error) {
      throw classify(error, path);
    }
  }

  /** Like {@link list}, but empty where the directory cannot be read. */
  names(path: string): string[] {
    return attempt(() => this.list(path)) ?? [];
  }

  link(path: string): string | undefined {
    return attempt(() => Deno.readLinkSync(this.#locate(path)));
  }

  /** The last part of a link's target, such as a driver's name. */
  linkName(path: string): string | undefined {
    return this.link(path)?.split("/").at(-1);
  }

  exists(path: string): boolean {
    // An error of Deno's costs ten times the call itself, and most of what is asked for here is absent.
    const isQuick = this.isLive && Deno.build.os === "linux";
    return isQuick ? isThere(path) : attempt(() => Deno.lstatSync(this.#locate(path))) !== undefined;
  }

  /** A path of this machine, with its links followed. */
  resolve(path: string, mayHang?: (path: string) => boolean): string {
    return resolveWithin(this.#prefix, path, mayHang);
  }

  /** Where another program finds a path of this machine. Its links are not followed, since that could hang. */
  outsidePath(path: string): string {
    return this.#prefix + path;
  }

  #locate(path: string): string {
    if (this.isLive) return path;
    if (!/^\/(?:proc|sys)(?:\/|$)/.test(path)) return this.#prefix + this.resolve(path);
    return this.#prefix + (this.isHostOfContainer ? path.replace(OF_THE_READER, "/proc/1/") : path);
  }
}

const F_OK = 0;
const encoder = new TextEncoder();

function isThere(path: string): boolean {
  return attempt(() => libcForFewCalls("access")(encoder.encode(`${path}\0`), F_OK) === 0) ?? false;
}

/** For `catch`: a source that cannot be read gives undefined, while an abort or a bug goes on. */
export function ignoreFault(error: unknown): undefined {
  if (!(error instanceof CollectorError)) throw error;
  return undefined;
}

function parseAt<T>(path: string, text: string, parser: RowParser<T>, onBadLine?: OnBadLine): T {
  try {
    return parser(text, onBadLine && ((message) => onBadLine(`${path}: ${message}`)));
  } catch (error) {
    throw error instanceof ParseError ? new ParseError(`${path}: ${error.message}`, { cause: error }) : error;
  }
}

function parseValue<T>(text: string | undefined, parser?: (text: string) => T): T | string | undefined {
  const value = text && trimmed(text);
  if (!value) return undefined;
  try {
    return parser ? parser(value) : value;
  } catch (error) {
    return ignoreFault(error);
  }
}

/** The library's class for an error of the runtime. */
export function classify(cause: unknown, path: string): CollectorError {
  if (cause instanceof CollectorError) return cause;
  const message = `${path}: ${reasonOf(cause)}`;
  if (cause instanceof Deno.errors.NotCapable) {
    return new PermissionDeniedError(`${path}: Deno reads /proc and /sys only with --allow-all`, { cause });
  }
  if (cause instanceof Deno.errors.PermissionDenied) return new PermissionDeniedError(message, { cause });
  const isAbsent = cause instanceof Deno.errors.NotFound || /os error (?:3|95)\)/.test(String(cause));
  return isAbsent ? new NotSupportedError(message, { cause }) : new CollectorError(message, { cause });
}
