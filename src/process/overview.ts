import { busiestCpu } from "../activity/cpu.ts";
import { diffHost } from "../activity/diff_host.ts";
import { CounterReader, type Counters } from "../host/counter_reader.ts";
import { readRdmaPorts } from "../host/infiniband.ts";
import { ignoreFault, KernelFiles, type ReadOptions } from "../host/kernel_files.ts";
import { readLustre } from "../host/lustre.ts";
import { readPressure } from "../host/memory.ts";
import { readMountTable } from "../host/mounts.ts";
import { cpuTicks, isPartial, pageBytes, scanProcesses } from "../host/process_table.ts";
import { readHostname } from "../host/system.ts";
import { blankHost } from "../model/blank_host.ts";
import { memoryFrom, swapFrom } from "../model/memory.ts";
import type { Counter } from "../model/records.generated.ts";
import { parseLoadavg } from "../procfs/loadavg.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { parseMountstats } from "../procfs/mountstats.ts";
import { parsePidIo } from "../procfs/pid_io.ts";
import type { PidStat } from "../procfs/pid_stat.ts";
import { parseVmstat } from "../procfs/vmstat.ts";
import { sumKnown } from "../util/collections.ts";
import { growth } from "../util/counter.ts";
import { sleep } from "../util/deadline.ts";
import { ratio, round, TICKS_PER_SECOND } from "../util/units.ts";
import { findDeletedFiles, findSleepers, type StalledMounts } from "./holders.ts";
import { heldBytes, type Overview, type ProcessRow, type SortKey } from "./overview_types.ts";
import { describer } from "./process.ts";

interface Moment {
  atMs: number;
  counters: Counters;
  isPartial: boolean;
  processes: Map<number, Seen>;
}

interface Seen {
  stat: PidStat;
  read?: Counter;
  written?: Counter;
}

/** Measures the host over one interval after another. Each begins where the last ended. */
export async function* watchHost(
  options: ReadOptions,
  seconds: number,
  sort: SortKey,
  rows: number,
): AsyncGenerator<Overview> {
  const files = new KernelFiles(options), reader = await openCounters(files), stalled: StalledMounts = new Set();
  async function moment(): Promise<Moment> {
    const atMs = performance.now();
    const counters = { ...await reader.read(), pressure: await readPressure(files).catch(ignoreFault) };
    const table = scanProcesses(files);
    const processes = new Map(table.stats.map((stat) => {
      // Reading `io` waits for a process that is stuck while it starts a program.
      const io = stat.state === "D" ? undefined : files.valueNow(`/proc/${stat.pid}/io`, parsePidIo);
      return [stat.pid, { stat, read: io?.read_bytes, written: io?.write_bytes }];
    }));
    await readStuck(files, processes);
    return { atMs, counters, processes, isPartial: isPartial(files, table) };
  }
  for (let before = await moment();;) {
    // The slowest part needs no pair of readings, so it is done while the interval passes.
    const stats = Array.from(before.processes.values(), ({ stat }) => stat);
    const deleted = await findDeletedFiles(files, stats, false, stalled);
    await sleep(before.atMs + seconds * 1000 - performance.now(), options.signal);
    const after = await moment();
    yield {
      ...await overviewOf(files, before, after, sort, rows),
      deleted_files: deleted.files,
      deleted_bytes: heldBytes(deleted.files),
      num_processes_unseen: deleted.unseen,
    };
    before = after;
  }
}

async function readStuck(files: KernelFiles, processes: Moment["processes"]): Promise<void> {
  await Promise.all(
    [...processes.values()].filter(({ stat }) => stat.state === "D").map(async (entry) => {
      const io = await files.value(`/proc/${entry.stat.pid}/io`, parsePidIo);
      Object.assign(entry, { read: io?.read_bytes, written: io?.write_bytes });
    }),
  );
}

/** No mount is asked for its space: the node may be stuck on one. */
async function openCounters(files: KernelFiles): Promise<CounterReader> {
  const mounts = (await readMountTable(files).catch(ignoreFault))?.mounts ?? [];
  return new CounterReader(files, {
    ...blankHost(readHostname(files)),
    mounts,
    nfs: await files.parse("/proc/self/mountstats", parseMountstats).catch(ignoreFault),
    infiniband: files.exists("/sys/class/infiniband") ? await readRdmaPorts(files, true) : [],
    lustre: await readLustre(files, mounts),
  });
}

