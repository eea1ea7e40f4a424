import { parseNulList, parsePidEnviron } from "../procfs/pid_environ.ts";
import { parsePidStat } from "../procfs/pid_stat.ts";
import { attempt } from "../util/errors.ts";
import { askLaunchName } from "./pmi.ts";

/** Who this process is in its launch. */
export interface Identity {
  launcher: string;
  rank: number;
  /** Null where the launcher does not say. */
  size: number | null;
  localRank: number | null;
  /** Equal on all ranks of this launch, and different for another; null where the launcher gives nothing of the kind. */
  launchKey: string | null;
}

export type Variables = (name: string) => string | undefined;

/** A process above this one. */
export interface Ancestor {
  variables: Variables;
  commandLine: string[];
}

/** What there is to go by. All but the variables cost something, and are asked only when needed. */
export interface Surroundings {
  variables: Variables;
  /** Nearest first. */
  ancestors(): Iterable<Ancestor>;
  askPmi(descriptor: number): string | undefined;
}

export interface Family {
  launcher: string;
  /** Each is the first of these variables that holds a number. */
  rank: string[];
  size: string[];
  localRank?: string;
  /** The number of the first rank, where that is not 0. */
  firstRank?: number;
  /** Its rank's variable has a common name, or is set outside a launch too, so it counts only beside its size's. */
  needsSize?: true;
  /** A wrapper sets it, so ranks that have one parent need not have been started alike. */
  isSetByWrappers?: true;
  isPresent?(variables: Variables, surroundings: Surroundings): boolean;
  key?(surroundings: Surroundings): string | undefined;
}

/** The first variable's value, with the others' added; nothing if the first is absent. */
function joined({ variables }: Surroundings, ...names: string[]): string | undefined {
  return variables(names[0]) ? names.map((name) => variables(name) ?? "").join(" ") : undefined;
}

/** Inner launchers come before those that they are usually started from. */
export const FAMILIES: Family[] = [{
  launcher: "torchrun",
  rank: ["RANK"],
  size: ["WORLD_SIZE"],
  localRank: "LOCAL_RANK",
  needsSize: true,
  isSetByWrappers: true,
  key: (around) =>
    around.variables("TORCHELASTIC_RUN_ID") === "none"
      ? undefined
      : joined(around, "TORCHELASTIC_RUN_ID", "TORCHELASTIC_RESTART_COUNT"),
}, {
  launcher: "openmpi",
  rank: ["OMPI_COMM_WORLD_RANK"],
  size: ["OMPI_COMM_WORLD_SIZE"],
  localRank: "OMPI_COMM_WORLD_LOCAL_RANK",
  // Version 4's namespace repeats, so it is the last resort there.
  key: (around) =>
    joined(around, "OMPI_MCA_orte_precondition_transports", "PMIX_NAMESPACE") ??
      joined(around, "OMPI_MCA_orte_hnp_uri", "PMIX_NAMESPACE") ?? joined(around, "PMIX_NAMESPACE"),
}, {
  launcher: "mvapich",
  rank: ["MV2_COMM_WORLD_RANK", "MVP_COMM_WORLD_RANK"],
  size: ["MV2_COMM_WORLD_SIZE", "MVP_COMM_WORLD_SIZE"],
  localRank: "MV2_COMM_WORLD_LOCAL_RANK",
  key: (around) => joined(around, "MPIRUN_ID", "MPIRUN_HOST"),
}, {
  launcher: "jsrun",
  rank: ["JSM_NAMESPACE_RANK"],
  size: ["JSM_NAMESPACE_SIZE"],
  localRank: "JSM_NAMESPACE_LOCAL_RANK",
  key: (around) => joined(around, "PMIX_NAMESPACE", "LSB_JOBID"),
}, {
  launcher: "pmi",
  rank: ["PMI_RANK", "PMI_ID"],
  size: ["PMI_SIZE"],
  localRank: "MPI_LOCALRANKID",
  key: (around) => joined(around, "I_MPI_HYDRA_UUID") ?? hydraKey(around),
}, {
  launcher: "pals",
  rank: ["PALS_RANKID"],
  size: ["PMI_SIZE"],
  localRank: "PALS_LOCAL_RANKID",
  key: (around) => joined(around, "PALS_APID"),
}, {
  launcher: "flux",
  rank: ["FLUX_TASK_RANK"],
  size: ["FLUX_JOB_SIZE"],
  localRank: "FLUX_TASK_LOCAL_ID",
  key: (around) => joined(around, "FLUX_JOB_ID_PATH") ?? joined(around, "FLUX_JOB_ID"),
}, {
  launcher: "slurm",
  rank: ["SLURM_PROCID"],
  size: ["SLURM_STEP_NUM_TASKS"],
  localRank: "SLURM_LOCALID",
  needsSize: true,
  // A batch script or an interactive shell has a rank too, with a step id near 2^32, a negative one or none.
  isPresent: (variables, around) =>
    numberIn(variables, ["SLURM_STEP_ID", "SLURM_STEPID"]) !== null &&
    !isInPtyShell(around),
  key: (around) => joined(around, "SLURM_JOB_ID", "SLURM_STEP_ID", "SLURM_STEPID", "SLURM_RESTART_COUNT"),
}, {
  launcher: "kubernetes",
  rank: ["JOB_COMPLETION_INDEX"],
  size: [],
}, {
  launcher: "pmix",
  rank: ["PMIX_RANK"],
  size: [],
  key: (around) => joined(around, "PMIX_NAMESPACE"),
}, {
  launcher: "alps",
  rank: ["ALPS_APP_PE"],
  size: [],
  key: (around) => joined(around, "ALPS_APP_ID"),
}, {
  launcher: "blaunch",
  rank: ["LSF_PM_TASKID"],
  size: [],
  firstRank: 1,
}, {
  launcher: "pbsdsh",
  rank: ["PBS_VNODENUM"],
  size: [],
  // The job's own script has a number too, and is its first task.
  isPresent: (variables) => variables("PBS_TASKNUM") !== "1",
}];

