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
