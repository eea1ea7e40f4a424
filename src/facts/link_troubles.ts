// What has gone wrong on a host's links since it booted. These are counts, so they are no facts to compare as they are.
import { rdmaPortName } from "../model/device_kinds.ts";
import type { Host } from "../model/records.generated.ts";
import { toNumber } from "../util/counter.ts";
import { activeLinks, activePorts } from "./lasting_links.ts";

export interface LinkTrouble {
  name: string;
  downs: number;
  errors: number;
}

/** Only links that are up and have counted something. One that is down carries nothing, and has its own finding. */
export function linkTroublesOf(host: Host): LinkTrouble[] {
  const ports = activePorts(host).map((port) => ({
    name: rdmaPortName(port),
    downs: port.link_downs ?? 0,
    errors: (port.symbol_errors ?? 0) + (toNumber(port.rx_errors) ?? 0),
  }));
  const links = activeLinks(host).filter(({ kind }) => kind === "physical").map((link) => ({
    name: link.interface_name,
    downs: link.carrier_losses ?? 0,
    errors: (toNumber(link.rx_errors) ?? 0) + (toNumber(link.tx_errors) ?? 0),
  }));
  return [...ports, ...links].filter(({ downs, errors }) => downs + errors > 0);
}
