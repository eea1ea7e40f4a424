// What the collector needs to know of a kind of file system or storage client. A new one is a file in this folder that
// calls `client`, and a line in catalogue.ts. Whatever it leaves out keeps the cautious default.
import type { ClientCounters, DataDir, Host } from "../model/records.generated.ts";
import type { MountActivity } from "./mount_activity.ts";

/** A mount, or the data directory on one. */
export type Mounted = Pick<DataDir, "fs_type" | "device" | "options" | "mount_point">;

/** The kernel's version, and those of the clients' modules. */
export type Versions = Record<string, string | null | undefined>;

/** What clients go by, of one host at one moment. */
export interface ClientReading extends Pick<Host, "nfs" | "lustre" | "beegfs" | "client_counters" | "infiniband"> {
  versions?: Versions;
}

/** The mounts of a host that have counters, and what each moved. */
export type MovedMounts = Record<"nfs" | "lustre" | "other_mounts", MountActivity[]>;

/**
 * What `read_bytes` of /proc/PID/io means. `device`: every fetch, as a request to a block device. `fetched`: every
 * fetch from a server. `part`: only fetches, but not all of them. `asked`: cache hits too. `unknown`: nothing is known.
 */
export type ReadBytes = "device" | "fetched" | "part" | "asked" | "unknown";

/** A file with a mount's bytes in it. */
export interface CounterFile {
  /** The first of these that can be read counts. */
  paths(mountPoint: string): string[];
  /** True if a daemon answers the read, so that it may hang. */
  mayHang: boolean;
  parse(text: string, mount: Mounted): Omit<ClientCounters, "mount_point" | "device"> | undefined;
}

/** A client's own count of the bytes between a mount and its servers. */
export interface Counters {
  /** What a verdict calls them. */
  source: string;
  /** For the manual: where they are, and what they count. */
  about: string;
  /** Where they come from, unless the host's record has a section for them. */
  file?: CounterFile;
  /** Those that belong to a mount. Without this, they are found in `other_mounts` by the mount point. */
  of?(mount: Mounted, moved: MovedMounts, reading: ClientReading): MountActivity[];
}

export interface Client {
  name: string;
  /** As in /proc/self/mountinfo. */
  types: readonly string[];
  /** For a client that has no type of its own: it shares one of these, and has such a source. */
  sharedType?: { types: readonly string[]; source: RegExp };
  /** `nowhere` is for the kernel's own file systems, such as /proc. */
  keepsDataIn: "memory" | "nowhere" | "local-drives" | "servers" | "unknown";
  /** Whether statvfs is answered from memory, without asking a server or a daemon. */
  cannotHang: boolean;
  /** Whether all its data passes the kernel's network or RDMA counters. Only then can those show a shortfall. */
  usesKernelLinks: boolean;
  /** Whether its servers too may drive their cards from user space. */
  mayUseDpdk?: true;
  readBytes: ReadBytes;
  /** Where that depends on the version or the mount. `when` says how, for the manual. */
  otherReadBytes?: { when: string; of(mount: Mounted, versions: Versions): ReadBytes | undefined };
  /** The kernel module whose version matters. */
  module?: string;
  /** Where it keeps data in memory. `daemon` is the page cache, and perhaps a cache of a FUSE daemon's besides. */
  cache: "page-cache" | "daemon" | "own" | "unknown";
  /** Whether it can keep data on a drive of the client: always, never, or with a mount option. */
  cachesOnDrive: boolean | { option: string };
  /** Whether fewer bytes than were asked for may cross the network. */
  compresses: "never" | "always" | "may";
  /** How far it reads ahead in one file, where the kernel's window does not say: a size, or a setting in MiB. */
  readAhead?: { bytes: number } | { directories: readonly string[]; setting: string };
  counters?: Counters;
  /** The part of a mount's source that is the same on every client of one file system. */
  identity?(source: string): string | undefined;
  /** Why this mount's data may pass no counter of the links, although the client's usually does. */
  unseenRoute?(mount: Mounted, reading: ClientReading): string | undefined;
  /** Whether it may use RDMA although the mount does not say so. */
  mayUseRdma?(mount: Mounted, reading: ClientReading): boolean;
  /** Why bytes that left the client say nothing about the storage. */
  bypassesStorage?(reading: ClientReading): string | undefined;
  /** `real`: on a running client. `captures`: on files of real clients. `written`: on files written from its source. */
  tested: "real" | "captures" | "written";
}

/** Nothing is assumed of an unknown type: its links can confirm a run, and nothing can accuse one. */
export const UNKNOWN_CLIENT: Client = {
  name: "Any other",
  types: [],
  keepsDataIn: "unknown",
  cannotHang: false,
  usesKernelLinks: false,
  readBytes: "unknown",
  cache: "unknown",
  cachesOnDrive: false,
  compresses: "may",
  tested: "written",
};

export function client(known: Pick<Client, "name" | "types"> & Partial<Client>): Client {
  return { ...UNKNOWN_CLIENT, ...known };
}

export function hasOption({ options }: Mounted, name: string): boolean {
  return (options ?? "").split(",").some((option) => option === name || option.startsWith(`${name}=`));
}

/** Whether a version such as `6.1.22-1` is the given one or later. */
export function isAtLeast(version: string | null | undefined, least: readonly number[]): boolean {
  const parts = /^\d+(?:\.\d+)*/.exec(version ?? "")?.[0].split(".").map(Number) ?? [];
  const firstUnlike = least.findIndex((part, at) => part !== (parts[at] ?? 0));
  return firstUnlike < 0 || (parts[firstUnlike] ?? 0) > least[firstUnlike];
}
