import { blankHost } from "../model/blank_host.ts";
import { isObjectUrl } from "../clients/objects.ts";
import { withoutBadFields } from "../model/bad_fields.ts";
import { memoryFrom, swapFrom } from "../model/memory.ts";
import type { Host, Mount } from "../model/records.generated.ts";
import { parseCgroups } from "../procfs/cgroups.ts";
import { parseCpuinfo } from "../procfs/cpuinfo.ts";
import { parseDiskstats } from "../procfs/diskstats.ts";
import { parseLoadavg } from "../procfs/loadavg.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { parseNetDev } from "../procfs/net_dev.ts";
import { parseStat } from "../procfs/stat.ts";
import { parseUptime } from "../procfs/uptime.ts";
import { parseVersion } from "../procfs/version.ts";
import { parseVmstat } from "../procfs/vmstat.ts";
import { attempt } from "../util/errors.ts";
import { round } from "../util/units.ts";
import { readBeegfs } from "./beegfs.ts";
import { describeDisks } from "./block_devices.ts";
import { readBusiestProcesses } from "./busiest_processes.ts";
import { readClientCounters } from "./client_counters.ts";
import { readCpu } from "./cpu.ts";
import { describeDataDir, describeServerDirs } from "./data_dir.ts";
import { readGpus } from "./gpus.ts";
import { readRdmaPorts } from "./infiniband.ts";
import { ignoreFault, KernelFiles, type ReadOptions } from "./kernel_files.ts";
import { readLimits } from "./limits.ts";
import { readLustre } from "./lustre.ts";
import { withLustreSettings } from "./lustre_settings.ts";
import { readHugePages, readMemoryErrors, readNuma, readPressure } from "./memory.ts";
import { measureMounts, type MountTable, readMountTable } from "./mounts.ts";
import { describeInterfaces } from "./network.ts";
import { readNfs } from "./nfs.ts";
import { readNvme } from "./nvme.ts";
import { readPci, readPciClasses } from "./pci.ts";
import { userNamer } from "./process_table.ts";
import { addReadAhead } from "./read_ahead.ts";
import { Sources } from "./sources.ts";
import type { SpaceAnswer } from "./space.ts";
import { readStrain } from "./strain.ts";
import {
  readBootId,
  readEnvironment,
  readHostname,
  readModuleVersions,
  readOsRelease,
  readPlatform,
  readStorageModules,
  readSysctls,
} from "./system.ts";

export interface HostOptions extends ReadOptions {
  hostname?: string;
  /** An absolute path, or the URL of objects. */
  dataDir?: string;
  /** Present on a server: where it keeps the data, if the user said. */
  serverDirs?: string[];
}

