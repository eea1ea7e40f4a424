import type { Target } from "../model/host_list.ts";
import { foldRanges } from "../model/host_ranges.ts";
import { InputError } from "../util/errors.ts";
import { componentOf } from "./allocation.ts";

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

/** How many hosts get a broadcast straight from this one, and from each other. */
export const TREE_WIDTH = 4;

export interface MpiOptions {
  /** Lists the hosts, where they are too many for one argument. */
  hostfile?: string;
  /** Open MPI only: a file of the current directory to send along its tree, and whether every rank gets its input. */
  preload?: string;
  passesInput?: boolean;
  connectSeconds?: number;
}

/** The command that starts `program` once on each host. */
export function mpiCommand(mpi: Mpi, targets: Target[], program: string[], options: MpiOptions = {}): string[] {
  const { hostfile, preload } = options;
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
      ...openMpiExtras(mpi, options),
    ],
    hydra: [[["-ppn", "1"], "ppn"]],
    intel: [[["-ppn", "1"], "ppn perhost"], [["-genv", "I_MPI_JOB_RESPECT_PROCESS_PLACEMENT", "0"], ""]],
    pals: [
      [["--ppn", "1"], "ppn"],
      [["--cpu-bind", "none"], "cpu-bind"],
      [["--no-abort-on-failure"], "abort-on-failure no-abort-on-failure"],
      [["--no-transfer"], "transfer no-transfer"],
    ],
  };
  const defaults: Default[] = [
    [["-n", String(targets.length)], "n np c"],
    [hosts, "H host hosts hostlist hostfile machinefile f"],
    ...byFamily[family],
    // The current directory need not exist on the hosts.
    [preload ? ["--set-cwd-to-session-dir"] : [isPals ? "--wdir" : "-wdir", "/"], "wdir wd"],
  ];
  return [mpi.program, ...withOverrides(defaults, params), ...program];
}

function openMpiExtras({ params }: Mpi, { preload, passesInput, connectSeconds }: MpiOptions): Default[] {
  /** Open MPI refuses a setting that is given twice. */
  function setting(name: string, value: string | undefined, unless = name): Default {
    const isSet = unless.split(" ").some((each) => params.includes(each) || Deno.env.has(`OMPI_MCA_${each}`));
    return [value && !isSet ? ["--mca", name, value] : [], ""];
  }
  const sshArgs = connectSeconds ? sshOptions(connectSeconds).join(" ") : undefined;
  return [
    setting("plm_rsh_args", sshArgs, "plm_rsh_args plm_rsh_agent orte_rsh_agent plm_ssh_args plm_ssh_agent"),
    setting("routed_radix", preload && String(TREE_WIDTH)),
    [preload ? ["--preload-files", preload] : [], ""],
    [passesInput ? ["--stdin", "all"] : [], "stdin"],
  ];
}

function withOverrides(defaults: Default[], params: string[]): string[] {
  const given = new Set(params.flatMap((word) => /^--?([^=]+)/.exec(word)?.[1] ?? []));
  const kept = defaults.filter(([, flags]) => !flags.split(" ").some((flag) => given.has(flag)));
  return [...kept.flatMap(([words]) => words), ...params];
}

/** A shell on each host, which reads its script from standard input. The step shares the nodes with the benchmark's. */
export function srunCommand(targets: Target[], params: string[], component = componentOf(targets[0])): string[] {
  const defaults: Default[] = [
    [component === undefined ? [] : [`--het-group=${component}`], "het-group"],
    // A step would otherwise ask for all of the job's GPUs, which fewer nodes do not have.
    [["--gres=none"], "gres gpus G gpus-per-node gpus-per-task"],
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
  return ["ssh", "-T", "-x", ...sshOptions(connectSeconds), "-o", "ServerAliveInterval=10", target.name, "sh"];
}

function sshOptions(connectSeconds: number): string[] {
  return ["BatchMode=yes", `ConnectTimeout=${Math.ceil(connectSeconds)}`, "RemoteCommand=none"].flatMap((
    option,
  ) => ["-o", option]);
}

/** Sends a file to the nodes of a running step, along a tree. */
export function sbcastCommand(step: string, source: string, destination: string): string[] {
  return [
    "sbcast",
    "--force",
    `--jobid=${step}`,
    "-F",
    String(TREE_WIDTH),
    "--size=2M",
    "--timeout=60",
    source,
    destination,
  ];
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
