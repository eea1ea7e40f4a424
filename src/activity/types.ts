import type { MountActivity } from "../clients/mount_activity.ts";
import type { Finding } from "../model/records.generated.ts";

export type { MountActivity };

/** What a block device did. Every value is null if its counters were reset. */
export interface DiskActivity {
  /** As in /proc/diskstats. */
  device_name: string;
  /** A device-mapper device's own name. */
  label?: string;
  /** Whether it is part of the totals: physical disks are, the layers above them and loop devices are not. */
  in_totals: boolean;
  /** Bytes read. */
  read_bytes: number | null;
  /** Bytes written. */
  write_bytes: number | null;
  /** Completed reads per second. */
  read_iops: number | null;
  /** Completed writes per second. */
  write_iops: number | null;
  /** Read throughput. */
  read_bytes_per_second: number | null;
  /** Write throughput. */
  write_bytes_per_second: number | null;
  /** The mean time of a read, queueing included; null if there was none. */
  read_latency_ms: number | null;
  /** The mean time of a write, queueing included; null if there was none. */
  write_latency_ms: number | null;
  /** The mean size of a read; null if there was none. */
  read_request_bytes: number | null;
  /** The mean size of a write; null if there was none. */
  write_request_bytes: number | null;
  /** Reads merged into others, per second. */
  read_merges_per_second: number | null;
  /** Writes merged into others, per second. */
  write_merges_per_second: number | null;
  /** The mean number of requests under way. */
  queue_depth: number | null;
  /** The share of time with a request under way. It is not saturation, and it is not capped at 100. */
  utilization_percent: number | null;
  /** Present if the kernel counted more busy time than passed. */
  utilization_is_unreliable?: true;
}

/** What a network interface or RDMA port moved. Every value is null if its counters were reset. */
export interface LinkActivity {
  /** The interface, or `adapter/port` for RDMA. */
  interface_name: string;
  /** Whether it is part of the totals: loopback, bonds, bridges and VLANs are not. */
  in_totals: boolean;
  /** Bytes received. */
  rx_bytes: number | null;
  /** Bytes sent. */
  tx_bytes: number | null;
  /** Receive throughput. */
  rx_bytes_per_second: number | null;
  /** Send throughput. */
  tx_bytes_per_second: number | null;
  /** Packets received. */
  rx_packets: number | null;
  /** Packets sent. */
  tx_packets: number | null;
  /** Receive errors. */
  rx_errors: number | null;
  /** Send errors. */
  tx_errors: number | null;
  /** Received packets that were dropped. */
  rx_dropped: number | null;
  /** Packets that were dropped before sending. */
  tx_dropped: number | null;
}

/** Where CPU time went, in percent of all CPUs. */
export interface CpuActivity {
  /** Everything but idle and iowait. */
  busy_percent: number | null;
  /** In user code, guests included. */
  user_percent: number | null;
  /** In user code of low priority. */
  nice_percent: number | null;
  /** In the kernel. */
  system_percent: number | null;
  /** Idle. */
  idle_percent: number | null;
  /** Idle while I/O was under way. */
  iowait_percent: number | null;
  /** In hardware interrupts. */
  irq_percent: number | null;
  /** In software interrupts. */
  softirq_percent: number | null;
  /** Taken by the hypervisor. */
  steal_percent: number | null;
  /** The busiest CPU's number. Only `collector run` records it. */
  busiest_cpu?: number | null;
  /** How busy that CPU was. */
  busiest_cpu_percent?: number | null;
}

/** What memory did. */
export interface MemoryActivity {
  /** Read from block devices. */
  paged_in_bytes: number | null;
  /** Written to block devices. */
  paged_out_bytes: number | null;
  /** Page faults that needed I/O. */
  major_faults: number | null;
  /** Pages read from swap. */
  swap_in_pages: number | null;
  /** Pages written to swap. */
  swap_out_pages: number | null;
  /** Processes killed for lack of memory. */
  oom_kills: number | null;
  /** Growth of the page cache; negative if it shrank. */
  page_cache_growth_bytes: number | null;
  /** Growth of the pages that wait to be written; negative if they were flushed. */
  dirty_growth_bytes: number | null;
}

