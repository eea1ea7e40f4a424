import { diff } from "../../src/library/results.ts";
import { cluster, host, type Patch } from "./clusters.ts";

/** One host, ten seconds apart by its uptime and an hour by its clock. */
export function snapshots(before: Patch, after: Patch) {
  const later = {
    collection_timestamp: "2030-01-02T04:04:05Z",
    ...after,
    system: { uptime_seconds: 1010, ...after.system as Patch },
  };
  return [cluster([host("n1", before)]), cluster([host("n1", later)])] as const;
}

export function between(before: Patch, after: Patch) {
  return diff(...snapshots(before, after));
}

export function grown(patchAt: (amount: number) => Patch) {
  return between(patchAt(0), patchAt(100));
}

export function link(interface_name: string, rx_bytes: number | bigint, rest: Patch = {}) {
  return { interface_name, rx_bytes, tx_bytes: 0, ...rest };
}