const WEIGHTS: Record<SortKey, (row: ProcessRow) => number> = {
  cpu: (row) => row.cpu_percent ?? 0,
  memory: (row) => row.memory_bytes ?? 0,
  io: (row) => (row.read_bytes_per_second ?? 0) + (row.write_bytes_per_second ?? 0),
};

/** The processes that ended in between, by their nearest living ancestor, to which the kernel adds all their earlier I/O. */
function reapedBy(before: Moment, after: Moment): Map<number, Seen[]> {
  function hasEnded({ stat }: Seen): boolean {
    return after.processes.get(stat.pid)?.stat.startTicks !== stat.startTicks;
  }
  return Map.groupBy([...before.processes.values()].filter(hasEnded), (child) => {
    const line = new Set([child]);
    for (const { stat } of line) {
      const parent = before.processes.get(stat.parentPid);
      if (!parent || !hasEnded(parent)) return stat.parentPid;
      line.add(parent);
    }
    return 0;
  });
}

async function overviewOf(
  files: KernelFiles,
  before: Moment,
  after: Moment,
  sort: SortKey,
  count: number,
): Promise<Omit<Overview, "deleted_files" | "deleted_bytes" | "num_processes_unseen">> {
  const seconds = (after.atMs - before.atMs) / 1000, page = pageBytes(files), reaped = reapedBy(before, after);
  const sinceTicks = (before.counters.uptimeSeconds ?? Infinity) * TICKS_PER_SECOND;
  const rows = Array.from(after.processes.values(), ({ stat, read, written }): [ProcessRow, PidStat] => {
    const seen = before.processes.get(stat.pid), earlier = seen?.stat.startTicks === stat.startTicks ? seen : undefined;
    // One that started within the interval has done all its work in it.
    const zero = stat.startTicks >= sinceTicks - 1 ? 0 : undefined;
    // A parent that ignores SIGCHLD inherits nothing.
    const children = stat.childFaults > (earlier?.stat.childFaults ?? 0) ? reaped.get(stat.pid) ?? [] : [];
    function rate(key: "read" | "written", now: Counter | undefined): number | null {
      const bytes = growth(earlier ? earlier[key] : zero, now);
      const inherited = sumKnown(children.map((child) => Number(child[key] ?? 0))) ?? 0;
      return ratio(bytes && Math.max(bytes - inherited, 0), seconds);
    }
    return [{
      pid: stat.pid,
      name: stat.name,
      user: null,
      state: stat.state,
      num_threads: stat.threads,
      cpu_percent: ratio(
        growth(earlier ? cpuTicks(earlier.stat) : zero, cpuTicks(stat)),
        seconds * TICKS_PER_SECOND,
        100,
      ),
      memory_bytes: stat.residentPages * page,
      read_bytes_per_second: rate("read", read),
      write_bytes_per_second: rate("written", written),
    }, stat];
  }).sort(([a], [b]) => WEIGHTS[sort](b) - WEIGHTS[sort](a) || WEIGHTS.memory(b) - WEIGHTS.memory(a));
  const stats = rows.map(([, stat]) => stat),
    describe = await describer(files);
  const { hostname, cpu, pressure, disks, network, infiniband, nfs, lustre } = diffHost(
    before.counters,
    after.counters,
  );
  const busiest = busiestCpu(before.counters.perCpu, after.counters.perCpu);
  const meminfo = await files.value("/proc/meminfo", parseMeminfo);
  return {
    hostname,
    uptime_seconds: after.counters.uptimeSeconds,
    interval_seconds: round(seconds, 2),
    num_cpus: after.counters.perCpu.size || null,
    load: await files.value("/proc/loadavg", parseLoadavg) ?? null,
    cpu: { ...cpu, busiest_cpu: busiest.id, busiest_cpu_percent: busiest.percent },
    memory: memoryFrom(meminfo),
    swap: swapFrom(meminfo, await files.value("/proc/vmstat", parseVmstat)),
    ...{ pressure, disks, network, infiniband, nfs, lustre },
    num_processes: rows.length,
    partial: after.isPartial,
    processes: rows.slice(0, count).map(([row, stat]) => ({ ...row, user: describe(stat).user })),
    uninterruptible: findSleepers(files, stats),
  };
}
