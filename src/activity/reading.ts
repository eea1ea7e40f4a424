import { isKernelFileSystem, versionsOf } from "../clients/catalogue.ts";
import type { ClientReading } from "../clients/client.ts";
import type { Counter, CpuTimes, Host } from "../model/records.generated.ts";
import { isWithin } from "../util/paths.ts";
import { type ServerDrives, serverDrivesOf } from "./server_drives.ts";

/** The part of a host that rates are computed from. */
export interface Reading extends ClientReading, Pick<Host, "hostname" | "disks" | "network" | "pressure" | "strain"> {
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
  /** Other file systems that are mounted inside the data directory. */
  nestedMounts?: string[];
  /** Only on a host of `--servers`. */
  serverDrives?: ServerDrives;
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
    serverDrives: host.server_dirs ? serverDrivesOf(host) : undefined,
    hasMounts: Boolean(host.mounts),
    container: system.container,
    beegfs: host.beegfs,
    client_counters: host.client_counters,
    versions: versionsOf(host),
    nestedMounts: path === undefined ? [] : host.mounts
      ?.filter((mount) => mount.mount_point !== path && isWithin(mount.mount_point, path) && !isKernelFileSystem(mount))
      .map(({ mount_point }) => mount_point),
  };
}
