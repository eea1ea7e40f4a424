// What a host's links say about its I/O to a network file system.
import { rdmaPortName } from "../model/device_kinds.ts";
import { clientOf, isFuse } from "../clients/catalogue.ts";
import { OBJECT_STORE } from "../clients/objects.ts";
import type { DataDir } from "../model/records.generated.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { ratio } from "../util/units.ts";
import { type Counted, covering } from "./counted.ts";
import { hasResetLink, portNames } from "./links.ts";
import { cameOrWent } from "../util/pairs.ts";
import type { Reading } from "./reading.ts";
import type { Evidence } from "./types.ts";

/** All links together. What they may have counted twice, or carried to a server on this host, is `elsewhere_bytes`. */
export function allLinks({ moved, before, after, direction }: Counted): Evidence {
  const key = direction === "read" ? "rx_bytes" : "tx_bytes", rdma = moved.totals[`rdma_${key}`];
  const kinds = new Map(after.network?.map((link) => [link.interface_name, link.kind]));
  // A port's counters already include IP over InfiniBand.
  const uplinks = moved.network.filter(({ in_totals, interface_name }) =>
    in_totals && !(known(rdma) && kinds.get(interface_name) === "ipoib")
  );
  const local = moved.network.filter(({ in_totals, interface_name }) =>
    !in_totals && ["loopback", "virtual"].includes(kinds.get(interface_name) ?? "")
  );
  // In some modes a card's interface counts its RDMA too, and nothing tells which mode it is in.
  const overlaps = (after.infiniband ?? []).map((port) => {
    const ofPort = moved.infiniband.find((each) => each.in_totals && each.interface_name === rdmaPortName(port));
    const ofInterface = uplinks.find((link) => link.interface_name === port.interface_name);
    return Math.min(ofPort?.[key] ?? 0, ofInterface?.[key] ?? 0);
  });
  const hasOnlyLoopback = uplinks.length === 0 && moved.network.length > 0;
  const sum = sumKnown([rdma, ...uplinks.map((link) => link[key]), hasOnlyLoopback ? 0 : null]),
    overlap = sumKnown(overlaps) ?? 0;
  const names = new Set(uplinks.map(({ interface_name }) => interface_name));
  const earlier = [
    ...(before.network ?? []).filter((link) => names.has(link.interface_name)),
    ...before.infiniband ?? [],
  ];
  return {
    ...covering(sum && sum - overlap, "network and RDMA", "network"),
    is_shared: true,
    earlier_bytes_per_second: ratio(
      sumOf(earlier.map((link) => ({ bytes: toNumber(link[key]) })), "bytes"),
      before.uptimeSeconds,
    ),
    elsewhere_bytes: overlap + (sumKnown(local.map((link) => link[key])) ?? 0),
  };
}

/** Why a network file system's bytes may have passed no counter that was compared. */
export function unseenTraffic({ moved, before, after }: Counted, dir: DataDir): string | undefined {
  const silent = after.infiniband?.find(({ state, link_layer, rx_bytes }) =>
    (state === "active" || link_layer === "Slingshot") && !known(rx_bytes)
  );
  if (silent) return `${rdmaPortName(silent)} is an RDMA port without byte counters`;
  const client = clientOf(dir);
  const unseenRoute = client.unseenRoute?.(dir, after);
  if (unseenRoute) return unseenRoute;
  const mayUseRdma = /\brdma/.test(`${dir.device} ${dir.options}`) ||
    [before, after].some((reading) => client.mayUseRdma?.(dir, reading));
  if (mayUseRdma && !known(moved.totals.rdma_rx_bytes)) return "the mount may use RDMA, whose counters were not read";
  if (isInOwnNetwork(after) && !isClientHere(dir, after)) {
    return "all links here are virtual, and a mount's traffic goes through those of whoever mounted it";
  }
  if (cameOrWent(moved, () => portNames(before, after))) return "a link is in only one snapshot";
  return hasResetLink(moved) ? "a link's counters were reset" : undefined;
}

function isInOwnNetwork({ network }: Reading): boolean {
  return Boolean(network?.length) && !network?.some(({ kind = "physical" }) => kind === "physical" || kind === "ipoib");
}

/** A program fetches its own objects. A FUSE daemon is usually local too, but a pod's volumes are served by its host. */
function isClientHere(dir: DataDir, { container }: Reading): boolean {
  return dir.fs_type === OBJECT_STORE || (isFuse(dir) && container !== "kubernetes");
}
