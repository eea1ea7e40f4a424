// The programs that the collector itself starts.
import { finishesWithin } from "../util/deadline.ts";
import { attempt, TimedOutError } from "../util/errors.ts";
import { linesOf } from "../util/lines.ts";

/** The children that Deno waits for, each with whether it is the user's command rather than a helper of ours. */
export const startedChildren: Map<number, { isCommand: boolean }> = new Map();

export function noteChild(child: Deno.ChildProcess, isCommand = false): Deno.ChildProcess {
  startedChildren.set(child.pid, { isCommand });
  child.status.catch(() => {}).then(() => startedChildren.delete(child.pid));
  return child;
}

/** The program's path, if it can be run. */
export function findProgram(name: string): string | undefined {
  const places = name.includes("/")
    ? [name]
    : (Deno.env.get("PATH") ?? "").split(":").map((place) => `${place || "."}/${name}`);
  return places.find((path) => {
    const info = attempt(() => Deno.statSync(path));
    return info?.isFile && ((info.mode ?? 0) & 0o111) !== 0;
  });
}

const ANSWER_WITHIN_MS = 2000;
/** The commands that have hung. Each further try would leave one more process stuck. */
const hungCommands = new Set<string>();

/** What a program prints, whatever its exit code. Unlike a thread, a process that is stuck in the kernel can be left behind. */
export async function outputOf([program, ...args]: string[], signal?: AbortSignal): Promise<string> {
  const command = [program, ...args].join(" ");
  const timedOut = new TimedOutError(`${command}: no answer within ${ANSWER_WITHIN_MS / 1000} s`);
  if (hungCommands.has(command)) throw timedOut;
  const options = { args, cwd: "/", stdin: "null", stdout: "piped", stderr: "null" } as const;
  const child = attempt(() => noteChild(new Deno.Command(program, options).spawn()));
  if (!child) return "";
  const stop = new AbortController();
  const lines = Array.fromAsync(linesOf(child.stdout, stop.signal));
  try {
    if (await finishesWithin(Promise.all([lines, child.status]), ANSWER_WITHIN_MS, signal)) {
      return (await lines).join("\n");
    }
    hungCommands.add(command);
    throw timedOut;
  } finally {
    stop.abort();
    attempt(() => child.kill("SIGKILL"));
    child.unref();
  }
}
