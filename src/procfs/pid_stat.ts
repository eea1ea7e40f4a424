// Format: https://man7.org/linux/man-pages/man5/proc_pid_stat.5.html
import { integer, malformed } from "./text.ts";

export interface PidStat {
  pid: number;
  name: string;
  state: string;
  parentPid: number;
  groupId: number;
  /** The group that its terminal has in the foreground; 0 without a terminal. */
  foregroundGroupId: number;
  isKernelThread: boolean;
  /** Page faults of the children that it has waited for. */
  childFaults: number;
  userTicks: number;
  systemTicks: number;
  threads: number;
  /** Ticks from boot to the process's start: with the pid, this identifies a process. */
  startTicks: number;
  virtualBytes: number;
  residentPages: number;
}

const PF_KTHREAD = 0x200000;

/** The text of /proc/PID/stat. The name may hold anything, so it runs from the first "(" to the last ")". */
export function parsePidStat(text: string): PidStat {
  const open = text.indexOf("("), close = text.lastIndexOf(")");
  if (open < 0 || close < open) throw malformed('"pid (name) state ..."', text.trim());
  const rest = text.slice(close + 2).trimEnd().split(" ", 22);
  function column(number: number): number {
    // A process that is being reaped shows -1 in some columns.
    return rest[number - 3] === "-1" ? 0 : integer(rest[number - 3], `a number in column ${number}`);
  }
  return {
    pid: integer(text.slice(0, open).trim(), "a pid"),
    name: text.slice(open + 1, close),
    state: rest[0],
    parentPid: column(4),
    groupId: column(5),
    foregroundGroupId: column(8),
    isKernelThread: (column(9) & PF_KTHREAD) !== 0,
    childFaults: column(11),
    userTicks: column(14),
    systemTicks: column(15),
    threads: column(20),
    startTicks: column(22),
    virtualBytes: column(23),
    residentPages: column(24),
  };
}
