// Generated from schema/ by `deno task generate`. Do not edit.

/** `cluster_info.json`: a superset of MLPerf Storage's summary. */
export interface Cluster {
  /** what kind of file this is */
  format: "collector/cluster";
  /** raised when an older release could misread the file */
  format_version: 1;
  /** the release that wrote it */
  collector_version?: string | null;
  /** How the values were obtained. `mpi` is any parallel launcher; `args` is declared, not measured. */
  collection_method: CollectionMethod;
  /** what started the ranks */
  launcher?: string | null;
  /** names the launch's directory under `ranks/` */
  launch_id?: string | null;
  /** UTC */
  collection_timestamp: string | null;
  /** the span within which all hosts were read, by one clock */
  collection_duration_seconds?: number | null;
  /** true for the snapshot that ends a run, whose load is the benchmark's own */
  taken_after_benchmark?: boolean | null;
  /** ranks that were started */
  num_ranks?: number | null;
  /** machines, not ranks */
  num_hosts: number | null;
  /** over the hosts whose memory is known */
  total_memory_bytes: number | null;
  /** of one host */
  min_memory_bytes: number | null;
  /** of one host */
  max_memory_bytes: number | null;
  /** physical cores */
  total_cores: number | null;
  /** online CPUs */
  total_logical_cores: number | null;
  /** true if converted from a file that has totals and no hosts */
  totals_only?: boolean | null;
  /** ranks that did not report */
  missing_ranks: number[];
  /** hosts that were asked for, or heard of, and did not report */
  missing_hosts: string[];
  /** the names given to `--hosts` */
  requested_hosts?: string[] | null;
  /** the causes of what is missing */
  problems?: Problem[] | null;
  /** kept when a faulty file is converted, so that its verdict stays */
  contradictions?: Contradiction[] | null;
  /** kept when a run is converted, as one snapshot cannot give them again */
  run_findings?: Finding[] | null;
  /** given when collecting; `verify` starts from these */
  expectations?: Expectations | null;
  /** with `--servers` */
  servers?: Servers | null;
  /** the messages of the findings in which hosts differ */
  host_consistency_issues: string[];
  /** worst first; recomputed whenever the file is read */
  findings: Finding[];
  /** in natural order */
  hosts: Host[];
}

/** One machine. A section that could not be read is absent. */
export interface Host {
  /** the host's own name, or `--hostname` */
  hostname: string;
  /** the ranks that ran on it */
  ranks: number[];
  /** the name that `--hosts` asked for */
  requested_name?: string | null;
  /** UTC, by the host's own clock */
  collection_timestamp?: string | null;
  /** how long reading this host took */
  collection_duration_seconds?: number | null;
  /** Memory in bytes, from /proc/meminfo. */
  memory: Memory;
  /** every line of /proc/meminfo, in its own unit: kB of 1024 bytes, or pages */
  meminfo?: Record<string, Counter> | null;
  /** huge pages */
  huge_pages?: HugePages | null;
  /** swap */
  swap?: Swap | null;
  /** every line of /proc/vmstat */
  vmstat?: Record<string, Counter> | null;
  /** NUMA nodes, with or without CPUs */
  numa?: NumaNode[] | null;
  /** by resource: cpu, io, memory, irq */
  pressure?: Record<string, Pressure> | null;
  /** The processors. Counts cover online CPUs, whatever the rank is bound to. */
  cpu: Cpu;
  /** cgroup and process limits */
  limits?: Limits | null;
  /** cgroup controllers */
  cgroups?: CgroupController[] | null;
  /** block devices */
  disks?: Disk[] | null;
  /** network interfaces */
  network?: NetworkInterface[] | null;
  /** RDMA ports */
  infiniband?: RdmaPort[] | null;
  /** mounts */
  mounts?: Mount[] | null;
  /** NFS client counters */
  nfs?: NfsMount[] | null;
  /** Lustre client counters */
  lustre?: LustreMount[] | null;
  /** BeeGFS clients */
  beegfs?: BeegfsMount[] | null;
  /** counters of other storage clients */
  client_counters?: ClientCounters[] | null;
  /** with `--data-dir` */
  data_dir?: DataDir | null;
  /** only on a host of `--servers`: each `--server-dir`, which may be none */
  server_dirs?: DataDir[] | null;
  /** The operating system and the machine around it. */
  system: System;
  /** GPUs and other accelerators */
  gpus?: Gpu[] | null;
  /** cards, NVMe drives, disk controllers and accelerators */
  pci?: PciGroup[] | null;
  /** NVMe paths */
  nvme?: Nvme | null;
  /** only in a host that was read from MLPerf Storage's raw file */
  mlperf?: MlperfEquipment | null;
  /** from /proc/net/snmp, /proc/net/netstat and the CPUs' `thermal_throttle` */
  strain?: StrainCounters | null;
  /** only for `collector cache` */
  page_cache?: PageCache | null;
  /** /sys/module/NAME/version, of the modules that declare one */
  modules?: Record<string, string> | null;
  /** which of a fixed list of modules that matter to storage are loaded */
  storage_modules?: string[] | null;
  /** a fixed list from /proc/sys; values are text */
  sysctl?: Record<string, string> | null;
  /** a fixed list of variables that matter to I/O and MPI, without secrets */
  environment?: Record<string, string> | null;
  /** the few that use the most CPU or memory */
  busiest_processes?: BusyProcess[] | null;
  /** optional source -> why this machine does not offer it */
  unavailable?: Record<string, string> | null;
  /** source -> why it could not be read, in whole or in part */
  errors: Record<string, string>;
}

/** How the values were obtained. `mpi` is any parallel launcher; `args` is declared, not measured. */
export type CollectionMethod = "mpi" | "ssh" | "local" | "local_fallback" | "args" | "dlio_summary" | "unknown";

/** Why something is missing from a collection. */
export interface Problem {
  /** the hosts concerned, where known */
  hosts: string[];
  /** what happened */
  cause: string;
}

/** A total of the source file that its own hosts contradict. */
export interface Contradiction {
  /** the total's key */
  key: string;
  /** what the file said */
  stored: number | null;
  /** what its hosts add up to */
  computed: number | null;
  /** hosts that it listed more than once */
  hosts: string[];
}

/** Something that a rule found. */
export interface Finding {
  /** the rule's id */
  rule: string;
  /** `closed` passes, `open` passes with a warning about the hosts or the evidence, and `invalid` fails. These are not MLPerf's divisions. */
  validation: Validation;
  /** How loudly a finding is shown. */
  severity: Severity;
  /** what is wrong */
  message: string;
  /** the hosts that stand out */
  hosts: string[];
  /** what was compared */
  parameter: string | null;
  /** the value that the rule wanted */
  expected: string | number | null;
  /** the value that it found */
  actual: string | number | null;
  /** what to do */
  remedy: string;
  /** present if it is about the hosts of `--servers` */
  group?: "servers" | null;
}

/** `closed` passes, `open` passes with a warning about the hosts or the evidence, and `invalid` fails. These are not MLPerf's divisions. */
export type Validation = "closed" | "open" | "invalid";

/** How loudly a finding is shown. */
export type Severity = "info" | "warning" | "error";

/** What a cluster is checked against. */
export interface Expectations {
  /** `--expect-hosts` as a count, or the metadata's */
  host_count?: number | null;
  /** with `--expect-hosts 4-8`: `host_count` is then the fewest */
  host_count_max?: number | null;
  /** `--expect-hosts` as names */
  host_names?: string[] | null;
  /** `--min-host-memory-gb` */
  min_host_memory_bytes?: number | null;
  /** `--client-host-memory-in-gb`, or the metadata's */
  declared_memory_bytes?: number | null;
  /** `--dataset-bytes`, or a training run's parameters */
  dataset_bytes?: number | null;
  /** a training run's; it counts while its size is `dataset_bytes` */
  dataset?: DatasetShape | null;
  /** `--data-dir` */
  data_dir?: string | null;
  /** true if `data_dir` is from the command, which may create it */
  data_dir_is_inferred?: boolean | null;
  /** `--expect-shared` */
  shared?: boolean | null;
  /** the `round` of an MLPerf Storage run */
  mlperf_round?: "1.0" | "2.0" | null;
  /** `--expect-read-bytes`, or a training run's dataset times its epochs */
  read_bytes?: number | null;
  /** `--expect-write-bytes` */
  write_bytes?: number | null;
  /** from `--benchmark-results`; it gives the bytes where no flag does */
  claim?: BenchmarkClaim | null;
  /** `--rules` */
  rules_file?: RulesFile | null;
}

