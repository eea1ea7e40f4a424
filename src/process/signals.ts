import { libc } from "../host/libc.ts";
import { attempt } from "../util/errors.ts";

const SIGHUP = 1, SIGINT = 2, SIGCHLD = 17, SIG_DFL = 0n, SIG_IGN = 1n;

let ignoredAtStart: number | undefined;

function readIgnored(): number {
  const status = attempt(() => Deno.readTextFileSync("/proc/self/status")) ?? "";
  return parseInt(/^SigIgn:.*(\w{7})$/m.exec(status)?.[1] ?? "0", 16);
}

function wasIgnored(signal: number): boolean {
  ignoredAtStart ??= readIgnored();
  return Boolean(ignoredAtStart >> (signal - 1) & 1);
}

/** A process that inherits SIGCHLD as ignored cannot learn how its children ended. */
export function hearOfChildren(): void {
  if (wasIgnored(SIGCHLD)) libc("signal")(SIGCHLD, SIG_DFL);
}

/** On a terminal, makes this process die of SIGINT as it exits: only then does a script that was sent Ctrl-C stop too. */
export function passOnInterrupt(): void {
  if (Deno.build.os !== "linux" || ![Deno.stdin, Deno.stderr].some((stream) => stream.isTerminal())) return;
  addEventListener("unload", () => {
    libc("signal")(SIGINT, SIG_DFL);
    Deno.kill(Deno.pid, "SIGINT");
  });
}

/** Listens until the result is disposed of. Under nohup, SIGHUP is left alone, so that children ignore it too. */
export function listenFor<S extends Deno.Signal>(signals: readonly S[], handle: (signal: S) => void): Disposable {
  const ignoresHangup = wasIgnored(SIGHUP);
  const listeners = signals.filter((signal) => signal !== "SIGHUP" || !ignoresHangup)
    .map((signal) => ({ signal, listener: (): void => handle(signal) }));
  for (const { signal, listener } of listeners) Deno.addSignalListener(signal, listener);
  // With its first listener for any signal, Deno also takes over SIGHUP.
  if (ignoresHangup) libc("signal")(SIGHUP, SIG_IGN);
  return {
    [Symbol.dispose](): void {
      for (const { signal, listener } of listeners) Deno.removeSignalListener(signal, listener);
    },
  };
}

/** Deno answers SIGUSR1, which schedulers send as a warning, by opening a debugger's port. It has no flag against that. */
export function keepDebuggerClosed(): void {
  if (Deno.build.os === "windows" || Deno.build.standalone) return;
  // Deno begins to do so after half a second, by when most ranks have ended.
  AbortSignal.timeout(300).addEventListener("abort", () => listenFor(["SIGUSR1"], closeDebugger));
}

async function closeDebugger(): Promise<void> {
  const { close } = await import("node:inspector");
  // It opens about now, in no fixed order with this listener.
  for (const ms of [0, 20, 200, 1000]) setTimeout(close, ms);
}
