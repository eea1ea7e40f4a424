// Lustre and EXAScaler. host/lustre.ts reads its counters, from files or from `lctl`.
import type { LustreMount, LustreRequests } from "../model/records.generated.ts";
import { growth, known } from "../util/counter.ts";
import { type Interval, isComparable, pairUp } from "../util/pairs.ts";
import { type Client, client, type ClientReading, type Mounted, type MovedMounts } from "./client.ts";
import { type Listed, type MountActivity, SERVER_BYTES } from "./mount_activity.ts";

/** Its settings have moved from the last of these to the first, a few in each release. */
export const LUSTRE_PLACES = ["/sys/fs/lustre", "/proc/fs/lustre"];

export const lustre: Client = client({
  name: "Lustre",
  types: ["lustre"],
  keepsDataIn: "servers",
  usesKernelLinks: true,
  // A worker does the read-ahead in the background, and the direct path adds nothing.
  readBytes: "part",
  cache: "page-cache",
  compresses: "never",
  readAhead: { directories: LUSTRE_PLACES.map((place) => `${place}/llite`), setting: "max_read_ahead_per_file_mb" },
  counters: {
    source: "Lustre server bytes",
    about: "`stats` or `lctl get_param`: asked and fetched; else `rpc_stats`: fetched",
    of: clientsOf,
  },
  identity: lustreName,
  unseenRoute,
  mayUseRdma: (mount, reading) => /@(?:o2ib|efa)/.test(routeOf(mount, reading)),
  tested: "captures",
});

/** The file system's name in a source such as `10.0.0.1@o2ib:/scratch/subdir`. */
export function lustreName(source: string): string | undefined {
  return /:\/([^/]+)/.exec(source)?.[1];
}

/** A file system may be mounted more than once, and nothing says which of its clients serves which mount. */
function clientsOf({ device }: Mounted, moved: MovedMounts, reading: ClientReading): MountActivity[] {
  const names = (reading.lustre ?? []).filter(({ name }) => name.replace(/-[^-]*$/, "") === lustreName(device ?? ""))
    .map(({ mount_point, name }) => mount_point ?? name);
  return moved.lustre.filter(({ mount_point }) => names.includes(mount_point))
    .map((each) => ({ ...each, device_number: device }));
}

/** A mount names the servers' network, which behind routers is not the client's. */
function routeOf({ device }: Mounted, reading: ClientReading): string {
  const own = (reading.lustre ?? []).map(({ networks }) => (networks ?? "").replace(/^|,\s*/g, " @"));
  return [device, ...own].join(" ");
}

function unseenRoute(mount: Mounted, reading: ClientReading): string | undefined {
  const route = routeOf(mount, reading);
  const hasSlingshot = reading.infiniband?.some(({ link_layer }) => link_layer === "Slingshot");
  const isUnseen = /@(?:gni|gip|ptlf|bxi3f)\d*\b/.test(route) || (/@kfi\d*\b/.test(route) && !hasSlingshot);
  return isUnseen ? "the mount's fabric bypasses the network and RDMA counters" : undefined;
}

export function diffLustre(
  before: Listed<LustreMount>,
  after: Listed<LustreMount>,
  interval: Interval,
): MountActivity[] {
  return pairUp(before, after, (mount) => mount.name, interval.churn).map(([first, mount]) => {
    const name = mount.mount_point ?? mount.name;
    const counters = [...SERVER_BYTES, "read_bytes", "write_bytes"] as const;
    const earlier: LustreMount = isComparable(name, first, mount, counters, interval, wereCleared(first, mount))
      ? first
      : { name };
    function fromServers(direction: "read" | "write"): number | null {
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
