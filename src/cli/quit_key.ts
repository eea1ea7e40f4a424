import { parsePidStat } from "../procfs/pid_stat.ts";
import { attempt } from "../util/errors.ts";

const CTRL_C = 3, CTRL_D = 4;

/** Ends the program when `q` is typed at the terminal that it has in the foreground. */
export async function quitOnKey(): Promise<void> {
  if (!Deno.stdin.isTerminal() || !isInForeground()) return;
  // Deno puts the terminal back as it exits. Ctrl-C comes as a byte, so that it takes that way too.
  Deno.stdin.setRaw(true);
  for await (const typed of Deno.stdin.readable) {
    const isInterrupt = typed.includes(CTRL_C);
    if (!isInterrupt && !typed.includes(CTRL_D) && !/q/i.test(new TextDecoder().decode(typed))) continue;
    Deno.stdin.setRaw(false);
    if (isInterrupt) Deno.kill(0, "SIGINT");
    Deno.exit(isInterrupt ? 130 : 0);
  }
}

/** A background job that touches its terminal is stopped. */
function isInForeground(): boolean {
  const stat = attempt(() => parsePidStat(Deno.readTextFileSync("/proc/self/stat")));
  return stat !== undefined && stat.groupId === stat.foregroundGroupId;
}
