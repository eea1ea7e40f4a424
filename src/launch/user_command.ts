import { attempt, reasonOf } from "../model/errors.ts";
import type { Listener } from "../model/listener.ts";
import { listenFor } from "./signals.ts";
import { spawnWithUserLimits, userEnvironment } from "./spawn.ts";

const FORWARDED: Deno.Signal[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"];

/** Runs the user's command as a shell would, and returns its status. `outputToStderr` keeps standard output for JSON. */
export async function runUserCommand(command: string[], outputToStderr: boolean, listener: Listener): Promise<number> {
  let child: Deno.ChildProcess | undefined;
  using _ = listenFor(FORWARDED, (signal) => {
    // The terminal has sent these to the command too, and mpirun takes a second Ctrl-C for "abort at once".
    if ((signal === "SIGINT" || signal === "SIGQUIT") && isInForeground()) return;
    attempt(() => child?.kill(signal));
  });
  try {
    child = start(command, outputToStderr);
    return (await child.status).code;
  } catch (error) {
    const isAbsent = error instanceof Deno.errors.NotFound;
    listener.warn(`cannot run ${command[0]}: ${isAbsent ? "not found" : reasonOf(error).replace(/^.*: /, "")}`);
    return isAbsent ? 127 : 126;
  }
}

function start(command: string[], outputToStderr: boolean): Deno.ChildProcess {
  // Deno takes a descriptor's number here, though its types do not say so.
  const stdout = outputToStderr ? 2 as unknown as "inherit" : "inherit";
  return spawnWithUserLimits(command, {
    stdin: "inherit",
    stdout,
    stderr: "inherit",
    clearEnv: true,
    env: userEnvironment(),
  });
}

function isInForeground(): boolean {
  const stat = attempt(() => Deno.readTextFileSync("/proc/self/stat")) ?? "";
  const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return group !== undefined && group === foreground;
}
