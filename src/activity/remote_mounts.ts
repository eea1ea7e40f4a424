import type { LustreMount, LustreRequests, NfsMount } from "../model/records.generated.ts";
import { sumAll } from "../util/collections.ts";
import { growth, known } from "../util/counter.ts";
import type { Direction } from "./evidence.ts";
import { differ, type Interval, isComparable, pairUp } from "./pairs.ts";
import type { MountActivity } from "./types.ts";

type List<T> = readonly T[] | null | undefined;

const SERVER_BYTES = ["server_read_bytes", "server_write_bytes"] as const;

export function diffNfs(before: List<NfsMount>, after: List<NfsMount>, interval: Interval): MountActivity[] {
  const seen = new Set<string>();
  return pairUp(before, after, (mount) => mount.mount_point, interval.churn).map(([earlier, mount]) => {
    const isNew = isRemounted(earlier, mount, interval);
    const isSame = isComparable(mount.mount_point, earlier, mount, [...SERVER_BYTES, "age_seconds"], interval, isNew);
    function moved(key: `${"normal" | "direct" | "server"}_${"read" | "write"}_bytes`): number | null {
      return isSame ? growth(earlier[key], mount[key]) : null;
    }
    // Mounts of one file system share a superblock, and with it their counters.
    const superblock = mount.device_number ??
      `${mount.age_seconds} ${mount.server_read_bytes} ${mount.server_write_bytes}`;
    const isFirst = !seen.has(superblock);
    seen.add(superblock);
    return {
      mount_point: mount.mount_point,
      device_number: mount.device_number,
      in_totals: isFirst,
      read_bytes: sumAll([moved("normal_read_bytes"), moved("direct_read_bytes")]),
      write_bytes: sumAll([moved("normal_write_bytes"), moved("direct_write_bytes")]),
      server_read_bytes: moved("server_read_bytes"),
      server_write_bytes: moved("server_write_bytes"),
    };
  });
}

/** A new mount's counters may already have passed the old one's. */
function isRemounted(before: NfsMount, after: NfsMount, { seconds }: Interval): boolean {
  const isYoung = after.age_seconds !== before.age_seconds && (after.age_seconds ?? Infinity) + 2 < (seconds ?? 0);
  return isYoung || before.device !== after.device || differ(before.device_number, after.device_number);
}

export function diffLustre(before: List<LustreMount>, after: List<LustreMount>, interval: Interval): MountActivity[] {
  return pairUp(before, after, (mount) => mount.name, interval.churn).map(([first, mount]) => {
    const name = mount.mount_point ?? mount.name;
    const counters = [...SERVER_BYTES, "read_bytes", "write_bytes"] as const;
    const earlier: LustreMount = isComparable(name, first, mount, counters, interval, wereCleared(first, mount))
      ? first
      : { name };
    function fromServers(direction: Direction): number | null {
      const [was, is] = [earlier[`${direction}_requests`], mount[`${direction}_requests`]];
      if (was && is) return requestedBytes(was, is);
      return growth(earlier[`server_${direction}_bytes`], mount[`server_${direction}_bytes`]);
    }
    return {
      mount_point: name,
      in_totals: true,
      read_bytes: growth(earlier.read_bytes, mount.read_bytes),
      write_bytes: growth(earlier.write_bytes, mount.write_bytes),
      server_read_bytes: fromServers("read"),
      server_write_bytes: fromServers("write"),
    };
  });
}

function wereCleared(before: LustreMount, after: LustreMount): boolean {
  return (["read_requests", "write_requests"] as const).some((key) =>
    (after[key]?.most_bytes ?? Infinity) < (before[key]?.most_bytes ?? 0)
  );
}

/** The mean behind the estimate is rounded, and root can clear it alone, so the estimate is held to the buckets' bounds. */
function requestedBytes(before: LustreRequests, after: LustreRequests): number {
  const least = after.least_bytes - before.least_bytes, most = after.most_bytes - before.most_bytes;
  const estimate = known(before.estimated_bytes) && known(after.estimated_bytes)
    ? after.estimated_bytes - before.estimated_bytes
    : NaN;
  return estimate >= least && estimate <= most ? estimate : most;
}
