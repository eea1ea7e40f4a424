import type { Field } from "../../json/field.ts";
import { blankHost } from "../../model/blank_host.ts";
import { DISK_COUNTERS, NETWORK_COUNTERS } from "../../model/counter_names.ts";
import { diskKindByName, diskOfPartition, interfaceKindByName } from "../../model/device_kinds.ts";
import { meminfoBytes, memoryFrom, swapFrom } from "../../model/memory.ts";
import type { Counter, Cpu, Disk, Host, MlperfEquipment, NetworkInterface } from "../../model/records.generated.ts";
import { SYSCTLS } from "../../model/sysctls.ts";
import { selectEnvironment } from "../../privacy/environment.ts";
import { parseCpuinfo } from "../../procfs/cpuinfo.ts";
import { fields } from "../../procfs/text.ts";
import { extremes, withoutUnknown } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { ParseError } from "../../util/errors.ts";

/** Why a record stands for a host that failed, if it does. */
export function failureOf(record: Field): string | null {
  const hasValues = record.at("meminfo").isPresent || record.at("memory").isPresent;
  return hasValues ? null : record.at("_collection_error").text() ?? record.at("error").text();
}

/** A host of the raw file, of a summary or of a time series. Their keys do not clash, so one reader serves all. */
export function importHost(record: Field, fallbackName?: string): Host {
  record.object();
  const name = record.at("hostname").text() ?? fallbackName;
  if (!name) throw new ParseError(`field ${record.place}.hostname is missing`);
  // Declared hosts keep their `:slots`.
  const blank = blankHost(name.replace(/^([^:]+):\d+$/, "$1"));
  const meminfo = counters(record.at("meminfo")), vmstat = counters(record.at("vmstat"));
  const rank = record.at("mpi_rank").whole();
  const host: Host = {
    ...blank,
    ranks: known(rank) ? [rank] : [],
    collection_timestamp: record.at("collection_timestamp").timestamp() ?? record.at("timestamp").timestamp(),
    memory: meminfo ? memoryFrom(meminfo) : importMemory(record.at("memory")),
    meminfo,
    vmstat,
    swap: meminfo && swapFrom(meminfo, vmstat),
    huge_pages: known(meminfo?.HugePages_Total)
      ? {
        total_pages: record.at("meminfo").at("HugePages_Total").whole(),
        page_bytes: meminfoBytes(meminfo, "Hugepagesize"),
      }
      : undefined,
    cpu: {
      ...blank.cpu,
      ...importCpuinfo(record.at("cpuinfo")),
      ...record.at("cpu").isPresent && importCpu(record.at("cpu")),
    },
    disks: importDisks(record.at(record.at("diskstats").isPresent ? "diskstats" : "disks").list()),
    network: importNetwork(record),
    system: { ...blank.system, ...importSystem(record) },
    sysctl: record.at("sysctl").isPresent
      ? Object.fromEntries(
        pairs(record.at("sysctl")).filter(([name]) => SYSCTLS.includes(name))
          .map(([name, value]) => [name, fields(value).join(" ")]),
      )
      : undefined,
    environment: record.at("environment").isPresent ? selectEnvironment(pairs(record.at("environment"))) : undefined,
    mlperf: importEquipment(record),
    errors: Object.fromEntries(record.at("errors").entries().map(([source, why]) => [source, why.text() ?? "failed"])),
  };
  if (!host.memory.total) host.errors.meminfo ??= "the file has no memory for this host";
  return host;
}

function importEquipment(record: Field): MlperfEquipment | undefined {
  const [networking, drives] = [record.at("networking"), record.at("drives")];
  if (!networking.isPresent && !drives.isPresent) return undefined;
  return withoutUnknown({
    networking: !networking.isPresent ? null : networking.list().map((port) =>
      withoutUnknown({
        type: port.at("type").text() ?? "other",
        speed: port.at("speed").whole(),
        state: port.at("state").text() ?? "down",
      })
    ),
    drives: !drives.isPresent ? null : drives.list().map((drive) => ({
      vendor_name: drive.at("vendor_name").text() ?? "",
      model_name: drive.at("model_name").text() ?? "",
      interface: drive.at("interface").text() ?? "other",
      capacity_in_GB: drive.at("capacity_in_GB").whole() ?? 0,
    })),
  });
}

