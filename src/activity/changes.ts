import { known } from "../model/counter.ts";
import type { HostFacts } from "../model/facts.ts";
import { configuredOptions, isKernelFileSystem, isWithin } from "../model/file_systems.ts";
import type { Host } from "../model/records.ts";
import { MEMORY_SIZED_SYSCTLS } from "../model/settings.ts";
import type { Change } from "./types.ts";

/**
 * A host's configuration as one JSON text, which is small to keep and quick to compare. It holds single values, which
 * count only if both snapshots have them, and mounts, which may come and go.
 */
export type Configuration = string;

type Decoded = [values: Record<string, string>, mounts: Record<string, string> | null, automounts: string[]];

/** Logins, containers and snaps mount and unmount here all the time. */
const TRANSIENT_MOUNTS = /^\/(?:proc|sys|run|snap|var\/lib\/(?:docker|kubelet|containers|containerd|snapd))\//;

export function configurationOf(host: Host, facts: HostFacts): Configuration {
  const values: Record<string, string> = { ...facts.settings };
  function set(name: string, value: string | number | bigint | null | undefined): void {
    if (known(value)) values[name] = String(value);
  }
  set("kernel", facts.kernel);
  set("kernel_command_line", host.system.kernel_command_line);
  set("os", facts.osName);
  set("memory.total", facts.memoryBytes);
  set("swap.total_bytes", host.swap?.total_bytes);
  set("cpu.model", facts.cpuModel);
  set("cpu.num_cores", facts.cores);
  set("cpu.num_logical_cores", facts.logicalCores);
  set("cpu.microcode", host.cpu.microcode);
  set("bios_version", host.system.bios_version);
  set("limits.memory_bytes", host.limits?.memory_bytes);
  set("limits.cpu_cores", host.limits?.cpu_cores);
  for (const port in facts.ports) set(`link.${port}.state`, facts.ports[port] ? "up" : "down");
  const disks = (host.disks ?? []).filter(({ kind }) => kind !== "loop");
  for (const { device_name, serial, size_bytes, scheduler, read_ahead_bytes, queue_requests } of disks) {
    if (!known(size_bytes)) continue;
    const queue = scheduler ? `, ${scheduler}, read-ahead ${read_ahead_bytes}, queue ${queue_requests}` : "";
    set(`disk ${device_name}`, `${size_bytes} bytes${queue}${serial ? `, serial ${serial}` : ""}`);
  }
  const mounts: Record<string, string> = {}, automounts: string[] = [];
  for (const { mount_point, device, fs_type, options } of host.mounts ?? []) {
    if (fs_type === "autofs") automounts.push(mount_point);
    if (!isKernelFileSystem(fs_type) && !TRANSIENT_MOUNTS.test(mount_point)) {
      mounts[mount_point] = `${options} ${fs_type} ${device}`;
    }
  }
  return JSON.stringify([values, host.mounts ? mounts : null, automounts] satisfies Decoded);
}

export function changesBetween(
  hostname: string,
  before: Configuration,
  after: Configuration,
  rebooted: boolean,
): Change[] {
  if (before === after) return [];
  const [oldValues, oldMounts] = JSON.parse(before) as Decoded,
    [values, mounts, automounts] = JSON.parse(after) as Decoded;
  const changes: Change[] = [];
  for (const parameter in values) {
    const [was, is] = [oldValues[parameter], values[parameter]];
    if (was === undefined || was === is || parameter.startsWith("links.")) continue;
    // Each boot reserves slightly different amounts of memory, and sizes some sysctls by the rest.
    const isSized = parameter === "memory.total" || MEMORY_SIZED_SYSCTLS.has(parameter);
    if (rebooted && isSized && Math.abs(Number(is) / Number(was) - 1) < 0.001) continue;
    changes.push({ hostname, parameter, before: was, after: is });
  }
  if (!oldMounts || !mounts) return changes;
  for (const point of new Set([...Object.keys(oldMounts), ...Object.keys(mounts)])) {
    const [was, is] = [oldMounts, mounts].map((table) => describeMount(table[point], rebooted));
    const isOnDemand = (!was || !is) && automounts.some((top) => isWithin(point, top));
    if (was !== is && !isOnDemand) changes.push({ hostname, parameter: `mount ${point}`, before: was, after: is });
  }
  return changes;
}

function describeMount(encoded: string | undefined, rebooted: boolean): string | null {
  if (encoded === undefined) return null;
  const [options, ...rest] = encoded.split(" ");
  // A tmpfs is sized by the memory at each boot.
  const size = rebooted ? [] : options.match(/(?<=^|,)size=[^,]*/) ?? [];
  return `${rest.join(" ")} (${[...configuredOptions(options), ...size].join(",")})`;
}
