import { isAddress, shortName, withoutUser } from "../model/host_names.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Host } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";

/** Those of the hosts that a command used which are none of `watched`, by any name or address that those go by. */
export function unwatchedAmong(used: string[], watched: Iterable<Host>): string[] {
  const names = new Set<string>();
  for (const { hostname, requested_name, network } of used.length > 0 ? watched : []) {
    const addresses = (network ?? []).flatMap((link) => link.addresses ?? []).map((cidr) => cidr.split("/")[0]);
    for (const name of [hostname, requested_name ?? hostname, ...addresses]) names.add(shortName(withoutUser(name)));
  }
  return unique(used).filter((name) => {
    const short = shortName(name);
    // A site names a host's other interfaces like node01-ib.
    const isAlias = !isAddress(short) && names.has(short.replace(/-(?:ib|eth|data|hsn|opa|roce|mgmt)\d*$/, ""));
    return !names.has(short) && !isAlias && !["localhost", "127.0.0.1", "::1"].includes(name);
  }).sort(naturalCompare);
}
