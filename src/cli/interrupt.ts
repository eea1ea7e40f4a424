import { listenFor, STOP_SIGNALS } from "../process/signals.ts";

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(readonly signal: keyof typeof STOP_SIGNALS) {
    super("interrupted");
    this.exitCode = 128 + STOP_SIGNALS[signal];
  }
}

/** Runs a step that has to clean up after Ctrl-C. Outside such steps, a signal just ends the process. */
export async function interruptible<T>(step: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const names = Deno.build.os === "windows"
    ? ["SIGINT" as const]
    : Object.keys(STOP_SIGNALS) as (keyof typeof STOP_SIGNALS)[];
  using _ = listenFor(names, (name) => controller.abort(new Interrupted(name)));
  const result = await step(controller.signal);
  controller.signal.throwIfAborted();
  return result;
}
