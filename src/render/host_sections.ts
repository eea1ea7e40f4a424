// One host's description: in full for `show --host`, and for the page without what differs between any two hosts.
import { isServedHere } from "../clients/served_here.ts";
import { COMPARED_FACTS } from "../facts/catalogue.ts";
import { describeValue } from "../facts/describe.ts";
import { isList, readFact } from "../facts/fact.ts";
import { configuredMounts } from "../facts/mounts.ts";
import { kernelOptions, osName } from "../facts/system.ts";
import { describePci, isAccelerator, rdmaPortName } from "../model/device_kinds.ts";
import { foldNumbers } from "../model/host_ranges.ts";
import type { Counter, Disk, Host, LustreMount } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted, joinWords } from "../util/text.ts";
import { formatBytes, formatDuration, formatNumber, formatPercent, SECTOR_BYTES } from "../util/units.ts";
import type { Section } from "./sections.ts";

type Column<T> = [heading: string, valueOf: (item: T) => string | number | null | undefined, isFullOnly?: true];
type Row = [label: string, value: string | number | false | null | undefined];

function list(title: string, rows: Row[]): Section {
  return { title, rows: rows.flatMap(([label, value]) => value || value === 0 ? [[label, String(value)]] : []) };
}

function phrases(...parts: (string | number | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(", ");
}

function sized(bytes: Counter | "unlimited" | null | undefined, after = ""): string | undefined {
  return bytes === "unlimited" ? bytes : known(bytes) ? joinWords(formatBytes(bytes), after) : undefined;
}

function sectors(count: Counter | null | undefined): string {
  return formatBytes(known(count) ? Number(count) * SECTOR_BYTES : null);
}

function table<T>(title: string, items: T[] | null | undefined, isFull: boolean, all: Column<T>[]): Section {
  const columns = all.filter(([, , isFullOnly]) => isFull || !isFullOnly);
  return {
    title,
    headings: columns.map(([heading]) => heading),
    rows: (items ?? []).map((item) => columns.map(([, valueOf]) => String(valueOf(item) ?? "-") || "-")),
  };
}

export function hostSections(host: Host, isFull: boolean): Section[] {
  const faults = COMPARED_FACTS.filter(({ compare }) => compare === "with-none").flatMap((fact): Row[] => {
    const value = readFact(fact, host);
    return isList(value) && value.length > 0 ? [[fact.name, describeValue(fact, value)]] : [];
  });
  return [
    systemSection(host, isFull),
    list("Faults", faults),
    list("Not read", Object.entries(host.errors)),
    ...computeSections(host, isFull),
    ...storageSections(host, isFull),
    ...networkSections(host, isFull),
    ...stateSections(host, isFull),
  ].filter(({ rows }) => rows.length > 0);
}

function systemSection(host: Host, isFull: boolean): Section {
  const { system, ranks, requested_name, collection_timestamp } = host;
  const own: Row[] = [
    ["Asked for as", requested_name !== host.hostname && requested_name],
    [
      "Collected",
      phrases(
        collection_timestamp,
        system.user && `by ${system.user}`,
        ranks.length > 0 && `rank ${foldNumbers(ranks).join(",")}`,
      ),
    ],
    ["Up for", known(system.uptime_seconds) && formatDuration(system.uptime_seconds)],
    ["Boot id", system.boot_id],
  ];
  return list(isFull ? host.hostname : "System", [
    ["Machine", joinWords(system.chassis_vendor, system.chassis_model)],
    ["BIOS", phrases(system.bios_version, system.bios_vendor, system.bios_date)],
    [
      "Runs in",
      phrases(
        system.container && `a ${system.container} container`,
        system.virtual_machine && `a virtual machine (${system.virtual_machine})`,
      ),
    ],
    ["OS", osName.of(host)],
    ["Kernel", system.kernel_release],
    ["Kernel options", isFull ? system.kernel_command_line : kernelOptions.of(host)],
    ["Lustre", system.lustre_version],
    ...isFull ? own : [],
  ]);
}

function computeSections(host: Host, isFull: boolean): Section[] {
  const { cpu, memory, swap, huge_pages: huge } = host;
  const range = unique([cpu.min_frequency_mhz, cpu.max_frequency_mhz].filter(known)).join(" to ");
  return [
    list("CPU", [
      ["Model", phrases(cpu.model, cpu.architecture)],
      [
        "Count",
        phrases(
          cpu.num_sockets && counted(cpu.num_sockets, "socket"),
          cpu.num_cores && counted(cpu.num_cores, "core"),
          cpu.num_logical_cores && `${counted(cpu.num_logical_cores, "CPU")} online`,
        ),
      ],
      ["Offline", cpu.offline],
      [
        "Frequency",
        phrases(
          isFull && cpu.frequency_mhz && `${Math.round(cpu.frequency_mhz)} MHz now`,
          range && `${range} MHz`,
          cpu.governor && `governor ${cpu.governor}`,
        ),
      ],
      ["Microcode", cpu.microcode],
    ]),
    list("Memory", [
      ["Total", sized(memory.total)],
      [
        "Now",
        isFull &&
        phrases(sized(memory.available, "available"), sized(memory.cached, "cached"), sized(memory.dirty, "dirty")),
      ],
      [
        "Swap",
        swap?.total_bytes === 0 ? "none" : phrases(sized(swap?.total_bytes), isFull && sized(swap?.used_bytes, "used")),
      ],
      [
        "Huge pages",
        known(huge?.total_pages) &&
        phrases(
          `${huge.total_pages} of ${formatBytes(huge.page_bytes)}`,
          isFull && known(huge.free_pages) && `${huge.free_pages} free`,
        ),
      ],
      [
        "Transparent huge pages",
        phrases(
          huge?.transparent,
          huge?.transparent_defrag && `defrag ${huge.transparent_defrag}`,
          isFull && sized(huge?.transparent_bytes, "in use"),
        ),
      ],
    ]),
    table("NUMA nodes", host.numa, isFull, [
      [">NODE", (node) => node.id],
      [">MEMORY", (node) => formatBytes(node.memory_bytes)],
      ["CPUS", (node) => node.cpus === "" ? "none" : node.cpus],
    ]),
    table("GPUs", host.gpus?.filter(isAccelerator), isFull, [
      ["ADDRESS", (gpu) => gpu.pci_address],
      ["MODEL", (gpu) => gpu.model ?? joinWords(gpu.vendor ?? gpu.vendor_id, gpu.device_id)],
      ["DRIVER", (gpu) => joinWords(gpu.driver, gpu.driver_version)],
    ]),
    table("PCIe", host.pci?.filter(({ lanes }) => lanes), isFull, [
      ["DEVICES", (group) => `${group.addresses.length} x ${group.role} ${describePci(group)}`],
      [
        ">LANES",
        ({ lanes, max_lanes }) => joinWords(String(lanes), max_lanes !== lanes && max_lanes && `of ${max_lanes}`),
      ],
      [
        ">GT/S",
        ({ speed_gts, max_speed_gts }) =>
          speed_gts &&
          joinWords(String(speed_gts), max_speed_gts !== speed_gts && max_speed_gts && `of ${max_speed_gts}`),
      ],
      ["IOMMU", (group) => group.iommu],
      ["ADDRESSES", (group) => group.addresses.join(" "), true],
    ]),
  ];
}

function describeDisk(disk: Disk, isFull: boolean): string {
  return phrases(
    disk.model ?? disk.label ?? disk.raid_level ?? disk.backing_file,
    disk.transport && joinWords(disk.transport, disk.target && `from ${disk.target}`),
    disk.firmware && `firmware ${disk.firmware}`,
    isFull && disk.serial && `serial ${disk.serial}`,
    disk.sits_on && `on ${disk.sits_on.join(" ")}`,
    disk.rotational && "rotational",
    disk.scheduler && `scheduler ${disk.scheduler}`,
    known(disk.read_ahead_bytes) && `read-ahead ${formatBytes(disk.read_ahead_bytes)}`,
    disk.queue_requests && `queue ${disk.queue_requests}`,
  );
}

function storageSections(host: Host, isFull: boolean): Section[] {
  const dir = host.data_dir;
  return [
    list(
      "Data directory",
      !dir ? [] : [
        [
          "Path",
          phrases(
            dir.path,
            dir.real_path !== dir.path && dir.real_path && `really ${dir.real_path}`,
            dir.status !== "ok" && dir.status,
            dir.error,
          ),
        ],
        [
          "File system",
          joinWords(dir.fs_type, dir.device && `on ${dir.device}`, dir.mount_point && `at ${dir.mount_point}`),
        ],
        ["Options", dir.options],
        ["Devices", dir.physical_devices?.join(" ")],
        ["Space", phrases(sized(dir.total_bytes), isFull && sized(dir.available_bytes, "free"))],
        ["Shared token", dir.sharing ?? dir.sharing_error],
      ],
    ),
    table("Block devices", host.disks?.filter((disk) => disk.size_bytes !== 0), isFull, [
      ["DEVICE", (disk) => disk.device_name],
      ["KIND", (disk) => disk.kind],
      [">SIZE", (disk) => formatBytes(disk.size_bytes)],
      [">READ", (disk) => sectors(disk.sectors_read), true],
      [">WRITTEN", (disk) => sectors(disk.sectors_written), true],
      ["DETAILS", (disk) => describeDisk(disk, isFull)],
    ]),
    table(
      "Mounts",
      configuredMounts(host)?.filter(({ mount_point }) => !/^\/dev(?:$|\/(?!shm))/.test(mount_point)),
      isFull,
      [
        ["MOUNT POINT", (mount) => mount.mount_point],
        ["TYPE", (mount) => mount.fs_type],
        [">SIZE", (mount) => mount.hung ? "HUNG" : formatBytes(mount.total_bytes)],
        [">FREE", (mount) => formatBytes(mount.available_bytes), true],
        ["SOURCE AND OPTIONS", (mount) =>
          joinWords(
            mount.device,
            isServedHere(mount, host) && "(this host)",
            mount.options,
            known(mount.read_ahead_bytes) && `read-ahead ${formatBytes(mount.read_ahead_bytes)}`,
          )],
      ],
    ),
    table(
      "Network mounts, since mounting",
      isFull ? [...host.nfs ?? [], ...host.lustre ?? [], ...host.client_counters ?? []] : [],
      isFull,
      [
        ["MOUNT POINT", (mount) => mount.mount_point],
        [
          ">FROM SERVERS",
          (mount) => formatBytes(mount.server_read_bytes ?? (mount as LustreMount).read_requests?.estimated_bytes),
        ],
        [
          ">TO SERVERS",
          (mount) => formatBytes(mount.server_write_bytes ?? (mount as LustreMount).write_requests?.estimated_bytes),
        ],
      ],
    ),
    ...(host.lustre ?? []).map(({ mount_point, tunables }) =>
      list(joinWords("Lustre tunables", mount_point && `of ${mount_point}`), Object.entries(tunables ?? {}))
    ),
  ];
}

function networkSections(host: Host, isFull: boolean): Section[] {
  return [
    table("Network", host.network?.filter(({ kind }) => kind !== "loopback"), isFull, [
      ["INTERFACE", (link) => link.interface_name],
      ["STATE", (link) => link.state],
      [">MBIT/S", (link) => link.speed_mbps],
      [">MTU", (link) => link.mtu],
      [">RECEIVED", (link) => formatBytes(link.rx_bytes), true],
      [">SENT", (link) => formatBytes(link.tx_bytes), true],
      [
        "DETAILS",
        (link) =>
          phrases(
            link.kind,
            link.driver,
            link.bond_mode,
            link.bond_hash_policy,
            link.ipoib_mode,
            link.master && `in ${link.master}`,
            ...isFull ? [link.mac_address, ...link.addresses ?? []] : [],
          ),
      ],
    ]),
    table("RDMA ports", host.infiniband, isFull, [
      ["PORT", rdmaPortName],
      ["STATE", (port) => port.state],
      [">GBIT/S", (port) => port.rate_gbps],
      [">RECEIVED", (port) => formatBytes(port.rx_bytes), true],
      [">SENT", (port) => formatBytes(port.tx_bytes), true],
      [
        "DETAILS",
        (port) =>
          phrases(port.link_layer, port.interface_name, port.board, port.firmware && `firmware ${port.firmware}`),
      ],
    ]),
  ];
}

function stateSections(host: Host, isFull: boolean): Section[] {
  const { limits, system } = host,
    load = [system.load_average_1min, system.load_average_5min, system.load_average_15min].filter(known);
  return [
    list("Limits", [
      [
        "Memory",
        phrases(
          sized(limits?.memory_bytes),
          typeof limits?.memory_high_bytes === "number" && `reclaimed above ${formatBytes(limits.memory_high_bytes)}`,
        ),
      ],
      ["CPU cores", limits?.cpu_cores],
      ["Open files", known(limits?.open_files) && String(limits.open_files)],
      ["Locked memory", sized(limits?.locked_memory_bytes)],
      ["Cgroup", isFull && limits?.cgroup_path],
    ]),
    list(
      "Load",
      !isFull ? [] : [
        ["Average", load.length > 0 && `${load.join(", ")} over 1, 5 and 15 minutes`],
        ...Object.entries(host.pressure ?? {}).map(([resource, { some, full }]): Row => [
          `Waiting for ${resource}`,
          `${formatPercent((some ?? full)?.avg10)} of the last 10 s, ${
            formatPercent((some ?? full)?.avg300)
          } of the last 5 min`,
        ]),
      ],
    ),
    table("Busiest processes", isFull ? host.busiest_processes : [], isFull, [
      [">PID", (each) => each.pid],
      ["NAME", (each) => each.name],
      ["USER", (each) => each.user],
      [">CPU%", (each) => formatNumber(each.cpu_percent, 1)],
      [">MEMORY", (each) => formatBytes(each.memory_bytes)],
    ]),
    list("Module versions", Object.entries(host.modules ?? {})),
    list("Sysctls", Object.entries(host.sysctl ?? {})),
    list("Environment", Object.entries(host.environment ?? {})),
    list("Not available", isFull ? Object.entries(host.unavailable ?? {}) : []),
  ];
}
