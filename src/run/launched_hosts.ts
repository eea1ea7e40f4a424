// The hosts on which one of a benchmark's processes starts others.
import type { KernelFiles } from "../host/kernel_files.ts";
import { launchedHosts, UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { parseNulList } from "../procfs/pid_environ.ts";
import { allocationTargets } from "../remote/allocation.ts";
import { attempt } from "../util/errors.ts";

const LAUNCHER = /^(?:[sr]sh|srun|mpirun.*|mpiexec.*|pdsh|clush)$/;

export async function hostsLaunchedBy(
  files: KernelFiles,
  { pid, name }: { pid: number; name: string },
): Promise<string[]> {
  if (!LAUNCHER.test(name)) return [];
  const words = await files.parse(`/proc/${pid}/cmdline`, parseNulList).catch(() => undefined);
  if (!words) return [];
  const named = launchedHosts(words);
  if (named.length > 0 || name !== "srun") return named;
  return attempt(() => allocationTargets().map(({ host }) => host)) ?? [UNKNOWN_HOSTS];
}
