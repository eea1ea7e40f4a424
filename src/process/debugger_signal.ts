// Deno answers SIGUSR1, which schedulers send as a warning, by opening a debugger's port, and has no flag against that.
import { libc } from "../host/libc.ts";
import { isBlocked, listenFor } from "./signals.ts";

const SIGUSR1 = 10, SIG_IGN = 1n;
/** A warning comes many seconds ahead, and waking up ten times a second would cost 0.2% of a core. */
const POLL_MS = 500;

/**
 * The handler is libc's `sigignore`, which only sets the signal to be ignored. That is safe at any moment, leaves a
 * trace, and unlike an ignored signal is not inherited by a command. Says whether a signal came since the last call.
 */
function rearm(): boolean {
  return libc("signal")(SIGUSR1, Deno.UnsafePointer.value(libc("sigignore"))) === SIG_IGN;
}

/** Deno installs a signal's handler only for its first listener, so after one of ours its own is never called. */
function takeOver(): void {
  listenFor(["SIGUSR1"], () => {})[Symbol.dispose]();
  rearm();
  libc("sigrelse")(SIGUSR1);
}

/** The executable's script starts the program with the signal blocked, where `env` can do that, which costs a rank less. */
export function keepDebuggerClosed(): void {
  if (Deno.build.os === "linux" && !isBlocked(SIGUSR1)) takeOver();
}

/** Calls `handle` soon after each SIGUSR1 from now on, until the result is disposed of. */
export function listenForWarning(handle: () => void): Disposable {
  takeOver();
  const timer = setInterval(() => rearm() && handle(), POLL_MS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
