// The settings of network interfaces and RDMA ports.
import { rdmaPortName } from "../model/device_kinds.ts";
import type { Host } from "../model/records.generated.ts";
import { extremes } from "../util/collections.ts";
import { joinWords } from "../util/text.ts";
import { formatLinkSpeed } from "../util/units.ts";
import { cardCount } from "./adapters.ts";
import { bondFaults, bondSettings } from "./bonds.ts";
import { type Fact, fact, TUNING } from "./fact.ts";
import { activeLinks, activePorts, lastingLinks } from "./lasting_links.ts";

const LINK = {
  rule: "host-settings",
  remedy: "Check the cable, the switch port and the interface's configuration.",
} as const;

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
  // A bond's speed is that of its working members.
  explainedBy: [bondFaults, bondSettings],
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
  explainedBy: [linkSpeed, linkState, cardCount],
});

export const linksUp = fact({
  name: "links.up",
  about: "Network interfaces that are up, whatever their names",
  of: (host) =>
    host.network?.some(({ state }) => state)
      ? lastingLinks(host).filter(({ state }) => state === "up" || state === "unknown").length
      : host.system.active_ethernet_ports,
  inChanges: "never",
  compare: "never",
});

export const rdmaPortsUp = fact({
  name: "rdma.ports_up",
  about: "RDMA ports that are active",
  of: (host) => host.infiniband ? activePorts(host).length : host.system.active_infiniband_ports,
  inChanges: "never",
  compare: "never",
});

export const linkSummary = fact({
  name: "links.summary",
  about: "The ports that are up, by speed and kind",
  of(host: Host): string[] {
    const ports = activePorts(host), fabric = ports.filter(({ link_layer }) => link_layer !== "Ethernet");
    const cards = activeLinks(host).filter(({ kind, state }) => kind === "physical" && state);
    return [
      ...fabric.map(({ rate_gbps, link_layer }) => joinWords(rate_gbps && `${rate_gbps} Gbit/s`, link_layer ?? "RDMA")),
      ...cards.map(({ speed_mbps, interface_name }) =>
        joinWords(
          speed_mbps && formatLinkSpeed(speed_mbps),
          ports.some((port) => port.interface_name === interface_name) ? "RoCE" : "Ethernet",
        )
      ),
    ];
  },
  inChanges: "never",
  compare: "never",
});

export const LINK_FACTS: Fact[] = [
  linkState,
  linksUp,
  rdmaPortsUp,
  linkSummary,
  linkSpeed,
  linkMtu,
  fact({
    name: "link.*.rate_gbps",
    about: "The rate of an RDMA port that is active",
    unit: "Gbit/s",
    of: (host) => activePorts(host).map((port) => ({ name: rdmaPortName(port), value: port.rate_gbps })),
    compare: "as-a-set",
    ...LINK,
    explainedBy: [linkSpeed],
  }),
  fact({
    name: "link.*.ipoib_mode",
    about: "Whether IP over InfiniBand is in datagram or connected mode",
    of: (host) =>
      activeLinks(host).map(({ interface_name, ipoib_mode }) => ({ name: interface_name, value: ipoib_mode })),
    compare: "as-a-set",
    ...TUNING,
    explainedBy: [linkMtu],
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
    explainedBy: [linkMtu, linkState, cardCount],
  }),
];
