import { ignoreFault, KernelFiles, type ReadOptions } from "../host/kernel_files.ts";
import { readLimits } from "../host/limits.ts";
import { readMountTable } from "../host/mounts.ts";
import {
  cpuTicks,
  hidesProcesses,
  isPartial,
  lifetimePercent,
  listIds,
  livingTask,
  readStat,
  scanProcesses,
  statusOf,
  userNamer,
  waitChannelOf,
} from "../host/process_table.ts";
import type { Limits } from "../model/records.generated.ts";
import { parseNulList, parsePidEnviron } from "../procfs/pid_environ.ts";
import { parsePidIo, type ProcessIo } from "../procfs/pid_io.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { parsePidStatus } from "../procfs/pid_status.ts";
import { parseCpuList } from "../procfs/sysfs.ts";
import { integer, trimmed } from "../procfs/text.ts";
import { parseUptime } from "../procfs/uptime.ts";
import { sleep } from "../util/deadline.ts";
import {
  attempt,
  InputError,
  NotSupportedError,
  PermissionDeniedError,
  ProcessNotRunningError,
} from "../util/errors.ts";
import { ratio, TICKS_PER_SECOND } from "../util/units.ts";
import { DELETED, descriptorsOf } from "./descriptors.ts";
import { readSockets, type Socket } from "./sockets.ts";
import type { CallOptions, OpenFile, Process, ProcessInfo, ProcessList, ProcessMemory, ThreadInfo } from "./types.ts";

/**
 * Every process that can be read. One that exits during the scan is left out.
 *
 * ```ts
 * import { listProcesses } from "../../mod.ts";
 * const { processes } = await listProcesses();
 * if (!processes.some(({ pid }) => pid === Deno.pid)) throw new Error("this process is missing");
 * ```
 */
export async function listProcesses(options?: ReadOptions): Promise<ProcessList> {
  const files = new KernelFiles(options), describe = await describer(files);
  const table = scanProcesses(files);
  return { processes: table.stats.map(describe), partial: isPartial(files, table) };
}

/**
 * A handle on one process. It stays with that process: once the pid is another's, its calls throw.
 *
 * ```ts
 * import { openProcess } from "../../mod.ts";
 * const self = await openProcess(Deno.pid);
 * console.log((await self.memory()).resident_bytes, await self.cpuPercent({ intervalMs: 50 }));
 * ```
 */
export async function openProcess(pid: number, options: ReadOptions = {}): Promise<Process> {
  if (!Number.isSafeInteger(pid) || pid < 0) throw new InputError(`${pid} is not a process id`);
  const files = new KernelFiles(options);
  return new ProcessHandle(
    await files.parse(`/proc/${pid}/stat`, parsePidStat).catch((error) => absent(files, pid, error)),
    options.root,
  );
}

function absent(files: KernelFiles, pid: number, cause: unknown): never {
  if (!(cause instanceof NotSupportedError)) throw cause;
  // Under hidepid a process seems absent, but a null signal tells.
  if (files.isLive && pid > 0 && hidesProcesses(files)) {
    try {
      Deno.kill(pid, 0);
    } catch (error) {
      if (error instanceof Deno.errors.PermissionDenied) {
        throw new PermissionDeniedError(`process ${pid} is hidden by hidepid`, { cause });
      }
    }
  }
  throw new ProcessNotRunningError(`process ${pid} is not running`, { cause });
}

export async function describer(files: KernelFiles): Promise<(stat: PidStat) => ProcessInfo> {
  const uptime = await files.value("/proc/uptime", parseUptime), nameOf = userNamer(files);
  return (stat) => {
    const status = statusOf(files, stat);
    return {
      pid: stat.pid,
      parent_pid: stat.parentPid,
      name: stat.name,
      state: stat.state,
      uid: status?.uid ?? null,
      user: status ? nameOf(status.uid) : null,
      num_threads: stat.threads,
      started_after_boot_seconds: stat.startTicks / TICKS_PER_SECOND,
      user_seconds: stat.userTicks / TICKS_PER_SECOND,
      system_seconds: stat.systemTicks / TICKS_PER_SECOND,
      lifetime_cpu_percent: lifetimePercent(stat, uptime),
      resident_bytes: status?.residentBytes ?? null,
    };
  };
}

class ProcessHandle implements Process {
  readonly pid: number;
  readonly #startTicks: number;
  readonly #root: string | undefined;
  #last: { ticks: number; atMs: number };

  constructor(stat: PidStat, root: string | undefined) {
    this.pid = stat.pid;
    this.#startTicks = stat.startTicks;
    this.#root = root;
    this.#last = { ticks: cpuTicks(stat), atMs: performance.now() };
  }

  info(options?: CallOptions): Promise<ProcessInfo> {
    return this.#read(options, async (files) => (await describer(files))(this.#stat(files)));
  }

  parent(options?: CallOptions): Promise<Process | null> {
    return this.#read(options, (files) => {
      const { parentPid } = this.#stat(files);
      return parentPid === 0 ? null : openProcess(parentPid, { ...options, root: this.#root });
    });
  }

  children(options?: CallOptions): Promise<Process[]> {
    return this.#read(
      options,
      (files) =>
        scanProcesses(files).stats.filter(({ parentPid }) => parentPid === this.pid).map((stat) =>
          new ProcessHandle(stat, this.#root)
        ),
    );
  }

