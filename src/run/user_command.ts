import { listenForWarning } from "../process/debugger_signal.ts";
import { listenFor, passOnInterrupt } from "../process/signals.ts";
import { noteChild } from "../host/children.ts";
import { spawnWithUserLimits, underUserUlimits, userEnvironment } from "../process/spawn.ts";
import { finishesWithin, sleep } from "../util/deadline.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { keepingNonUtf8Bytes } from "./non_utf8_command.ts";

export const FORWARDED: Deno.Signal[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"];
const WITNESS_MS = 150;

/** Runs the user's command as a shell would, and returns its status. `outputToStderr` keeps standard output for JSON. */
export async function runUserCommand(
  command: string[],
  outputToStderr: boolean,
  listener: Listener,
): Promise<{ code: number; hasStarted: boolean }> {
  let child: Deno.ChildProcess | undefined, wasCtrlC = Promise.resolve(false);
  async function forward(signal: Deno.Signal): Promise<void> {
    const toGroup = witness.saw();
    if (signal === "SIGINT") wasCtrlC = toGroup;
    if (!await toGroup) attempt(() => child?.kill(signal));
  }
  using _signals = listenFor(FORWARDED, forward), _warnings = listenForWarning(() => forward("SIGUSR1"));
  using witness = new Witness();
  // Deno takes a descriptor's number here, though its types do not say so.
  const stdout = outputToStderr ? 2 as unknown as "inherit" : "inherit";
  try {
    const options = { stdin: "inherit", stdout, stderr: "inherit", clearEnv: true, env: userEnvironment() } as const;
    child = spawnWithUserLimits(underUserUlimits(keepingNonUtf8Bytes(command)), options, true);
  } catch (error) {
    const isAbsent = error instanceof Deno.errors.NotFound;
    listener.warn(`cannot run ${command[0]}: ${isAbsent ? "not found" : reasonOf(error).replace(/^.*: /, "")}`);
    return { code: isAbsent ? 127 : 126, hasStarted: false };
  }
  const { code, signal } = await child.status.catch(statusOfUnnamedSignal);
  // This process may hear of the same Ctrl-C a moment later.
  if (signal === "SIGINT" && await sleep(20).then(() => wasCtrlC)) passOnInterrupt();
  return { code, hasStarted: true };
}

/** Deno has no names for the real-time signals, and fails with the number. */
function statusOfUnnamedSignal(error: unknown): Pick<Deno.CommandStatus, "code" | "signal"> {
  const number = /signal.*: (\d+)$/i.exec(reasonOf(error))?.[1];
  if (!number) throw error;
  return { code: 128 + Number(number), signal: null };
}

/**
 * A second process in this group, which tells a signal to the whole group, such as Ctrl-C, from one to this process.
 * The command has had the first kind already, and mpirun takes a second Ctrl-C for "abort at once".
 */
class Witness implements Disposable {
  #shell = Witness.#start();

  async saw(): Promise<boolean> {
    const shell = this.#shell;
    if (!shell || !await finishesWithin(shell.status, WITNESS_MS)) return false;
    if (shell === this.#shell) this.#shell = Witness.#start();
    return true;
  }

  [Symbol.dispose](): void {
    attempt(() => this.#shell?.kill("SIGKILL"));
    this.#shell = undefined;
  }

  static #start(): Deno.ChildProcess | undefined {
    // The trap spares a core file.
    const args = ["-c", "trap exit QUIT; read -r line"];
    const options = { args, cwd: "/", clearEnv: true, stdin: "piped", stdout: "null", stderr: "null" } as const;
    return attempt(() => noteChild(new Deno.Command("/bin/sh", options).spawn()));
  }
}
