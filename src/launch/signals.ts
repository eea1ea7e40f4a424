import { attempt } from "../model/errors.ts";

let ignoresHangup: boolean | undefined;

/** Listens until the result is disposed of. Under nohup, SIGHUP is left alone, so that children ignore it too. */
export function listenFor<S extends Deno.Signal>(signals: readonly S[], handle: (signal: S) => void): Disposable {
  ignoresHangup ??= /^SigIgn:.*[13579bdf]$/m.test(attempt(() => Deno.readTextFileSync("/proc/self/status")) ?? "");
  const listeners = signals.filter((signal) => signal !== "SIGHUP" || !ignoresHangup)
    .map((signal) => ({ signal, listener: (): void => handle(signal) }));
  for (const { signal, listener } of listeners) Deno.addSignalListener(signal, listener);
  return {
    [Symbol.dispose](): void {
      for (const { signal, listener } of listeners) Deno.removeSignalListener(signal, listener);
    },
  };
}