/** A training run's dataset, in the terms by which MLPerf Storage sizes it. */
export interface DatasetShape {
  /** in 10^9 bytes */
  files: number;
  /** in 10^9 bytes */
  samples_per_file: number;
  /** the size of one sample */
  record_bytes: number;
  /** samples in one accelerator's step */
  batch_size: number | null;
  /** on all hosts together */
  accelerators: number | null;
}

/** What a benchmark's own results say that it did. */
export interface BenchmarkClaim {
  /** such as `fio` or `IOR` */
  benchmark: string;
  /** on all hosts together */
  read_bytes: number | null;
  /** likewise */
  write_bytes: number | null;
  /** the time that it took the reads to last */
  read_seconds: number | null;
  /** likewise */
  write_seconds: number | null;
  /** where it says */
  num_hosts?: number | null;
  /** likewise */
  num_processes?: number | null;
  /** in order; DLIO's are in `mlperf_runs` */
  phases?: ClaimPhase[] | null;
  /** what was left out of the file, or read in one of two ways */
  notes?: string[] | null;
  /** MLPerf Storage's runs, whose bytes these are */
  mlperf_runs?: MlperfRun[] | null;
}

/** One stretch of work that a benchmark reports. One that both reads and writes is listed twice. */
export interface ClaimPhase {
  /** as the benchmark has it */
  name: string;
  /** which way its bytes go */
  direction: "read" | "write" | "metadata";
  /** in 10^9 bytes */
  step: number;
  /** on all hosts together */
  bytes: number;
  /** how long it took */
  seconds: number | null;
  /** how long it may have taken, where the file allows two readings */
  most_seconds?: number | null;
  /** since 1970 by the benchmark's clock, which has no zone, in whole seconds */
  local_start_seconds?: number | null;
  /** its requests */
  operations?: number | null;
  /** the mean time of a request */
  latency_ms?: number | null;
  /** the median, of the job in which it was longest */
  latency_p50_ms?: number | null;
  /** the 99th percentile, likewise */
  latency_p99_ms?: number | null;
}

/** What the files of one MLPerf Storage run say of it. */
export interface MlperfRun {
  /** its directory's name */
  name: string;
  /** such as `training` or `checkpointing` */
  benchmark: string | null;
  /** such as `unet3d` */
  model: string | null;
  /** what `mlpstorage` itself made of it before it began */
  verdict: "closed" | "open" | "invalid" | null;
  /** whether the benchmark wrote its summary; null where that was not looked for */
  has_summary: boolean | null;
  /** as the benchmark was told */
  num_hosts: number | null;
  /** the accelerators of each host, where `--hosts` gave them */
  slots?: number[] | null;
  /** on all hosts together */
  accelerators: number | null;
  /** as DLIO counted them */
  dlio_hosts: number | null;
  /** their total memory, by DLIO */
  dlio_memory_bytes: number | null;
  /** of a training run */
  dataset?: DatasetShape | null;
  /** the accelerators' mean utilisation */
  utilization_percent?: number | null;
  /** whether DLIO found that enough */
  is_utilization_met?: boolean | null;
  /** what it should have read */
  read_bytes: number | null;
  /** what it should have written */
  write_bytes: number | null;
  /** the rate that DLIO reports */
  read_bytes_per_second?: number | null;
  /** likewise */
  write_bytes_per_second?: number | null;
  /** where the data was */
  data_path?: string | null;
  /** where the results went */
  results_path?: string | null;
  /** DLIO's start, in the terms of its phases */
  start_seconds?: number | null;
  /** DLIO's end */
  end_seconds?: number | null;
  /** in order */
  phases?: MlperfPhase[] | null;
  /** of a KV cache run: each trial of each option */
  trials?: ClaimPhase[] | null;
  /** of a KV cache run: the ranks that left no result */
  lost_ranks?: string[] | null;
  /** of a KV cache run: the ranks that never used the storage tier */
  ranks_without_storage?: string[] | null;
  /** of a vector database run */
  queries?: number | null;
  /** present for the rounds whose tool measured no host */
  round?: "1.0" | "2.0" | null;
}

/** An epoch, or the writing or reading of one checkpoint. */
export interface MlperfPhase {
  /** such as `epoch 3` or `checkpoint 7` */
  name: string;
  /** which way its bytes go */
  direction: "read" | "write";
  /** on all hosts together */
  bytes: number;
  /** since 1970 by DLIO's clock, which is local and has no zone */
  start_seconds: number;
  /** likewise */
  end_seconds: number;
}

/** The content of a `--rules` file. */
export interface RulesFile {
  /** by rule id */
  rules?: Record<string, "off" | RuleSetting> | null;
  /** expected values for host ranges */
  expect?: HostExpectation[] | null;
  /** by any name: hosts that are compared only among themselves, as are those in no group */
  groups?: Record<string, string> | null;
  /** facts that are not compared; `*` stands for anything */
  ignore?: string[] | null;
}

/** Changes to one rule. */
export interface RuleSetting {
  /** false turns the rule off */
  enabled?: boolean | null;
  /** replaces the rule's own */
  validation?: Validation | null;
  /** replaces the rule's own */
  severity?: Severity | null;
  /** in the unit that `verify --list-rules` gives */
  threshold?: string | number | null;
}

/** Values that some hosts must have. */
export interface HostExpectation {
  /** names or ranges, such as `node[01-08]`; `*` stands for anything */
  hosts: string;
  /** a size such as `512GiB`; met within the threshold of `expected-values` */
  memory?: string | number | null;
  /** physical cores */
  cores?: number | null;
  /** online CPUs */
  logical_cores?: number | null;
  /** sockets */
  sockets?: number | null;
  /** GPUs, without a server's own display controller */
  gpus?: number | null;
  /** text that the model must contain */
  cpu_model?: string | null;
  /** the kernel release */
  kernel?: string | null;
  /** text that the system's name and version must contain */
  os?: string | null;
  /** values of facts by name, such as `vm.swappiness` */
  settings?: Record<string, string | number> | null;
}

/** The hosts of `--servers`. They count in none of the cluster's totals. */
export interface Servers {
  /** those that did not report */
  missing_hosts: string[];
  /** why they did not */
  problems?: Problem[] | null;
  /** in natural order */
  hosts: Host[];
}

/** Memory in bytes, from /proc/meminfo. */
export interface Memory {
  /** MemTotal */
  total: number | null;
  /** MemAvailable, or MemFree + Buffers + Cached where that is missing or 0 */
  available?: number | null;
  /** true if `available` is that sum */
  available_is_estimate?: boolean | null;
  /** MemTotal - MemFree - Buffers - Cached, as in MLPerf Storage */
  used?: number | null;
  /** MemFree */
  free?: number | null;
  /** Active */
  active?: number | null;
  /** Inactive */
  inactive?: number | null;
  /** Buffers */
  buffers?: number | null;
  /** Cached */
  cached?: number | null;
  /** Shmem */
  shared?: number | null;
  /** Active(anon) */
  active_anon?: number | null;
  /** Inactive(anon) */
  inactive_anon?: number | null;
  /** Active(file) */
  active_file?: number | null;
  /** Inactive(file) */
  inactive_file?: number | null;
  /** Unevictable */
  unevictable?: number | null;
  /** Mlocked */
  mlocked?: number | null;
  /** Dirty */
  dirty?: number | null;
  /** Writeback */
  writeback?: number | null;
  /** Slab */
  slab?: number | null;
  /** ue_count of /sys/devices/system/edac/mc; absent without a driver */
  uncorrected_errors?: number | null;
}