function counters(block: Field): Record<string, Counter> | undefined {
  const entries = block.entries().map(([name, value]) => [name, value.counter()]).filter(([, value]) => known(value));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function pairs(list: Field): [string, string][] {
  return list.list().map((item) => [item.at("name").text() ?? "", item.at("value").text() ?? ""]);
}

function importMemory(memory: Field): Host["memory"] {
  const total = memory.at("total").whole();
  // A host that failed is written with zeros.
  if (!total) return { total: null };
  const keys = ["available", "used", "free", "active", "inactive", "buffers", "cached", "shared"];
  // `used` is a difference, and comes out negative in some containers.
  return {
    total,
    ...Object.fromEntries(keys.map((key) => [key, Number(memory.at(key).value) < 0 ? null : memory.at(key).whole()])),
  };
}

function importCpu(cpu: Field): Cpu {
  return {
    num_cores: cpu.at("num_cores").whole() || null,
    num_logical_cores: cpu.at("num_logical_cores").whole() || null,
    num_sockets: cpu.at("num_sockets").whole() || null,
    model: fields(cpu.at("model").text() ?? "").join(" ") || null,
    architecture: cpu.at("architecture").text(),
  };
}

/** Puts the blocks back into the kernel's text, since our parser knows the architectures that MLPerf's does not. */
function importCpuinfo(cpuinfo: Field): Cpu | undefined {
  const blocks = cpuinfo.list().map((block) =>
    // `processor` opens a block, wherever a tool that sorts keys has put it.
    block.entries().sort(([a], [b]) => Number(b === "processor") - Number(a === "processor"))
      .map(([key, value]) => `${key}: ${value.text() ?? ""}`.replaceAll("\n", " ")).join("\n")
  );
  if (blocks.length === 0) return undefined;
  const isNumbered = blocks.some((block) => /^processor(?:: \d+$| \d+:)/m.test(block));
  const info = parseCpuinfo(blocks.map((block, id) => isNumbered ? block : `processor: ${id}\n${block}`).join("\n\n"));
  const { cores, processors, sockets, model, architecture, vendor, flags, microcode } = info;
  return {
    num_cores: cores,
    num_logical_cores: processors,
    num_sockets: sockets,
    model,
    architecture,
    vendor,
    flags,
    microcode,
  };
}

function importRow<K extends string>(
  row: Field,
  nameKey: string,
  keys: readonly K[],
): [string, Partial<Record<K, Counter>>] {
  const name = row.at(nameKey).text();
  if (!name) throw new ParseError(`field ${row.place}.${nameKey} is missing`);
  const values: Partial<Record<K, Counter>> = {};
  for (const key of keys) {
    const value = row.at(key).counter();
    if (known(value)) values[key] = value;
  }
  return [name, values];
}

function importDisks(list: Field[]): Disk[] | undefined {
  const rows = new Map(list.map((row) => importRow(row, "device_name", DISK_COUNTERS)));
  if (rows.size === 0) return undefined;
  return Array.from(rows, ([name, values]) => {
    const parent = diskOfPartition(name, rows);
    return {
      device_name: name,
      ...values,
      kind: parent ? "partition" : diskKindByName(name),
      sits_on: parent ? [parent] : undefined,
    };
  });
}

function importNetwork(record: Field): NetworkInterface[] | undefined {
  const rows = record.at(record.at("netdev").isPresent ? "netdev" : "network").list()
    .map((row) => importRow(row, "interface_name", NETWORK_COUNTERS));
  if (rows.length === 0) return undefined;
  return rows.map(([name, values]) => ({ interface_name: name, ...values, kind: interfaceKindByName(name) }));
}

function importSystem(record: Field): Partial<Host["system"]> {
  const system = record.at("system"), load = record.at("loadavg");
  const version = record.at("version").text() ?? system.at("kernel_version").text();
  const os = [...record.at("os_release").entries(), ...system.at("os_release").entries()];
  return withoutUnknown({
    kernel_version: version,
    kernel_release: version && (fields(version)[2] ?? version),
    os_release: os.length > 0 ? Object.fromEntries(os.map(([key, value]) => [key, value.text() ?? ""])) : null,
    uptime_seconds: record.at("uptime_seconds").number() || system.at("uptime_seconds").number() || null,
    load_average_1min: load.at("load_1min").number() ?? system.at("load_average_1min").number(),
    load_average_5min: load.at("load_5min").number() ?? system.at("load_average_5min").number(),
    load_average_15min: load.at("load_15min").number() ?? system.at("load_average_15min").number(),
    running_processes: load.at("running_processes").whole() ?? system.at("running_processes").whole(),
    total_processes: load.at("total_processes").whole() ?? system.at("total_processes").whole(),
    boot_id: record.at("boot_id").text() ?? system.at("boot_id").text(),
    chassis_model: record.at("chassis_model").text(),
    ...importPorts(record.at("networking")),
  });
}

/** MLPerf's `networking` has no names, so only counts and speeds can be compared. */
function importPorts(networking: Field): Partial<Host["system"]> {
  if (!networking.isPresent) return {};
  const up = networking.list().filter((link) => link.at("state").text() === "up");
  const rdma = up.filter((link) => link.at("type").text() === "infiniband").length;
  const { min, max } = extremes(
    networking.list().map((link) => Math.round((link.at("speed").number() ?? 0) * 1000) || null),
  );
  return {
    active_infiniband_ports: rdma,
    // It calls a link without a speed down, so that on a cloud host none is up.
    active_ethernet_ports: up.length - rdma || null,
    fastest_link_mbps: max,
    slowest_link_mbps: min,
  };
}
