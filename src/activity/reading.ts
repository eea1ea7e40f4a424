import { isKernelFileSystem } from "../model/file_systems.ts";
import type { Counter, CpuTimes, Host } from "../model/records.generated.ts";
import { isWithin } from "../util/paths.ts";

/** The part of a host that rates are computed from. */
export interface Reading
  extends Pick<Host, "hostname" | "disks" | "network" | "infiniband" | "nfs" | "lustre" | "pressure" | "strain"> {
  bootId?: string | null;
  uptimeSeconds: number | null;
  /** By the host's clock, in seconds since 1970. */
  clockSeconds?: number | null;
  cpuTimes?: CpuTimes | null;
  paging?: Record<string, Counter | undefined>;
  cachedBytes?: number | null;
  dirtyBytes?: number | null;
  dataDir?: Host["data_dir"];
  hasMounts?: boolean;
  container?: string | null;
  /** Whether a BeeGFS client has told its servers to skip their disks. */
  isNetbench?: boolean;
  /** Other file systems that are mounted inside the data directory. */
  nestedMounts?: string[];
}

export function readingOf(host: Host): Reading {
  const { hostname, disks, network, infiniband, nfs, lustre, pressure, data_dir, system, memory } = host;
  const { pgpgin, pgpgout, pgmajfault, pswpin, pswpout, oom_kill, pgscan_direct } = host.vmstat ?? {};
  const path = data_dir?.real_path ?? data_dir?.path;
  return {
    hostname,
    disks,
    network,
    infiniband,
    nfs,
    lustre,
    pressure,
    bootId: system.boot_id,
    uptimeSeconds: system.uptime_seconds,
    clockSeconds: host.collection_timestamp ? Date.parse(host.collection_timestamp) / 1000 : null,
    cpuTimes: host.cpu.times_ticks,
    paging: { pgpgin, pgpgout, pgmajfault, pswpin, pswpout, oom_kill, pgscan_direct },
    strain: host.strain,
    cachedBytes: memory.cached,
    dirtyBytes: memory.dirty,
    dataDir: data_dir,
    hasMounts: Boolean(host.mounts),
    container: system.container,
    isNetbench: host.beegfs?.some(({ netbench_mode }) => netbench_mode),
    nestedMounts: path === undefined ? [] : host.mounts
      ?.filter(({ mount_point, fs_type }) =>
        mount_point !== path && isWithin(mount_point, path) && !isKernelFileSystem(fs_type)
      )
      .map(({ mount_point }) => mount_point),
  };
}
