// Every kind of client, and what follows from knowing a mount's.
import type { Host } from "../model/records.generated.ts";
import { beegfs } from "./beegfs.ts";
import { type Client, hasOption, type Mounted, type ReadBytes, UNKNOWN_CLIENT, type Versions } from "./client.ts";
import { daos } from "./daos.ts";
import { juicefs } from "./juicefs.ts";
import { LOCAL_CLIENTS } from "./local.ts";
import { lustre } from "./lustre.ts";
import { nfs } from "./nfs.ts";
import { OBJECT_CLIENTS } from "./objects.ts";
import { OTHER_CLIENTS } from "./others.ts";
import { smb } from "./smb.ts";
import { zfs } from "./zfs.ts";

export const CLIENTS: readonly Client[] = [
  ...LOCAL_CLIENTS,
  zfs,
  nfs,
  lustre,
  smb,
  beegfs,
  daos,
  juicefs,
  ...OBJECT_CLIENTS,
  ...OTHER_CLIENTS,
];

const BY_TYPE = new Map(CLIENTS.flatMap((client) => client.types.map((type) => [type, client])));
const BY_SOURCE = CLIENTS.filter(({ sharedType }) => sharedType);
const MODULES = CLIENTS.flatMap(({ module }) => module ?? []);

export function clientOf({ fs_type, device }: Mounted): Client {
  const type = fs_type ?? "";
  const bySource = BY_SOURCE.find(({ sharedType }) =>
    sharedType?.types.includes(type) && sharedType.source.test(device ?? "")
  );
  return bySource ?? BY_TYPE.get(type) ?? UNKNOWN_CLIENT;
}

export function isFuse({ fs_type }: Mounted): boolean {
  return /^fuse(?:\.|$)/.test(fs_type ?? "");
}

export function readBytesOn(mount: Mounted, versions: Versions = {}): ReadBytes {
  const { readBytes, otherReadBytes } = clientOf(mount);
  return otherReadBytes?.of(mount, versions) ?? readBytes;
}

/** Whether a process's `read_bytes` counts all that it fetches from a block device, so that a zero means a cache. */
export function countsFetches(mount: Mounted): boolean {
  return readBytesOn(mount) === "device";
}

export function cachesOnDrive(mount: Mounted): boolean {
  const { cachesOnDrive } = clientOf(mount);
  return typeof cachesOnDrive === "boolean" ? cachesOnDrive : hasOption(mount, cachesOnDrive.option);
}

/** A window on the kernel, with no space of its own. */
export function isKernelFileSystem(mount: Mounted): boolean {
  return clientOf(mount).keepsDataIn === "nowhere";
}

/** Holds its files in memory, so that no I/O reaches storage. */
export function isMemoryFileSystem(mount: Mounted): boolean {
  return clientOf(mount).keepsDataIn === "memory";
}

/** Keeps its data on other machines, whichever way it reaches them. */
export function isRemoteFileSystem(mount: Mounted): boolean {
  return clientOf(mount).keepsDataIn === "servers";
}

export function versionsOf({ system, modules }: Host): Versions {
  // Debian's release names only the ABI, as in 6.1.0-18.
  const debian = / Debian (\d+\.\d+\.\d+)-\S+ \(\d{4}-/.exec(system.kernel_version ?? "")?.[1];
  const versions: Versions = { kernel: debian ?? system.kernel_release };
  for (const name of MODULES) if (modules?.[name]) versions[name] = modules[name];
  return versions;
}
