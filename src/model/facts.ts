import { extremes } from "./collections.ts";
import { known } from "./counter.ts";
import { CORE_SOURCES } from "./counter_names.ts";
import { interfaceKindByName, rdmaPortName } from "./device_kinds.ts";
import { isWithin } from "./file_systems.ts";
import type { BusyProcess, DataDir, Gpu, Host, NetworkInterface } from "./records.ts";

/** The little of a host that rules and tables need. Ten thousand of these fit in memory; whole records do not. */
export interface HostFacts {
  hostname: string;
  requestedName: string | null;
  bootId: string | null;
  /** When it was collected, by its own clock, in seconds since 1970. */
  clockSeconds: number | null;
  uptimeSeconds: number | null;
  memoryBytes: number | null;
  cores: number | null;
  logicalCores: number | null;
  sockets: number | null;
  gpus: number | null;
  cpuModel: string | null;
  architecture: string | null;
  /** For people, such as "Ubuntu 22.04.4 LTS". */
  osName: string | null;
  /** For comparing, such as "ubuntu 22.04". */
  osVersion: string | null;
  kernel: string | null;
  /** Stable settings by name: two readings of one host are equal. */
  settings: Record<string, string>;
  /** Whether each network and RDMA port is up. */
  ports: Record<string, boolean>;
  /** Network ports that are up, whatever their names. */
  linksUp: number | null;
  rdmaPortsUp: number | null;
  memoryLimitBytes: number | null;
  cpuLimitCores: number | null;
  isContainerScoped: boolean;
  dataDir: (DataDir & { isInferred?: boolean }) | null;
  load: number | null;
  swapUsedBytes: number | null;
  memoryStallPercent: number | null;
  busiest: BusyProcess[];
  /** Core sources that could not be read, and why. */
  unreadable: [string, string][];
}

/** `dataDir` asks about a path that may not be the one the host was collected with. */
export function factsOf(host: Host, dataDir?: string | null): HostFacts {
  const { system, cpu, limits } = host, os = system.os_release;
  const links = (host.network ?? []).filter(isLastingLink);
  return {
    hostname: host.hostname,
    requestedName: host.requested_name ?? null,
    bootId: system.boot_id ?? null,
    clockSeconds: host.collection_timestamp ? Date.parse(host.collection_timestamp) / 1000 : null,
    uptimeSeconds: system.uptime_seconds,
    memoryBytes: host.memory.total || null,
    cores: cpu.num_cores || null,
    logicalCores: cpu.num_logical_cores || null,
    sockets: cpu.num_sockets || null,
    gpus: host.gpus?.filter(isAccelerator).length ?? null,
    cpuModel: cpu.model || null,
    architecture: cpu.architecture || null,
    osName: os?.PRETTY_NAME || joinKnown(os?.NAME ?? os?.ID, os?.VERSION_ID),
    osVersion: joinKnown(os?.ID ?? os?.NAME, os?.VERSION_ID) ?? os?.PRETTY_NAME ?? null,
    kernel: system.kernel_release || null,
    settings: settingsOf(host, links),
    ports: Object.fromEntries([
      ...links.filter(({ state }) => state && state !== "unknown").map((
        link,
      ) => [link.interface_name, link.state === "up"]),
      ...(host.infiniband ?? []).filter(({ state }) => state)
        .map((port) => [rdmaPortName(port), port.state === "active"]),
    ]),
    linksUp: host.network?.some(({ state }) => state)
      ? links.filter(({ state }) => state === "up" || state === "unknown").length
      : system.active_ethernet_ports ?? null,
    rdmaPortsUp: host.infiniband?.filter(({ state }) => state === "active").length ?? system.active_infiniband_ports ??
      null,
    memoryLimitBytes: limitValue(limits?.memory_bytes),
    cpuLimitCores: limitValue(limits?.cpu_cores),
    isContainerScoped: Boolean(system.container_scoped_files?.length),
    dataDir: dataDir && dataDir !== host.data_dir?.path ? inferDataDir(host, dataDir) : host.data_dir ?? null,
    load: system.load_average_1min ?? null,
    swapUsedBytes: host.swap?.used_bytes ?? null,
    memoryStallPercent: host.pressure?.memory?.some?.avg10 ?? null,
    busiest: host.busiest_processes ?? [],
    unreadable: CORE_SOURCES.filter((source) => source in host.errors).map((source) => [source, host.errors[source]]),
  };
}

function joinKnown(...parts: (string | undefined)[]): string | null {
  return parts.filter(Boolean).join(" ") || null;
}

function limitValue(limit: number | bigint | "unlimited" | null | undefined): number | null {
  return limit === "unlimited" ? Infinity : known(limit) ? Number(limit) : null;
}

/** Not the management controller's display, which nearly every server has. */
export function isAccelerator({ vendor_id }: Gpu): boolean {
  return !["0x1a03", "0x102b", "0x1234", "0x1013", "0x15ad", "0x1d0f", "0x1af4", "0x1414", "0x19e5"].includes(
    vendor_id ?? "",
  );
}

/** Not one of the interfaces that come and go with containers. A container's own `eth0` counts. */
function isLastingLink({ interface_name, kind }: NetworkInterface): boolean {
  const byName = interfaceKindByName(interface_name);
  return kind !== "loopback" && kind !== "bridge" && byName !== "virtual" && byName !== "loopback" &&
    (byName !== "bridge" || kind === "physical");
}

function settingsOf(
  { cpu, huge_pages, sysctl, infiniband, system }: Host,
  links: NetworkInterface[],
): Record<string, string> {
  const settings: Record<string, string> = { ...sysctl };
  function set(name: string, value: string | number | null | undefined): void {
    if (known(value)) settings[name] = String(value);
  }
  set("cpu.governor", cpu.governor);
  set("huge_pages.total_pages", huge_pages?.total_pages);
  set("huge_pages.page_bytes", huge_pages?.page_bytes);
  set("huge_pages.transparent", huge_pages?.transparent);
  set("huge_pages.transparent_defrag", huge_pages?.transparent_defrag);
  // A port that is down keeps whatever speed and MTU it last had.
  const active = links.filter(({ state }) => state !== "down" && state !== "lowerlayerdown");
  for (const { interface_name, speed_mbps, mtu } of active) {
    set(`link.${interface_name}.speed_mbps`, speed_mbps);
    set(`link.${interface_name}.mtu`, mtu);
  }
  for (const port of infiniband ?? []) {
    if (port.state === "active") set(`link.${rdmaPortName(port)}.rate_gbps`, port.rate_gbps);
  }
  // Like hosts may name their interfaces differently.
  set("links.fastest_mbps", extremes(active.map(({ speed_mbps }) => speed_mbps)).max ?? system.fastest_link_mbps);
  set("links.slowest_mbps", system.slowest_link_mbps);
  set("links.largest_mtu", extremes(active.map(({ mtu }) => mtu)).max);
  return settings;
}

/** What the mount table alone says about a path. */
function inferDataDir({ mounts }: Host, path: string): HostFacts["dataDir"] {
  const mount = mounts?.filter(({ mount_point }) => isWithin(path, mount_point))
    .sort((a, b) => a.mount_point.length - b.mount_point.length).at(-1);
  if (!mount) return null;
  const { mount_point, device, fs_type, options, hung, error } = mount;
  return { path, status: hung ? "hung" : "ok", error, mount_point, device, fs_type, options, isInferred: true };
}
