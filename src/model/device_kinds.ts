import type { DiskKind, InterfaceKind, RdmaPort } from "./records.generated.ts";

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
