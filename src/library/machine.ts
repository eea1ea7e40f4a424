// The library's calls about a whole machine. Each reads through the same code as a host's record.
import { diffCpu } from "../activity/cpu.ts";
import { describeDisks } from "../host/block_devices.ts";
import { readCpu } from "../host/cpu.ts";
import { ignoreFault, KernelFiles, type ReadOptions } from "../host/kernel_files.ts";
import { readMountTable } from "../host/mounts.ts";
import { describeInterfaces } from "../host/network.ts";
import { orElse } from "../host/sources.ts";
import { measureHere, measureInChild, type Space } from "../host/space.ts";
import { readBootId, readHostname, readOsRelease, readPlatform } from "../host/system.ts";
import { memoryFrom, swapFrom } from "../model/memory.ts";
import type { Cpu, CpuTimes, Disk, Memory, Mount, NetworkInterface, Swap, System } from "../model/records.generated.ts";
import { readSockets, type Socket } from "../process/sockets.ts";
import { parseCpuinfo } from "../procfs/cpuinfo.ts";
import { parseDiskstats } from "../procfs/diskstats.ts";
import { type Load, parseLoadavg } from "../procfs/loadavg.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { parseNetDev } from "../procfs/net_dev.ts";
import { type KernelStat, parseStat } from "../procfs/stat.ts";
import { parseUptime } from "../procfs/uptime.ts";
import { type LoggedInUser, parseUtmp } from "../procfs/utmp.ts";
import { parseVersion } from "../procfs/version.ts";
import { parseVmstat } from "../procfs/vmstat.ts";
import { sleep } from "../util/deadline.ts";
import { CollectorError, InputError, PermissionDeniedError, TimedOutError } from "../util/errors.ts";

/** A value for all CPUs together, and for each. */
export interface ByCpu<T> {
  /** All together. */
  total: T;
  /** By the id of each online CPU. */
  per_cpu: Record<number, T>;
}

/**
 * Memory, in bytes.
 *
 * ```ts
 * import { memory } from "../../mod.ts";
 * const { total, available } = await memory();
 * console.log(`${available} of ${total} bytes are available`);
 * ```
 */
export async function memory(options?: ReadOptions): Promise<Memory> {
  return memoryFrom(await new KernelFiles(options).parse("/proc/meminfo", parseMeminfo));
}

/** Swap space and its traffic since boot. */
export async function swap(options?: ReadOptions): Promise<Swap> {
  const files = new KernelFiles(options);
  return swapFrom(
    await files.parse("/proc/meminfo", parseMeminfo),
    await files.parse("/proc/vmstat", parseVmstat).catch(ignoreFault),
  );
}

/** The processors: counts, model, frequency and flags. */
export async function cpuInfo(options?: ReadOptions): Promise<Cpu> {
  const files = new KernelFiles(options), reading = files.parse("/proc/cpuinfo", parseCpuinfo);
  const cpu = await readCpu(files, await reading.catch(ignoreFault));
  // With nothing in sysfs either, the fault of cpuinfo is the answer.
  if (cpu.num_logical_cores === null) await reading;
  return cpu;
}

/** CPU time by state since boot, in ticks of 10 ms. */
export async function cpuTimes(options?: ReadOptions): Promise<ByCpu<CpuTimes>> {
  const { total, perCpu } = await new KernelFiles(options).parse("/proc/stat", parseStat);
  return { total, per_cpu: Object.fromEntries(perCpu) };
}

const lastTimes = new Map<string | undefined, KernelStat>();

/**
 * How busy the CPUs are, from 0 to 100. With `intervalMs` it waits that long; without, it covers the time since the last
 * call, and the first gives nulls.
 *
 * ```ts
 * import { cpuPercent } from "../../mod.ts";
 * const { total, per_cpu } = await cpuPercent({ intervalMs: 100 });
 * console.log(total, per_cpu[0]);
 * ```
 */
