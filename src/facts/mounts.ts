import { clientOf, isKernelFileSystem, isMemoryFileSystem, isRemoteFileSystem } from "../clients/catalogue.ts";
import { lustre } from "../clients/lustre.ts";
import { configuredOptions } from "../model/mount_options.ts";
import type { Host, Mount } from "../model/records.generated.ts";
import { remembering, rememberingLast } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { isWithin } from "../util/paths.ts";
import { formatBytes, KIB } from "../util/units.ts";
import { type Fact, fact, FAULTS, type Item } from "./fact.ts";

/** Logins, containers and snaps mount and unmount here all the time. */
const TRANSIENT_MOUNTS = /^\/(?:proc|sys|run|snap|var\/lib\/(?:docker|kubelet|containers|containerd|snapd))\//;

/** The mounts that somebody configured, and of several on one mount point the top one. */
function configuredAmong(mounts: readonly Mount[]): Mount[] {
  const kept = mounts.filter((mount) => !isKernelFileSystem(mount) && !TRANSIENT_MOUNTS.test(mount.mount_point));
  return [...new Map(kept.map((mount) => [mount.mount_point, mount])).values()];
}

export const configuredMounts = rememberingLast(({ mounts }: Host) => mounts ? configuredAmong(mounts) : undefined);

/** Only a later mount can cover one, so the many local ones before the first that is remote are passed over. */
const remoteMounts = rememberingLast(({ mounts }: Host) => {
  if (!mounts) return undefined;
  const first = mounts.findIndex(isRemoteFileSystem);
  return first < 0 ? [] : configuredAmong(mounts.slice(first)).filter(isRemoteFileSystem);
});

/** The mounts that come and go as users log in, or as somebody first looks at them. */
function isOnDemand({ mount_point }: Mount, { mounts }: Host): boolean {
  return /^\/(?:home|users?|u)\d*\/./.test(mount_point) ||
    Boolean(mounts?.some((top) => top.fs_type === "autofs" && isWithin(mount_point, top.mount_point)));
}

const optionsInWords = remembering((options: string) => `(${configuredOptions(options).join(",")})`);

export const networkMounts = fact({
  name: "mounts.network",
  about: "The network file systems that are always mounted. To lack one that most hosts have is a finding",
  of: (host) =>
    remoteMounts(host)?.filter((mount) => !isOnDemand(mount, host)).map(({ mount_point, fs_type }) => ({
      name: mount_point,
      value: `${mount_point} (${fs_type})`,
    })),
  inChanges: "never",
  compare: "never",
});

export const mountOptions = fact({
  name: "mount.*.options",
  about: "A network mount's type and options, without those that name a client, a server or a user",
  unit: "options",
  of: (host) =>
    remoteMounts(host)?.map(({ mount_point, fs_type, options }) => ({
      name: mount_point,
      value: [fs_type, ...configuredOptions(options)].join(" "),
    })),
  inChanges: "never",
  compare: "equal",
  rule: "host-settings",
  remedy: "Mount it with the same options on every host.",
});

const lustreReadAhead = fact({
  name: "lustre_read_ahead.faults",
  since: "1.2.0",
  about: "The kernel's read-ahead is set on a Lustre mount, where it works against Lustre's own",
  of(host: Host): string[] | undefined {
    const mounts = remoteMounts(host)?.filter((mount) => clientOf(mount) === lustre && known(mount.read_ahead_bytes));
    if (!mounts?.length) return undefined;
    return mounts.filter((mount) => mount.read_ahead_bytes).map((mount) =>
      `${formatBytes(mount.read_ahead_bytes)} on ${mount.mount_point}`
    );
  },
  inChanges: "never",
  ...FAULTS,
  usual: "0",
  remedy: "Write 0 to the mount's read_ahead_kb under /sys/class/bdi, and keep tuned from setting it again.",
});

export const MOUNT_FACTS: Fact[] = [
  networkMounts,
  mountOptions,
  lustreReadAhead,
  fact({
    name: "mount.*.read_ahead",
    about: "The kernel's read-ahead on an NFS or Lustre mount",
    unit: "bytes",
    of: (host) =>
      remoteMounts(host)?.map(({ mount_point, read_ahead_bytes }) => ({ name: mount_point, value: read_ahead_bytes })),
    compare: "equal",
    rule: "host-settings",
    remedy: "Set read_ahead_kb under /sys/class/bdi the same on every host. Mounting again resets it.",
    explainedBy: [lustreReadAhead],
  }),
  fact({
    name: "beegfs.faults",
    about: "BeeGFS clients in netbench mode, whose servers skip their disks",
    of: ({ beegfs }) => beegfs?.filter(({ netbench_mode }) => netbench_mode).map(() => "netbench mode is on"),
    ...FAULTS,
    remedy: "Write 0 to /proc/fs/beegfs/CLIENT/netbench_mode. Until then no result measures storage.",
  }),
  fact({
    name: "mount *",
    about: "A mount's type, source and options",
    of(host: Host): Item[] | undefined {
      const automounts = host.mounts?.filter(({ fs_type }) => fs_type === "autofs") ?? [];
      return configuredMounts(host)?.map(({ mount_point, fs_type, device, options }) => ({
        name: mount_point,
        value: `${fs_type} ${device} ${optionsInWords(options)}`,
        isLasting: !automounts.some((top) => isWithin(mount_point, top.mount_point)),
      }));
    },
    inChanges: "only",
    compare: "never",
  }),
  fact({
    name: "tmpfs.*.size",
    about: "The size of a file system in memory, which each boot works out anew",
    unit: "bytes",
    of: (host) =>
      configuredMounts(host)?.filter(isMemoryFileSystem).map(({ mount_point, options }) => {
        const kilobytes = /(?:^|,)size=(\d+)k/.exec(options)?.[1];
        return { name: mount_point, value: kilobytes && Number(kilobytes) * KIB };
      }),
    tolerance: 1,
    inChanges: "only",
    compare: "never",
  }),
];
