import type { Direction } from "../activity/evidence.ts";
import type { IoAudit, ServersAudit } from "../audit/types.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatPercent } from "../util/units.ts";

/** Up to so many servers' shares fit a line. */
const MOST_SHARES = 6;

/** Each server's share, or of many the smallest and the largest. */
export function describeShares({ hosts }: ServersAudit): string | false {
  const counted = hosts.filter(({ share_percent }) => known(share_percent));
  if (counted.length < 2) return false;
  function describe({ hostname, share_percent }: typeof hosts[number]): string {
    return `${hostname} ${Math.round(share_percent ?? 0)}%`;
  }
  if (counted.length <= MOST_SHARES) return `Their shares: ${counted.map(describe).join(", ")}.`;
  const sorted = counted.toSorted((a, b) => (a.share_percent ?? 0) - (b.share_percent ?? 0));
  return `The shares of ${counted.length} servers run from ${describe(sorted[0])} to ${
    describe(sorted[sorted.length - 1])
  }.`;
}

export const SERVER_HEADINGS = ["SERVER", "I/O", ">NETWORK", ">SHARE", ">DRIVES", "COUNTED"];

export function serverRows(audit: IoAudit, directions: readonly Direction[]): string[][] {
  return directions.flatMap((direction) =>
    (audit[direction].servers?.hosts ?? []).map(({ hostname, network_bytes, share_percent, drive_bytes, drives }) => [
      hostname,
      direction,
      formatBytes(network_bytes),
      formatPercent(share_percent),
      formatBytes(drive_bytes),
      drives.join(", ") || "-",
    ])
  );
}