/** An exact integer from 0 to 2^64. In TypeScript it is a number up to 2^53 - 1 and a bigint above. */
export type Counter = number | bigint;

/** Huge page settings. */
export interface HugePages {
  /** HugePages_Total of /proc/meminfo */
  total_pages?: number | null;
  /** HugePages_Free */
  free_pages?: number | null;
  /** Hugepagesize */
  page_bytes?: number | null;
  /** AnonHugePages */
  transparent_bytes?: number | null;
  /** the choice in /sys/kernel/mm/transparent_hugepage/enabled */
  transparent?: string | null;
  /** the choice in /sys/kernel/mm/transparent_hugepage/defrag */
  transparent_defrag?: string | null;
}

/** Swap space and traffic. */
export interface Swap {
  /** SwapTotal of /proc/meminfo */
  total_bytes?: number | null;
  /** SwapFree */
  free_bytes?: number | null;
  /** SwapTotal - SwapFree */
  used_bytes?: number | null;
  /** pswpin of /proc/vmstat, since boot */
  in_pages?: Counter | null;
  /** pswpout of /proc/vmstat, since boot */
  out_pages?: Counter | null;
}

/** A NUMA node of /sys/devices/system/node. */
export interface NumaNode {
  /** the number in the node's name */
  id: number;
  /** MemTotal of the node's meminfo */
  memory_bytes: number | null;
  /** MemFree of the node's meminfo */
  free_bytes?: number | null;
  /** cpulist, else cpumap; empty for a node without CPUs */
  cpus?: string | null;
}

/** One file of /proc/pressure. */
export interface Pressure {
  /** at least one task waited */
  some?: Stall | null;
  /** all tasks that were not idle waited */
  full?: Stall | null;
}

/** Time that tasks waited for a resource. */
export interface Stall {
  /** percent of the last 10 s */
  avg10: number | null;
  /** percent of the last 60 s */
  avg60: number | null;
  /** percent of the last 300 s */
  avg300: number | null;
  /** microseconds since boot */
  total_us: Counter | null;
}

/** The processors. Counts cover online CPUs, whatever the rank is bound to. */
export interface Cpu {
  /** physical cores: distinct thread siblings in /sys/devices/system/cpu, else /proc/cpuinfo */
  num_cores: number | null;
  /** online CPUs: /sys/devices/system/cpu/online, else /proc/cpuinfo */
  num_logical_cores: number | null;
  /** distinct physical_package_id; null where the firmware hides it */
  num_sockets: number | null;
  /** online and offline CPUs: /sys/devices/system/cpu/present */
  num_present?: number | null;
  /** entries of /proc/cpuinfo */
  num_cpuinfo_processors?: number | null;
  /** offline CPUs as a list such as `6-7,12` */
  offline?: string | null;
  /** /proc/cpuinfo; on ARM, from the implementer and part numbers; several are joined by ` + ` */
  model: string | null;
  /** /proc/cpuinfo */
  vendor?: string | null;
  /** as `uname -m` spells it: /proc/sys/kernel/arch, else /proc/cpuinfo */
  architecture: string | null;
  /** the first CPU's flags or features in /proc/cpuinfo */
  flags?: string[] | null;
  /** /proc/cpuinfo */
  microcode?: string | null;
  /** the first CPU's current frequency */
  frequency_mhz?: number | null;
  /** the first CPU's cpufreq/cpuinfo_min_freq */
  min_frequency_mhz?: number | null;
  /** the first CPU's cpufreq/cpuinfo_max_freq */
  max_frequency_mhz?: number | null;
  /** the first CPU's cpufreq/scaling_driver */
  frequency_driver?: string | null;
  /** cpufreq/scaling_governor; several are joined by commas, in order of CPU */
  governor?: string | null;
  /** the CPUs that the collecting process may use: /proc/self/status */
  affinity?: string | null;
  /** all CPUs together */
  times_ticks?: CpuTimes | null;
}

/** CPU time since boot, in ticks of 10 ms. `user` includes `guest`, and `nice` includes `guest_nice`. */
export interface CpuTimes {
  /** value 1 of a cpu line of /proc/stat */
  user?: Counter | null;
  /** value 2 of a cpu line of /proc/stat */
  nice?: Counter | null;
  /** value 3 of a cpu line of /proc/stat */
  system?: Counter | null;
  /** value 4 of a cpu line of /proc/stat */
  idle?: Counter | null;
  /** value 5 of a cpu line of /proc/stat */
  iowait?: Counter | null;
  /** value 6 of a cpu line of /proc/stat */
  irq?: Counter | null;
  /** value 7 of a cpu line of /proc/stat */
  softirq?: Counter | null;
  /** value 8 of a cpu line of /proc/stat */
  steal?: Counter | null;
  /** value 9 of a cpu line of /proc/stat */
  guest?: Counter | null;
  /** value 10 of a cpu line of /proc/stat */
  guest_nice?: Counter | null;
}

/** What binds the collecting process, and so a benchmark started like it. */
export interface Limits {
  /** 1 or 2: the hierarchy that holds the memory controller */
  cgroup_version?: number | null;
  /** /proc/self/cgroup */
  cgroup_path?: string | null;
  /** the tightest memory.max or memory.limit_in_bytes of the cgroup and its ancestors */
  memory_bytes?: Limit | null;
  /** the tightest memory.high, above which the page cache is reclaimed too */
  memory_high_bytes?: Limit | null;
  /** the tightest CPU quota divided by its period */
  cpu_cores?: number | "unlimited" | null;
  /** the soft limit, as inherited */
  open_files?: Limit | null;
  /** /proc/self/limits */
  open_files_hard?: Limit | null;
  /** the soft limit of /proc/self/limits */
  locked_memory_bytes?: Limit | null;
  /** /proc/self/limits */
  locked_memory_hard_bytes?: Limit | null;
}

/** A resource limit. */
export type Limit = Counter | "unlimited";

/** A line of /proc/cgroups. */
export interface CgroupController {
  /** the controller */
  subsys_name: string;
  /** its v1 hierarchy, or 0 */
  hierarchy: number | null;
  /** groups that use it */
  num_cgroups: number | null;
  /** whether it is enabled */
  enabled: boolean | null;
}

