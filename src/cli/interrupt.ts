import { listenFor } from "../process/signals.ts";

const SIGNALS = { SIGINT: 2, SIGTERM: 15, SIGHUP: 1 } as const;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(readonly signal: keyof typeof SIGNALS) {
    super("interrupted");
    this.exitCode = 128 + SIGNALS[signal];
  }
}

/** Runs a step that has to clean up after Ctrl-C. Outside such steps, a signal just ends the process. */
export async function interruptible<T>(step: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const names = Deno.build.os === "windows" ? ["SIGINT" as const] : Object.keys(SIGNALS) as (keyof typeof SIGNALS)[];
  using _ = listenFor(names, (name) => controller.abort(new Interrupted(name)));
  const result = await step(controller.signal);
  controller.signal.throwIfAborted();
  return result;
}