/** The share of time that tasks waited for a resource. */
export interface StallActivity {
  /** At least one task waited. */
  some_percent: number | null;
  /** All tasks that were not idle waited. */
  full_percent: number | null;
}

/** Bytes moved, each counted once. A device whose counters were reset is left out. */
export interface Traffic {
  /** Read from physical disks. */
  disk_read_bytes: number | null;
  /** Written to physical disks; a mirror's bytes count on each member. */
  disk_write_bytes: number | null;
  /** Received through the kernel's network stack. */
  network_rx_bytes: number | null;
  /** Sent through the kernel's network stack. */
  network_tx_bytes: number | null;
  /** Received by RDMA ports, IP over InfiniBand included. */
  rdma_rx_bytes: number | null;
  /** Sent by RDMA ports, IP over InfiniBand included. */
  rdma_tx_bytes: number | null;
  /** Read from NFS servers. */
  nfs_read_bytes: number | null;
  /** Written to NFS servers. */
  nfs_write_bytes: number | null;
  /** Read from Lustre servers. */
  lustre_read_bytes: number | null;
  /** Written to Lustre servers. */
  lustre_write_bytes: number | null;
}

/** The best evidence of one direction of a host's I/O to the benchmark's data. */
export interface Evidence {
  /** What the counters saw. */
  bytes: number | null;
  /** Which counters. */
  source: string;
  /** What kind of counters they are. */
  basis: "mount" | "device" | "network";
  /** True for links and for all disks together, which carry other things than the data. */
  is_shared: boolean;
  /** True if the data is on tmpfs or a RAM disk, so that no counter can see it reach storage. */
  is_in_memory?: boolean;
  /** What applications asked the mount for, where it counts that. */
  asked_bytes: number | null;
  /** Of those: what may be only the size of a buffer. */
  doubtful_asked_bytes?: number;
  /** Whether a process's `read_bytes` counts all that it fetches from this mount, or a part. Absent if it tells nothing. */
  process_fetches?: "all" | "part";
  /** What a cache of the storage client's own may have served or kept. */
  client_cache_bytes?: number;
  /** What the page cache could not serve, where the client says. */
  daemon_bytes?: number;
  /** True if the mount's server is this very host. */
  is_served_here?: boolean;
  /** The same counters' mean rate from the host's boot to the earlier snapshot, where they are shared. */
  earlier_bytes_per_second?: number | null;
  /** The block devices or the mount whose counters these are. Hosts on one kernel may share them. */
  devices?: string[];
  /** Why these counters may have missed some of the I/O; null if they cover the path. */
  blind_spot: string | null;
  /** False where nothing ties these counters to the data, so that even enough bytes in them prove nothing. */
  can_confirm: boolean;
  /** What other counters saw that could be the same I/O, such as loopback traffic. */
  elsewhere_bytes: number;
}

/** What one host did between two snapshots. */
export interface HostActivity {
  /** The host's name. */
  hostname: string;
  /** What rates divide by: a run's command's own time, or else the host's uptime between the snapshots. Null after a reboot. */
  elapsed_seconds: number | null;
  /** If true, every rate and count is null. */
  rebooted: boolean;
  /** False if `totals` leaves out a device or mount that was reset, or is in only one snapshot. */
  complete: boolean;
  /** Block devices that are in both snapshots. */
  disks: DiskActivity[];
  /** Interfaces that are in both snapshots. */
  network: LinkActivity[];
  /** RDMA ports that are in both snapshots. */
  infiniband: LinkActivity[];
  /** NFS mounts that are in both snapshots. */
  nfs: MountActivity[];
  /** Lustre mounts that are in both snapshots. */
  lustre: MountActivity[];
  /** Mounts of other clients that count their bytes, where there are any. */
  other_mounts?: MountActivity[];
  /** CPU time by state. */
  cpu: CpuActivity;
  /** Paging, swap and the page cache. */
  memory: MemoryActivity;
  /** Stalls by resource. */
  pressure: Record<string, StallActivity>;
  /** This host's bytes. */
  totals: Traffic;
  /** What the I/O audit goes by. */
  evidence: { read: Evidence; write: Evidence };
  /** Devices and mounts that are only in the later snapshot. */
  appeared: string[];
  /** Devices and mounts that are only in the earlier snapshot. */
  disappeared: string[];
  /** Devices and mounts whose counters started again. */
  reset: string[];
}