/** A block device. Counters run since boot, and a sector is 512 bytes. */
export interface Disk {
  /** column 3 of /proc/diskstats */
  device_name: string;
  /** column 4 of /proc/diskstats */
  reads_completed?: Counter | null;
  /** column 5 of /proc/diskstats */
  reads_merged?: Counter | null;
  /** column 6 of /proc/diskstats */
  sectors_read?: Counter | null;
  /** column 7 of /proc/diskstats */
  time_reading_ms?: Counter | null;
  /** column 8 of /proc/diskstats */
  writes_completed?: Counter | null;
  /** column 9 of /proc/diskstats */
  writes_merged?: Counter | null;
  /** column 10 of /proc/diskstats */
  sectors_written?: Counter | null;
  /** column 11 of /proc/diskstats */
  time_writing_ms?: Counter | null;
  /** column 12 of /proc/diskstats */
  ios_in_progress?: Counter | null;
  /** column 13 of /proc/diskstats */
  time_doing_ios_ms?: Counter | null;
  /** column 14 of /proc/diskstats */
  weighted_time_doing_ios_ms?: Counter | null;
  /** column 15 of /proc/diskstats */
  discards_completed?: Counter | null;
  /** column 16 of /proc/diskstats */
  discards_merged?: Counter | null;
  /** column 17 of /proc/diskstats */
  sectors_discarded?: Counter | null;
  /** column 18 of /proc/diskstats */
  time_discarding_ms?: Counter | null;
  /** column 19 of /proc/diskstats */
  flush_requests_completed?: Counter | null;
  /** column 20 of /proc/diskstats */
  time_flushing_ms?: Counter | null;
  /** major:minor */
  device_number?: string | null;
  /** from /sys/block, else from the name */
  kind?: DiskKind | null;
  /** a partition's disk, the slaves of dm and md, or the paths of an NVMe namespace */
  sits_on?: string[] | null;
  /** /sys/block/NAME/size */
  size_bytes?: Counter | null;
  /** queue/logical_block_size */
  sector_bytes?: number | null;
  /** device/vendor */
  vendor?: string | null;
  /** device/model */
  model?: string | null;
  /** device/serial, serial or device/vpd_pg80 */
  serial?: string | null;
  /** device/firmware_rev or device/rev */
  firmware?: string | null;
  /** of a drive that is reached over a fabric, such as `NVMe/TCP` or `iSCSI` */
  transport?: string | null;
  /** of such a drive: its subsystem's NQN, its target's IQN, or its remote port's name */
  target?: string | null;
  /** dm/name */
  label?: string | null;
  /** md/array_state, of an array that has members and is not running */
  raid_state?: string | null;
  /** md/level */
  raid_level?: string | null;
  /** md/degraded: the members that it lacks */
  raid_missing?: number | null;
  /** md/sync_action */
  raid_action?: string | null;
  /** loop/backing_file */
  backing_file?: string | null;
  /** queue/rotational */
  rotational?: boolean | null;
  /** the choice in queue/scheduler */
  scheduler?: string | null;
  /** queue/read_ahead_kb */
  read_ahead_bytes?: number | null;
  /** queue/nr_requests */
  queue_requests?: number | null;
  /** true if queue/iostats is 0, so that the counters may stand still */
  is_uncounted?: boolean | null;
}

/** What a block device is. `memory` is a RAM disk; `stacked` is any other layer, such as bcache or a ZFS volume. */
export type DiskKind = "disk" | "partition" | "dm" | "md" | "loop" | "multipath_path" | "memory" | "stacked";

/** A network interface. Counters run since boot. */
export interface NetworkInterface {
  /** /proc/net/dev */
  interface_name: string;
  /** value 1 of /proc/net/dev */
  rx_bytes?: Counter | null;
  /** value 2 of /proc/net/dev */
  rx_packets?: Counter | null;
  /** value 3 of /proc/net/dev */
  rx_errors?: Counter | null;
  /** value 4 of /proc/net/dev */
  rx_dropped?: Counter | null;
  /** value 5 of /proc/net/dev */
  rx_fifo?: Counter | null;
  /** value 6 of /proc/net/dev */
  rx_frame?: Counter | null;
  /** value 7 of /proc/net/dev */
  rx_compressed?: Counter | null;
  /** value 8 of /proc/net/dev */
  rx_multicast?: Counter | null;
  /** value 9 of /proc/net/dev */
  tx_bytes?: Counter | null;
  /** value 10 of /proc/net/dev */
  tx_packets?: Counter | null;
  /** value 11 of /proc/net/dev */
  tx_errors?: Counter | null;
  /** value 12 of /proc/net/dev */
  tx_dropped?: Counter | null;
  /** value 13 of /proc/net/dev */
  tx_fifo?: Counter | null;
  /** value 14 of /proc/net/dev */
  tx_collisions?: Counter | null;
  /** value 15 of /proc/net/dev */
  tx_carrier?: Counter | null;
  /** value 16 of /proc/net/dev */
  tx_compressed?: Counter | null;
  /** from /sys/class/net, else from the name */
  kind?: InterfaceKind | null;
  /** operstate; `unknown` with a carrier is `up` */
  state?: string | null;
  /** speed, in Mbit/s; absent where the driver does not know it */
  speed_mbps?: number | null;
  /** mtu, in bytes */
  mtu?: number | null;
  /** address */
  mac_address?: string | null;
  /** IPv4 and IPv6 addresses with prefix lengths, from getifaddrs */
  addresses?: string[] | null;
  /** device/driver */
  driver?: string | null;
  /** the bond, bridge or interface that this one is a member of */
  master?: string | null;
  /** the members of a bond or bridge, or the parent of a VLAN */
  sits_on?: string[] | null;
  /** bonding/mode */
  bond_mode?: string | null;
  /** bonding/xmit_hash_policy */
  bond_hash_policy?: string | null;
  /** of a bond's member: bonding_slave/mii_status */
  member_state?: string | null;
  /** of a bond's member: bonding_slave/ad_aggregator_id */
  member_aggregator?: number | null;
  /** mode: `datagram` or `connected` */
  ipoib_mode?: string | null;
  /** true for a part of a card that this host has split with SR-IOV */
  is_virtual_function?: boolean | null;
  /** carrier_down_count, where it is not 0 */
  carrier_losses?: number | null;
}

/** What a network interface is. `ipoib` is IP over InfiniBand; `virtual` covers veth, tunnels and the like. */
export type InterfaceKind = "physical" | "ipoib" | "bond" | "bridge" | "vlan" | "virtual" | "loopback";

/** An InfiniBand, Omni-Path, RoCE, iWARP or EFA port of /sys/class/infiniband, or a Slingshot card of /sys/class/cxi. */
export interface RdmaPort {
  /** the adapter */
  device: string;
  /** the port's number */
  port: number;
  /** `InfiniBand`, `Slingshot`, or `Ethernet` for RoCE and iWARP */
  link_layer?: string | null;
  /** device/driver */
  driver?: string | null;
  /** the name behind the adapter's `device` link */
  pci_address?: string | null;
  /** the network interface on the same port, if any */
  interface_name?: string | null;
  /** such as `active` or `down` */
  state?: string | null;
  /** the number in state; 4 is active */
  state_id?: number | null;
  /** rate, in Gbit/s */
  rate_gbps?: number | null;
  /** fw_ver */
  firmware?: string | null;
  /** symbol errors, lost links, and RoCE's sequence errors and timeouts, together */
  faults?: number | null;
  /** counters/link_downed */
  link_downs?: number | null;
  /** counters/symbol_error */
  symbol_errors?: number | null;
  /** board_id: the adapter's exact model */
  board?: string | null;
  /** counters/port_rcv_data times 4 (8 on Omni-Path), else the driver's own count of bytes */
  rx_bytes?: Counter | null;
  /** counters/port_xmit_data, likewise */
  tx_bytes?: Counter | null;
  /** counters/port_rcv_packets */
  rx_packets?: Counter | null;
  /** counters/port_xmit_packets */
  tx_packets?: Counter | null;
  /** counters/port_rcv_errors */
  rx_errors?: Counter | null;
  /** hw_counters/rx_drops on EFA, and hw_counters/out_of_buffer on mlx5 */
  rx_dropped?: Counter | null;
  /** counters/port_xmit_discards */
  tx_dropped?: Counter | null;
}

/** A mount of /proc/self/mountinfo, else /proc/mounts. */
export interface Mount {
  /** where it is mounted */
  mount_point: string;
  /** the source, with secrets hidden */
  device: string;
  /** the file system's type */
  fs_type: string;
  /** the mount's and the file system's options, with secrets hidden */
  options: string;
  /** major:minor; meaningful on this host only */
  device_number?: string | null;
  /** the mounted directory of the file system, for a bind mount */
  root?: string | null;
  /** statvfs: size */
  total_bytes?: Counter | null;
  /** statvfs: free, with the reserve for root */
  free_bytes?: Counter | null;
  /** statvfs: free for an ordinary user */
  available_bytes?: Counter | null;
  /** statvfs; absent where the file system has no fixed number */
  total_inodes?: Counter | null;
  /** statvfs */
  free_inodes?: Counter | null;
  /** NFS and Lustre: the mount's read_ahead_kb under /sys/class/bdi */
  read_ahead_bytes?: number | null;
  /** true if statvfs did not return in time */
  hung?: boolean | null;
  /** why space was not measured */
  error?: string | null;
}

