import { PARTLY_READ } from "../model/counter_names.ts";
import type { OnBadLine, RowParser } from "../procfs/text.ts";
import { NotSupportedError, reasonOf } from "../util/errors.ts";
import type { KernelFiles } from "./kernel_files.ts";

/** Reads the sources of one host record so that each fails alone, and keeps the reasons. */
export class Sources {
  readonly errors: Record<string, string> = {};
  readonly unavailable: Record<string, string> = {};

  constructor(readonly files: KernelFiles) {}

  /** A source that every Linux host has. */
  async required<T>(name: string, read: (onBadLine: OnBadLine) => T | Promise<T>): Promise<T | undefined> {
    try {
      return await read((message) => this.errors[name] ??= message + PARTLY_READ);
    } catch (error) {
      this.files.signal?.throwIfAborted();
      this.errors[name] = reasonOf(error);
      return undefined;
    }
  }

  /** A source that a healthy host may lack. */
  optional<T>(name: string, read: (onBadLine: OnBadLine) => T | Promise<T>): Promise<T | undefined> {
    return this.required(name, async (onBadLine) => {
      try {
        return await read(onBadLine);
      } catch (error) {
        if (!(error instanceof NotSupportedError)) throw error;
        this.unavailable[name] = error.message;
        return undefined;
      }
    });
  }

  /** An optional source that is read without waiting. */
  now<T>(name: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      (error instanceof NotSupportedError ? this.unavailable : this.errors)[name] = reasonOf(error);
      return undefined;
    }
  }

  /** A required source that is one file. */
  file<T>(name: string, path: string, parser: RowParser<T>): Promise<T | undefined> {
    return this.required(name, (onBadLine) => this.files.parse(path, parser, onBadLine));
  }
}

/** Reads `first`, or `second` where that does not exist. If both are absent, the error names the first. */
export async function orElse<T>(first: Promise<T>, second: () => Promise<T>): Promise<T> {
  try {
    return await first;
  } catch (error) {
    if (!(error instanceof NotSupportedError)) throw error;
    return await second().catch((other) => Promise.reject(other instanceof NotSupportedError ? error : other));
  }
}
