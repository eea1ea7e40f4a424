import type { Counter } from "../model/records.generated.ts";
import { scaleCounter, toCounter } from "../util/counter.ts";
import { finishesWithin } from "../util/deadline.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { linesOf } from "../util/lines.ts";
import { libc, libcForFewCalls } from "./libc.ts";
import { probeSpace } from "./space_probe.ts";

/** The size of a file system. */
export interface Space {
  /** Its size. */
  total_bytes: Counter;
  /** Free, with the reserve for root. */
  free_bytes: Counter;
  /** Free for an ordinary user. */
  available_bytes: Counter;
  /** Absent where the file system has no fixed number of inodes. */
  total_inodes?: Counter;
  /** Absent where the file system has no fixed number of inodes. */
  free_inodes?: Counter;
}

export interface SpaceAnswer {
  space?: Space;
  realPath?: string;
  isFile?: boolean;
  fault?: string;
  isHung?: boolean;
}

const HUNG_AFTER_MS = 3000;
/** A loaded host may be slow to start the probe; that is not a hung mount. */
const START_WITHIN_MS = 10_000;

let compiledProbe: string[] | undefined;

/** A compiled program has no `deno eval`. It names here the arguments with which it runs {@link probeSpace} itself. */
export function useCompiledProbe(args: string[]): void {
  compiledProbe = args;
}

/** Measures a path that is known not to hang. */
export function measureHere(path: string): SpaceAnswer {
  try {
    const realPath = Deno.realPathSync(path), words = new BigUint64Array(16);
    const status = libcForFewCalls("statvfs")(new TextEncoder().encode(`${realPath}\0`), words);
    return answerFrom({ realPath, isFile: Deno.statSync(realPath).isFile, words: status ? null : [...words] });
  } catch (error) {
    return { fault: reasonOf(error) };
  }
}

/** Measures paths that may hang, and gives up on those that do. */
export async function measureInChild(paths: string[], signal?: AbortSignal): Promise<SpaceAnswer[]> {
  if (paths.length === 0) return [];
  const answers = paths.map((): SpaceAnswer => ({ fault: "not asked, as the probe stalled on other mounts" }));
  let child: Deno.ChildProcess;
  try {
    child = startProbe();
  } catch (error) {
    return paths.map(() => ({ fault: `could not start the probe: ${reasonOf(error)}` }));
  }
  new Blob([JSON.stringify(paths)]).stream().pipeTo(child.stdin).catch(() => {});
  const started = Promise.withResolvers<void>(), stop = new AbortController();
  const finished = (async (): Promise<void> => {
    for await (const line of linesOf(child.stdout, stop.signal)) {
      started.resolve();
      const { index, ...reply } = JSON.parse(line) as Reply & { index: number };
      answers[index] = answerFrom(reply);
    }
    if (!stop.signal.aborted) await child.status;
  })();
  try {
    await finishesWithin(Promise.race([started.promise, finished]), START_WITHIN_MS, signal);
    await finishesWithin(finished, HUNG_AFTER_MS, signal);
  } finally {
    stop.abort();
    attempt(() => child.kill("SIGKILL"));
    child.unref();
  }
  return answers;
}

const SIGUSR1_BIT = 1n << 9n, SIGNAL_SET_WORDS = 16, SIG_BLOCK = 0, SIG_SETMASK = 2;

function startProbe(): Deno.ChildProcess {
  const program = `await (${probeSpace})(await new Response(Deno.stdin.readable).json())`;
  const args = Deno.build.standalone ? compiledProbe : ["eval", "--no-config", "--no-lock", "--ext=js", program];
  if (!args) throw new Error("a compiled program cannot run it");
  const env = { DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" };
  const command = new Deno.Command(Deno.execPath(), {
    args,
    env,
    cwd: "/",
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  });
  // The child keeps this signal blocked, or Deno would answer it by opening a debugger's port.
  const blocked = new BigUint64Array(SIGNAL_SET_WORDS), before = new BigUint64Array(SIGNAL_SET_WORDS);
  blocked[0] = SIGUSR1_BIT;
  libc("sigprocmask")(SIG_BLOCK, blocked, before);
  try {
    return command.spawn();
  } finally {
    libc("sigprocmask")(SIG_SETMASK, before, null);
  }
}

interface Reply {
  realPath?: string;
  isFile?: boolean;
  /** `struct statvfs`, which has the same layout on every 64-bit Linux; null if the call failed. */
  words?: (string | bigint)[] | null;
  fault?: string;
}

function answerFrom({ realPath, isFile, words, fault }: Reply): SpaceAnswer {
  if (fault) return { fault: reasonOf(new Error(fault)) };
  if (words === undefined) return { isHung: true, fault: `hung: timed out after ${HUNG_AFTER_MS / 1000} s` };
  if (words === null) return { realPath, fault: "statvfs failed" };
  const [, unit, blocks, free, available, inodes, freeInodes] = words.map((word) => toCounter(BigInt(word)));
  if (blocks === 0) return { realPath, isFile, fault: "the file system reports no size" };
  const space: Space = {
    total_bytes: scaleCounter(blocks, unit),
    free_bytes: scaleCounter(free, unit),
    available_bytes: scaleCounter(available, unit),
  };
  return { realPath, isFile, space: inodes ? { ...space, total_inodes: inodes, free_inodes: freeInodes } : space };
}
