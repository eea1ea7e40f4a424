// NFS, pNFS and the vendors' builds of it. Its counters are those of /proc/self/mountstats.
import type { NfsMount } from "../model/records.generated.ts";
import { sumAll } from "../util/collections.ts";
import { growth, known } from "../util/counter.ts";
import { differ, type Interval, isComparable, pairUp } from "../util/pairs.ts";
import { type Client, client, hasOption, isAtLeast, type Mounted, type ReadBytes, type Versions } from "./client.ts";
import { type Listed, type MountActivity, SERVER_BYTES } from "./mount_activity.ts";

export const nfs: Client = client({
  name: "NFS",
  types: ["nfs", "nfs4"],
  keepsDataIn: "servers",
  usesKernelLinks: true,
  readBytes: "fetched",
  otherReadBytes: { when: "a part before Linux 6.3 and 6.1.22; unknown with `fsc`", of: otherReadBytes },
  cache: "page-cache",
  cachesOnDrive: { option: "fsc" },
  compresses: "never",
  counters: {
    source: "NFS server bytes",
    about: "/proc/self/mountstats: asked and fetched",
    of: (mount, moved) => moved.nfs.filter(({ mount_point }) => mount_point === mount.mount_point),
  },
  tested: "real",
});

function otherReadBytes(mount: Mounted, { kernel }: Versions): ReadBytes | undefined {
  // A hit in FS-Cache is a read of a local drive, which counts too.
  if (hasOption(mount, "fsc")) return "unknown";
  // Linux 5.12 stopped counting NFS's read-ahead for the process, and these releases count it again.
  const isMended = isAtLeast(kernel, [6, 3]) || (isAtLeast(kernel, [6, 1, 22]) && !isAtLeast(kernel, [6, 2]));
  return isMended ? undefined : "part";
}

/** A mount's age is in whole seconds, and is read a moment after the uptime. */
const AGE_SLACK_SECONDS = 2;
/** The automounter removes a mount that is idle for so long, so one that came later than this may have had an earlier life. */
const AUTOMOUNT_EXPIRY_SECONDS = 300;

const BYTES = [
  "normal_read_bytes",
  "normal_write_bytes",
  "direct_read_bytes",
  "direct_write_bytes",
  "wire_read_bytes",
  "wire_write_bytes",
  ...SERVER_BYTES,
] as const;

export function diffNfs(before: Listed<NfsMount>, after: Listed<NfsMount>, interval: Interval): MountActivity[] {
  const pairs = pairUp(before, after, (mount) => mount.mount_point, interval.churn);
  for (const mount of after ?? []) {
    const start = interval.churn.appeared.includes(mount.mount_point) && startOf(mount, before, interval);
    if (start) pairs.push([start, mount]);
  }
  const seen = new Set<string>();
  return pairs.map(([earlier, mount]) => {
    const isNew = isRemounted(earlier, mount, interval);
    const isSame = isComparable(mount.mount_point, earlier, mount, [...SERVER_BYTES, "age_seconds"], interval, isNew);
    // Mounts of one file system share a superblock, and with it their counters.
    const superblock = mount.device_number ??
      `${mount.age_seconds} ${mount.server_read_bytes} ${mount.server_write_bytes}`;
    const isFirst = !seen.has(superblock);
    seen.add(superblock);
    return {
      mount_point: mount.mount_point,
      device_number: mount.device_number,
      in_totals: isFirst,
      ...bytesMoved((key) => isSame ? growth(earlier[key], mount[key]) : null, Boolean(mount.localio_enabled)),
    };
  });
}

/** The counters that a mount began with, if it came between the readings: its superblock's, or else zeros. */
function startOf(mount: NfsMount, before: Listed<NfsMount>, { gapSeconds }: Interval): NfsMount | undefined {
  const twin = mount.device_number && before?.find(({ device_number }) => device_number === mount.device_number);
  const cameAfter = (gapSeconds ?? NaN) - (mount.age_seconds ?? NaN);
  if (twin && cameAfter < -AGE_SLACK_SECONDS) return { ...twin, device: mount.device };
  const isNew = cameAfter >= -AGE_SLACK_SECONDS && cameAfter < AUTOMOUNT_EXPIRY_SECONDS;
  return isNew ? { ...mount, ...Object.fromEntries(BYTES.map((key) => [key, 0])) } : undefined;
}

/** A new mount's counters may already have passed the old one's. */
function isRemounted(before: NfsMount, after: NfsMount, { seconds }: Interval): boolean {
  const isYoung = after.age_seconds !== before.age_seconds &&
    (after.age_seconds ?? Infinity) + AGE_SLACK_SECONDS < (seconds ?? 0);
  return isYoung || before.device !== after.device || differ(before.device_number, after.device_number);
}

function bytesMoved(
  moved: (key: typeof BYTES[number]) => number | null,
  mayBeLocal: boolean,
): Omit<MountActivity, "mount_point" | "in_totals"> {
  const fetched = moved("server_read_bytes");
  const buffered = moved("normal_read_bytes");
  // A direct read counts the size of its buffer, but cannot have got more than the server sent.
  const buffers = moved("direct_read_bytes");
  const asked = sumAll([buffered, known(buffers) ? Math.min(buffers, fetched ?? Infinity) : null]);
  const doubtful = (asked ?? 0) - Math.max(buffered ?? 0, fetched ?? 0);
  /** With LOCALIO, a server on this host is read and written without requests, and the server bytes count that too. */
  function local(direction: "read" | "write"): number | undefined {
    const unsent = (moved(`server_${direction}_bytes`) ?? 0) - (moved(`wire_${direction}_bytes`) ?? Infinity);
    return mayBeLocal && unsent > 0 ? unsent : undefined;
  }
  return {
    read_bytes: asked,
    doubtful_read_bytes: doubtful > 0 ? doubtful : undefined,
    write_bytes: sumAll([moved("normal_write_bytes"), moved("direct_write_bytes")]),
    server_read_bytes: fetched,
    server_write_bytes: moved("server_write_bytes"),
    local_read_bytes: local("read"),
    local_write_bytes: local("write"),
  };
}
