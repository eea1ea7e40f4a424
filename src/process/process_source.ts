// What the process tree reads of a machine. It is an interface so that tests can let processes end between any two reads.
import { startedChildren } from "../host/children.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { parsePidIo } from "../procfs/pid_io.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { addIo, ioBeyond, type IoCounts, NO_IO } from "./io_counts.ts";
import { listPids } from "./list_numbers.ts";
import { type Admission, loginTest } from "./logins.ts";
import { reapOrphans } from "./orphans.ts";

export interface ProcessSource {
  readonly ownPid: number;
  pids(): Set<number>;
  /** It changes whenever a process or a thread starts on the host. */
  newestPid(): string | undefined;
  statOf(pid: number): PidStat | undefined;
  ioOf(pid: number): IoCounts | undefined;
  /** The counters of the children that this process has waited for, once it has waited for its orphans too. */
  reapedIo(): IoCounts | undefined;
  /** Whether a child of this process is a helper of its own, rather than part of the user's command. */
  isHelper(pid: number): boolean;
  /** Whether ssh or a scheduler has started this process for the user. */
  isLogin(stat: PidStat): Admission;
}

export function liveProcesses(files: KernelFiles, followsLogins: boolean): ProcessSource {
  const threads = new Map<string, IoCounts>();
  function ioAt(directory: string): IoCounts | undefined {
    const io = files.valueNow(`${directory}/io`, parsePidIo);
    return io && {
      read_call_bytes: Number(io.read_call_bytes),
      read_calls: Number(io.read_calls),
      read_bytes: Number(io.read_bytes),
      write_call_bytes: Number(io.write_call_bytes),
      write_bytes: Number(io.write_bytes),
      cancelled_write_bytes: Number(io.cancelled_write_bytes),
    };
  }
  /** A process's file adds its children to its threads. A thread that has ended keeps its last reading. */
  function reapedIo(): IoCounts | undefined {
    reapOrphans();
    const whole = ioAt("/proc/self");
    for (const id of files.names("/proc/self/task")) {
      const own = ioAt(`/proc/self/task/${id}`);
      if (own) threads.set(id, own);
    }
    return whole && ioBeyond(whole, [...threads.values()].reduce(addIo, NO_IO));
  }
  return {
    ownPid: Deno.pid,
    pids: listPids,
    newestPid: () => files.valueNow("/proc/loadavg")?.split(" ").at(-1),
    statOf: (pid) => files.valueNow(`/proc/${pid}/stat`, parsePidStat),
    ioOf: (pid) => ioAt(`/proc/${pid}`),
    reapedIo,
    isHelper: (pid) => startedChildren.get(pid)?.isCommand === false,
    isLogin: followsLogins ? loginTest(files) : () => "no",
  };
}
