import type { DataDir, Mount } from "./records.generated.ts";

const MEMORY_TYPES = new Set(["tmpfs", "ramfs", "devtmpfs", "hugetlbfs", "rootfs"]);

const KERNEL_TYPES = new Set(
  ("proc sysfs cgroup cgroup2 devpts mqueue debugfs tracefs securityfs pstore bpf configfs fusectl binfmt_misc " +
    "efivarfs selinuxfs rpc_pipefs nfsd nsfs autofs resctrl fuse.lxcfs").split(" "),
);

const LOCAL_DISK_TYPES = new Set(
  "ext2 ext3 ext4 xfs btrfs f2fs vfat exfat ntfs3 iso9660 udf squashfs erofs zfs bcachefs jfs reiserfs".split(" "),
);

const NETWORK_TYPES = new Set(
  ("nfs nfs4 lustre cifs smb3 ceph beegfs glusterfs afs panfs pvfs2 fuse.sshfs fuse.glusterfs fuse.ceph-fuse " +
    "fuse.s3fs fuse.gcsfuse fuse.mountpoint-s3 fuse.goofys").split(" "),
);

const REMOTE_TYPES = NETWORK_TYPES.union(
  new Set("gpfs wekafs daos fuse.daos fuse.dfuse fuse.juicefs fuse.quobyte quobyte dvs 9p virtiofs".split(" ")),
);

/** Measured, or read in the kernel's source: each fetch is a request to a block device, made by the process that reads. */
const COUNTED_TYPES = new Set("ext2 ext3 ext4 xfs btrfs f2fs vfat exfat squashfs erofs iso9660 block".split(" "));

/** The `fs_type` of a block device that is used without a file system, and of objects behind a URL. */
export const RAW_DEVICE = "block", OBJECT_STORE = "object";

/** Whether a data directory is given as a URL, such as `s3://bucket/set`. */
export function isObjectUrl(path: string): boolean {
  return /^[a-z][a-z0-9+.-]*:\/\//i.test(path);
}

/** Whether a process's `read_bytes` counts all that it fetches from here, so that a zero means a cache. */
export function countsFetches({ fs_type, options }: Pick<DataDir, "fs_type" | "options">): boolean {
  return COUNTED_TYPES.has(fs_type ?? "") && !isDax(options);
}

export function isDax(options: string | null | undefined): boolean {
  return /(?:^|,)dax(?:=always|=inode)?(?:,|$)/.test(options ?? "");
}

export function isFuse(type: string): boolean {
  return type === "fuse" || type.startsWith("fuse.");
}

/** Holds its files in memory, so that no I/O reaches storage. */
export function isMemoryFileSystem(type: string): boolean {
  return MEMORY_TYPES.has(type);
}

/** A window on the kernel, with no space of its own. */
export function isKernelFileSystem(type: string): boolean {
  return KERNEL_TYPES.has(type);
}

/** Answers statvfs from memory, without asking a server or a daemon. Unknown types are assumed not to. */
export function cannotHang(type: string): boolean {
  if (type === "autofs" || type.startsWith("fuse.")) return false;
  return MEMORY_TYPES.has(type) || KERNEL_TYPES.has(type) || LOCAL_DISK_TYPES.has(type);
}

/** Known to move all its data through the kernel's network or RDMA counters. GPFS, WEKA and DAOS may not. */
export function isNetworkFileSystem(type: string): boolean {
  return NETWORK_TYPES.has(type) || type === OBJECT_STORE;
}

/** Keeps its data on other machines, whichever way it reaches them. */
export function isRemoteFileSystem(type: string): boolean {
  return REMOTE_TYPES.has(type) || type.startsWith("fuse.alluxio");
}

/** Keeps its data on this host's own devices. */
export function isLocalFileSystem(type: string): boolean {
  return LOCAL_DISK_TYPES.has(type) || type === "overlay";
}

/** Options that name the client, a user, the server's address or the moment of mounting, and so differ between like mounts. */
const INCIDENTAL_OPTIONS = new Set(
  ("clientaddr addr mountaddr mountport port localaddr localports remoteports srcaddr fd pgrp pipe_ino size nr_inodes " +
    "logdev rtdev subvolid lowerdir lowerdir+ upperdir workdir ldev dev mon_addr user_id group_id uid gid cruid " +
    "username user container_name").split(" "),
);

/** A mount's options that are a matter of configuration, sorted. */
export function configuredOptions(options: Mount["options"]): string[] {
  return options.split(",").filter((option) =>
    option && !(option.includes("=") && INCIDENTAL_OPTIONS.has(option.split("=")[0]))
  ).sort();
}

/** The file system's name in a Lustre source such as `10.0.0.1@o2ib:/scratch/subdir`. */
export function lustreName(device: string): string | undefined {
  return /:\/([^/]+)/.exec(device)?.[1];
}
