// Format: https://docs.kernel.org/networking/statistics.html
import { NETWORK_COUNTERS } from "../model/counter_names.ts";
import type { NetworkInterface } from "../model/records.generated.ts";
import { fields, malformed, namedCounters, type OnBadLine, rows } from "./text.ts";

/** The rows of /proc/net/dev. */
export function parseNetDev(text: string, onBadLine?: OnBadLine): NetworkInterface[] {
  if (!text.trim()) throw malformed("a table of interfaces", undefined);
  return rows(text, (line) => {
    // A name may hold colons, and a large count follows the last one without a space.
    const colon = line.lastIndexOf(":");
    if (colon < 0 && line.includes("|")) return undefined;
    const name = line.slice(0, Math.max(colon, 0)).trim(), values = fields(line.slice(colon + 1));
    if (!name || values.length < NETWORK_COUNTERS.length) throw malformed("a name and 16 counters", line.trim());
    return { interface_name: name, ...namedCounters(NETWORK_COUNTERS, values) };
  }, onBadLine);
}
