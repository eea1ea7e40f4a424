import * as z from "../zod.ts";
import { amount, count, flag, maybe, named, nullable, quantity, text } from "./fields.ts";

export const strainCounters = named(
  "StrainCounters",
  "Counters, since boot, of things that hold a benchmark back.",
  z.object({
    tcp_sent: maybe(amount, "TCP segments"),
    tcp_resent: maybe(amount, "those that were retransmitted"),
    tcp_received: maybe(amount, "TCP segments"),
    tcp_out_of_order: maybe(amount, "those that came after a gap"),
    thermal_events: maybe(amount, "times that some of the CPUs were slowed for heat"),
  }),
);

/** The members of a sample that say what held a host back. Each is left out where it is nil or was not seen. */
export const strainFields = {
  link_name: maybe(text, "the link or RDMA port that was nearest to its rate"),
  link_speed_mbps: maybe(amount, "its rate"),
  link_rx_percent: maybe(amount, "what it received, of that rate"),
  link_tx_percent: maybe(amount, "what it sent"),
  bond_name: maybe(text, "its bond, where it carried nine tenths of that and another member was up"),
  tcp_resent_percent: maybe(amount, "of the segments sent, where there were at least 10"),
  tcp_out_of_order_percent: maybe(amount, "of the segments received, likewise"),
  link_dropped_percent: maybe(amount, "of the links' packets, with errors, likewise"),
  nfs_retransmissions: maybe(amount, "requests that were sent again"),
  rdma_errors: maybe(amount, "only between snapshots"),
  link_flaps: maybe(amount, "likewise"),
  thermal_events: maybe(amount, "likewise"),
  disk_name: maybe(text, "the data's device with the deepest queue, or else any disk's"),
  disk_queue_depth: maybe(amount, "its mean number of requests under way"),
  disk_latency_ms: maybe(amount, "its mean time for a request"),
  disk_earlier_ms: maybe(amount, "the same from boot until this interval"),
  server_name: maybe(text, "the NFS or Lustre mount with the most requests"),
  server_latency_ms: maybe(amount, "their mean round trip"),
  steal_percent: maybe(amount, "taken by the hypervisor, of all CPUs"),
  interrupt_percent: maybe(amount, "of the CPU that spent most in interrupts"),
  own_cpu_percent: maybe(amount, "of one CPU, by the benchmark's most active processes together"),
  thread_name: maybe(text, "the benchmark's busiest thread"),
  thread_percent: maybe(amount, "its share of one CPU"),
  others_cpu_percent: maybe(amount, "of all CPUs, by other processes; looked at only on a busy host"),
  others_on_cpu: maybe(text, "the names of the busiest of those"),
  others_on_disk: maybe(text, "the names of those with most I/O, where that may be seen"),
  cpu_limit_percent: maybe(amount, "of the periods of the benchmark's cgroup, those in which it was throttled"),
  io_limit_percent: maybe(amount, "a device's throughput, of the cgroup's limit for it"),
  memory_limit_hits: maybe(amount, "times that the cgroup met its limit of memory"),
  memory_stall_percent: maybe(amount, "the time in which some task waited for memory"),
  io_stall_percent: maybe(amount, "the same for I/O"),
  swapped_pages: maybe(amount, "in and out"),
  reclaimed_pages: maybe(amount, "scanned by tasks that had to free memory themselves"),
  waiting_tasks: maybe(amount, "of the benchmark's, asleep on I/O as the interval ended"),
  wait_channel: maybe(text, "the kernel function that most of those waited in"),
};

export const pageCache = named(
  "PageCache",
  "How much of a directory is in one host's page cache.",
  z.object({
    files: nullable(count, "regular files, each once"),
    total_bytes: nullable(quantity, "their sizes"),
    cached_bytes: nullable(quantity, "after any eviction; null where it cannot be known"),
    cached_percent: nullable(amount, "of `total_bytes`"),
    margin_percent: nullable(
      amount,
      "0 if every file was measured; else the points by which a sample may be off, 19 times in 20",
    ),
    evicted_files: maybe(count, "with `--evict`: those that the kernel was told to drop"),
    has_drive_cache: maybe(flag, "true if the storage client may also keep the data on a local drive"),
    unreadable_files: maybe(count, "files and directories that could not be opened, if there were any"),
    is_absent: maybe(flag, "true if the directory does not exist"),
    reason: nullable(text, "why a value is null"),
  }),
);
