import type { ClientCounters } from "../model/records.generated.ts";
import { growth } from "../util/counter.ts";
import { type Interval, isComparable, pairUp } from "../util/pairs.ts";

/** What a mount with counters of its own moved. */
export interface MountActivity {
  /** Mounts with the same one on one kernel share their counters. */
  device_number?: string | null;
  /** Where it is mounted, or the Lustre client's name. */
  mount_point: string;
  /** False for a further mount that shares its counters with an earlier one. */
  in_totals: boolean;
  /** Read by applications, cache hits included. */
  read_bytes: number | null;
  /** Of those: what may be only the size of a buffer that a direct read did not fill. */
  doubtful_read_bytes?: number;
  /** Written by applications, flushed or not. */
  write_bytes: number | null;
  /** Read from the servers. */
  server_read_bytes: number | null;
  /** Written to the servers. */
  server_write_bytes: number | null;
  /** Of the server bytes: read without a request, because the server is this host. */
  local_read_bytes?: number;
  /** Likewise written. */
  local_write_bytes?: number;
  /** What the page cache could not serve, and asked a FUSE daemon for. */
  daemon_read_bytes?: number | null;
  /** Served by the client's own cache. */
  cached_read_bytes?: number | null;
  /** Written to the client's own cache, and still waiting there. */
  cached_write_bytes?: number | null;
}

export type Listed<T> = readonly T[] | null | undefined;

export const SERVER_BYTES = ["server_read_bytes", "server_write_bytes"] as const;

/** For the clients whose counters are in a `CounterFile`. */
export function diffOtherMounts(
  before: Listed<ClientCounters>,
  after: Listed<ClientCounters>,
  interval: Interval,
): MountActivity[] {
  const seen = new Set<string>();
  return pairUp(before, after, (mount) => mount.mount_point, interval.churn).map(([earlier, mount]) => {
    const isSame = isComparable(
      mount.mount_point,
      earlier,
      mount,
      SERVER_BYTES,
      interval,
      earlier.device !== mount.device,
    );
    function moved(key: Exclude<keyof ClientCounters, "mount_point" | "device">): number | null {
      return isSame ? growth(earlier[key], mount[key]) : null;
    }
    const isFirst = !seen.has(mount.device);
    seen.add(mount.device);
    return {
      mount_point: mount.mount_point,
      in_totals: isFirst,
      read_bytes: null,
      write_bytes: null,
      server_read_bytes: moved("server_read_bytes"),
      server_write_bytes: moved("server_write_bytes"),
      daemon_read_bytes: moved("daemon_read_bytes"),
      cached_read_bytes: moved("cache_hit_bytes"),
      cached_write_bytes: moved("staged_bytes"),
    };
  });
}