/** An NFS mount's counters since mounting: /proc/self/mountstats. */
export interface NfsMount {
  /** where it is mounted */
  mount_point: string;
  /** server and export */
  device: string;
  /** major:minor; mounts with the same one share their counters */
  device_number?: string | null;
  /** age */
  age_seconds?: number | null;
  /** read by applications through the page cache */
  normal_read_bytes?: Counter | null;
  /** written by applications through the page cache */
  normal_write_bytes?: Counter | null;
  /** read with O_DIRECT */
  direct_read_bytes?: Counter | null;
  /** written with O_DIRECT */
  direct_write_bytes?: Counter | null;
  /** read from the server */
  server_read_bytes?: Counter | null;
  /** written to the server */
  server_write_bytes?: Counter | null;
  /** received in answer to READ and READ_PLUS requests, with their headers */
  wire_read_bytes?: Counter | null;
  /** sent in WRITE requests, with their headers */
  wire_write_bytes?: Counter | null;
  /** true if a server on this host is reached without requests: /sys/module/nfs/parameters */
  localio_enabled?: boolean | null;
  /** READ and READ_PLUS requests */
  read_ops?: Counter | null;
  /** their round-trip time in all */
  read_rtt_ms?: Counter | null;
  /** WRITE requests */
  write_ops?: Counter | null;
  /** their round-trip time in all */
  write_rtt_ms?: Counter | null;
  /** requests of every kind */
  total_ops?: Counter | null;
  /** requests of every kind that were sent again */
  retransmissions?: Counter | null;
  /** major timeouts of every kind of request */
  timeouts?: Counter | null;
  /** the protocol of each connection */
  transports?: string[] | null;
}

/** A Lustre client's counters, from /proc/fs/lustre or /sys/kernel/debug/lustre. */
export interface LustreMount {
  /** the client instance, such as `scratch-ffff88105db50000` */
  name: string;
  /** the first mount of that file system */
  mount_point?: string | null;
  /** llite: read by applications, cache hits included */
  read_bytes?: Counter | null;
  /** llite: written by applications, flushed or not */
  write_bytes?: Counter | null;
  /** osc and mdc: moved by read requests to the servers */
  server_read_bytes?: Counter | null;
  /** osc and mdc: moved by write requests to the servers */
  server_write_bytes?: Counter | null;
  /** in place of `server_read_bytes`, where only root may read that */
  read_requests?: LustreRequests | null;
  /** likewise */
  write_requests?: LustreRequests | null;
  /** such as `osc.max_rpcs_in_flight`: the distinct values over all targets, joined by commas */
  tunables?: Record<string, string> | null;
  /** active targets whose `state` in import is neither FULL nor IDLE */
  disconnected_targets?: string[] | null;
  /** the client's own LNet networks: /sys/module/lnet/parameters/networks */
  networks?: string | null;
  /** every row of llite's stats */
  stats?: Record<string, LustreStat> | null;
}

/** What a Lustre client's requests of one direction have moved, from the files that need no root. */
export interface LustreRequests {
  /** rpc_stats: with each request at the bottom of its bucket */
  least_bytes: number;
  /** rpc_stats: with each request at the top of its bucket */
  most_bytes: number;
  /** the requests times `bytes_per_rpc` of import */
  estimated_bytes: number | null;
  /** rpc_stats: how many there were */
  requests?: number | null;
  /** the requests times `usec_per_rpc` of import */
  total_ms?: number | null;
}

/** A row of a Lustre stats file. */
export interface LustreStat {
  /** how often it happened */
  samples: Counter | null;
  /** the unit of the other values */
  unit: string | null;
  /** the smallest sample */
  min?: Counter | null;
  /** the largest sample */
  max?: Counter | null;
  /** all samples added */
  sum?: Counter | null;
}

/** A BeeGFS client of /proc/fs/beegfs. */
export interface BeegfsMount {
  /** the client's id */
  name: string;
  /** true if the servers skip their disks */
  netbench_mode: boolean | null;
}

/** The counters of a mount whose client keeps them in a file of its own, as SMB and JuiceFS do. */
export interface ClientCounters {
  /** where it is mounted */
  mount_point: string;
  /** the mount's source */
  device: string;
  /** read from the servers */
  server_read_bytes?: Counter | null;
  /** written to the servers */
  server_write_bytes?: Counter | null;
  /** what the page cache could not serve, and asked the daemon for */
  daemon_read_bytes?: Counter | null;
  /** served by the client's own cache */
  cache_hit_bytes?: Counter | null;
  /** written to that cache, and waiting to be sent */
  staged_bytes?: Counter | null;
}

/** What is behind `--data-dir` on a host. */
export interface DataDir {
  /** as given, made absolute; or the URL of objects, whose `fs_type` is `object` */
  path: string;
  /** whether the directory answered */
  status: "ok" | "absent" | "hung" | "unreadable";
  /** why the status is not `ok` */
  error?: string | null;
  /** with symbolic links resolved */
  real_path?: string | null;
  /** the mount that holds it */
  mount_point?: string | null;
  /** that mount's source */
  device?: string | null;
  /** that mount's type */
  fs_type?: string | null;
  /** that mount's options */
  options?: string | null;
  /** the block devices that the file system is on */
  devices?: string[] | null;
  /** the devices at the bottom of those */
  physical_devices?: string[] | null;
  /** with `--expect-shared`: this host wrote the token, or looked for it */
  sharing?: "wrote" | "seen" | "unseen" | null;
  /** why the token could not be written or looked for */
  sharing_error?: string | null;
  /** the token's name, on the host that wrote it */
  sharing_token?: string | null;
  /** btrfs: the bytes that its devices take for each byte of data, where not 1 */
  write_copies?: number | null;
  /** statvfs: size */
  total_bytes?: Counter | null;
  /** statvfs: free, with the reserve for root */
  free_bytes?: Counter | null;
  /** statvfs: free for an ordinary user */
  available_bytes?: Counter | null;
  /** statvfs; absent where the file system has no fixed number */
  total_inodes?: Counter | null;
  /** statvfs */
  free_inodes?: Counter | null;
}

/** The operating system and the machine around it. */
export interface System {
  /** the same as the host's */
  hostname?: string | null;
  /** all of /proc/version */
  kernel_version: string | null;
  /** as `uname -r` prints it */
  kernel_release: string | null;
  /** /proc/cmdline, with secrets hidden */
  kernel_command_line?: string | null;
  /** /etc/os-release, else /usr/lib/os-release */
  os_release?: Record<string, string> | null;
  /** /proc/uptime, read together with the counters */
  uptime_seconds: number | null;
  /** /proc/loadavg */
  load_average_1min?: number | null;
  /** /proc/loadavg */
  load_average_5min?: number | null;
  /** /proc/loadavg */
  load_average_15min?: number | null;
  /** /proc/loadavg */
  running_processes?: number | null;
  /** /proc/loadavg; counts threads */
  total_processes?: number | null;
  /** /proc/sys/kernel/random/boot_id */
  boot_id?: string | null;
  /** btime of /proc/stat, since 1970 */
  boot_time_seconds?: number | null;
  /** ctxt of /proc/stat */
  context_switches?: Counter | null;
  /** /sys/class/dmi/id/sys_vendor */
  chassis_vendor?: string | null;
  /** /sys/class/dmi/id/product_name, else the device tree's model; placeholders are dropped */
  chassis_model?: string | null;
  /** /sys/class/dmi/id/bios_vendor */
  bios_vendor?: string | null;
  /** /sys/class/dmi/id/bios_version */
  bios_version?: string | null;
  /** /sys/class/dmi/id/bios_date */
  bios_date?: string | null;
  /** the container runtime, from its marker files and cgroup names; null if there is no sign of one */
  container?: string | null;
  /** the hypervisor, from DMI, the device tree, /proc/sysinfo, /sys/hypervisor or the CPU flags; null if there is no sign of one */
  virtual_machine?: string | null;
  /** files that lxcfs replaces: their values describe the container */
  container_scoped_files?: string[] | null;
  /** /sys/fs/lustre/version */
  lustre_version?: string | null;
  /** who collected */
  user?: string | null;
  /** only from MLPerf's raw file, whose `networking` gives speeds without names */
  fastest_link_mbps?: number | null;
  /** likewise */
  slowest_link_mbps?: number | null;
  /** likewise */
  active_ethernet_ports?: number | null;
  /** likewise */
  active_infiniband_ports?: number | null;
}

