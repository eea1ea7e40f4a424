import { KernelFiles } from "../host/kernel_files.ts";
import { libc } from "../host/libc.ts";
import { listPids } from "../process/list_numbers.ts";
import { sumKnown } from "../util/collections.ts";
import { attempt } from "../util/errors.ts";

const RLIMIT_NPROC = 6, RLIMIT_NOFILE = 7;
/** Three pipes, and a handle on the process. */
const DESCRIPTORS_EACH = 4;
/** For this process's own files and threads, and for the benchmark's launcher. */
const SPARE_DESCRIPTORS = 24, SPARE_PROCESSES = 48;

/** How many connections this process can have open at once, and which limit decides that. */
export function connectionCapacity(): { connections: number; limit: string } {
  const [files, processes] = [RLIMIT_NOFILE, RLIMIT_NPROC].map((resource) => {
    const values = new BigUint64Array(2);
    return libc("getrlimit")(resource, values) === 0 ? Number(values[0]) : Infinity;
  });
  const kernel = new KernelFiles();
  const byFiles = (files - kernel.names("/proc/self/fd").length - SPARE_DESCRIPTORS) / DESCRIPTORS_EACH;
  // Root is exempt.
  const byProcesses = Deno.uid() === 0 ? Infinity : processes - tasksOfUser(kernel, processes) - SPARE_PROCESSES;
  return {
    connections: Math.max(Math.floor(Math.min(byFiles, byProcesses)), 1),
    limit: byFiles <= byProcesses ? `ulimit -n is ${files}` : `ulimit -u is ${processes}`,
  };
}

/** The limit counts threads. Where it is far off, all users' together are near enough, and take one read. */
function tasksOfUser(kernel: KernelFiles, limit: number): number {
  const ofAll = Number(/\/(\d+)/.exec(kernel.valueNow("/proc/loadavg") ?? "")?.[1] ?? 0);
  if (ofAll * 4 < limit) return ofAll;
  const own = [...listPids()].filter((pid) => attempt(() => Deno.statSync(`/proc/${pid}`).uid) === Deno.uid());
  return sumKnown(own.map((pid) => kernel.names(`/proc/${pid}/task`).length)) ?? 0;
}