/** What all hosts did together. */
export interface ActivityTotals extends Traffic {
  /** The hosts that these totals cover: in both snapshots, and not rebooted. */
  num_hosts: number;
  /** False if a host or a counted device had to be left out. */
  complete: boolean;
  /** The median of the hosts'. */
  elapsed_seconds: number | null;
  /** The sum of the hosts' rates. */
  disk_read_bytes_per_second: number | null;
  /** The sum of the hosts' rates. */
  disk_write_bytes_per_second: number | null;
  /** The sum of the hosts' rates. */
  disk_read_iops: number | null;
  /** The sum of the hosts' rates. */
  disk_write_iops: number | null;
  /** The sum of the hosts' rates. */
  network_rx_bytes_per_second: number | null;
  /** The sum of the hosts' rates. */
  network_tx_bytes_per_second: number | null;
  /** Errors of network interfaces and RDMA ports, in both directions. */
  network_errors: number | null;
  /** Drops of network interfaces and RDMA ports, in both directions. */
  network_dropped: number | null;
  /** The mean of the hosts'. */
  cpu: CpuActivity;
  /** The sum of the hosts'. */
  memory: MemoryActivity;
}

/** A difference in configuration between two snapshots of a host. */
export interface Change {
  /** The host's name. */
  hostname: string;
  /** What changed, such as `kernel`, `vm.swappiness` or `mount /data`; `host` for one that came or went. */
  parameter: string;
  /** Null if it was not there. A size has its unit, as in `64.0 GiB`. */
  before: string | null;
  /** Null if it is gone. */
  after: string | null;
  /** Of a size: the exact value before. */
  before_bytes?: number;
  /** Of a size: the exact value after. */
  after_bytes?: number;
}

/** What can hold a run back. */
export type BottleneckKind =
  | "link"
  | "packet-loss"
  | "disk"
  | "server"
  | "cpu"
  | "throttled"
  | "memory"
  | "neighbour"
  | "stall";

/** Something that held some hosts back. It is a note, and changes no verdict. */
export interface Bottleneck {
  /** What kind of thing. */
  kind: BottleneckKind;
  /** In natural order. */
  hosts: string[];
  /** What was seen, as a sentence. */
  message: string;
  /** When it was first seen, since the command started or the earlier snapshot. */
  start_seconds: number;
  /** When it was last seen. */
  end_seconds: number;
  /** The start and end of each stretch in between in which some host showed it. */
  stretches: [number, number][];
  /** The share of the time for which it lasted, as the mean of its hosts. */
  percent_of_run: number;
  /** The members of the samples that it rests on: each one's mean, or the most common name. */
  figures: Record<string, number | string>;
  /** What to try. */
  remedy: string;
  /** Present if its hosts are those of `--servers`. */
  group?: "servers";
}

/** What a cluster did between two snapshots. */
export interface Activity {
  /** The hosts that are in both, in natural order. */
  hosts: HostActivity[];
  /** All of them together. */
  totals: ActivityTotals;
  /** What differs in configuration. */
  changes: Change[];
  /** Reboots, reset counters, lost hosts and stragglers. */
  findings: Finding[];
  /** What held the hosts back, the weightiest first. */
  bottlenecks: Bottleneck[];
  /** Hosts that are only in the later snapshot. */
  appeared_hosts: string[];
  /** Hosts that are only in the earlier snapshot. */
  disappeared_hosts: string[];
}