/** A display controller or accelerator of /sys/bus/pci/devices. */
export interface Gpu {
  /** the device's name */
  pci_address: string;
  /** class */
  pci_class?: string | null;
  /** vendor */
  vendor_id?: string | null;
  /** device */
  device_id?: string | null;
  /** the vendor's name, for well-known ids */
  vendor?: string | null;
  /** /proc/driver/nvidia/gpus */
  model?: string | null;
  /** the bound driver */
  driver?: string | null;
  /** /proc/driver/nvidia/version */
  driver_version?: string | null;
  /** numa_node */
  numa_node?: number | null;
}

/** The PCI functions of one model that are alike in everything here. Virtual functions of a card are left out. */
export interface PciGroup {
  /** a network card, an NVMe drive, a disk controller or an accelerator */
  role: "card" | "drive" | "controller" | "gpu";
  /** vendor:device */
  id: string | null;
  /** the bound driver */
  driver?: string | null;
  /** their names in /sys/bus/pci/devices */
  addresses: string[];
  /** the least current_link_width on the way to the CPU */
  lanes?: number | null;
  /** max_link_width: what the device could do */
  max_lanes?: number | null;
  /** the least current_link_speed on the way, in GT/s; absent for GPUs, which slow down when idle */
  speed_gts?: number | null;
  /** max_link_speed */
  max_speed_gts?: number | null;
  /** iommu_group/type, or `none` without a group */
  iommu?: string | null;
  /** of each: the totals of aer_dev_fatal and aer_dev_nonfatal */
  uncorrected_errors?: number | null;
}

/** What /sys/class/nvme and /sys/class/nvme-subsystem say beyond the block devices. */
export interface Nvme {
  /** the distinct values of iopolicy */
  io_policies: string[];
  /** each controller that is not `live`, and each path that its target has closed */
  dead_paths: Record<string, string>;
}

/** Ports and drives as MLPerf Storage's raw file lists them, without names. */
export interface MlperfEquipment {
  /** its `networking` */
  networking?: MlperfPort[] | null;
  /** its `drives` */
  drives?: MlperfDrive[] | null;
}

/** A network port in MLPerf Storage's terms. */
export interface MlperfPort {
  /** `ethernet` or `infiniband` */
  type: string;
  /** Gbit/s, of a port that is up */
  speed?: number | null;
  /** `up` or `down` */
  state: string;
}

/** A drive in MLPerf Storage's terms. */
export interface MlperfDrive {
  /** may be empty */
  vendor_name: string;
  /** may be empty */
  model_name: string;
  /** such as `nvme` */
  interface: string;
  /** in 10^9 bytes */
  capacity_in_GB: number;
}

/** Counters, since boot, of things that hold a benchmark back. */
export interface StrainCounters {
  /** TCP segments */
  tcp_sent?: number | null;
  /** those that were retransmitted */
  tcp_resent?: number | null;
  /** TCP segments */
  tcp_received?: number | null;
  /** those that came after a gap */
  tcp_out_of_order?: number | null;
  /** times that some of the CPUs were slowed for heat */
  thermal_events?: number | null;
}

/** How much of a directory is in one host's page cache. */
export interface PageCache {
  /** regular files, each once */
  files: number | null;
  /** their sizes */
  total_bytes: number | null;
  /** after any eviction; null where it cannot be known */
  cached_bytes: number | null;
  /** of `total_bytes` */
  cached_percent: number | null;
  /** 0 if every file was measured; else the points by which a sample may be off, 19 times in 20 */
  margin_percent: number | null;
  /** with `--evict`: those that the kernel was told to drop */
  evicted_files?: number | null;
  /** true if the storage client may also keep the data on a local drive */
  has_drive_cache?: boolean | null;
  /** files and directories that could not be opened, if there were any */
  unreadable_files?: number | null;
  /** true if the directory does not exist */
  is_absent?: boolean | null;
  /** why a value is null */
  reason: string | null;
}

/** One of a host's busiest processes. Arguments are never kept. */
export interface BusyProcess {
  /** process id */
  pid: number;
  /** /proc/PID/stat */
  name: string;
  /** the name in /etc/passwd, else the uid */
  user: string | null;
  /** the state letter of /proc/PID/stat */
  state: string | null;
  /** of one core, over the process's lifetime */
  cpu_percent: number | null;
  /** resident memory */
  memory_bytes: number | null;
}

/** `ranks/LAUNCH/RANK.json`: what one rank wrote. */
export interface RankFile {
  /** what kind of file this is */
  format: "collector/rank";
  /** raised when an older release could misread the file */
  format_version: 1;
  /** the same for all ranks of a launch */
  launch_id: string;
  /** from 0 */
  rank: number;
  /** the number of ranks, where the launcher says */
  size: number | null;
  /** what started the rank */
  launcher: string;
  /** How the values were obtained. `mpi` is any parallel launcher; `args` is declared, not measured. */
  collection_method: CollectionMethod;
  /** UTC, by the rank's clock */
  written_at: string;
  /** absent if another rank on the same machine collects it */
  host?: Host | null;
  /** present in place of `host` */
  same_host_as?: HostIdentity | null;
}

/** What tells one machine from another. */
export interface HostIdentity {
  /** the host's name */
  hostname: string;
  /** its kernel's boot id */
  boot_id: string | null;
}

/** What is read back from `run.json`; the rest is recomputed. */
export interface RunFile {
  /** what kind of file this is */
  format: "collector/run";
  /** raised when an older release could misread the file */
  format_version: 1;
  /** the release that wrote it, from 1.2.0 on */
  collector_version?: string | null;
  /** the command, with secrets hidden */
  command: string[];
  /** its status, 128 + N after signal N; null if it has not been seen to end */
  exit_code: number | null;
  /** `running` also after the collector was killed */
  state: "refused" | "running" | "finished";
  /** false if the command was not found or could not be run */
  command_started?: boolean | null;
  /** UTC */
  started_at: string;
  /** of the launch host's local time */
  utc_offset_minutes?: number | null;
  /** of the command */
  duration_seconds?: number | null;
  /** between samples */
  interval_seconds?: number | null;
  /** hosts whose sampler was lost, and other faults of collection */
  problems?: Problem[] | null;
  /** the same for the hosts of `--servers` */
  server_problems?: Problem[] | null;
  /** the benchmark's own I/O, on each host that was watched */
  workloads?: Workload[] | null;
  /** hosts that the command named or logged in to, and that were not watched; `?` stands for unknown ones */
  unwatched_hosts?: string[] | null;
  /** what `--evict` left of the data in each host's cache, before the command */
  evictions?: HostCache[] | null;
  /** from `--benchmark-results` */
  claim?: BenchmarkClaim | null;
  /** as it was worked out when the run ended; it is shown if today's differs */
  verdict?: Validation | null;
  /** by file name: a checksum of what it holds, for `evidence-changed` */
  evidence_digests?: Record<string, string> | null;
  /** why `--benchmark-results` could not be used */
  claim_error?: string | null;
  /** by host */
  busiest_cpus?: Record<string, BusiestCpu> | null;
}