  commandLine(options?: CallOptions): Promise<string[]> {
    return this.#read(options, (files) => files.parse(`${livingTask(files, this.pid)}/cmdline`, parseNulList));
  }

  environment(options?: CallOptions): Promise<Record<string, string>> {
    return this.#read(
      options,
      (files) => this.#isZombie(files) ? {} : files.parse(`${livingTask(files, this.pid)}/environ`, parsePidEnviron),
    );
  }

  cpuPercent(options: CallOptions & { intervalMs?: number } = {}): Promise<number | null> {
    return this.#read(options, async (files) => {
      const start = options.intervalMs ? { ticks: cpuTicks(this.#stat(files)), atMs: performance.now() } : this.#last;
      if (options.intervalMs) await sleep(options.intervalMs, options.signal);
      const end = { ticks: cpuTicks(this.#stat(files)), atMs: performance.now() };
      const elapsedTicks = (end.atMs - start.atMs) / 1000 * TICKS_PER_SECOND;
      // Less than one tick of the kernel's clock measures nothing.
      if (elapsedTicks < 1) return null;
      this.#last = end;
      return ratio(end.ticks - start.ticks, elapsedTicks, 100);
    });
  }

  affinity(options?: CallOptions): Promise<number[]> {
    return this.#read(options, async (files, directory) => {
      const { cpusAllowed } = await files.parse(`${directory}/status`, parsePidStatus);
      if (cpusAllowed === null) throw new NotSupportedError(`${directory}/status has no Cpus_allowed_list`);
      const online = files.valueNow("/sys/devices/system/cpu/online", parseCpuList);
      return parseCpuList(cpusAllowed).filter((id) => online?.includes(id) ?? true);
    });
  }

  threads(options?: CallOptions): Promise<ThreadInfo[]> {
    return this.#read(options, (files, directory) =>
      listIds(files, `${directory}/task`).flatMap((id) => {
        const task = `${directory}/task/${id}`, stat = attempt(() => files.parseNow(`${task}/stat`, parsePidStat));
        return !stat ? [] : {
          id,
          name: stat.name,
          state: stat.state,
          user_seconds: stat.userTicks / TICKS_PER_SECOND,
          system_seconds: stat.systemTicks / TICKS_PER_SECOND,
          wait_channel: waitChannelOf(files, task),
        };
      }));
  }

  memory(options?: CallOptions): Promise<ProcessMemory> {
    return this.#read(options, async (files) => {
      const status = await files.parse(`${livingTask(files, this.pid)}/status`, parsePidStatus);
      return {
        resident_bytes: status.residentBytes,
        peak_resident_bytes: status.peakResidentBytes,
        virtual_bytes: this.#stat(files).virtualBytes,
        shared_bytes: status.sharedBytes,
        swap_bytes: status.swapBytes,
      };
    });
  }

  io(options?: CallOptions): Promise<ProcessIo> {
    return this.#read(options, (files, directory) => files.parse(`${directory}/io`, parsePidIo));
  }

  openFiles(options?: CallOptions): Promise<OpenFile[]> {
    return this.#read(
      options,
      (files) =>
        descriptorsOf(files, this.pid).filter(({ target }) => target.startsWith("/")).map(({ descriptor, target }) => {
          const deleted = target.endsWith(DELETED);
          return { descriptor, path: deleted ? target.slice(0, -DELETED.length) : target, deleted };
        }),
    );
  }

  sockets(options?: CallOptions): Promise<Socket[]> {
    return this.#read(options, (files) => this.#isZombie(files) ? [] : readSockets(files, this.pid));
  }

  limits(options?: CallOptions): Promise<Limits> {
    return this.#read(
      options,
      async (files) => readLimits(files, (await readMountTable(files).catch(ignoreFault))?.mounts ?? [], this.pid),
    );
  }

  oomScore(options?: CallOptions): Promise<number> {
    return this.#read(
      options,
      (files, directory) => files.parse(`${directory}/oom_score`, (text) => integer(trimmed(text), "a score")),
    );
  }

  waitChannel(options?: CallOptions): Promise<string | null> {
    return this.#read(options, waitChannelOf);
  }

  /** It has given up all but its status, and the kernel refuses to read the rest. */
  #isZombie(files: KernelFiles): boolean {
    const { state, threads } = this.#stat(files);
    return state === "Z" && threads <= 1;
  }

  #stat(files: KernelFiles): PidStat {
    let stat: PidStat;
    try {
      stat = readStat(files, this.pid);
    } catch (error) {
      absent(files, this.pid, error);
    }
    if (stat.startTicks === this.#startTicks) return stat;
    throw new ProcessNotRunningError(`process ${this.pid} has exited, and its pid now belongs to another`);
  }

  /** Checked after the read, since only then is it certain that the values were this process's. */
  async #read<T>(
    options: CallOptions | undefined,
    read: (files: KernelFiles, directory: string) => T | Promise<T>,
  ): Promise<T> {
    const files = new KernelFiles({ signal: options?.signal, root: this.#root });
    try {
      return await read(files, `/proc/${this.pid}`);
    } finally {
      files.signal?.throwIfAborted();
      this.#stat(files);
    }
  }
}
