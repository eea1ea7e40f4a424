import { useCompiledProbe } from "../host/space.ts";
import { probeSpace } from "../host/space_probe.ts";
import { VERSION } from "../model/version.ts";
import { keepDebuggerClosed } from "../process/debugger_signal.ts";
import { hearOfChildren, passOnInterrupt } from "../process/signals.ts";
import { identify, LIVE_SURROUNDINGS } from "../rank/identity.ts";
import { takeSiblings } from "../rank/siblings.ts";
import {
  attempt,
  CollectorError,
  InputError,
  NotSupportedError,
  OutputError,
  reasonOf,
  TimedOutError,
} from "../util/errors.ts";
import { nearest } from "../util/suggest.ts";
import { COMMANDS } from "./commands.ts";
import { parseFlags } from "./flags.ts";
import { Interrupted } from "./interrupt.ts";
import { clearProgress, printLines, say } from "./output.ts";
import { tidyRuntimeCache } from "./runtime_cache.ts";

const PROBE = "--probe-space";

async function dispatch(typed: string[]): Promise<number> {
  const args = typed[0] === "help" ? [...typed.slice(1, 2), "--help"] : typed;
  const name = args[0]?.startsWith("-") ? undefined : args[0];
  if (["--version", "-V", "version"].includes(args[0])) {
    printLines([`collector ${VERSION}`]);
    return 0;
  }
  if (name !== undefined && !Object.hasOwn(COMMANDS, name)) {
    const match = nearest(name, Object.keys(COMMANDS).filter((each) => COMMANDS[each].summary));
    throw new InputError(
      `unknown command "${name}". ${match ? `Did you mean "${match}"?` : "See `collector --help`."}`,
    );
  }
  const { command } = await COMMANDS[name ?? "collect"].load();
  const given = await parseFlags(args.slice(name ? 1 : 0), command, name ?? "collect");
  if (given.has("help")) {
    printLines((await import("./help.ts")).helpLines(command, name, COMMANDS));
    return 0;
  }
  const [fewest, most] = command.operands, extra = given.operands[most];
  const usage = `Usage: collector ${name ?? "collect"} ${command.usage}`;
  if (given.operands.length < fewest) throw new InputError(`an argument is missing. ${usage}`);
  if (extra !== undefined) {
    throw new InputError(
      `unexpected argument "${extra}". ${!name && Object.hasOwn(COMMANDS, extra) ? "Put the command first." : usage}`,
    );
  }
  if (command.inputs) await (await import("./inputs.ts")).prepareInputs(given, command);
  return await command.run(given, COMMANDS);
}

function fail(error: unknown): number {
  const isCollecting = [undefined, "collect"].includes(Deno.args[0]) || Deno.args[0].startsWith("-");
  const rank = isCollecting ? attempt(() => identify(LIVE_SURROUNDINGS, false)?.rank) ?? 0 : 0;
  // Every rank has the same flags, and one message about them is enough.
  const isRepeat = rank > 0 && error instanceof InputError && !error.message.startsWith("--root");
  const isExpected = error instanceof CollectorError || error instanceof Interrupted || /os error/.test(String(error));
  if (!isRepeat) say(`${rank > 0 ? `rank ${rank}: ` : ""}${isExpected ? reasonOf(error) : `internal error: ${error}`}`);
  if (!isExpected && Deno.env.get("COLLECTOR_DEBUG")) console.error(error);
  // Under most launchers a rank that fails ends the job.
  if (rank > 0) return 0;
  if (error instanceof Interrupted) {
    if (error.signal === "SIGINT") passOnInterrupt();
    return error.exitCode;
  }
  const isBadInput = error instanceof CollectorError &&
    ![OutputError, NotSupportedError, TimedOutError].some((kind) => error instanceof kind);
  return isBadInput ? 2 : 3;
}

/** Returns the exit code. */
export async function main(): Promise<number> {
  // A rank meets dozens of absent files, and the trace of each error has V8 parse the source again.
  if (!Deno.env.get("COLLECTOR_DEBUG")) Error.stackTraceLimit = 0;
  keepDebuggerClosed();
  hearOfChildren();
  useCompiledProbe([PROBE]);
  if (Deno.args[0] === PROBE) await probeSpace(await new Response(Deno.stdin.readable).json());
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    Deno.exit(fail(event.reason));
  });
  await tidyRuntimeCache().catch(() => {});
  const code = await dispatch(Deno.args).catch(fail);
  // Where no rank file was written, as after a bad flag, the directory is still there.
  takeSiblings();
  clearProgress();
  return code;
}
