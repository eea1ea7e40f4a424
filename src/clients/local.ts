// File systems that keep their data on this host, or have none.
import { type Client, client, type Mounted } from "./client.ts";

/** The `fs_type` of a block device that is used without a file system. */
export const RAW_DEVICE = "block";

/** Its files are mapped straight from persistent memory, past the page cache and the block counters. */
export function isDax({ options }: Mounted): boolean {
  return /(?:^|,)dax(?:=always|=inode)?(?:,|$)/.test(options ?? "");
}

const LOCAL = { keepsDataIn: "local-drives", cannotHang: true, cache: "page-cache", compresses: "never" } as const;
/** Measured, or read in the kernel's source: each fetch is a request to a block device, made by the process that reads. */
const COUNTED = {
  ...LOCAL,
  readBytes: "device",
  otherReadBytes: { when: "unknown with `dax`", of: (mount) => isDax(mount) ? "unknown" : undefined },
} satisfies Partial<Client>;

export const LOCAL_CLIENTS: Client[] = [
  client({
    name: "ext4, XFS, btrfs and raw devices",
    types: ["ext2", "ext3", "ext4", "xfs", "btrfs", RAW_DEVICE],
    ...COUNTED,
    tested: "real",
  }),
  client({ name: "F2FS, FAT and ISO 9660", types: ["f2fs", "vfat", "exfat", "iso9660"], ...COUNTED }),
  client({ name: "Compressed images", types: ["squashfs", "erofs"], ...COUNTED, compresses: "always" }),
  client({
    name: "Other local file systems",
    types: ["ntfs3", "udf", "bcachefs", "jfs", "reiserfs"],
    ...LOCAL,
    readBytes: "part",
  }),
  // Its layers may be anywhere. Where they are in sight and all counted, it counts as they do.
  client({ name: "Overlay", types: ["overlay"], ...LOCAL, cannotHang: false, readBytes: "part", tested: "real" }),
  client({
    name: "File systems in memory",
    types: ["tmpfs", "ramfs", "devtmpfs", "hugetlbfs", "rootfs"],
    ...LOCAL,
    keepsDataIn: "memory",
    tested: "real",
  }),
  client({
    name: "The kernel's own",
    types: ("proc sysfs cgroup cgroup2 devpts mqueue debugfs tracefs securityfs pstore bpf configfs fusectl " +
      "binfmt_misc efivarfs selinuxfs rpc_pipefs nfsd nsfs resctrl").split(" "),
    keepsDataIn: "nowhere",
    cannotHang: true,
  }),
  client({ name: "The kernel's own, with a daemon", types: ["autofs", "fuse.lxcfs"], keepsDataIn: "nowhere" }),
];
