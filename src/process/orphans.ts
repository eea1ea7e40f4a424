import { libc } from "../host/libc.ts";
import { listenFor } from "./signals.ts";
import { startedChildren } from "../host/children.ts";

const PR_SET_CHILD_SUBREAPER = 36, P_ALL = 0, P_PID = 1;
const WNOHANG = 1, WEXITED = 4, WNOWAIT = 0x1000000;
/** Where `siginfo_t` has the pid, in words of four bytes. */
const PID_WORD = 4;

/** Makes this process the parent of its descendants' orphans, whose I/O would otherwise be lost with them. */
export function adoptOrphans(): Disposable {
  libc("prctl")(PR_SET_CHILD_SUBREAPER, 1n, 0n, 0n, 0n);
  const listening = listenFor(["SIGCHLD"], reapOrphans);
  return {
    [Symbol.dispose](): void {
      libc("prctl")(PR_SET_CHILD_SUBREAPER, 0n, 0n, 0n, 0n);
      listening[Symbol.dispose]();
    },
  };
}

/** Waits for the orphans that have ended, which adds their counters to this process's. Deno waits for its own children. */
export function reapOrphans(): void {
  while (true) {
    const info = new Int32Array(32);
    libc("waitid")(P_ALL, 0, info, WEXITED | WNOHANG | WNOWAIT);
    const pid = info[PID_WORD];
    if (pid === 0 || startedChildren.has(pid)) return;
    if (libc("waitid")(P_PID, pid, info, WEXITED | WNOHANG) !== 0) return;
  }
}
