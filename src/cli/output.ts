import type { Screen } from "../render/terminal.ts";
import { inBatches } from "../store/save_file.ts";
import { attempt, OutputError, reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { printable } from "../util/text.ts";

/** Short work shows no progress. A log gets a line now and then, and only for work that waits for others. */
const TERMINAL_PROGRESS = { afterMs: 500, everyMs: 100 }, LOGGED_PROGRESS = { afterMs: 3000, everyMs: 10_000 };

let isLaunched = false, isOutputClosed = false, hasProgressLine = false;
let isWatched: boolean | undefined;
let progress: { what: string; nextMs: number } | undefined;

/** A launcher gives a rank a pseudo-terminal even when its own output is a file. */
export function distrustTerminal(): void {
  isLaunched = true;
}

/** `unknownWidth` is for output whose reader does not say how wide it is. */
export function screen(unknownWidth = 80): Screen & { height: number } {
  const isTerminal = !isLaunched && Deno.stdout.isTerminal(), size = isTerminal ? attempt(Deno.consoleSize) : undefined;
  return {
    width: Math.max(size?.columns || Number(Deno.env.get("COLUMNS")) || unknownWidth, 40),
    height: size?.rows || 24,
    hasColour: isTerminal && !Deno.env.get("NO_COLOR") && Deno.env.get("TERM") !== "dumb",
  };
}

function writeAllNow(stream: typeof Deno.stderr, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += stream.writeSync(bytes.subarray(done));
    } catch (error) {
      // Another program may have made the pipe that we share non-blocking.
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Writes to standard output, and says whether anyone still reads it. */
export function print(pieces: Iterable<string>): boolean {
  clearProgress();
  for (const bytes of isOutputClosed ? [] : inBatches(pieces)) {
    try {
      writeAllNow(Deno.stdout, bytes);
    } catch (cause) {
      isOutputClosed = true;
      if (cause instanceof Deno.errors.BrokenPipe) break;
      throw new OutputError(`cannot write to standard output: ${reasonOf(cause)}`, { cause });
    }
  }
  return !isOutputClosed;
}

export function printLines(lines: string[]): boolean {
  return print(lines.map((line) => `${line}\n`));
}

function toStderr(text: string): void {
  attempt(() => writeAllNow(Deno.stderr, new TextEncoder().encode(text)));
}

export function clearProgress(): void {
  if (hasProgressLine) toStderr("\r\x1b[K");
  hasProgressLine = false;
}

/** One line on standard error. */
export function say(message: string): void {
  clearProgress();
  toStderr(`collector: ${printable(message)}\n`);
}

export const TERMINAL: Listener = {
  warn: (message) => say(`warning: ${message}`),
  note: say,
  progress(what, done, total, detail): void {
    const isTerminal = !isLaunched && (isWatched ??= Deno.stderr.isTerminal()), now = performance.now();
    const pace = isTerminal ? TERMINAL_PROGRESS : LOGGED_PROGRESS, isOfHosts = what === "hosts done";
    if (progress?.what !== what) progress = { what, nextMs: isTerminal && isOfHosts ? now : now + pace.afterMs };
    if (
      (now < progress.nextMs && !(isTerminal && isOfHosts)) || !(isTerminal || isOfHosts || what === "ranks reported")
    ) return;
    progress.nextMs = now + pace.everyMs;
    const text = `${done}${total === null ? "" : ` of ${total}`} ${what}${detail ? `, ${detail}` : ""}`;
    if (!isTerminal) return say(`waiting: ${text}`);
    toStderr(`\r\x1b[K${text}`);
    hasProgressLine = true;
  },
};
