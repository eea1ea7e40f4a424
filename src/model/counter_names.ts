/** The columns of /proc/diskstats after the name, under MLPerf Storage's keys. */
export const DISK_COUNTERS = [
  "reads_completed",
  "reads_merged",
  "sectors_read",
  "time_reading_ms",
  "writes_completed",
  "writes_merged",
  "sectors_written",
  "time_writing_ms",
  "ios_in_progress",
  "time_doing_ios_ms",
  "weighted_time_doing_ios_ms",
  "discards_completed",
  "discards_merged",
  "sectors_discarded",
  "time_discarding_ms",
  "flush_requests_completed",
  "time_flushing_ms",
] as const;

/** The columns of /proc/net/dev, under MLPerf Storage's keys. */
export const NETWORK_COUNTERS = [
  "rx_bytes",
  "rx_packets",
  "rx_errors",
  "rx_dropped",
  "rx_fifo",
  "rx_frame",
  "rx_compressed",
  "rx_multicast",
  "tx_bytes",
  "tx_packets",
  "tx_errors",
  "tx_dropped",
  "tx_fifo",
  "tx_collisions",
  "tx_carrier",
  "tx_compressed",
] as const;

/** The columns of a `cpu` line of /proc/stat. `user` includes `guest`, and `nice` includes `guest_nice`. */
export const CPU_STATES = [
  "user",
  "nice",
  "system",
  "idle",
  "iowait",
  "irq",
  "softirq",
  "steal",
  "guest",
  "guest_nice",
] as const;

/** The keys of `errors` without which a host is not described. */
export const CORE_SOURCES: readonly string[] = [
  "collection",
  "meminfo",
  "cpuinfo",
  "diskstats",
  "netdev",
  "version",
  "loadavg",
  "uptime",
  "os_release",
];

/** Ends the error of a source of which only some lines were lost. */
export const PARTLY_READ = " (the other lines were kept)";
