import { encodeJson, type JsonObject } from "../../json/encode.ts";
import { DISK_COUNTERS, NETWORK_COUNTERS } from "../../model/counter_names.ts";
import { MEMINFO_LINES } from "../../model/memory.ts";
import { mlperfPorts } from "../../model/mlperf_ports.ts";
import type { ClusterHeader, Cpu, Host } from "../../model/records.generated.ts";
import { withoutUnknown } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { KIB } from "../../util/units.ts";

/** MLPerf Storage's raw file, in pieces. What is unknown is left out, as a null can crash its loader. */
export function* encodeRaw(header: ClusterHeader, hosts: Iterable<Host>): Generator<string> {
  const used = new Set<string>();
  yield "{\n";
  for (const host of hosts) {
    // The loader takes the name from the record, so the key need only be distinct and not begin with "_".
    const name = host.hostname.replace(/^_/, "host_");
    let key = name;
    for (let copy = 2; used.has(key); copy++) key = `${name}#${copy}`;
    used.add(key);
    yield `  ${encodeJson(key)}: ${encodeJson(rawHost(host))},\n`;
  }
  const metadata = withoutUnknown({
    collection_method: header.collection_method,
    collection_timestamp: header.collection_timestamp && inSeconds(header.collection_timestamp),
    missing_hosts: header.missing_hosts.length > 0 ? header.missing_hosts : null,
    missing_ranks: header.missing_ranks.length > 0 ? header.missing_ranks : null,
  });
  yield `  "_metadata": ${encodeJson(metadata)}\n}\n`;
}

function inSeconds(timestamp: string): string {
  return new Date(timestamp).toISOString().replace(/\.\d+Z$/, "Z");
}

function pick<T extends object>(object: T, keys: readonly (keyof T)[]): JsonObject {
  return withoutUnknown(Object.fromEntries(keys.map((key) => [key, object[key]])));
}

function namesAndValues(values: Record<string, string> | null | undefined): JsonObject[] | undefined {
  return values ? Object.entries(values).map(([name, value]) => ({ name, value })) : undefined;
}

function rawHost(host: Host): JsonObject {
  const { system } = host;
  const load = withoutUnknown({
    load_1min: system.load_average_1min,
    load_5min: system.load_average_5min,
    load_15min: system.load_average_15min,
    ...pick(system, ["running_processes", "total_processes"]),
  });
  return withoutUnknown({
    hostname: host.hostname,
    collection_timestamp: host.collection_timestamp && inSeconds(host.collection_timestamp),
    meminfo: host.meminfo ?? rebuildMeminfo(host),
    cpuinfo: rebuildCpuinfo(host.cpu),
    // The loader passes over this, and cpuinfo cannot say that a count is unknown or which architecture this is.
    cpu: pick(host.cpu, ["num_cores", "num_logical_cores", "num_sockets", "model", "architecture"]),
    diskstats: host.disks?.map((disk) => pick(disk, ["device_name", ...DISK_COUNTERS])),
    netdev: host.network?.map((link) => pick(link, ["interface_name", ...NETWORK_COUNTERS])),
    version: system.kernel_version,
    loadavg: Object.keys(load).length > 0 ? load : null,
    uptime_seconds: system.uptime_seconds,
    os_release: system.os_release,
    chassis_model: system.chassis_model,
    networking: mlperfPorts(host),
    sysctl: namesAndValues(host.sysctl),
    environment: namesAndValues(host.environment),
    drives: host.mlperf?.drives ?? rawDrives(host),
    mpi_rank: host.ranks[0],
    boot_id: system.boot_id,
    errors: Object.keys(host.errors).length > 0 ? host.errors : null,
  });
}

function rebuildMeminfo({ memory }: Host): JsonObject {
  return Object.fromEntries(
    Object.entries(MEMINFO_LINES).flatMap(([field, line]) => {
      const bytes = memory[field as keyof typeof MEMINFO_LINES];
      return known(bytes) ? [[line, Math.round(bytes / KIB)]] : [];
    }),
  );
}

/** The loader counts entries for logical CPUs, and distinct pairs of ids for cores. */
function rebuildCpuinfo({ num_logical_cores, num_cores, num_sockets, model, flags, architecture }: Cpu): JsonObject[] {
  const first = withoutUnknown({
    "model name": model,
    // The loader takes any flags for x86's.
    flags: architecture === "x86_64" ? flags?.join(" ") ?? "lm" : null,
  });
  return Array.from({ length: Math.min(num_logical_cores ?? 0, 65_536) }, (_, processor) => {
    const core = processor % (num_cores || 1);
    const ids = num_cores ? { "physical id": Math.floor(core * (num_sockets ?? 1) / num_cores), "core id": core } : {};
    return { processor, ...ids, ...processor === 0 ? first : {} };
  });
}

function rawDrives({ disks }: Host): JsonObject[] | undefined {
  // sysfs does not name the transport. The kernel gives SATA drives the vendor "ATA"; other SCSI disks are left out.
  return disks?.filter(({ kind, device_name, vendor, size_bytes }) =>
    kind === "disk" && size_bytes && (device_name.startsWith("nvme") || vendor === "ATA")
  ).map(({ vendor, model, size_bytes }) => ({
    vendor_name: vendor ?? "",
    model_name: model ?? "",
    interface: vendor === "ATA" ? "sata" : "nvme",
    capacity_in_GB: Math.floor(Number(size_bytes) / 1e9),
  }));
}
