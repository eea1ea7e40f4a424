import { CORE_SOURCES } from "../model/counter_names.ts";
import { isObjectUrl, OBJECT_STORE } from "../clients/objects.ts";
import { isServedHere } from "../clients/served_here.ts";
import { mlperfPorts } from "../model/mlperf_ports.ts";
import type { BusyProcess, DataDir, Host } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { isWithin } from "../util/paths.ts";
import { FactReader, LISTED_FACTS } from "./catalogue.ts";
import { cpuArchitecture, cpuCores, cpuModel, logicalCores } from "./cpu.ts";
import type { HostFacts } from "./fact.ts";
import { gpuCount } from "./gpus.ts";
import { type LinkTrouble, linkTroublesOf } from "./link_troubles.ts";
import { memoryTotal } from "./memory.ts";
import { kernelRelease, osName } from "./system.ts";

/** The little of a host that rules and tables need. Ten thousand of these fit in memory; whole records do not. */
export interface HostDigest {
  hostname: string;
  requestedName: string | null;
  bootId: string | null;
  /** When it was collected, by its own clock, in seconds since 1970. */
  clockSeconds: number | null;
  uptimeSeconds: number | null;
  memoryBytes: number | null;
  cores: number | null;
  logicalCores: number | null;
  gpus: number | null;
  cpuModel: string | null;
  architecture: string | null;
  osName: string | null;
  osRelease: { name: string; version?: string } | null;
  /** The speeds of the ports that MLPerf Storage would call up. */
  portsGbps: readonly number[] | undefined;
  kernel: string | null;
  /** All that the catalogue lists. The members above repeat a few that are often needed. */
  facts: HostFacts;
  /** The tighter of the cgroups' two limits. */
  memoryLimitBytes: number | null;
  isUnderSlurm: boolean;

  isContainerScoped: boolean;
  dataDir: (DataDir & { isInferred?: boolean }) | null;
  isDataServedHere: boolean;
  linkTroubles: readonly LinkTrouble[];
  load: number | null;
  swapUsedBytes: number | null;
  memoryStallPercent: number | null;
  busiest: BusyProcess[];
  /** Core sources that could not be read, and why. */
  unreadable: [string, string][];
}

const listedFacts = new FactReader(LISTED_FACTS);

/** `dataDir` asks about a path that may not be the one the host was collected with. `seen` is where a run kept its data. */
export function digestOf(host: Host, dataDir?: string | null, seen?: DataDir): HostDigest {
  const { system, limits } = host;
  const dir = dataDir && dataDir !== host.data_dir?.path ? inferDataDir(host, dataDir) : host.data_dir ?? null;
  const way = dir ?? seen ?? host.data_dir;
  return {
    hostname: host.hostname,
    requestedName: host.requested_name ?? null,
    bootId: system.boot_id ?? null,
    clockSeconds: host.collection_timestamp ? Date.parse(host.collection_timestamp) / 1000 : null,
    uptimeSeconds: system.uptime_seconds,
    memoryBytes: memoryTotal.of(host),
    cores: cpuCores.of(host),
    logicalCores: logicalCores.of(host),
    gpus: gpuCount.of(host) ?? null,
    cpuModel: cpuModel.of(host),
    architecture: cpuArchitecture.of(host),
    osName: osName.of(host),
    osRelease: system.os_release?.NAME ? { name: system.os_release.NAME, version: system.os_release.VERSION_ID } : null,
    portsGbps: mlperfPorts(host)?.flatMap(({ speed }) => speed ?? []),
    kernel: kernelRelease.of(host),
    facts: listedFacts.read(way === host.data_dir ? host : { ...host, data_dir: way }),
    memoryLimitBytes: extremes([limits?.memory_bytes, limits?.memory_high_bytes].map(limitValue)).min,
    isUnderSlurm: /slurm/.test(limits?.cgroup_path ?? ""),

    isContainerScoped: Boolean(system.container_scoped_files?.length),
    dataDir: dir,
    isDataServedHere: dir !== null && isServedHere(dir, host),
    linkTroubles: linkTroublesOf(host),
    load: system.load_average_1min ?? null,
    swapUsedBytes: host.swap?.used_bytes ?? null,
    memoryStallPercent: host.pressure?.memory?.some?.avg10 ?? null,
    busiest: host.busiest_processes ?? [],
    unreadable: CORE_SOURCES.filter((source) => source in host.errors).map((source) => [source, host.errors[source]]),
  };
}

function limitValue(limit: number | bigint | "unlimited" | null | undefined): number | null {
  return limit === "unlimited" ? Infinity : known(limit) ? Number(limit) : null;
}

/** What the mount table alone says about a path. */
export function inferDataDir({ mounts }: Pick<Host, "mounts">, path: string): HostDigest["dataDir"] {
  if (isObjectUrl(path)) return { path, status: "ok", device: path, fs_type: OBJECT_STORE, isInferred: true };
  const mount = mounts?.filter(({ mount_point }) => isWithin(path, mount_point))
    .sort((a, b) => a.mount_point.length - b.mount_point.length).at(-1);
  if (!mount) return null;
  const { mount_point, device, fs_type, options, hung, error } = mount;
  return { path, status: hung ? "hung" : "ok", error, mount_point, device, fs_type, options, isInferred: true };
}