export async function cpuPercent(options: ReadOptions & { intervalMs?: number } = {}): Promise<ByCpu<number | null>> {
  const files = new KernelFiles(options);
  const before = options.intervalMs ? await files.parse("/proc/stat", parseStat) : lastTimes.get(options.root);
  if (options.intervalMs) await sleep(options.intervalMs, options.signal);
  const after = await files.parse("/proc/stat", parseStat);
  lastTimes.set(options.root, after);
  return {
    total: diffCpu(before?.total, after.total).busy_percent,
    per_cpu: Object.fromEntries(
      [...after.perCpu].map(([id, times]) => [id, diffCpu(before?.perCpu.get(id), times).busy_percent]),
    ),
  };
}

/** Block devices with their counters since boot: all, or those of `names` that exist. */
export async function disks(options: ReadOptions & { names?: string[] } = {}): Promise<Disk[]> {
  const files = new KernelFiles(options);
  const all = await describeDisks(
    files,
    await files.parse("/proc/diskstats", parseDiskstats),
    files.names("/sys/block"),
  );
  return all.filter(({ device_name }) =>
    options.names?.some((name) => name.replace(/^\/dev\//, "") === device_name) ?? true
  );
}

/** Mounted file systems, without their space: asking for that can hang. */
export async function partitions(options?: ReadOptions): Promise<Mount[]> {
  return (await readMountTable(new KernelFiles(options))).mounts;
}

/**
 * The space of the file system that holds a path. A mount that hangs gives a {@link TimedOutError} after 3 s.
 *
 * ```ts
 * import { diskUsage } from "../../mod.ts";
 * console.log((await diskUsage("/")).available_bytes);
 * ```
 */
export async function diskUsage(path: string, options: ReadOptions = {}): Promise<Space> {
  const files = new KernelFiles(options), table = await readMountTable(new KernelFiles({ signal: options.signal }));
  const full = files.isLive ? path : options.root + files.resolve(path, (step) => table.mayHang(options.root + step)),
    real = full.startsWith("/") ? full : `${Deno.cwd()}/${full}`;
  const [{ space, fault = "", isHung }] = table.mayHang()
    ? await measureInChild([real], options.signal)
    : [measureHere(real)];
  if (space) return space;
  const ErrorClass = isHung
    ? TimedOutError
    : /^permission/.test(fault)
    ? PermissionDeniedError
    : /^(?:no such|not a directory)/.test(fault)
    ? InputError
    : CollectorError;
  throw new ErrorClass(`${path}: ${fault}`, { cause: new Error(fault) });
}

/** Network interfaces with their counters since boot. */
export async function network(options?: ReadOptions): Promise<NetworkInterface[]> {
  const files = new KernelFiles(options);
  return await describeInterfaces(files, await files.parse("/proc/net/dev", parseNetDev)) ?? [];
}

/** TCP and UDP sockets, v4 and v6, with the processes that hold them. */
export async function sockets(options?: ReadOptions): Promise<Socket[]> {
  return await readSockets(new KernelFiles(options));
}

/** The load averages. */
export async function loadAverage(options?: ReadOptions): Promise<Load> {
  return await new KernelFiles(options).parse("/proc/loadavg", parseLoadavg);
}

/** The host's name, kernel, distribution, boot time, uptime and platform. */
export async function hostInfo(options?: ReadOptions): Promise<System> {
  const files = new KernelFiles(options);
  const [version, uptime, stat, os, cpu, table] = await Promise.all([
    files.parse("/proc/version", parseVersion),
    files.value("/proc/uptime", parseUptime),
    files.value("/proc/stat", parseStat),
    readOsRelease(files).catch(ignoreFault),
    files.value("/proc/cpuinfo", parseCpuinfo),
    readMountTable(files).catch(ignoreFault),
  ]);
  return {
    hostname: readHostname(files),
    ...version,
    os_release: os ?? null,
    uptime_seconds: uptime ?? null,
    boot_id: readBootId(files),
    boot_time_seconds: stat?.bootTime ?? null,
    ...readPlatform(files, table?.mounts ?? [], cpu?.flags ?? []),
  };
}

/** Login sessions, from utmp. A system that keeps no utmp gives a {@link NotSupportedError}. */
export async function users(options?: ReadOptions): Promise<LoggedInUser[]> {
  const files = new KernelFiles(options);
  const bytes = await orElse(
    files.within("/run/utmp", Deno.readFile),
    () => files.within("/var/run/utmp", Deno.readFile),
  );
  return parseUtmp(bytes, Deno.build.arch === "aarch64" ? 400 : 384);
}
