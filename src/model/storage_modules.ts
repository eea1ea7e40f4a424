/**
 * The modules without which a benchmark takes another way to its data: GPUDirect's, and those of storage clients that
 * are installed apart from the kernel. Modules that the kernel loads on demand, such as NFS's, are not among them.
 */
export const STORAGE_MODULES = [
  "beegfs",
  "gdrdrv",
  "lustre",
  "mmfs26",
  "nv_peer_mem",
  "nvidia_fs",
  "nvidia_peermem",
  "panfs",
  "wekafsio",
];
