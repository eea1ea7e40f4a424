import { libc } from "../host/libc.ts";
import { attempt } from "../util/errors.ts";

const SIGHUP = 1, SIGINT = 2, SIGCHLD = 17, SIG_DFL = 0n, SIG_IGN = 1n;

/** The signals by which a user or a launcher stops a program, with their numbers. */
export const STOP_SIGNALS = { SIGINT, SIGTERM: 15, SIGHUP } as const;

let statusAtStart: string | undefined;

function isInMask(name: "SigIgn" | "SigBlk", signal: number): boolean {
  statusAtStart ??= attempt(() => Deno.readTextFileSync("/proc/self/status")) ?? "";
  const digits = new RegExp(`^${name}:.*(\\w{7})$`, "m").exec(statusAtStart)?.[1];
  return Boolean(parseInt(digits ?? "0", 16) >> (signal - 1) & 1);
}

function wasIgnored(signal: number): boolean {
  return isInMask("SigIgn", signal);
}

/** Whether this process was started with a signal blocked, which then holds for all its threads. */
export function isBlocked(signal: number): boolean {
  return isInMask("SigBlk", signal);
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
