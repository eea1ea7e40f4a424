// Which new processes on a host a launcher has started for this user.
import type { KernelFiles } from "../host/kernel_files.ts";
import { statusOf } from "../host/process_table.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";

/** The daemons through which ssh and the schedulers start a user's processes. */
const LOGIN_DAEMON = /^(?:sshd|dropbear|slurmd|slurmstepd|pbs_mom|pbs_attach|sge_shepherd|res$|sbatchd|palsd|flux-)/;
const SYSTEM_SERVICE = /\/system\.slice\/(?!ssh|slurm|pbs|lsf|sge|pals|flux)/;

/** `maybe` is a daemon's child that may yet become the user's. */
export type Admission = "yes" | "no" | "maybe";

export function loginTest(files: KernelFiles): (stat: PidStat) => Admission {
  const ownHost = files.link("/proc/self/ns/uts"), ownCgroup = files.valueNow("/proc/self/cgroup"), uid = Deno.uid();
  function isOnOtherHost(pid: number): boolean {
    return (files.link(`/proc/${pid}/ns/uts`) ?? ownHost) !== ownHost;
  }
  /** Open MPI's daemon leaves its login, and is then init's child, like any service that starts during the run. */
  function isDetachedLogin({ pid }: PidStat): boolean {
    const cgroup = files.valueNow(`/proc/${pid}/cgroup`) ?? "";
    return cgroup === ownCgroup || !SYSTEM_SERVICE.test(cgroup);
  }
  return (stat) => {
    const { pid, parentPid } = stat, parent = files.valueNow(`/proc/${parentPid}/stat`, parsePidStat);
    const isOrphan = parentPid === 1 || parent?.name === "systemd";
    // Under hidepid a daemon does not show at all. In a container, whatever enters it has its parent outside.
    const isLogin = isOrphan
      ? isDetachedLogin(stat)
      : !parent || LOGIN_DAEMON.test(parent.name) || isOnOtherHost(parentPid);
    if (stat.isKernelThread || !isLogin) return "no";
    const isOwn = files.link(`/proc/${pid}/ns/uts`) === ownHost && statusOf(files, stat)?.uid === uid;
    return isOwn ? "yes" : "maybe";
  };
}
