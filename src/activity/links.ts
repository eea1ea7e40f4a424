import { distinctPorts, rdmaPortName } from "../model/device_kinds.ts";
import type { Host, NetworkInterface, RdmaPort } from "../model/records.generated.ts";
import { growth, known } from "../util/counter.ts";
import { ratio } from "../util/units.ts";
import { type Interval, isComparable, pairUp } from "../util/pairs.ts";
import type { HostActivity, LinkActivity } from "./types.ts";

const TRAFFIC = ["rx_bytes", "tx_bytes", "rx_packets", "tx_packets"] as const;
type LinkCounters = Omit<NetworkInterface, "interface_name">;
type List<T> = readonly T[] | null | undefined;

export function diffNetwork(
  before: List<NetworkInterface>,
  after: List<NetworkInterface>,
  interval: Interval,
): LinkActivity[] {
  const counted = uplinks(after ?? []);
  return pairUp(before, after, (link) => link.interface_name, interval.churn)
    .map(([earlier, link]) => linkActivity(link.interface_name, counted.has(link), earlier, link, interval));
}

export function diffRdma(before: List<RdmaPort>, after: List<RdmaPort>, interval: Interval): LinkActivity[] {
  const counted = distinctPorts(after ?? []);
  return pairUp(before, after, rdmaPortName, interval.churn)
    .map(([earlier, port]) => linkActivity(rdmaPortName(port), counted.has(port), earlier, port, interval));
}

/** Whether a link that is part of the totals started its counters again. */
export function hasResetLink(
  { network, infiniband, reset }: Pick<HostActivity, "network" | "infiniband" | "reset">,
): boolean {
  return [...network, ...infiniband].some((link) => link.in_totals && reset.includes(link.interface_name));
}

/** The names of the network and RDMA ports in any of some readings. */
export function portNames(...readings: Pick<Host, "network" | "infiniband">[]): string[] {
  return readings.flatMap(({ network, infiniband }) => [
    ...(network ?? []).filter(isHardware).map((link) => link.interface_name),
    ...(infiniband ?? []).map(rdmaPortName),
  ]);
}

function isHardware({ kind = "physical" }: NetworkInterface): boolean {
  return kind === "physical" || kind === "ipoib";
}

/** The interfaces through which bytes enter and leave the host, so that each byte counts once. */
function uplinks(links: readonly NetworkInterface[]): Set<NetworkInterface> {
  const hardware = links.filter(isHardware);
  const names = new Set(hardware.map((link) => link.interface_name));
  // An Azure NIC's counters include those of the virtual function that is its member.
  const outermost = hardware.filter(({ master }) => !names.has(master ?? ""));
  if (outermost.some(({ rx_bytes, tx_bytes }) => rx_bytes || tx_bytes)) return new Set(outermost);
  // A container has no hardware of its own, and an excerpt may lack a bond's members.
  for (const kind of ["virtual", "bond", "vlan", "bridge"]) {
    const layer = links.filter((link) => link.kind === kind && (link.rx_bytes || link.tx_bytes));
    if (layer.length > 0) return new Set([...outermost, ...layer]);
  }
  return new Set(outermost);
}

function linkActivity(
  name: string,
  isCounted: boolean,
  before: LinkCounters,
  after: LinkCounters,
  interval: Interval,
): LinkActivity {
  // An RDMA port's 32-bit counter is not recorded once it has stuck at its maximum.
  const hasStuck = TRAFFIC.some((key) => key.endsWith("bytes") && known(before[key]) && !known(after[key]));
  const earlier = isComparable(name, before, after, TRAFFIC, interval, hasStuck) ? before : {};
  const received = growth(earlier.rx_bytes, after.rx_bytes), sent = growth(earlier.tx_bytes, after.tx_bytes);
  return {
    interface_name: name,
    in_totals: isCounted,
    rx_bytes: received,
    tx_bytes: sent,
    rx_bytes_per_second: ratio(received, interval.seconds),
    tx_bytes_per_second: ratio(sent, interval.seconds),
    rx_packets: growth(earlier.rx_packets, after.rx_packets),
    tx_packets: growth(earlier.tx_packets, after.tx_packets),
    rx_errors: growth(earlier.rx_errors, after.rx_errors),
    tx_errors: growth(earlier.tx_errors, after.tx_errors),
    rx_dropped: growth(earlier.rx_dropped, after.rx_dropped),
    tx_dropped: growth(earlier.tx_dropped, after.tx_dropped),
  };
}
