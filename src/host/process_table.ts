import { parsePasswd } from "../procfs/passwd.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { parsePidStatus, type PidStatus } from "../procfs/pid_status.ts";
import { attempt, NotSupportedError, PermissionDeniedError } from "../util/errors.ts";
import { ratio, TICKS_PER_SECOND } from "../util/units.ts";
import { ignoreFault, type KernelFiles } from "./kernel_files.ts";
import { libc } from "./libc.ts";

export interface ProcessTable {
  stats: PidStat[];
  /** Processes that exist but could not be read. */
  unreadable: number;
}

/** The numbered entries of a directory of /proc, ascending. */
export function listIds(files: KernelFiles, directory: string): number[] {
  return files.list(directory).filter((name) => /^\d+$/.test(name)).map(Number).sort((a, b) => a - b);
}

/** A first thread that has exited shows no memory, though its process lives on. */
export function readStat(files: KernelFiles, pid: number): PidStat {
  const stat = files.parseNow(`/proc/${pid}/stat`, parsePidStat);
  const living = stat.state === "Z" && files.valueNow(`${livingTask(files, pid)}/stat`, parsePidStat);
  return living ? { ...stat, residentPages: living.residentPages, virtualBytes: living.virtualBytes } : stat;
}

export function statusOf(files: KernelFiles, { pid, state }: PidStat): PidStatus | undefined {
  return files.valueNow(`${state === "Z" ? livingTask(files, pid) : `/proc/${pid}`}/status`, parsePidStatus);
}

/** Every process's `stat`, which, unlike `cmdline`, does not wait for a process that is stuck. */
export function scanProcesses(files: KernelFiles, pids = listIds(files, "/proc")): ProcessTable {
  const table: ProcessTable = { stats: [], unreadable: 0 };
  for (const pid of pids) {
    try {
      table.stats.push(readStat(files, pid));
    } catch (error) {
      ignoreFault(error);
      const hasExited = error instanceof NotSupportedError ||
        (!(error instanceof PermissionDeniedError) && !files.exists(`/proc/${pid}`));
      if (!hasExited) table.unreadable++;
    }
  }
  return table;
}

/** Names users from /etc/passwd alone: asking NSS could mean a network call that hangs. */
export function userNamer(files: KernelFiles): (uid: number) => string {
  const names = files.valueNow("/etc/passwd", parsePasswd) ?? new Map<number, string>();
  const own = files.isLive ? Deno.uid() : null;
  return (uid) => names.get(uid) ?? (uid === own ? Deno.env.get("USER") : undefined) ?? String(uid);
}

/** A captured tree does not say, and then the common size is assumed. */
export function pageBytes(files: KernelFiles): number {
  return (files.isLive ? attempt(() => libc("getpagesize")()) : undefined) ?? 4096;
}

export function cpuTicks(stat: PidStat): number {
  return stat.userTicks + stat.systemTicks;
}

/** Percent of one core since the process started. */
export function lifetimePercent(stat: PidStat, uptimeSeconds: number | undefined): number | null {
  return ratio(cpuTicks(stat), (uptimeSeconds ?? 0) * TICKS_PER_SECOND - stat.startTicks, 100);
}

/** A process's directory, or a thread's where the first thread has exited and left that one empty. */
export function livingTask(files: KernelFiles, pid: number): string {
  const stat = files.valueNow(`/proc/${pid}/stat`, parsePidStat);
  const other = stat?.state === "Z" && files.names(`/proc/${pid}/task`).find((id) => id !== String(pid));
  return other ? `/proc/${pid}/task/${other}` : `/proc/${pid}`;
}

/** Whether /proc is mounted so that other users' processes do not show at all. */
export function hidesProcesses(files: KernelFiles): boolean {
  const options = files.valueNow("/proc/self/mountinfo")?.match(/^\S+ \S+ \S+ \S+ \/proc .*/gm)?.at(-1) ?? "";
  return /hidepid=(?!0|off)/.test(options) && !(files.isLive && Deno.uid() === 0);
}

/** Whether a scan lacks some of the processes. */
export function isPartial(files: KernelFiles, { unreadable }: ProcessTable): boolean {
  return unreadable > 0 || hidesProcesses(files);
}

/** The kernel function in which a task sleeps; null if it runs, or the kernel does not tell this user. */
export function waitChannelOf(files: KernelFiles, task: string): string | null {
  return files.valueNow(`${task}/wchan`)?.replace(/^0$/, "") || null;
}
