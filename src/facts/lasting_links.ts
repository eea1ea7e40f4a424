import { interfaceKindByName } from "../model/device_kinds.ts";
import type { Host, NetworkInterface, RdmaPort } from "../model/records.generated.ts";
import { rememberingLast } from "../util/collections.ts";

function isHardware({ kind }: NetworkInterface): boolean {
  return kind === "physical" || kind === "ipoib";
}

/** Not one of the interfaces that come and go with containers. Inside one, where there are no others, `eth0` counts. */
function isLastingLink(link: NetworkInterface, hasHardware: boolean): boolean {
  const { interface_name, kind, driver, is_virtual_function } = link;
  // A management controller offers a USB interface, on those hosts where somebody has turned it on.
  if (is_virtual_function || /^(?:cdc_|rndis)/.test(driver ?? "")) return false;
  if (kind === "loopback" || kind === "bridge" || (kind === "virtual" && hasHardware)) return false;
  return isHardware(link) || !["virtual", "loopback", "bridge"].includes(interfaceKindByName(interface_name));
}

/** Several facts ask for the links of one host in turn. */
export const lastingLinks = rememberingLast(({ network }: Host) => {
  const hasHardware = network?.some(isHardware) ?? false;
  return (network ?? []).filter((link) => isLastingLink(link, hasHardware));
});

/** A port that is down keeps whatever speed and MTU it last had. */
export function activeLinks(host: Host): NetworkInterface[] {
  return lastingLinks(host).filter(({ state }) => state !== "down" && state !== "lowerlayerdown");
}

export function activePorts({ infiniband }: Host): RdmaPort[] {
  return (infiniband ?? []).filter(({ state }) => state === "active");
}
