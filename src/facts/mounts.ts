import { configuredOptions, isKernelFileSystem, isMemoryFileSystem } from "../model/file_systems.ts";
import type { Host } from "../model/records.generated.ts";
import { rememberingLast } from "../util/collections.ts";
import { isWithin } from "../util/paths.ts";
import { KIB } from "../util/units.ts";
import { type Fact, fact, type Item } from "./fact.ts";

/** Logins, containers and snaps mount and unmount here all the time. */
const TRANSIENT_MOUNTS = /^\/(?:proc|sys|run|snap|var\/lib\/(?:docker|kubelet|containers|containerd|snapd))\//;

/** The mounts that somebody configured, and of several on one mount point the top one. */
export const configuredMounts = rememberingLast(({ mounts }: Host) => {
  const kept = mounts?.filter(({ fs_type, mount_point }) =>
    !isKernelFileSystem(fs_type) && !TRANSIENT_MOUNTS.test(mount_point)
  );
  return kept && [...new Map(kept.map((mount) => [mount.mount_point, mount])).values()];
});

export const MOUNT_FACTS: Fact[] = [
  fact({
    name: "mount *",
    about: "A mount's type, source and options",
    of(host: Host): Item[] | undefined {
      const automounts = host.mounts?.filter(({ fs_type }) => fs_type === "autofs") ?? [];
      return configuredMounts(host)?.map(({ mount_point, fs_type, device, options }) => ({
        name: mount_point,
        value: `${fs_type} ${device} (${configuredOptions(options).join(",")})`,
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
      configuredMounts(host)?.filter(({ fs_type }) => isMemoryFileSystem(fs_type)).map(({ mount_point, options }) => {
        const kilobytes = /(?:^|,)size=(\d+)k/.exec(options)?.[1];
        return { name: mount_point, value: kilobytes && Number(kilobytes) * KIB };
      }),
    tolerance: 1,
    inChanges: "only",
    compare: "never",
  }),
];
