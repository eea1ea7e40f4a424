import { findProgram, noteChild } from "../host/children.ts";
import { libc } from "../host/libc.ts";
import { inheritedOpenFiles } from "../host/limits.ts";
import { parsePidEnviron } from "../procfs/pid_environ.ts";
import { attempt } from "../util/errors.ts";

const RLIMIT_NOFILE = 7;
const OWN_VARIABLES =
  /^(?:COLLECTOR_(?:ENVIRONMENT_\d+|OPEN_FILES|ULIMITS|EXECUTABLE|PRIVATE_DIR|HOME)|DENO_NO_PACKAGE_JSON)$/;

/** The environment as the executable's script saved it for `run`, or else as the kernel kept it. */
export function savedEnvironment(): Uint8Array | undefined {
  let saved = "";
  for (let part = 0, text; (text = Deno.env.get(`COLLECTOR_ENVIRONMENT_${part}`)); part++) saved += text;
  return saved ? Uint8Array.fromBase64(saved) : attempt(() => Deno.readFileSync("/proc/self/environ"));
}

/** The environment that the user started this program with, free of the variables that Deno sets for itself. */
export function userEnvironment(): Record<string, string> {
  const saved = savedEnvironment();
  const atStart = saved ? parsePidEnviron(new TextDecoder().decode(saved)) : Deno.env.toObject();
  if (Deno.env.get("COLLECTOR_ENVIRONMENT_0")) return atStart;
  const restored = { ...atStart, HOME: atStart.COLLECTOR_HOME ?? atStart.HOME };
  return Object.fromEntries(
    Object.entries(restored).filter(([name, value]) => !OWN_VARIABLES.test(name) && (name !== "HOME" || value)),
  );
}

/** Deno enters the current directory again by its path, which under `sudo -u` may be closed. In the last, no relative path leads anywhere. */
function reachableDirectory(): string | undefined {
  return [attempt(Deno.cwd), "/proc/self/cwd", "/proc/self/ns"].find((path) =>
    path && attempt(() => Deno.statSync(`${path}/.`))
  );
}

/** Starts a process under the user's limit of open files, not the one that Deno raised. */
export function spawnWithUserLimits(
  command: string[],
  options: Deno.CommandOptions,
  isCommand = false,
): Deno.ChildProcess {
  return noteChild(spawnUnderLimit(command, options), isCommand);
}

function spawnUnderLimit([program, ...args]: string[], options: Deno.CommandOptions): Deno.ChildProcess {
  const command = new Deno.Command(program, { ...options, args, cwd: options.cwd ?? reachableDirectory() }),
    inherited = inheritedOpenFiles();
  const raised = new BigUint64Array(2);
  if (typeof inherited !== "number" || libc("getrlimit")(RLIMIT_NOFILE, raised) !== 0) return command.spawn();
  libc("setrlimit")(RLIMIT_NOFILE, new BigUint64Array([BigInt(inherited), raised[1]]));
  // With very many connections open, the pipes of one more do not fit under the lower limit.
  const child = attempt(() => command.spawn());
  libc("setrlimit")(RLIMIT_NOFILE, raised);
  return child ?? command.spawn();
}

/** Shells count sizes in kB, and dash calls the limit of processes -p. */
const ULIMIT_COMMANDS: Record<string, (value: number) => string> = {
  as: (bytes) => `ulimit -Sv ${Math.floor(bytes / 1024)}`,
  data: (bytes) => `ulimit -Sd ${Math.floor(bytes / 1024)}`,
  nproc: (count) => `ulimit -Su ${count} 2>/dev/null || ulimit -Sp ${count}`,
};

/** The command under the soft limits that the executable's script had to raise, which it saved as `as=BYTES` and so on. */
export function underUserUlimits(command: string[]): string[] {
  const limits = [...(Deno.env.get("COLLECTOR_ULIMITS") ?? "").matchAll(/\b(as|data|nproc)=(\d+)/g)];
  if (limits.length === 0) return command;
  // A shell would drop the variables whose names it does not like.
  const prlimit = findProgram("prlimit");
  if (prlimit) return [prlimit, ...limits.map(([setting]) => `--${setting}:`), "--", ...command];
  const commands = limits.map(([, name, value]) => `${ULIMIT_COMMANDS[name](Number(value))}; `).join("");
  return ["/bin/sh", "-c", `${commands}exec "$@"`, "collector", ...command];
}
