import { interfaceKindByName } from "../model/device_kinds.ts";
import type { Host, NetworkInterface, RdmaPort } from "../model/records.generated.ts";
import { rememberingLast } from "../util/collections.ts";

/** Not one of the interfaces that come and go with containers. A container's own `eth0` counts. */
function isLastingLink({ interface_name, kind, driver, is_virtual_function }: NetworkInterface): boolean {
  // A management controller offers a USB interface, on those hosts where somebody has turned it on.
  if (is_virtual_function || /^(?:cdc_|rndis)/.test(driver ?? "")) return false;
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
