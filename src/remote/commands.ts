import type { Target } from "../model/host_list.ts";
import { foldRanges } from "../model/host_ranges.ts";
import { InputError } from "../util/errors.ts";

export type MpiFamily = "openmpi" | "hydra" | "intel" | "pals";

export interface Mpi {
  program: string;
  family: MpiFamily;
  /** The user's own, which replace the defaults that they repeat. */
  params: string[];
  allowRunAsRoot: boolean;
}

/** From what `--version` printed. Hydra's flags are nearest to the standard's, so they are the guess for the rest. */
export function mpiFamilyOf(version: string): MpiFamily {
  if (/Open[ -]?(?:MPI|RTE)|PRRTE|Spectrum MPI/i.test(version)) return "openmpi";
  if (/Intel/.test(version)) return "intel";
  return !/HYDRA/i.test(version) && /PALS|Cray|mpiexec version \d.* revision/i.test(version) ? "pals" : "hydra";
}

/** MPI's host lists take neither a user nor an IPv6 address. */
export function fitsMpi({ user, host }: Target): boolean {
  return !user && !host.includes(":");
}

/** A default's words, and the names of the flags with which a user overrides it. */
type Default = [words: string[], overriddenBy: string];

/** The command that starts `program` once on each host. `hostfile` lists them, for a list too long for one argument. */
export function mpiCommand(mpi: Mpi, targets: Target[], program: string[], hostfile?: string): string[] {
  const { family, params, allowRunAsRoot } = mpi, isOpenMpi = family === "openmpi", isPals = family === "pals";
  const names = targets.map(({ host }) => isOpenMpi ? `${host}:1` : host).join(",");
  const hosts = hostfile
    ? [isOpenMpi || isPals ? "--hostfile" : "-f", hostfile]
    : [isOpenMpi ? "-host" : isPals ? "--hosts" : "-hosts", names];
  const byFamily: Record<MpiFamily, Default[]> = {
    openmpi: [
      [["--map-by", "node"], "map-by npernode pernode N npersocket"],
      [["--bind-to", "none"], "bind-to"],
      [allowRunAsRoot ? ["--allow-run-as-root"] : [], "allow-run-as-root"],
    ],
    hydra: [[["-ppn", "1"], "ppn"]],
    intel: [[["-ppn", "1"], "ppn perhost"], [["-genv", "I_MPI_JOB_RESPECT_PROCESS_PLACEMENT", "0"], ""]],
    pals: [
      [["--ppn", "1"], "ppn"],
      [["--cpu-bind", "none"], "cpu-bind"],
      [["--no-abort-on-failure"], "abort-on-failure no-abort-on-failure"],
    ],
  };
  const defaults: Default[] = [
    [["-n", String(targets.length)], "n np c"],
    [hosts, "H host hosts hostlist hostfile machinefile f"],
    ...byFamily[family],
    // The current directory need not exist on the hosts.
    [[isPals ? "--wdir" : "-wdir", "/"], "wdir wd"],
  ];
  return [mpi.program, ...withOverrides(defaults, params), ...program];
}

function withOverrides(defaults: Default[], params: string[]): string[] {
  const given = new Set(params.flatMap((word) => /^--?([^=]+)/.exec(word)?.[1] ?? []));
  const kept = defaults.filter(([, flags]) => !flags.split(" ").some((flag) => given.has(flag)));
  return [...kept.flatMap(([words]) => words), ...params];
}

/** A shell on each host, which reads its script from standard input. The step shares the nodes with the benchmark's. */
export function srunCommand(targets: Target[], params: string[]): string[] {
  const defaults: Default[] = [
    [[`--nodes=${targets.length}`], "nodes N"],
    [[`--ntasks=${targets.length}`], "ntasks n"],
    [["--ntasks-per-node=1"], "ntasks-per-node"],
    [[`--nodelist=${foldRanges(targets.map(({ host }) => host)).join(",")}`], "nodelist w"],
    [["--overlap"], "overlap exclusive"],
    [["--mem=0"], "mem mem-per-cpu mem-per-gpu"],
    [["--cpu-bind=none"], "cpu-bind"],
    [["--mpi=none"], "mpi"],
    [["--kill-on-bad-exit=0"], "kill-on-bad-exit K"],
    [["--wait=0"], "wait W"],
    [["--no-kill"], "no-kill k"],
    [["--chdir=/"], "chdir D"],
    [["--job-name=collector"], "job-name J"],
  ];
  return ["srun", ...withOverrides(defaults, params), "/bin/sh"];
}

/** The same by ssh. The one word `sh` means the same to every login shell. */
export function sshCommand(target: Target, connectSeconds: number): string[] {
  if (isThisHost(target)) return ["/bin/sh"];
  const options = ["BatchMode=yes", `ConnectTimeout=${Math.ceil(connectSeconds)}`, "ServerAliveInterval=10"];
  return ["ssh", "-T", "-x", ...options.flatMap((option) => ["-o", option]), target.name, "sh"];
}

/** Splits like a shell, with quotes and backslashes, but expands nothing. */
export function splitWords(text: string, flag: string): string[] {
  const word = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs;
  if (text.replace(word, "").trim()) throw new InputError(`${flag}: a quote is not closed in ${text}`);
  return (text.match(word) ?? []).map((each) =>
    each.replace(
      /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs,
      (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, "$1"),
    )
  );
}

export function isThisHost({ host, user }: Target): boolean {
  return user === undefined &&
    ["localhost", "127.0.0.1", "::1", Deno.hostname().toLowerCase()].includes(host.toLowerCase());
}
