// The settings of network interfaces and RDMA ports.
import { interfaceKindByName, rdmaPortName } from "../model/device_kinds.ts";
import type { Host, NetworkInterface, RdmaPort } from "../model/records.generated.ts";
import { extremes, rememberingLast } from "../util/collections.ts";
import { type Fact, fact } from "./fact.ts";

const LINK = {
  rule: "host-settings",
  remedy: "Check the cable, the switch port and the interface's configuration.",
} as const;

/** Not one of the interfaces that come and go with containers. A container's own `eth0` counts. */
function isLastingLink({ interface_name, kind }: NetworkInterface): boolean {
  const byName = interfaceKindByName(interface_name);
  if (kind === "loopback" || kind === "bridge" || byName === "virtual" || byName === "loopback") return false;
  return byName !== "bridge" || kind === "physical";
}

/** Several facts ask for the links of one host in turn. */
export const lastingLinks = rememberingLast((host: Host) => (host.network ?? []).filter(isLastingLink));

/** A port that is down keeps whatever speed and MTU it last had. */
export function activeLinks(host: Host): NetworkInterface[] {
  return lastingLinks(host).filter(({ state }) => state !== "down" && state !== "lowerlayerdown");
}

export function activePorts({ infiniband }: Host): RdmaPort[] {
  return (infiniband ?? []).filter(({ state }) => state === "active");
}

export const linkState = fact({
  name: "link.*.state",
  about: "Whether a network interface or RDMA port is up",
  of: (host) => [
    ...lastingLinks(host).filter(({ state }) => state && state !== "unknown")
      .map(({ interface_name, state }) => ({ name: interface_name, value: state === "up" ? "up" : "down" })),
    ...(host.infiniband ?? []).filter(({ state }) => state)
      .map((port) => ({ name: rdmaPortName(port), value: port.state === "active" ? "up" : "down" })),
  ],
  compare: "never",
});

const linkSpeed = fact({
  name: "link.*.speed_mbps",
  about: "The speed of an interface that is up",
  unit: "Mbit/s",
  of: (host) => activeLinks(host).map((link) => ({ name: link.interface_name, value: link.speed_mbps })),
  compare: "as-a-set",
  ...LINK,
});

const linkMtu = fact({
  name: "link.*.mtu",
  about: "The MTU of an interface that is up, compared among interfaces of one speed",
  of: (host) =>
    activeLinks(host).map(({ interface_name, speed_mbps, mtu }) => ({
      name: interface_name,
      kind: speed_mbps ? `${speed_mbps} Mbit/s` : undefined,
      value: mtu,
    })),
  compare: "as-a-set",
  ...LINK,
});

export const fastestLink = fact({
  name: "links.fastest_mbps",
  about: "The speed of the fastest interface",
  unit: "Mbit/s",
  of: (host) => extremes(activeLinks(host).map((link) => link.speed_mbps)).max ?? host.system.fastest_link_mbps,
  inChanges: "never",
  compare: "equal",
  ...LINK,
  explainedBy: [linkSpeed],
});

export const LINK_FACTS: Fact[] = [
  linkState,
  linkSpeed,
  linkMtu,
  fact({
    name: "link.*.rate_gbps",
    about: "The rate of an RDMA port that is active",
    unit: "Gbit/s",
    of: (host) => activePorts(host).map((port) => ({ name: rdmaPortName(port), value: port.rate_gbps })),
    compare: "as-a-set",
    ...LINK,
  }),
  fastestLink,
  fact({
    name: "links.slowest_mbps",
    about: "The speed of the slowest interface, in MLPerf Storage's files, which name none",
    unit: "Mbit/s",
    of: ({ system }) => system.slowest_link_mbps,
    inChanges: "never",
    compare: "equal",
    ...LINK,
    explainedBy: [fastestLink],
  }),
  fact({
    name: "links.largest_mtu",
    about: "The largest MTU of any interface",
    of: (host) => extremes(activeLinks(host).map(({ mtu }) => mtu)).max,
    inChanges: "never",
    compare: "equal",
    ...LINK,
    explainedBy: [linkMtu],
  }),
];
