import { type Reading, readingOf } from "../activity/reading.ts";
import { rdmaPortName } from "../model/device_kinds.ts";
import { meminfoBytes } from "../model/memory.ts";
import type { CpuTimes, Host } from "../model/records.generated.ts";
import { parseDiskstats } from "../procfs/diskstats.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { parseMountstats } from "../procfs/mountstats.ts";
import { parseNetDev } from "../procfs/net_dev.ts";
import { parsePressure } from "../procfs/pressure.ts";
import { parseStat } from "../procfs/stat.ts";
import { parseUptime } from "../procfs/uptime.ts";
import { parseVmstat } from "../procfs/vmstat.ts";
import { attempt } from "../util/errors.ts";
import { describeDisks } from "./block_devices.ts";
import { readClientCounters } from "./client_counters.ts";
import { readRdmaPorts } from "./infiniband.ts";
import { ignoreFault, KernelFiles } from "./kernel_files.ts";
import { readLustre } from "./lustre.ts";
import { describeInterfaces } from "./network.ts";
import { withLocalio } from "./nfs.ts";
import { readTcpCounters } from "./strain.ts";

export interface Counters extends Reading {
  perCpu: Map<number, CpuTimes>;
}

/** Each CPU's times, which no file keeps. `run` reads them with each snapshot, to find the busiest CPU. */
export async function readPerCpu(root: string | undefined): Promise<[number, CpuTimes][]> {
  return [...(await new KernelFiles({ root }).value("/proc/stat", parseStat))?.perCpu ?? []];
}

/** Reads a host's counters again and again. What its devices are is looked up only when a new one appears. */
export class CounterReader {
  #last: Reading;
  readonly #mayHaveNfs: boolean;

  constructor(readonly files: KernelFiles, readonly host: Host) {
    this.#last = readingOf(host);
    const automounts = host.mounts?.some((mount) =>
      mount.fs_type === "autofs" && !mount.mount_point.startsWith("/proc/")
    );
    this.#mayHaveNfs = Boolean(host.nfs?.length || automounts);
  }

  async read(): Promise<Counters> {
    const { files, host } = this, last = this.#last;
    function now<T>(path: string, parser: (text: string) => T): T | undefined {
      return attempt(() => files.parseNow(path, parser));
    }
    const uptime = now("/proc/uptime", parseUptime), stat = now("/proc/stat", parseStat);
    const diskRows = now("/proc/diskstats", parseDiskstats), netRows = now("/proc/net/dev", parseNetDev);
    const meminfo = now(
      "/proc/meminfo",
      (text) => parseMeminfo(text.match(/^(?:Cached|Dirty):.*/gm)?.join("\n") ?? ""),
    );
    const nfs = this.#mayHaveNfs ? now("/proc/self/mountstats", parseMountstats) : undefined;
    const ports = host.infiniband?.length ? await readRdmaPorts(files, true).catch(ignoreFault) : undefined;
    this.#last = {
      ...last,
      uptimeSeconds: uptime ?? null,
      clockSeconds: Date.now() / 1000,
      disks: diskRows && (refreshed(last.disks, diskRows, (disk) => disk.device_name) ??
        await describeDisks(files, diskRows, files.names("/sys/block"))),
      network: netRows &&
        (refreshed(last.network, netRows, (link) => link.interface_name) ?? await describeInterfaces(files, netRows)),
      infiniband: ports && (refreshed(host.infiniband, ports, rdmaPortName) ?? ports),
      nfs: nfs && (refreshed(last.nfs, nfs, (mount) => mount.mount_point) ?? withLocalio(files, nfs)),
      client_counters: host.client_counters?.length ? await readClientCounters(files, host.mounts ?? []) : undefined,
      lustre: host.lustre?.length ? await readLustre(files, host.mounts ?? []).catch(ignoreFault) : undefined,
      pressure: host.pressure &&
        Object.fromEntries(["memory", "io"].map((name) => [name, now(`/proc/pressure/${name}`, parsePressure) ?? {}])),
      paging: now(
        "/proc/vmstat",
        (text) => parseVmstat(text.match(/^(?:pswp(?:in|out)|pgscan_direct) .*/gm)?.join("\n") ?? ""),
      ),
      strain: readTcpCounters(files),
      cpuTimes: stat?.total,
      cachedBytes: meminfoBytes(meminfo, "Cached"),
      dirtyBytes: meminfoBytes(meminfo, "Dirty"),
    };
    return { ...this.#last, perCpu: stat?.perCpu ?? new Map() };
  }
}

/** New counters on what is known of each device; undefined if one is new. */
function refreshed<T>(described: T[] | null | undefined, rows: T[], nameOf: (item: T) => string): T[] | undefined {
  const byName = new Map(described?.map((item) => [nameOf(item), item]));
  return rows.every((row) => byName.has(nameOf(row)))
    ? rows.map((row) => ({ ...byName.get(nameOf(row)), ...row }))
    : undefined;
}
