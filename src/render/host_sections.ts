import { isObject } from "../json/encode.ts";
import { rdmaPortName } from "../model/device_kinds.ts";
import { isKernelFileSystem } from "../model/file_systems.ts";
import type { Counter, Host } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatDuration, formatNumber, SECTOR_BYTES } from "../util/units.ts";
import type { Section } from "./sections.ts";

type Column<T> = [heading: string, valueOf: (item: T) => unknown, isFullOnly?: true];

function show(value: unknown, key = ""): string {
  if (!known(value)) return "-";
  if (Array.isArray(value)) return value.join(" ");
  if (isObject(value)) return Object.entries(value).map(([name, inner]) => `${name}=${show(inner, name)}`).join(" ");
  if (typeof value !== "number" && typeof value !== "bigint") return String(value);
  if (key === "boot_time_seconds" && value < 1e12) return new Date(Number(value) * 1000).toISOString();
  return key.endsWith("_bytes")
    ? formatBytes(value)
    : key.endsWith("_seconds")
    ? formatDuration(Number(value))
    : String(value);
}

export function pairs(title: string, object: object | null | undefined, unit = ""): Section {
  const entries = Object.entries(object ?? {}).filter(([, value]) => known(value) && value !== "");
  return {
    title,
    rows: entries.map(([key, value]) => [key.replace(/(?<=^\w+)_(?:bytes|seconds)$/, ""), show(value, key + unit)]),
  };
}

function sectors(count: Counter | null | undefined): string {
  return formatBytes(known(count) ? Number(count) * SECTOR_BYTES : null);
}

/** A host's description. Unless `isFull`, it leaves out what differs between any two hosts, such as counters. */
export function hostSections(host: Host, isFull: boolean): Section[] {
  function table<T>(title: string, items: T[] | null | undefined, all: Column<T>[]): Section {
    const columns = all.filter(([, , isFullOnly]) => isFull || !isFullOnly);
    return {
      title,
      headings: columns.map(([heading]) => heading),
      rows: (items ?? []).map((item) => columns.map(([, valueOf]) => show(valueOf(item)))),
    };
  }
  const { system, cpu, memory, swap } = host,
    { os_release, kernel_release, kernel_command_line, chassis_model, bios_version } = system;
  const os = os_release?.PRETTY_NAME ?? os_release?.NAME;
  const sections = [
    pairs("Not read", host.errors),
    pairs(
      "System",
      isFull
        ? {
          requested_name: host.requested_name,
          ranks: host.ranks.join(" "),
          collected: host.collection_timestamp,
          os,
          ...system,
          os_release: null,
        }
        : {
          os,
          kernel_release,
          kernel_command_line,
          chassis_model,
          bios_version,
          container: system.container,
          virtual_machine: system.virtual_machine,
        },
    ),
    pairs("CPU", isFull ? cpu : { ...cpu, flags: null, times_ticks: null, frequency_mhz: null, affinity: null }),
    pairs("Memory", isFull ? memory : { total: memory.total, swap: swap?.total_bytes }, "_bytes"),
    pairs("Huge pages", isFull ? host.huge_pages : { ...host.huge_pages, free_pages: null, transparent_bytes: null }),
    pairs("Swap", isFull ? swap : null),
    table("NUMA nodes", host.numa, [
      [">NODE", (node) => node.id],
      [">MEMORY", (node) => formatBytes(node.memory_bytes)],
      ["CPUS", (node) => node.cpus],
    ]),
    pairs("Pressure", isFull ? host.pressure : null),
    pairs("Limits", isFull ? host.limits : { ...host.limits, cgroup_path: null }),
    pairs("Data directory", host.data_dir),
    table("Block devices", host.disks?.filter((disk) => disk.size_bytes !== 0), [
      ["DEVICE", (disk) => disk.device_name],
      ["KIND", (disk) => disk.kind],
      [">SIZE", (disk) => formatBytes(disk.size_bytes)],
      [">READ", (disk) => sectors(disk.sectors_read), true],
      [">WRITTEN", (disk) => sectors(disk.sectors_written), true],
      ["DETAILS", (disk) =>
        [
          disk.model ?? disk.label ?? disk.raid_level ?? disk.backing_file,
          isFull && disk.serial && `serial ${disk.serial}`,
          disk.sits_on && `on ${disk.sits_on.join(" ")}`,
          disk.rotational && "rotational",
          disk.scheduler && `scheduler ${disk.scheduler}`,
          known(disk.read_ahead_bytes) && `read-ahead ${formatBytes(disk.read_ahead_bytes)}`,
          disk.queue_requests && `queue ${disk.queue_requests}`,
        ].filter(Boolean).join(", ")],
    ]),
    table("Mounts", host.mounts?.filter(({ fs_type }) => isFull || !isKernelFileSystem(fs_type)), [
      ["MOUNT POINT", (mount) => mount.mount_point],
      ["TYPE", (mount) => mount.fs_type],
      [">SIZE", (mount) => mount.hung ? "HUNG" : formatBytes(mount.total_bytes)],
      [">FREE", (mount) => formatBytes(mount.available_bytes), true],
      ["SOURCE AND OPTIONS", (mount) => `${mount.device} ${mount.options}`],
    ]),
    table("NFS and Lustre", isFull ? [...host.nfs ?? [], ...host.lustre ?? []] : [], [
      ["MOUNT POINT", (mount) => mount.mount_point],
      [">FROM SERVERS", (mount) => formatBytes(mount.server_read_bytes)],
      [">TO SERVERS", (mount) => formatBytes(mount.server_write_bytes)],
    ]),
    table("Network", host.network, [
      ["INTERFACE", (link) => link.interface_name],
      ["STATE", (link) => link.state],
      [">MBIT/S", (link) => link.speed_mbps],
      [">MTU", (link) => link.mtu],
      [">RECEIVED", (link) => formatBytes(link.rx_bytes), true],
      [">SENT", (link) => formatBytes(link.tx_bytes), true],
      [
        "DETAILS",
        (link) =>
          [
            link.kind,
            link.driver,
            link.bond_mode,
            link.master && `in ${link.master}`,
            ...isFull ? [link.mac_address, ...link.addresses ?? []] : [],
          ]
            .filter(Boolean).join(", "),
      ],
    ]),
    table("RDMA ports", host.infiniband, [
      ["PORT", rdmaPortName],
      ["LAYER", (port) => port.link_layer],
      ["STATE", (port) => port.state],
      [">GBIT/S", (port) => port.rate_gbps],
      ["INTERFACE", (port) => port.interface_name],
      [">RECEIVED", (port) => formatBytes(port.rx_bytes), true],
      [">SENT", (port) => formatBytes(port.tx_bytes), true],
    ]),
    table("GPUs", host.gpus, [
      ["ADDRESS", (gpu) => gpu.pci_address],
      ["MODEL", (gpu) => gpu.model ?? `${gpu.vendor ?? gpu.vendor_id} ${gpu.device_id}`],
      ["DRIVER", (gpu) => [gpu.driver, gpu.driver_version].filter(Boolean)],
    ]),
    table("Busiest processes", isFull ? host.busiest_processes : [], [
      [">PID", (each) => each.pid],
      ["NAME", (each) => each.name],
      ["USER", (each) => each.user],
      [">CPU%", (each) => formatNumber(each.cpu_percent, 1)],
      [">MEMORY", (each) => formatBytes(each.memory_bytes)],
    ]),
    { title: "Sysctls", rows: Object.entries(host.sysctl ?? {}) },
    { title: "Environment", rows: Object.entries(host.environment ?? {}) },
    pairs("Not available", isFull ? host.unavailable : null),
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}