/** What a run's sampler saw of the benchmark on one host. */
export interface Workload {
  /** the host's name */
  host: string;
  /** `exact` for the command's own tree; `sampled` where a launcher started them, so that their last moments are lost */
  following: "exact" | "sampled" | "none";
  /** `rchar` of all its processes */
  read_call_bytes: number;
  /** `wchar` of all its processes */
  write_call_bytes: number;
  /** whether a process that read files also had a socket */
  has_sockets: boolean;
  /** by file system */
  places: PlaceIo[];
  /** Dirty and Writeback of /proc/meminfo as the command began */
  dirty_before_bytes: number | null;
  /** the same as it ended */
  dirty_after_bytes: number | null;
  /** what the counters behind the data saw just before the command */
  idle_read_bytes_per_second: number | null;
  /** likewise */
  idle_write_bytes_per_second: number | null;
  /** from release 1.2.0 on; `places` is worked out from it whenever the run is read */
  evidence?: ProcessEvidence | null;
}

/** What a benchmark's processes did on one file system of one host, as bounds. It follows from the `evidence`. */
export interface PlaceIo {
  /** the file system; null for I/O that could not be placed */
  dir: DataDir | null;
  /** whether `read_bytes` of /proc/PID/io is known to count every fetch from it */
  is_counted: boolean;
  /** the least that read calls returned of the data; with O_DIRECT, at least the fetched */
  asked_bytes: number;
  /** of those: by processes that were not seen with a file open */
  presumed_bytes: number;
  /** further read calls for files, which may have lain outside `--data-dir` */
  unplaced_bytes?: number | null;
  /** further read calls, which may have been for modules, streams or /dev/zero */
  doubtful_bytes: number;
  /** the least that was read through mmap */
  mapped_bytes?: number | null;
  /** true if mmap, libaio or io_uring was seen, whose requests no counter has */
  has_uncounted_reads?: boolean | null;
  /** fetched from storage */
  fetched_bytes: number;
  /** of those: by processes that were not seen with a file open */
  unseen_bytes: number;
  /** of those: by programs that had read nothing yet, as when their own code is not cached */
  code_bytes?: number | null;
  /** the most of the reads that was not fetched then or just before */
  unfetched_bytes: number;
  /** fetched beyond all that the read calls and their read-ahead explain */
  unmetered_bytes: number;
  /** the size of the large files that were open for reading */
  opened_bytes?: number | null;
  /** the least of those that was in the page cache before the run */
  cached_bytes?: number | null;
  /** how far the kernel may read ahead in one file; in 1.1.0, in all that were open at once */
  lead_bytes?: number | null;
  /** only in 1.1.0: asked for last, after more had been fetched than read-ahead explains */
  trailing_bytes?: number | null;
  /** only in 1.1.0: each process's largest read call, added up */
  large_call_bytes?: number | null;
  /** only in 1.1.0: the size of open files outside the data directory */
  beside_bytes?: number | null;
  /** whether files were read with O_DIRECT alone; null if none was seen open */
  reads_direct: boolean | null;
  /** passed to write calls, as far as those are known to have gone to files */
  written_bytes: number;
  /** further write calls, which may have overwritten dirty pages */
  doubtful_write_bytes?: number | null;
  /** pages made dirty, and bytes written with O_DIRECT */
  dirtied_bytes: number;
  /** of those: with O_DIRECT */
  direct_write_bytes: number;
  /** dirty pages that were deleted or truncated, perhaps another run's */
  cancelled_bytes: number;
  /** on local file systems */
  files?: FileProbe | null;
}

/** What some of the files that a benchmark used were like as it ended. */
export interface FileProbe {
  /** the size of the files that it read and that were looked at */
  read_bytes: number;
  /** of those: never written, so that reading them touches no device */
  hole_bytes: number;
  /** of those: stored compressed */
  compressed_bytes: number;
  /** the size of the files that it wrote and that were looked at */
  written_bytes: number;
  /** of those: not yet written back; null where cachestat is missing or misleads */
  dirty_bytes: number | null;
  /** of those: what cannot be another process's, and is not on its way */
  own_dirty_bytes: number | null;
  /** true if every directory in which it was seen to write was searched to the end */
  is_complete?: boolean | null;
}

/** What was seen of a benchmark's processes on one host, before anything was concluded from it. */
export interface ProcessEvidence {
  /** in the order in which they were met */
  file_systems: SeenFileSystem[];
  /** that of `--data-dir`, or else of the data that the command seems to name */
  named_file_system?: number | null;
  /** every byte of the processes' counters is in one of them */
  process_sets: ProcessSet[];
}

/** A file system, or a raw device, on which a benchmark's processes had files. */
export interface SeenFileSystem {
  /** What is behind `--data-dir` on a host. */
  dir: DataDir;
  /** whether it holds `--data-dir`, or is mounted inside that */
  is_data_dir: boolean;
  /** whether `read_bytes` of /proc/PID/io is known to count every fetch from it */
  is_counted: boolean;
  /** whether it is tmpfs, a RAM disk or the like */
  is_in_memory: boolean;
  /** whether it is the root, or a program or library was mapped from it */
  holds_code: boolean;
  /** how far the kernel may read ahead in one file */
  read_ahead_bytes: number;
  /** the size of the large files that were seen open for reading, or that the command names */
  opened_bytes: number;
  /** of those: in the page cache before the command, or when first seen open */
  cached_bytes: number | null;
  /** the pages of its files that were seen in a process's memory, each once, without code */
  mapped_bytes: number;
  /** of those: in shared mappings that may be written */
  mapped_writable_bytes: number;
  /** on local file systems */
  files?: FileProbe | null;
}

/** The growth of /proc/PID/io, added up over all processes and polls that showed the same files and traits. */
export interface ProcessSet {
  /** what the samples call it */
  set_id: string;
  /** empty if none was seen */
  files: OpenFiles[];
  /** what else was open */
  traits: ProcessTrait[];
  /** `rchar` */
  read_call_bytes: number;
  /** `syscr` */
  read_calls: number;
  /** `read_bytes`: fetched from storage */
  read_bytes: number;
  /** `wchar` */
  write_call_bytes: number;
  /** `write_bytes`: pages made dirty, and bytes written with O_DIRECT */
  write_bytes: number;
  /** dirty pages that were deleted or truncated, perhaps another run's */
  cancelled_write_bytes: number;
}

/** A kind of file that processes had open or mapped. */
export interface OpenFiles {
  /** its place in `file_systems`, from 0 */
  file_system: number;
  /** what it was open for */
  access: "read" | "write";
  /** `brief` for small files that come and go, and for a large one that is closed again; `direct` for O_DIRECT; `in-place` for a large one that changed without growing */
  kind: "large" | "brief" | "direct" | "mapped" | "in-place";
  /** true if it lay below `--data-dir` */
  in_data_dir?: boolean | null;
}

/** What else a process's calls may have been for. `input`: its standard input is a pipe. `pipe-reader`: it holds a pipe that the benchmark fills. `pipe-writer`: it can write to a pipe. `scratch`: a nameless file in memory. `generator`: /dev/zero or the like. `kernel-files`: it keeps opening files in /proc or /sys. `async`: io_uring or libaio. `new-files`: it opened these files only during the poll. `children`: the counts include children that had ended. `filter`: one of those, or their parent, had read much and had no data file. */
export type ProcessTrait =
  | "input"
  | "pipe-reader"
  | "pipe-writer"
  | "socket"
  | "scratch"
  | "generator"
  | "kernel-files"
  | "async"
  | "new-files"
  | "children"
  | "filter";

