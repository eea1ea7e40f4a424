// Network file systems that have no counter which a user may read, so that only their links tell.
import { type Client, client } from "./client.ts";

const REMOTE = { keepsDataIn: "servers" } as const;
const OVER_LINKS = { ...REMOTE, usesKernelLinks: true } as const;

export const OTHER_CLIENTS: Client[] = [
  // It may reach its drives over a SAN.
  client({ name: "GPFS, Storage Scale", types: ["gpfs"], ...REMOTE, cache: "own", identity: (source) => source }),
  // With DPDK it drives the card from user space. Each client may name other backends in front of the file system.
  client({
    name: "WEKA",
    types: ["wekafs"],
    ...REMOTE,
    mayUseDpdk: true,
    cache: "own",
    identity: (source) => source.replace(/^[^/]*\//, ""),
  }),
  client({
    name: "CephFS",
    types: ["ceph"],
    ...OVER_LINKS,
    cache: "page-cache",
    cachesOnDrive: { option: "fsc" },
    compresses: "never",
  }),
  client({ name: "sshfs", types: ["fuse.sshfs"], ...OVER_LINKS, cache: "daemon", tested: "real" }),
  client({
    name: "GlusterFS and ceph-fuse",
    types: ["glusterfs", "fuse.glusterfs", "fuse.ceph-fuse"],
    ...OVER_LINKS,
    cache: "daemon",
  }),
  client({ name: "PanFS and OrangeFS", types: ["panfs", "pvfs2"], ...OVER_LINKS, cache: "page-cache" }),
  client({ name: "AFS", types: ["afs"], ...OVER_LINKS, cache: "page-cache", cachesOnDrive: true }),
  client({
    name: "Quobyte, 3FS, DVS, 9p and virtiofs",
    types: ["quobyte", "fuse.quobyte", "fuse.hf3fs", "dvs", "9p", "virtiofs"],
    ...REMOTE,
  }),
];
