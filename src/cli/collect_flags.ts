import { isObjectUrl } from "../clients/objects.ts";
import { type CollectSettings, DEFAULT_TIMEOUT_SECONDS } from "../rank/settings.ts";
import { InputError } from "../util/errors.ts";
import { EXPECTATION_FLAGS, readExpectations } from "./expectation_flags.ts";
import { type Flag, type Given, inGroup, JSON_FLAG } from "./flags.ts";
import { TERMINAL } from "./output.ts";

/** The flags that start ranks. */
export const LAUNCH_FLAGS: Flag[] = inGroup("Reaching other hosts", [
  {
    name: "hosts",
    aliases: ["-s"],
    value: "HOST...",
    many: true,
    help: "collect these, such as 'node[01-64]' or a,b; nothing need be installed or shared",
  },
  { name: "hostfile", value: "FILE", help: "the same from a file: Open MPI's, MPICH's, PBS's or a plain list" },
  {
    name: "launcher",
    value: "mpi|srun|ssh",
    help: "default: srun in a Slurm allocation, else mpi if it is found, else ssh",
  },
  { name: "mpi-bin", value: "PROGRAM", help: "default: mpirun, else mpiexec" },
  {
    name: "mpi-params",
    value: "'ARGS'",
    verbatim: true,
    help: "more arguments for mpirun or srun; they override the defaults",
  },
  { name: "allow-run-as-root", help: "passed to Open MPI" },
  { name: "fanout", value: "N", help: "connections that are opened at once; default 32" },
  { name: "dry-run", help: "print the commands instead of running them" },
  { name: "skip-cluster-collection", help: "measure nothing, and record the declared memory" },
]);

const SERVER_FLAGS: Flag[] = inGroup("The storage's servers", [
  {
    name: "servers",
    value: "HOST...",
    many: true,
    help: "also record these, such as 'admin@oss[1-4]', over ssh; they are not counted as clients",
  },
  {
    name: "server-dir",
    value: "DIR",
    help: "where they keep the data; it may be repeated; default: all drives but the system's",
  },
]);

/** The flags that `collect` and `run` share. */
export const COLLECT_FLAGS: Flag[] = inGroup("Collecting", [
  {
    name: "timeout",
    aliases: ["--cluster-collection-timeout"],
    value: "TIME",
    help: "for a whole collection, such as 5m; without it, 60s after the last progress",
  },
  JSON_FLAG,
  ...LAUNCH_FLAGS,
  ...SERVER_FLAGS,
  { name: "collect-cluster-info", help: "measure, even if memory is declared (the default)" },
  ...EXPECTATION_FLAGS,
  { name: "root", value: "DIR", help: "read DIR/proc, DIR/sys and DIR/etc" },
  { name: "hostname", value: "NAME", help: "the name to record" },
]);

/** The flags that ask for a launch; --allow-run-as-root only permits one. */
export const LAUNCHING_FLAG_NAMES: string[] = LAUNCH_FLAGS.map(({ name }) => name).filter((name) =>
  name !== "allow-run-as-root"
);

export function wantsLaunch(given: Given): boolean {
  return LAUNCHING_FLAG_NAMES.some((name) => given.has(name));
}

export function timeoutSeconds(given: Given): number {
  return given.seconds("timeout", 0.1, 86_400) ?? DEFAULT_TIMEOUT_SECONDS;
}

/** The deadline counts from the start of the process. Only rank 0 applies rules, so only its host need have their file. */
export async function readSettings(given: Given, rank = 0): Promise<CollectSettings & { dir: string }> {
  const expectations = await readExpectations(given, rank === 0);
  if (expectations?.shared && (!expectations.data_dir || isObjectUrl(expectations.data_dir))) {
    throw new InputError("--expect-shared needs --data-dir with the directory that the hosts should share.");
  }
  given.forbid("expect-shared", ["no-aggregate"], "rank 0 must stay until the others have looked for its file");
  if (given.has("server-dir") && !given.has("servers")) {
    throw new InputError("--server-dir needs --servers, with the hosts that have that directory.");
  }
  return {
    dir: given.text("dir")?.replace(/(?<=.)\/+$/, "") ?? ".",
    deadline: timeoutSeconds(given) * 1000,
    idleMs: given.has("timeout") ? undefined : DEFAULT_TIMEOUT_SECONDS * 1000,
    root: given.text("root"),
    hostname: given.text("hostname"),
    dataDir: expectations?.data_dir ?? undefined,
    expectations,
    listener: TERMINAL,
  };
}