/** In the shell of `srun --pty`, no other task runs what is typed. An `srun` that is typed there passes the mark on. */
function isInPtyShell({ variables, ancestors }: Surroundings): boolean {
  if (!variables("SLURM_PTY_PORT") || variables("SLURM_PROCID") !== "0") return false;
  let task: string[] = [];
  for (const { commandLine } of ancestors()) {
    if (commandLine[0]?.startsWith("slurmstepd")) {
      return /(?:^|[/-])\w{0,3}sh$/.test(task[0] ?? "") && task.slice(1).every((word) => /^--|^-[^c]+$/.test(word));
    }
    task = commandLine;
  }
  return true;
}

function numberIn(variables: Variables, names: string[]): number | null {
  const value = names.map((name) => variables(name)).find((text) => /^\d{1,9}$/.test(text ?? ""));
  return value === undefined ? null : Number(value);
}

/**
 * Hydra puts no id in the environment. The address at which its proxies reach mpiexec serves, unless the port is
 * pinned. Asking over PMI is the second resort, as it uses up the connection that a later MPI program would need.
 */
function hydraKey({ variables, ancestors, askPmi }: Surroundings): string | undefined {
  if (!variables("HYDI_CONTROL_FD") && !variables("MPI_LOCALRANKID")) return undefined;
  const descriptor = numberIn(variables, ["PMI_FD"]);
  const isPinned = ["MPIEXEC_PORT_RANGE", "MPIEXEC_PORTRANGE", "MPICH_PORT_RANGE", "MPIR_CVAR_CH3_PORT_RANGE"]
    .some((name) => variables(name));
  for (const { commandLine } of isPinned && descriptor !== null ? [] : ancestors()) {
    const at = commandLine.indexOf("--control-port");
    if (at > 0) return `${commandLine[at + 1]} ${variables("PMI_SIZE")}`;
  }
  return descriptor === null ? undefined : askPmi(descriptor);
}

/** Undefined without a launcher. `wantsKey` is false where the user has named the launch, or it does not matter. */
export function identify(around: Surroundings, wantsKey = true): Identity | undefined {
  const { variables } = around;
  const present = FAMILIES.flatMap((family) => {
    const number = numberIn(variables, family.rank), size = numberIn(variables, family.size);
    const rank = (number ?? -1) - (family.firstRank ?? 0);
    const isWhole = rank >= 0 && rank < (size ?? Infinity) &&
      (!family.needsSize || family.size.some((name) => variables(name)));
    return isWhole && (family.isPresent?.(variables, around) ?? true) ? [{ family, rank, size }] : [];
  });
  if (present.length === 0) return undefined;
  const inner = present.length > 1 ? innermost(present, around) : present;
  const [{ family, rank }] = inner;
  const agreeing = present.filter((other) => other.rank === rank && (inner[0].size ?? other.size) === other.size);
  const size = inner[0].size ?? inner.find((other) => other.rank === rank && other.size)?.size ?? null;
  // Flux, PALS and srun set PMI's variables too, and know the launch. An outer launcher's id would be an allocation's.
  const donors = [family, ...agreeing.filter((other) => inner.includes(other)).map((other) => other.family)];
  const keys = new Set(wantsKey ? donors : []).values().map((donor) => ({ donor, key: donor.key?.(around) }));
  const found = keys.find(({ key }) => key);
  return {
    launcher: (family.launcher === "pmi" && found?.donor.launcher) || family.launcher,
    rank,
    size,
    localRank: numberIn(variables, donors.flatMap((donor) => donor.localRank ?? [])),
    launchKey: found?.key ?? null,
  };
}

/** An outer launcher's variables survive, but the inner one's are the first to be absent on the way up. */
function innermost<T extends { family: Family }>(present: T[], { variables, ancestors }: Surroundings): T[] {
  for (const ancestor of ancestors()) {
    const introduced = present.filter(({ family }) =>
      [...family.rank, ...family.size].some((name) => ancestor.variables(name) !== variables(name))
    );
    // A wrapper script may copy the rank into torchrun's variables, which then say nothing new.
    const isCopy = introduced.length === 1 && introduced[0].family.launcher === "torchrun" &&
      !variables("TORCHELASTIC_RUN_ID");
    if (introduced.length > 0 && !isCopy) return introduced;
  }
  return present;
}

function* liveAncestors(): Generator<Ancestor> {
  function read(pid: number, name: string): string | undefined {
    return attempt(() => Deno.readTextFileSync(`/proc/${pid}/${name}`));
  }
  for (let pid = Deno.ppid, steps = 0; pid > 0 && steps < 32; steps++) {
    const variables = parsePidEnviron(read(pid, "environ") ?? "");
    yield { variables: (name) => variables[name], commandLine: parseNulList(read(pid, "cmdline") ?? "") };
    pid = attempt(() => parsePidStat(read(pid, "stat") ?? "").parentPid) ?? 0;
  }
}

export const LIVE_SURROUNDINGS: Surroundings = {
  variables: (name) => Deno.env.get(name),
  ancestors: liveAncestors,
  askPmi: askLaunchName,
};
