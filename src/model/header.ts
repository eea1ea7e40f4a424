import type { ClusterHeader, CollectionMethod } from "./records.generated.ts";
import { VERSION } from "./version.ts";

export const TOTAL_KEYS = [
  "num_hosts",
  "total_memory_bytes",
  "min_memory_bytes",
  "max_memory_bytes",
  "total_cores",
  "total_logical_cores",
] as const;

export type Totals = Pick<ClusterHeader, typeof TOTAL_KEYS[number]>;

/** The header of a cluster that has no hosts yet. */
export function newHeader(method: CollectionMethod, fields: Partial<ClusterHeader> = {}): ClusterHeader {
  return {
    format: "collector/cluster",
    format_version: 1,
    collector_version: VERSION,
    collection_method: method,
    collection_timestamp: null,
    num_hosts: 0,
    total_memory_bytes: null,
    min_memory_bytes: null,
    max_memory_bytes: null,
    total_cores: null,
    total_logical_cores: null,
    missing_ranks: [],
    missing_hosts: [],
    ...fields,
  };
}