/** The whole record of one machine. A source that fails goes into `errors`, and the rest is kept. */
export async function readHost(options: HostOptions = {}): Promise<Host> {
  const started = performance.now(), timestamp = new Date().toISOString();
  const files = new KernelFiles(options), sources = new Sources(files);
  const host = blankHost(options.hostname ?? readHostname(files));

  // Counters first and together, so that the uptime is the moment at which they were read.
  const [uptime, diskRows, netRows, stat, meminfo, vmstat, nfs, infiniband, pressure, table] = await Promise.all([
    sources.file("uptime", "/proc/uptime", parseUptime),
    sources.file("diskstats", "/proc/diskstats", parseDiskstats),
    sources.file("netdev", "/proc/net/dev", parseNetDev),
    sources.file("stat", "/proc/stat", parseStat),
    sources.file("meminfo", "/proc/meminfo", parseMeminfo),
    sources.file("vmstat", "/proc/vmstat", parseVmstat),
    sources.optional("nfs", (onBadLine) => readNfs(files, onBadLine)),
    sources.optional("infiniband", () => readRdmaPorts(files)),
    sources.optional("pressure", (onBadLine) => readPressure(files, onBadLine)),
    sources.required("mounts", (onBadLine) => readMountTable(files, onBadLine)),
  ]);
  const mounts = table?.mounts ?? [];
  const localPath = options.dataDir && isObjectUrl(options.dataDir) ? undefined : options.dataDir;
  const wholeDevices = await sources.required("block_devices", () => files.list("/sys/block"));
  const [clientCounters, lustre, dataSpace, cpu, load, version, osRelease, disks, network] = await Promise.all([
    sources.optional("client_counters", (onFault) => readClientCounters(files, mounts, onFault)),
    sources.optional(
      "lustre",
      async (onFault) => (await readLustre(files, mounts, onFault)).map((client) => withLustreSettings(files, client)),
    ),
    table && sources.optional("space", () => measureMounts(files, table, localPath)),
    sources.file("cpuinfo", "/proc/cpuinfo", parseCpuinfo).then((info) =>
      sources.required("cpu", () => readCpu(files, info))
    ),
    sources.file("loadavg", "/proc/loadavg", parseLoadavg),
    sources.file("version", "/proc/version", parseVersion),
    sources.required("os_release", () => readOsRelease(files)),
    diskRows && sources.required("block_devices", () => describeDisks(files, diskRows, wholeDevices ?? [])),
    sources.required("network", () => describeInterfaces(files, netRows)),
  ]);

  const pciClasses = attempt(() => readPciClasses(files));
  sources.now("read_ahead", () => addReadAhead(files, mounts, lustre));
  const { dataDir, serverDirs } = options;
  const record: Host = {
    hostname: host.hostname,
    ranks: [],
    collection_timestamp: timestamp,
    collection_duration_seconds: null,
    memory: { ...memoryFrom(meminfo), uncorrected_errors: sources.now("memory_errors", () => readMemoryErrors(files)) },
    meminfo,
    huge_pages: sources.now("huge_pages", () => readHugePages(files, meminfo)),
    swap: swapFrom(meminfo, vmstat),
    vmstat,
    numa: await sources.optional("numa", () => readNuma(files)),
    pressure,
    cpu: { ...host.cpu, ...cpu, times_ticks: stat?.total ?? null },
    limits: await sources.optional("limits", () => readLimits(files, mounts)),
    cgroups: await sources.optional("cgroups", (onBadLine) => files.parse("/proc/cgroups", parseCgroups, onBadLine)),
    disks: disks ?? diskRows,
    network: network ?? netRows,
    infiniband,
    mounts: table?.mounts,
    nfs: nfs?.map((counters) => ({
      ...counters,
      device_number: mounts.findLast(({ mount_point }) => mount_point === counters.mount_point)?.device_number,
    })),
    lustre,
    beegfs: sources.now("beegfs", () => readBeegfs(files, mounts)),
    client_counters: clientCounters,
    data_dir: dataDir === undefined ? undefined : await sources.required("data_dir", async () =>
      describeDataDir(
        files,
        dataDir,
        dataSpace,
        await withAutomount(files, table, dataSpace),
        disks ?? diskRows ?? [],
      )),
    server_dirs: serverDirs &&
      (await sources.required("server_dirs", () => describeServerDirs(files, serverDirs, table, disks ?? [])) ?? []),
    system: {
      ...host.system,
      kernel_release: files.valueNow("/proc/sys/kernel/osrelease") ?? null,
      ...version,
      os_release: osRelease ?? null,
      uptime_seconds: uptime ?? null,
      ...load,
      boot_id: readBootId(files),
      boot_time_seconds: stat?.bootTime ?? null,
      context_switches: stat?.contextSwitches ?? null,
      ...sources.now("platform", () => readPlatform(files, mounts, cpu?.flags ?? [])),
      user: files.isLive ? userNamer(files)(Deno.uid() ?? 0) : null,
    },
    gpus: await sources.optional("gpus", () => readGpus(files, pciClasses)),
    pci: await sources.optional("pci", () => readPci(files, pciClasses ?? new Map())),
    nvme: sources.now("nvme", () => readNvme(files)),
    strain: sources.now("strain", () => readStrain(files, cpu?.num_logical_cores ?? 1)),
    modules: await sources.optional("modules", () => readModuleVersions(files)),
    storage_modules: sources.now("modules", () => readStorageModules(files)),
    sysctl: await sources.optional("sysctl", () => readSysctls(files)),
    environment: await sources.optional("environment", () => readEnvironment(files)),
    busiest_processes: await sources.optional("processes", () => readBusiestProcesses(files, uptime)),
    unavailable: sources.unavailable,
    errors: sources.errors,
  };
  explainGaps(record, mounts, sources);
  record.collection_duration_seconds = round((performance.now() - started) / 1000, 4);
  return withoutBadFields(record);
}

/** Looking at the data directory may have mounted it, and then the table is out of date. */
async function withAutomount(
  files: KernelFiles,
  table: MountTable | undefined,
  answer: SpaceAnswer | undefined,
): Promise<MountTable | undefined> {
  if (!answer?.realPath || table?.holding(answer.realPath)?.fs_type !== "autofs") return table;
  return await readMountTable(files).catch(ignoreFault) ?? table;
}

/** Gives the reason for each null that no failed read explains. */
function explainGaps({ meminfo, memory, cpu, system, limits }: Host, mounts: Mount[], sources: Sources): void {
  const { errors, unavailable } = sources;
  const hung = mounts.filter((mount) => mount.hung).map((mount) => mount.mount_point);
  if (hung.length > 0) errors.space = `hung, as statvfs timed out: ${hung.join(", ")}`;
  if (meminfo && memory.total === null) errors.meminfo = "/proc/meminfo: MemTotal is missing or not a real size";
  if (!cpu.governor) unavailable.cpufreq = "no frequency driver, as in most virtual machines";
  if (cpu.num_sockets === null || cpu.num_cores === null) {
    unavailable.cpu_topology = "neither sysfs nor cpuinfo gives it";
  }
  if (!system.chassis_model) unavailable.dmi = "the firmware names no model";
  if (limits?.open_files === null) unavailable.open_files = "the runtime raises the soft limit as it starts";
  if (limits?.memory_bytes === null) unavailable.cgroup_limits = "the cgroup's files are not visible";
}
