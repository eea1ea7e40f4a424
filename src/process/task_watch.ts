// What a benchmark's own tasks are doing: burning a CPU, or waiting.
import { withoutNil } from "../activity/strain.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { cpuTicks, waitChannelOf } from "../host/process_table.ts";
import type { Sample } from "../model/records.generated.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { largestFirst, maxBy, sumOf } from "../util/collections.ts";
import { round } from "../util/units.ts";
import type { Descendant } from "./process_tree.ts";

const MOST_PROCESSES = 24, MOST_THREADS = 64;
const BUSY_PERCENT = 85;
/** FUSE, NFS and Lustre may wait for their servers in an interruptible sleep. */
const WAITS_FOR_IO =
  /request_wait_answer|fuse_|rpc_wait|nfs_|ptlrpc|cl_sync_io|folio_wait|wait_on_page|io_schedule|balance_dirty/;

export class TaskWatch {
  /** By each task's directory: its CPU ticks, and how often it had run when it was last seen waiting. */
  #ticks = new Map<string, number>();
  #runs = new Map<string, string | undefined>();

  constructor(readonly files: KernelFiles) {}

  /** The figures since the last call. `isIdle` says that no data moved, which makes every thread worth a look. */
  look(descendants: Iterable<Descendant>, seconds: number, isIdle: boolean): Partial<Sample> {
    const { files } = this, earlier = this.#ticks, ticks = this.#ticks = new Map<string, number>();
    function read(path: string): { path: string; stat: PidStat; percent: number }[] {
      const stat = files.valueNow(`${path}/stat`, parsePidStat);
      if (!stat) return [];
      ticks.set(path, cpuTicks(stat));
      // A tick is a hundredth of a second.
      return [{ path, stat, percent: (cpuTicks(stat) - (earlier.get(path) ?? cpuTicks(stat))) / seconds }];
    }
    const latest = [...descendants].sort((a, b) => b.activeSample - a.activeSample || b.pid - a.pid).slice(
      0,
      MOST_PROCESSES,
    );
    const processes = latest.flatMap(({ pid }) => read(`/proc/${pid}`));
    let room = MOST_THREADS;
    const tasks = processes.flatMap((process) => {
      const { path, stat, percent } = process;
      if (stat.threads <= 1) return [process];
      if (!isIdle && percent < BUSY_PERCENT) return [{ ...process, percent: 0 }];
      const ids = files.names(`${path}/task`).slice(0, room);
      room -= ids.length;
      return ids.flatMap((id) => read(`${path}/task/${id}`));
    });
    const busiest = maxBy(tasks, ({ percent }) => percent), isBusy = (busiest?.percent ?? 0) >= BUSY_PERCENT;
    const channels = this.#waitChannels(
      tasks.filter(({ stat }) => stat.state === "D" || (isIdle && stat.state === "S")),
      isIdle,
    );
    return {
      // On a host where none of its processes is seen, the benchmark may run all the same.
      own_cpu_percent: processes.length > 0 ? round(sumOf(processes, "percent"), 1) : undefined,
      ...withoutNil({
        thread_name: isBusy && busiest?.stat.name,
        thread_percent: isBusy && busiest?.percent,
        waiting_tasks: channels.length,
        wait_channel: largestFirst(channels.filter(Boolean), (channel) => channel)[0]?.[0],
      }),
    };
  }

  /** A task that has run since the last look is not stuck, as one that only handles metadata is not. */
  #waitChannels(sleepers: { path: string; stat: PidStat }[], isIdle: boolean): string[] {
    const earlier = this.#runs, runs = this.#runs = new Map<string, string | undefined>();
    return sleepers.flatMap(({ path, stat }) => {
      const channel = waitChannelOf(this.files, path) ?? "";
      if (stat.state !== "D" && !WAITS_FOR_IO.test(channel)) return [];
      if (isIdle) runs.set(path, this.files.valueNow(`${path}/schedstat`));
      return isIdle && earlier.has(path) && earlier.get(path) !== runs.get(path) ? [] : channel;
    });
  }
}
