import { libc } from "../host/libc.ts";
import { attempt, reasonOf } from "../model/errors.ts";
import type { Listener } from "../model/listener.ts";
import { spawnWithUserLimits, userEnvironment } from "./spawn.ts";

const FORWARDED: Deno.Signal[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"];
const F_DUPFD_CLOEXEC = 1030;

/** Runs the user's command as a shell would, and returns its status. `outputToStderr` keeps standard output for JSON. */
export async function runUserCommand(command: string[], outputToStderr: boolean, listener: Listener): Promise<number> {
  let child: Deno.ChildProcess | undefined;
  const forwarders = FORWARDED.map((signal) => {
    function forward(): void {
      // The terminal has sent these to the command too, and mpirun takes a second Ctrl-C for "abort at once".
      if ((signal === "SIGINT" || signal === "SIGQUIT") && isInForeground()) return;
      attempt(() => child?.kill(signal));
    }
    Deno.addSignalListener(signal, forward);
    return () => Deno.removeSignalListener(signal, forward);
  });
  try {
    child = start(command, outputToStderr);
    return (await child.status).code;
  } catch (error) {
    const isAbsent = error instanceof Deno.errors.NotFound;
    listener.warn(`cannot run ${command[0]}: ${isAbsent ? "not found" : reasonOf(error).replace(/^.*: /, "")}`);
    return isAbsent ? 127 : 126;
  } finally {
    for (const remove of forwarders) remove();
  }
}

function start(command: string[], outputToStderr: boolean): Deno.ChildProcess {
  const streams = { stdin: "inherit", stdout: "inherit", stderr: "inherit" } as const;
  // Deno cannot give a child one of our descriptors under another number, so ours is swapped while it starts.
  const saved = outputToStderr ? libc("fcntl")(1, F_DUPFD_CLOEXEC, 3) : -1;
  if (saved >= 0) libc("dup2")(2, 1);
  try {
    return spawnWithUserLimits(command, { ...streams, clearEnv: true, env: userEnvironment() });
  } finally {
    if (saved >= 0) libc("dup2")(saved, 1);
  }
}

function isInForeground(): boolean {
  const stat = attempt(() => Deno.readTextFileSync("/proc/self/stat")) ?? "";
  const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return group !== undefined && group === foreground;
}