/** One host's answer to `cache`. */
export interface HostCache {
  /** the host's name */
  hostname: string;
  /** regular files, each once */
  files: number | null;
  /** their sizes */
  total_bytes: number | null;
  /** after any eviction; null where it cannot be known */
  cached_bytes: number | null;
  /** of `total_bytes` */
  cached_percent: number | null;
  /** 0 if every file was measured; else the points by which a sample may be off, 19 times in 20 */
  margin_percent: number | null;
  /** with `--evict`: those that the kernel was told to drop */
  evicted_files?: number | null;
  /** true if the storage client may also keep the data on a local drive */
  has_drive_cache?: boolean | null;
  /** files and directories that could not be opened, if there were any */
  unreadable_files?: number | null;
  /** true if the directory does not exist */
  is_absent?: boolean | null;
  /** why a value is null */
  reason: string | null;
}

/** The CPU that was busiest over a run. */
export interface BusiestCpu {
  /** its number */
  id: number | null;
  /** its busy time */
  percent: number | null;
}

/** A line of `samples.jsonl` or `server_samples.jsonl`: one host over one interval. */
export interface Sample {
  /** the host's name */
  host: string;
  /** the interval's end, since the command started */
  at_seconds: number;
  /** the interval's length, by the host's uptime */
  elapsed_seconds: number;
  /** in the interval, each byte once */
  disk_read_bytes?: number | null;
  /** in the interval, each byte once */
  disk_write_bytes?: number | null;
  /** in the interval, behind `--data-dir` or on a server's drives */
  data_read_bytes?: number | null;
  /** in the interval, behind `--data-dir` or on a server's drives */
  data_write_bytes?: number | null;
  /** in the interval, each byte once */
  network_rx_bytes?: number | null;
  /** in the interval, each byte once */
  network_tx_bytes?: number | null;
  /** in the interval, each byte once */
  rdma_rx_bytes?: number | null;
  /** in the interval, each byte once */
  rdma_tx_bytes?: number | null;
  /** what the benchmark's processes asked to read; else what an NFS mount was asked for */
  asked_read_bytes?: number | null;
  /** what the kernel counted as fetched for those processes */
  fetched_read_bytes?: number | null;
  /** what they asked for beyond that, where the kernel counts their fetches */
  unfetched_read_bytes?: number | null;
  /** what they wrote to files */
  asked_write_bytes?: number | null;
  /** requests of every kind that NFS mounts sent */
  nfs_requests?: number | null;
  /** busy, of all CPUs */
  cpu_percent?: number | null;
  /** idle and waiting for I/O, of all CPUs */
  iowait_percent?: number | null;
  /** of the busiest CPU */
  busiest_cpu_percent?: number | null;
  /** page cache at the interval's end */
  cached_bytes?: number | null;
  /** dirty pages at the interval's end */
  dirty_bytes?: number | null;
  /** true for a server's sample from just before the command */
  is_idle?: boolean | null;
  /** the interval, cut where fetching began or stopped; for each `set_id`, its `rchar` and its `read_bytes` */
  process_io?: Record<string, number[]>[] | null;
  /** the most files that those processes were reading at once */
  open_files?: number | null;
  /** the peak of their own memory, with what they had copied in calls that had not returned */
  under_way_bytes?: number | null;
  /** the link or RDMA port that was nearest to its rate */
  link_name?: string | null;
  /** its rate */
  link_speed_mbps?: number | null;
  /** what it received, of that rate */
  link_rx_percent?: number | null;
  /** what it sent */
  link_tx_percent?: number | null;
  /** its bond, where it carried nine tenths of that and another member was up */
  bond_name?: string | null;
  /** of the segments sent, where there were at least 10 */
  tcp_resent_percent?: number | null;
  /** of the segments received, likewise */
  tcp_out_of_order_percent?: number | null;
  /** of the links' packets, with errors, likewise */
  link_dropped_percent?: number | null;
  /** requests that were sent again */
  nfs_retransmissions?: number | null;
  /** only between snapshots */
  rdma_errors?: number | null;
  /** likewise */
  link_flaps?: number | null;
  /** likewise */
  thermal_events?: number | null;
  /** the data's device with the deepest queue, or else any disk's */
  disk_name?: string | null;
  /** its mean number of requests under way */
  disk_queue_depth?: number | null;
  /** its mean time for a request */
  disk_latency_ms?: number | null;
  /** the same from boot until this interval */
  disk_earlier_ms?: number | null;
  /** the NFS or Lustre mount with the most requests */
  server_name?: string | null;
  /** their mean round trip */
  server_latency_ms?: number | null;
  /** taken by the hypervisor, of all CPUs */
  steal_percent?: number | null;
  /** of the CPU that spent most in interrupts */
  interrupt_percent?: number | null;
  /** of one CPU, by the benchmark's most active processes together */
  own_cpu_percent?: number | null;
  /** the benchmark's busiest thread */
  thread_name?: string | null;
  /** its share of one CPU */
  thread_percent?: number | null;
  /** of all CPUs, by other processes; looked at only on a busy host */
  others_cpu_percent?: number | null;
  /** the names of the busiest of those */
  others_on_cpu?: string | null;
  /** the names of those with most I/O, where that may be seen */
  others_on_disk?: string | null;
  /** of the periods of the benchmark's cgroup, those in which it was throttled */
  cpu_limit_percent?: number | null;
  /** a device's throughput, of the cgroup's limit for it */
  io_limit_percent?: number | null;
  /** times that the cgroup met its limit of memory */
  memory_limit_hits?: number | null;
  /** the time in which some task waited for memory */
  memory_stall_percent?: number | null;
  /** the same for I/O */
  io_stall_percent?: number | null;
  /** in and out */
  swapped_pages?: number | null;
  /** scanned by tasks that had to free memory themselves */
  reclaimed_pages?: number | null;
  /** of the benchmark's, asleep on I/O as the interval ended */
  waiting_tasks?: number | null;
  /** the kernel function that most of those waited in */
  wait_channel?: string | null;
}

/** A cluster without its hosts and findings. */
export interface ClusterHeader {
  /** what kind of file this is */
  format: "collector/cluster";
  /** raised when an older release could misread the file */
  format_version: 1;
  /** the release that wrote it */
  collector_version?: string | null;
  /** How the values were obtained. `mpi` is any parallel launcher; `args` is declared, not measured. */
  collection_method: CollectionMethod;
  /** what started the ranks */
  launcher?: string | null;
  /** names the launch's directory under `ranks/` */
  launch_id?: string | null;
  /** UTC */
  collection_timestamp: string | null;
  /** the span within which all hosts were read, by one clock */
  collection_duration_seconds?: number | null;
  /** true for the snapshot that ends a run, whose load is the benchmark's own */
  taken_after_benchmark?: boolean | null;
  /** ranks that were started */
  num_ranks?: number | null;
  /** machines, not ranks */
  num_hosts: number | null;
  /** over the hosts whose memory is known */
  total_memory_bytes: number | null;
  /** of one host */
  min_memory_bytes: number | null;
  /** of one host */
  max_memory_bytes: number | null;
  /** physical cores */
  total_cores: number | null;
  /** online CPUs */
  total_logical_cores: number | null;
  /** true if converted from a file that has totals and no hosts */
  totals_only?: boolean | null;
  /** ranks that did not report */
  missing_ranks: number[];
  /** hosts that were asked for, or heard of, and did not report */
  missing_hosts: string[];
  /** the names given to `--hosts` */
  requested_hosts?: string[] | null;
  /** the causes of what is missing */
  problems?: Problem[] | null;
  /** kept when a faulty file is converted, so that its verdict stays */
  contradictions?: Contradiction[] | null;
  /** kept when a run is converted, as one snapshot cannot give them again */
  run_findings?: Finding[] | null;
  /** given when collecting; `verify` starts from these */
  expectations?: Expectations | null;
  /** with `--servers` */
  servers?: Servers | null;
}

/** A rule that could not be applied, in whole or in part. */
export interface NotChecked {
  /** the rule's id */
  rule: string;
  /** what it lacked */
  reason: string;
  /** false if it lacks nothing but the flag or the setting that asks for it */
  asked_for?: boolean | null;
}
