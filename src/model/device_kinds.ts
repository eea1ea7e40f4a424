import { extremes, largestFirst } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import type { DiskKind, Gpu, InterfaceKind, PciGroup, RdmaPort } from "./records.generated.ts";

/** The disk whose partition `name` is, among `names`. A disk that ends in a digit puts a "p" before the number. */
export function diskOfPartition(name: string, names: { has(name: string): boolean }): string | undefined {
  const disk = /^(.*\d)p\d+$/.exec(name)?.[1] ?? /^(.*\D)\d+$/.exec(name)?.[1];
  return disk && names.has(disk) ? disk : undefined;
}

/** The namespace that a path such as nvme2c5n1 leads to. */
export function namespaceOfPath(name: string): string | undefined {
  return /^nvme\d+c\d+n\d+$/.test(name) ? name.replace(/c\d+/, "") : undefined;
}

/** The kind of a whole device, where only its name is known. */
export function diskKindByName(name: string): DiskKind {
  if (namespaceOfPath(name)) return "multipath_path";
  if (/^dm-\d+$/.test(name)) return "dm";
  if (/^md(?:\d+|_.+)$/.test(name)) return "md";
  if (/^loop\d+$/.test(name)) return "loop";
  if (/^z?ram\d+$/.test(name)) return "memory";
  return /^(?:(?:zd|bcache|drbd)\d+|emcpower[a-z]+|VxVM\d+|VxDMP\d+)$/.test(name) ? "stacked" : "disk";
}

/** The kind of an interface, where only its name is known. */
export function interfaceKindByName(name: string): InterfaceKind {
  if (name === "lo") return "loopback";
  if (
    /^(?:veth|cali|lxc|tap|tun|wg|gre|sit|ip6?tnl|erspan|dummy|ifb|vxlan|flannel|cilium|kube|vnet|tailscale)/.test(name)
  ) {
    return "virtual";
  }
  if (/[.:]\d+$|^vlan/.test(name)) return "vlan";
  if (/^(?:bond|team)/.test(name)) return "bond";
  if (/^(?:br|docker|virbr|cni|podman|vmbr|ovs)/.test(name)) return "bridge";
  return /^ib/.test(name) ? "ipoib" : "physical";
}

/** The name under which an RDMA port appears in findings, settings and rates. */
export function rdmaPortName({ device, port }: Pick<RdmaPort, "device" | "port">): string {
  return `${device}/${port}`;
}

/** The ports whose counters are their own. In two of mlx5's modes, several show the one counter of a PCI function. */
export function distinctPorts(ports: readonly RdmaPort[]): Set<RdmaPort> {
  const byFunction = Map.groupBy(ports, ({ pci_address, device }) => pci_address ?? device);
  return new Set([...byFunction.values()].flatMap((all) => {
    if (!all.some(({ driver, device }) => (driver ?? device).startsWith("mlx5"))) return all;
    // A multi-plane adapter has a second device, with a port for each plane, that repeats its traffic.
    const own = largestFirst(all, ({ device }) => device).at(-1)?.[1] ?? all;
    // In switchdev mode there is a port for each virtual port. They are read at different moments.
    const { min, max } = extremes(own.map(({ rx_bytes }) => toNumber(rx_bytes)));
    const isSwitchdev = own[0].link_layer === "Ethernet" && (own.length > 2 || (max ?? 0) <= (min ?? 0) * 1.01);
    return isSwitchdev ? [own.find(({ rx_bytes }) => known(rx_bytes)) ?? own[0]] : own;
  }));
}

/** Such as `mlx5_core 15b3:1021`. */
export function describePci({ driver, id, role }: PciGroup): string {
  return [driver, id].filter(Boolean).join(" ") || role;
}

/** The makers of management controllers' and hypervisors' displays, which nearly every server has. */
const DISPLAY_VENDORS = new Set([
  "0x1a03",
  "0x102b",
  "0x1234",
  "0x1013",
  "0x15ad",
  "0x1d0f",
  "0x1af4",
  "0x1414",
  "0x19e5",
]);

/** One of those makers also builds accelerators, which have a class of their own. */
export function isAccelerator({ vendor_id, pci_class }: Pick<Gpu, "vendor_id" | "pci_class">): boolean {
  return Boolean(pci_class?.startsWith("0x12")) || !DISPLAY_VENDORS.has(vendor_id ?? "");
}
