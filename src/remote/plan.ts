import type { Target } from "../model/host_list.ts";
import { findProgram } from "../host/children.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { finishesWithin } from "../util/deadline.ts";
import { isInAllocation } from "./allocation.ts";
import { Channel } from "./channel.ts";
import { type Mpi, mpiFamilyOf } from "./commands.ts";

export const LAUNCHERS = ["mpi", "srun", "ssh"] as const;
export type Launcher = typeof LAUNCHERS[number];

/** What the user asked of `--hosts`. */
export interface LaunchRequest {
  targets: Target[];
  launcher?: Launcher;
  mpiBin?: string;
  /** For mpirun or srun. */
  params?: string[];
  allowRunAsRoot?: boolean;
  fanout?: number;
  executable?: string;
}

/** How the hosts will be reached. */
export interface Plan {
  targets: Target[];
  launcher: Launcher;
  mpi?: Mpi;
  params: string[];
  fanout: number;
  executable?: string;
}

const DEFAULT_FANOUT = 32;

export async function makePlan(request: LaunchRequest, settings: CollectSettings): Promise<Plan> {
  const { targets, mpiBin, params = [], allowRunAsRoot = false, fanout = DEFAULT_FANOUT, executable } = request;
  const isAllocated = isInAllocation() && findProgram("srun");
  const launcher = request.launcher ?? (isAllocated && !mpiBin ? "srun" : "mpi");
  const plan = { targets, launcher, params, fanout, executable };
  if (launcher !== "mpi") return plan;
  const program = (mpiBin ? [mpiBin] : ["mpirun", "mpiexec"]).find(findProgram);
  if (!program) {
    settings.listener.warn(`${mpiBin ?? "mpirun"} was not found; trying ssh. --launcher ssh goes there at once.`);
    return { ...plan, launcher: "ssh" };
  }
  let version = "";
  const channel = new Channel([program, "--version"], "\0", { onOther: (line) => version += `${line}\n` });
  const hasAnswered = await finishesWithin(channel.finished, Math.min(remainingMs(settings) / 4, 5000));
  await channel.stop(0);
  if (!hasAnswered) {
    settings.listener.warn(`${program} --version did not answer in time; trying ssh.`);
    return { ...plan, launcher: "ssh" };
  }
  const family = mpiFamilyOf(version + channel.complaint("first"));
  return { ...plan, mpi: { program, family, params, allowRunAsRoot } };
}
