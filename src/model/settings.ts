import { isSecretName, scrubVariable } from "./secrets.ts";

const SYSCTL_GROUPS: Record<string, string> = {
  "fs.": "aio-max-nr file-max nr_open inotify.max_user_watches",
  "kernel.": "io_uring_disabled numa_balancing pid_max sched_autogroup_enabled shmall shmmax threads-max",
  "net.core.": "busy_poll busy_read default_qdisc netdev_budget netdev_budget_usecs netdev_max_backlog optmem_max " +
    "rmem_default rmem_max somaxconn wmem_default wmem_max",
  "net.ipv4.": "ip_local_port_range",
  "net.ipv4.tcp_": "congestion_control low_latency mtu_probing no_metrics_save notsent_lowat rmem sack " +
    "slow_start_after_idle timestamps window_scaling wmem",
  "vm.": "dirty_background_bytes dirty_background_ratio dirty_bytes dirty_expire_centisecs dirty_ratio " +
    "dirty_writeback_centisecs max_map_count min_free_kbytes nr_hugepages nr_overcommit_hugepages overcommit_memory " +
    "overcommit_ratio page-cluster swappiness vfs_cache_pressure watermark_scale_factor zone_reclaim_mode",
};

/** The sysctls that are recorded. A fixed list, as patterns take in secrets such as tcp_fastopen_key. */
export const SYSCTLS: readonly string[] = Object.entries(SYSCTL_GROUPS)
  .flatMap(([prefix, names]) => names.split(" ").map((name) => prefix + name));

/** Sysctls whose default the kernel computes from free memory at boot, so that like hosts differ slightly. */
export const MEMORY_SIZED_SYSCTLS: ReadonlySet<string> = new Set([
  "fs.file-max",
  "fs.inotify.max_user_watches",
  "kernel.threads-max",
  "net.ipv4.tcp_rmem",
  "net.ipv4.tcp_wmem",
  "vm.min_free_kbytes",
]);

const RECORDED_VARIABLES = new RegExp(`^(?:${
  [
    "BUCKET|LD_PRELOAD|LD_LIBRARY_PATH|CUDA_VISIBLE_DEVICES|HDF5_USE_FILE_LOCKING|ROMIO_HINTS|S3_ENDPOINT(?:_URL)?",
    "AWS_(?:REGION|DEFAULT_REGION|ENDPOINT_URL(?:_S3)?|MAX_ATTEMPTS|RETRY_MODE|S3_ADDRESSING_STYLE)",
    "STORAGE_(?:LIBRARY|TYPE|ROOT|BACKEND|ENDPOINT|URI|URI_SCHEME|URL)",
    "(?:UCX|NCCL|FI|PSM[23]|OMP|CUFILE|DLIO|MPICH)_\\w+",
    "OMPI_MCA_(?:btl|pml|mtl|osc|coll|io|fs|fbtl|fcoll)(?:_\\w+)?",
    "I_MPI_(?:FABRICS|OFI_PROVIDER|PIN|PIN_DOMAIN|EXTRA_FILESYSTEM\\w*)",
  ].join("|")
})$`);

/** The variables that matter to I/O and MPI, sorted, with nothing that may be a secret. */
export function selectEnvironment(variables: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(
    [...variables]
      .filter(([name]) => RECORDED_VARIABLES.test(name) && !isSecretName(name) && name !== "NCCL_COMM_ID")
      .sort(([a], [b]) => a < b ? -1 : 1)
      .map(([name, value]) => [name, scrubVariable(value.slice(0, 1024))]),
  );
}
