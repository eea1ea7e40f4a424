// Generated from schema/ by `deno task generate`. Do not edit.
import type * as records from "./records.generated.ts";
import * as is from "./value_checks.ts";

export const KEYS_OF = {
  RunFile: [
    "format",
    "format_version",
    "collector_version",
    "command",
    "exit_code",
    "state",
    "command_started",
    "started_at",
    "utc_offset_minutes",
    "duration_seconds",
    "interval_seconds",
    "problems",
    "server_problems",
    "workloads",
    "unwatched_hosts",
    "evictions",
    "claim",
    "verdict",
    "evidence_digests",
    "claim_error",
    "busiest_cpus",
  ],
  Expectations: [
    "host_count",
    "host_count_max",
    "host_names",
    "min_host_memory_bytes",
    "declared_memory_bytes",
    "dataset_bytes",
    "dataset",
    "data_dir",
    "data_dir_is_inferred",
    "shared",
    "mlperf_round",
    "read_bytes",
    "write_bytes",
    "claim",
    "rules_file",
  ],
  RulesFile: ["rules", "expect", "groups", "ignore"],
  RuleSetting: ["enabled", "validation", "severity", "threshold"],
  HostExpectation: [
    "hosts",
    "memory",
    "cores",
    "logical_cores",
    "sockets",
    "gpus",
    "cpu_model",
    "kernel",
    "os",
    "settings",
  ],
};

function check1(value: unknown, key: is.Key): unknown {
  return is.whole(value, key, 0, Infinity);
}

function checkMemory(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.total;
    to.total = field === null ? null : is.whole(field, "total", 0, Infinity);
    field = from.available;
    if (field !== undefined) to.available = field === null ? null : is.whole(field, "available", 0, Infinity);
    field = from.available_is_estimate;
    if (field !== undefined) to.available_is_estimate = field === null ? null : is.flag(field, "available_is_estimate");
    field = from.used;
    if (field !== undefined) to.used = field === null ? null : is.whole(field, "used", 0, Infinity);
    field = from.free;
    if (field !== undefined) to.free = field === null ? null : is.whole(field, "free", 0, Infinity);
    field = from.active;
    if (field !== undefined) to.active = field === null ? null : is.whole(field, "active", 0, Infinity);
    field = from.inactive;
    if (field !== undefined) to.inactive = field === null ? null : is.whole(field, "inactive", 0, Infinity);
    field = from.buffers;
    if (field !== undefined) to.buffers = field === null ? null : is.whole(field, "buffers", 0, Infinity);
    field = from.cached;
    if (field !== undefined) to.cached = field === null ? null : is.whole(field, "cached", 0, Infinity);
    field = from.shared;
    if (field !== undefined) to.shared = field === null ? null : is.whole(field, "shared", 0, Infinity);
    field = from.active_anon;
    if (field !== undefined) to.active_anon = field === null ? null : is.whole(field, "active_anon", 0, Infinity);
    field = from.inactive_anon;
    if (field !== undefined) to.inactive_anon = field === null ? null : is.whole(field, "inactive_anon", 0, Infinity);
    field = from.active_file;
    if (field !== undefined) to.active_file = field === null ? null : is.whole(field, "active_file", 0, Infinity);
    field = from.inactive_file;
    if (field !== undefined) to.inactive_file = field === null ? null : is.whole(field, "inactive_file", 0, Infinity);
    field = from.unevictable;
    if (field !== undefined) to.unevictable = field === null ? null : is.whole(field, "unevictable", 0, Infinity);
    field = from.mlocked;
    if (field !== undefined) to.mlocked = field === null ? null : is.whole(field, "mlocked", 0, Infinity);
    field = from.dirty;
    if (field !== undefined) to.dirty = field === null ? null : is.whole(field, "dirty", 0, Infinity);
    field = from.writeback;
    if (field !== undefined) to.writeback = field === null ? null : is.whole(field, "writeback", 0, Infinity);
    field = from.slab;
    if (field !== undefined) to.slab = field === null ? null : is.whole(field, "slab", 0, Infinity);
    field = from.uncorrected_errors;
    if (field !== undefined) {
      to.uncorrected_errors = field === null ? null : is.whole(field, "uncorrected_errors", 0, Infinity);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkCounter(value: unknown, key: is.Key): unknown {
  return is.counter(value, key);
}

function checkHugePages(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.total_pages;
    if (field !== undefined) to.total_pages = field === null ? null : is.whole(field, "total_pages", 0, Infinity);
    field = from.free_pages;
    if (field !== undefined) to.free_pages = field === null ? null : is.whole(field, "free_pages", 0, Infinity);
    field = from.page_bytes;
    if (field !== undefined) to.page_bytes = field === null ? null : is.whole(field, "page_bytes", 0, Infinity);
    field = from.transparent_bytes;
    if (field !== undefined) {
      to.transparent_bytes = field === null ? null : is.whole(field, "transparent_bytes", 0, Infinity);
    }
    field = from.transparent;
    if (field !== undefined) to.transparent = field === null ? null : is.text(field, "transparent");
    field = from.transparent_defrag;
    if (field !== undefined) to.transparent_defrag = field === null ? null : is.text(field, "transparent_defrag");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkSwap(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.total_bytes;
    if (field !== undefined) to.total_bytes = field === null ? null : is.whole(field, "total_bytes", 0, Infinity);
    field = from.free_bytes;
    if (field !== undefined) to.free_bytes = field === null ? null : is.whole(field, "free_bytes", 0, Infinity);
    field = from.used_bytes;
    if (field !== undefined) to.used_bytes = field === null ? null : is.whole(field, "used_bytes", 0, Infinity);
    field = from.in_pages;
    if (field !== undefined) to.in_pages = field === null ? null : is.counter(field, "in_pages");
    field = from.out_pages;
    if (field !== undefined) to.out_pages = field === null ? null : is.counter(field, "out_pages");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkNumaNode(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.id;
    to.id = is.whole(field, "id", 0, Infinity);
    field = from.memory_bytes;
    to.memory_bytes = field === null ? null : is.whole(field, "memory_bytes", 0, Infinity);
    field = from.free_bytes;
    if (field !== undefined) to.free_bytes = field === null ? null : is.whole(field, "free_bytes", 0, Infinity);
    field = from.cpus;
    if (field !== undefined) to.cpus = field === null ? null : is.text(field, "cpus");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkStall(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.avg10;
    to.avg10 = field === null ? null : is.number(field, "avg10", 0, 18446744073709552000);
    field = from.avg60;
    to.avg60 = field === null ? null : is.number(field, "avg60", 0, 18446744073709552000);
    field = from.avg300;
    to.avg300 = field === null ? null : is.number(field, "avg300", 0, 18446744073709552000);
    field = from.total_us;
    to.total_us = field === null ? null : is.counter(field, "total_us");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkPressure(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.some;
    if (field !== undefined) to.some = field === null ? null : checkStall(field, "some");
    field = from.full;
    if (field !== undefined) to.full = field === null ? null : checkStall(field, "full");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function check10(value: unknown, key: is.Key): unknown {
  return is.text(value, key);
}

function checkCpuTimes(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.user;
    if (field !== undefined) to.user = field === null ? null : is.counter(field, "user");
    field = from.nice;
    if (field !== undefined) to.nice = field === null ? null : is.counter(field, "nice");
    field = from.system;
    if (field !== undefined) to.system = field === null ? null : is.counter(field, "system");
    field = from.idle;
    if (field !== undefined) to.idle = field === null ? null : is.counter(field, "idle");
    field = from.iowait;
    if (field !== undefined) to.iowait = field === null ? null : is.counter(field, "iowait");
    field = from.irq;
    if (field !== undefined) to.irq = field === null ? null : is.counter(field, "irq");
    field = from.softirq;
    if (field !== undefined) to.softirq = field === null ? null : is.counter(field, "softirq");
    field = from.steal;
    if (field !== undefined) to.steal = field === null ? null : is.counter(field, "steal");
    field = from.guest;
    if (field !== undefined) to.guest = field === null ? null : is.counter(field, "guest");
    field = from.guest_nice;
    if (field !== undefined) to.guest_nice = field === null ? null : is.counter(field, "guest_nice");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkCpu(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.num_cores;
    to.num_cores = field === null ? null : is.whole(field, "num_cores", 0, Infinity);
    field = from.num_logical_cores;
    to.num_logical_cores = field === null ? null : is.whole(field, "num_logical_cores", 0, Infinity);
    field = from.num_sockets;
    to.num_sockets = field === null ? null : is.whole(field, "num_sockets", 0, Infinity);
    field = from.num_present;
    if (field !== undefined) to.num_present = field === null ? null : is.whole(field, "num_present", 0, Infinity);
    field = from.num_cpuinfo_processors;
    if (field !== undefined) {
      to.num_cpuinfo_processors = field === null ? null : is.whole(field, "num_cpuinfo_processors", 0, Infinity);
    }
    field = from.offline;
    if (field !== undefined) to.offline = field === null ? null : is.text(field, "offline");
    field = from.model;
    to.model = field === null ? null : is.text(field, "model");
    field = from.vendor;
    if (field !== undefined) to.vendor = field === null ? null : is.text(field, "vendor");
    field = from.architecture;
    to.architecture = field === null ? null : is.text(field, "architecture");
    field = from.flags;
    if (field !== undefined) to.flags = field === null ? null : is.list(field, "flags", check10);
    field = from.microcode;
    if (field !== undefined) to.microcode = field === null ? null : is.text(field, "microcode");
    field = from.frequency_mhz;
    if (field !== undefined) {
      to.frequency_mhz = field === null ? null : is.number(field, "frequency_mhz", 0, 18446744073709552000);
    }
    field = from.min_frequency_mhz;
    if (field !== undefined) {
      to.min_frequency_mhz = field === null ? null : is.number(field, "min_frequency_mhz", 0, 18446744073709552000);
    }
    field = from.max_frequency_mhz;
    if (field !== undefined) {
      to.max_frequency_mhz = field === null ? null : is.number(field, "max_frequency_mhz", 0, 18446744073709552000);
    }
    field = from.frequency_driver;
    if (field !== undefined) to.frequency_driver = field === null ? null : is.text(field, "frequency_driver");
    field = from.governor;
    if (field !== undefined) to.governor = field === null ? null : is.text(field, "governor");
    field = from.affinity;
    if (field !== undefined) to.affinity = field === null ? null : is.text(field, "affinity");
    field = from.times_ticks;
    if (field !== undefined) to.times_ticks = field === null ? null : checkCpuTimes(field, "times_ticks");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function check13(value: unknown, key: is.Key): unknown {
  return is.oneOf(value, key, ["unlimited"]);
}

function check14(value: unknown, key: is.Key): unknown {
  return is.number(value, key, 0, 18446744073709552000);
}

function check15(value: unknown, key: is.Key): unknown {
  return is.oneOf(value, key, ["unlimited"]);
}

function checkLimits(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.cgroup_version;
    if (field !== undefined) to.cgroup_version = field === null ? null : is.whole(field, "cgroup_version", 0, Infinity);
    field = from.cgroup_path;
    if (field !== undefined) to.cgroup_path = field === null ? null : is.text(field, "cgroup_path");
    field = from.memory_bytes;
    if (field !== undefined) {
      to.memory_bytes = field === null ? null : is.either(field, "memory_bytes", [checkCounter, check13]);
    }
    field = from.memory_high_bytes;
    if (field !== undefined) {
      to.memory_high_bytes = field === null ? null : is.either(field, "memory_high_bytes", [checkCounter, check13]);
    }
    field = from.cpu_cores;
    if (field !== undefined) to.cpu_cores = field === null ? null : is.either(field, "cpu_cores", [check14, check15]);
    field = from.open_files;
    if (field !== undefined) {
      to.open_files = field === null ? null : is.either(field, "open_files", [checkCounter, check13]);
    }
    field = from.open_files_hard;
    if (field !== undefined) {
      to.open_files_hard = field === null ? null : is.either(field, "open_files_hard", [checkCounter, check13]);
    }
    field = from.locked_memory_bytes;
    if (field !== undefined) {
      to.locked_memory_bytes = field === null ? null : is.either(field, "locked_memory_bytes", [checkCounter, check13]);
    }
    field = from.locked_memory_hard_bytes;
    if (field !== undefined) {
      to.locked_memory_hard_bytes = field === null
        ? null
        : is.either(field, "locked_memory_hard_bytes", [checkCounter, check13]);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkCgroupController(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.subsys_name;
    to.subsys_name = is.text(field, "subsys_name");
    field = from.hierarchy;
    to.hierarchy = field === null ? null : is.whole(field, "hierarchy", 0, Infinity);
    field = from.num_cgroups;
    to.num_cgroups = field === null ? null : is.whole(field, "num_cgroups", 0, Infinity);
    field = from.enabled;
    to.enabled = field === null ? null : is.flag(field, "enabled");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkDisk(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.device_name;
    to.device_name = is.text(field, "device_name");
    field = from.reads_completed;
    if (field !== undefined) to.reads_completed = field === null ? null : is.counter(field, "reads_completed");
    field = from.reads_merged;
    if (field !== undefined) to.reads_merged = field === null ? null : is.counter(field, "reads_merged");
    field = from.sectors_read;
    if (field !== undefined) to.sectors_read = field === null ? null : is.counter(field, "sectors_read");
    field = from.time_reading_ms;
    if (field !== undefined) to.time_reading_ms = field === null ? null : is.counter(field, "time_reading_ms");
    field = from.writes_completed;
    if (field !== undefined) to.writes_completed = field === null ? null : is.counter(field, "writes_completed");
    field = from.writes_merged;
    if (field !== undefined) to.writes_merged = field === null ? null : is.counter(field, "writes_merged");
    field = from.sectors_written;
    if (field !== undefined) to.sectors_written = field === null ? null : is.counter(field, "sectors_written");
    field = from.time_writing_ms;
    if (field !== undefined) to.time_writing_ms = field === null ? null : is.counter(field, "time_writing_ms");
    field = from.ios_in_progress;
    if (field !== undefined) to.ios_in_progress = field === null ? null : is.counter(field, "ios_in_progress");
    field = from.time_doing_ios_ms;
    if (field !== undefined) to.time_doing_ios_ms = field === null ? null : is.counter(field, "time_doing_ios_ms");
    field = from.weighted_time_doing_ios_ms;
    if (field !== undefined) {
      to.weighted_time_doing_ios_ms = field === null ? null : is.counter(field, "weighted_time_doing_ios_ms");
    }
    field = from.discards_completed;
    if (field !== undefined) to.discards_completed = field === null ? null : is.counter(field, "discards_completed");
    field = from.discards_merged;
    if (field !== undefined) to.discards_merged = field === null ? null : is.counter(field, "discards_merged");
    field = from.sectors_discarded;
    if (field !== undefined) to.sectors_discarded = field === null ? null : is.counter(field, "sectors_discarded");
    field = from.time_discarding_ms;
    if (field !== undefined) to.time_discarding_ms = field === null ? null : is.counter(field, "time_discarding_ms");
    field = from.flush_requests_completed;
    if (field !== undefined) {
      to.flush_requests_completed = field === null ? null : is.counter(field, "flush_requests_completed");
    }
    field = from.time_flushing_ms;
    if (field !== undefined) to.time_flushing_ms = field === null ? null : is.counter(field, "time_flushing_ms");
    field = from.device_number;
    if (field !== undefined) to.device_number = field === null ? null : is.text(field, "device_number");
    field = from.kind;
    if (field !== undefined) {
      to.kind = field === null
        ? null
        : is.oneOf(field, "kind", ["disk", "partition", "dm", "md", "loop", "multipath_path", "memory", "stacked"]);
    }
    field = from.sits_on;
    if (field !== undefined) to.sits_on = field === null ? null : is.list(field, "sits_on", check10);
    field = from.size_bytes;
    if (field !== undefined) to.size_bytes = field === null ? null : is.counter(field, "size_bytes");
    field = from.sector_bytes;
    if (field !== undefined) to.sector_bytes = field === null ? null : is.whole(field, "sector_bytes", 0, Infinity);
    field = from.vendor;
    if (field !== undefined) to.vendor = field === null ? null : is.text(field, "vendor");
    field = from.model;
    if (field !== undefined) to.model = field === null ? null : is.text(field, "model");
    field = from.serial;
    if (field !== undefined) to.serial = field === null ? null : is.text(field, "serial");
    field = from.firmware;
    if (field !== undefined) to.firmware = field === null ? null : is.text(field, "firmware");
    field = from.transport;
    if (field !== undefined) to.transport = field === null ? null : is.text(field, "transport");
    field = from.target;
    if (field !== undefined) to.target = field === null ? null : is.text(field, "target");
    field = from.label;
    if (field !== undefined) to.label = field === null ? null : is.text(field, "label");
    field = from.raid_state;
    if (field !== undefined) to.raid_state = field === null ? null : is.text(field, "raid_state");
    field = from.raid_level;
    if (field !== undefined) to.raid_level = field === null ? null : is.text(field, "raid_level");
    field = from.raid_missing;
    if (field !== undefined) to.raid_missing = field === null ? null : is.whole(field, "raid_missing", 0, Infinity);
    field = from.raid_action;
    if (field !== undefined) to.raid_action = field === null ? null : is.text(field, "raid_action");
    field = from.backing_file;
    if (field !== undefined) to.backing_file = field === null ? null : is.text(field, "backing_file");
    field = from.rotational;
    if (field !== undefined) to.rotational = field === null ? null : is.flag(field, "rotational");
    field = from.scheduler;
    if (field !== undefined) to.scheduler = field === null ? null : is.text(field, "scheduler");
    field = from.read_ahead_bytes;
    if (field !== undefined) {
      to.read_ahead_bytes = field === null ? null : is.whole(field, "read_ahead_bytes", 0, Infinity);
    }
    field = from.queue_requests;
    if (field !== undefined) to.queue_requests = field === null ? null : is.whole(field, "queue_requests", 0, Infinity);
    field = from.is_uncounted;
    if (field !== undefined) to.is_uncounted = field === null ? null : is.flag(field, "is_uncounted");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkNetworkInterface(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.interface_name;
    to.interface_name = is.text(field, "interface_name");
    field = from.rx_bytes;
    if (field !== undefined) to.rx_bytes = field === null ? null : is.counter(field, "rx_bytes");
    field = from.rx_packets;
    if (field !== undefined) to.rx_packets = field === null ? null : is.counter(field, "rx_packets");
    field = from.rx_errors;
    if (field !== undefined) to.rx_errors = field === null ? null : is.counter(field, "rx_errors");
    field = from.rx_dropped;
    if (field !== undefined) to.rx_dropped = field === null ? null : is.counter(field, "rx_dropped");
    field = from.rx_fifo;
    if (field !== undefined) to.rx_fifo = field === null ? null : is.counter(field, "rx_fifo");
    field = from.rx_frame;
    if (field !== undefined) to.rx_frame = field === null ? null : is.counter(field, "rx_frame");
    field = from.rx_compressed;
    if (field !== undefined) to.rx_compressed = field === null ? null : is.counter(field, "rx_compressed");
    field = from.rx_multicast;
    if (field !== undefined) to.rx_multicast = field === null ? null : is.counter(field, "rx_multicast");
    field = from.tx_bytes;
    if (field !== undefined) to.tx_bytes = field === null ? null : is.counter(field, "tx_bytes");
    field = from.tx_packets;
    if (field !== undefined) to.tx_packets = field === null ? null : is.counter(field, "tx_packets");
    field = from.tx_errors;
    if (field !== undefined) to.tx_errors = field === null ? null : is.counter(field, "tx_errors");
    field = from.tx_dropped;
    if (field !== undefined) to.tx_dropped = field === null ? null : is.counter(field, "tx_dropped");
    field = from.tx_fifo;
    if (field !== undefined) to.tx_fifo = field === null ? null : is.counter(field, "tx_fifo");
    field = from.tx_collisions;
    if (field !== undefined) to.tx_collisions = field === null ? null : is.counter(field, "tx_collisions");
    field = from.tx_carrier;
    if (field !== undefined) to.tx_carrier = field === null ? null : is.counter(field, "tx_carrier");
    field = from.tx_compressed;
    if (field !== undefined) to.tx_compressed = field === null ? null : is.counter(field, "tx_compressed");
    field = from.kind;
    if (field !== undefined) {
      to.kind = field === null
        ? null
        : is.oneOf(field, "kind", ["physical", "ipoib", "bond", "bridge", "vlan", "virtual", "loopback"]);
    }
    field = from.state;
    if (field !== undefined) to.state = field === null ? null : is.text(field, "state");
    field = from.speed_mbps;
    if (field !== undefined) to.speed_mbps = field === null ? null : is.whole(field, "speed_mbps", 0, Infinity);
    field = from.mtu;
    if (field !== undefined) to.mtu = field === null ? null : is.whole(field, "mtu", 0, Infinity);
    field = from.mac_address;
    if (field !== undefined) to.mac_address = field === null ? null : is.text(field, "mac_address");
    field = from.addresses;
    if (field !== undefined) to.addresses = field === null ? null : is.list(field, "addresses", check10);
    field = from.driver;
    if (field !== undefined) to.driver = field === null ? null : is.text(field, "driver");
    field = from.master;
    if (field !== undefined) to.master = field === null ? null : is.text(field, "master");
    field = from.sits_on;
    if (field !== undefined) to.sits_on = field === null ? null : is.list(field, "sits_on", check10);
    field = from.bond_mode;
    if (field !== undefined) to.bond_mode = field === null ? null : is.text(field, "bond_mode");
    field = from.bond_hash_policy;
    if (field !== undefined) to.bond_hash_policy = field === null ? null : is.text(field, "bond_hash_policy");
    field = from.member_state;
    if (field !== undefined) to.member_state = field === null ? null : is.text(field, "member_state");
    field = from.member_aggregator;
    if (field !== undefined) {
      to.member_aggregator = field === null ? null : is.whole(field, "member_aggregator", 0, Infinity);
    }
    field = from.ipoib_mode;
    if (field !== undefined) to.ipoib_mode = field === null ? null : is.text(field, "ipoib_mode");
    field = from.is_virtual_function;
    if (field !== undefined) to.is_virtual_function = field === null ? null : is.flag(field, "is_virtual_function");
    field = from.carrier_losses;
    if (field !== undefined) to.carrier_losses = field === null ? null : is.whole(field, "carrier_losses", 0, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkRdmaPort(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.device;
    to.device = is.text(field, "device");
    field = from.port;
    to.port = is.whole(field, "port", 0, Infinity);
    field = from.link_layer;
    if (field !== undefined) to.link_layer = field === null ? null : is.text(field, "link_layer");
    field = from.driver;
    if (field !== undefined) to.driver = field === null ? null : is.text(field, "driver");
    field = from.pci_address;
    if (field !== undefined) to.pci_address = field === null ? null : is.text(field, "pci_address");
    field = from.interface_name;
    if (field !== undefined) to.interface_name = field === null ? null : is.text(field, "interface_name");
    field = from.state;
    if (field !== undefined) to.state = field === null ? null : is.text(field, "state");
    field = from.state_id;
    if (field !== undefined) to.state_id = field === null ? null : is.whole(field, "state_id", 0, Infinity);
    field = from.rate_gbps;
    if (field !== undefined) {
      to.rate_gbps = field === null ? null : is.number(field, "rate_gbps", 0, 18446744073709552000);
    }
    field = from.firmware;
    if (field !== undefined) to.firmware = field === null ? null : is.text(field, "firmware");
    field = from.faults;
    if (field !== undefined) to.faults = field === null ? null : is.number(field, "faults", 0, 18446744073709552000);
    field = from.link_downs;
    if (field !== undefined) {
      to.link_downs = field === null ? null : is.number(field, "link_downs", 0, 18446744073709552000);
    }
    field = from.symbol_errors;
    if (field !== undefined) {
      to.symbol_errors = field === null ? null : is.number(field, "symbol_errors", 0, 18446744073709552000);
    }
    field = from.board;
    if (field !== undefined) to.board = field === null ? null : is.text(field, "board");
    field = from.rx_bytes;
    if (field !== undefined) to.rx_bytes = field === null ? null : is.counter(field, "rx_bytes");
    field = from.tx_bytes;
    if (field !== undefined) to.tx_bytes = field === null ? null : is.counter(field, "tx_bytes");
    field = from.rx_packets;
    if (field !== undefined) to.rx_packets = field === null ? null : is.counter(field, "rx_packets");
    field = from.tx_packets;
    if (field !== undefined) to.tx_packets = field === null ? null : is.counter(field, "tx_packets");
    field = from.rx_errors;
    if (field !== undefined) to.rx_errors = field === null ? null : is.counter(field, "rx_errors");
    field = from.rx_dropped;
    if (field !== undefined) to.rx_dropped = field === null ? null : is.counter(field, "rx_dropped");
    field = from.tx_dropped;
    if (field !== undefined) to.tx_dropped = field === null ? null : is.counter(field, "tx_dropped");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMount(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.mount_point;
    to.mount_point = is.text(field, "mount_point");
    field = from.device;
    to.device = is.text(field, "device");
    field = from.fs_type;
    to.fs_type = is.text(field, "fs_type");
    field = from.options;
    to.options = is.text(field, "options");
    field = from.device_number;
    if (field !== undefined) to.device_number = field === null ? null : is.text(field, "device_number");
    field = from.root;
    if (field !== undefined) to.root = field === null ? null : is.text(field, "root");
    field = from.total_bytes;
    if (field !== undefined) to.total_bytes = field === null ? null : is.counter(field, "total_bytes");
    field = from.free_bytes;
    if (field !== undefined) to.free_bytes = field === null ? null : is.counter(field, "free_bytes");
    field = from.available_bytes;
    if (field !== undefined) to.available_bytes = field === null ? null : is.counter(field, "available_bytes");
    field = from.total_inodes;
    if (field !== undefined) to.total_inodes = field === null ? null : is.counter(field, "total_inodes");
    field = from.free_inodes;
    if (field !== undefined) to.free_inodes = field === null ? null : is.counter(field, "free_inodes");
    field = from.read_ahead_bytes;
    if (field !== undefined) {
      to.read_ahead_bytes = field === null ? null : is.whole(field, "read_ahead_bytes", 0, Infinity);
    }
    field = from.hung;
    if (field !== undefined) to.hung = field === null ? null : is.flag(field, "hung");
    field = from.error;
    if (field !== undefined) to.error = field === null ? null : is.text(field, "error");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkNfsMount(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.mount_point;
    to.mount_point = is.text(field, "mount_point");
    field = from.device;
    to.device = is.text(field, "device");
    field = from.device_number;
    if (field !== undefined) to.device_number = field === null ? null : is.text(field, "device_number");
    field = from.age_seconds;
    if (field !== undefined) to.age_seconds = field === null ? null : is.whole(field, "age_seconds", 0, Infinity);
    field = from.normal_read_bytes;
    if (field !== undefined) to.normal_read_bytes = field === null ? null : is.counter(field, "normal_read_bytes");
    field = from.normal_write_bytes;
    if (field !== undefined) to.normal_write_bytes = field === null ? null : is.counter(field, "normal_write_bytes");
    field = from.direct_read_bytes;
    if (field !== undefined) to.direct_read_bytes = field === null ? null : is.counter(field, "direct_read_bytes");
    field = from.direct_write_bytes;
    if (field !== undefined) to.direct_write_bytes = field === null ? null : is.counter(field, "direct_write_bytes");
    field = from.server_read_bytes;
    if (field !== undefined) to.server_read_bytes = field === null ? null : is.counter(field, "server_read_bytes");
    field = from.server_write_bytes;
    if (field !== undefined) to.server_write_bytes = field === null ? null : is.counter(field, "server_write_bytes");
    field = from.wire_read_bytes;
    if (field !== undefined) to.wire_read_bytes = field === null ? null : is.counter(field, "wire_read_bytes");
    field = from.wire_write_bytes;
    if (field !== undefined) to.wire_write_bytes = field === null ? null : is.counter(field, "wire_write_bytes");
    field = from.localio_enabled;
    if (field !== undefined) to.localio_enabled = field === null ? null : is.flag(field, "localio_enabled");
    field = from.read_ops;
    if (field !== undefined) to.read_ops = field === null ? null : is.counter(field, "read_ops");
    field = from.read_rtt_ms;
    if (field !== undefined) to.read_rtt_ms = field === null ? null : is.counter(field, "read_rtt_ms");
    field = from.write_ops;
    if (field !== undefined) to.write_ops = field === null ? null : is.counter(field, "write_ops");
    field = from.write_rtt_ms;
    if (field !== undefined) to.write_rtt_ms = field === null ? null : is.counter(field, "write_rtt_ms");
    field = from.total_ops;
    if (field !== undefined) to.total_ops = field === null ? null : is.counter(field, "total_ops");
    field = from.retransmissions;
    if (field !== undefined) to.retransmissions = field === null ? null : is.counter(field, "retransmissions");
    field = from.timeouts;
    if (field !== undefined) to.timeouts = field === null ? null : is.counter(field, "timeouts");
    field = from.transports;
    if (field !== undefined) to.transports = field === null ? null : is.list(field, "transports", check10);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkLustreRequests(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.least_bytes;
    to.least_bytes = is.quantity(field, "least_bytes");
    field = from.most_bytes;
    to.most_bytes = is.quantity(field, "most_bytes");
    field = from.estimated_bytes;
    to.estimated_bytes = field === null ? null : is.quantity(field, "estimated_bytes");
    field = from.requests;
    if (field !== undefined) {
      to.requests = field === null ? null : is.number(field, "requests", 0, 18446744073709552000);
    }
    field = from.total_ms;
    if (field !== undefined) {
      to.total_ms = field === null ? null : is.number(field, "total_ms", 0, 18446744073709552000);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkLustreStat(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.samples;
    to.samples = field === null ? null : is.counter(field, "samples");
    field = from.unit;
    to.unit = field === null ? null : is.text(field, "unit");
    field = from.min;
    if (field !== undefined) to.min = field === null ? null : is.counter(field, "min");
    field = from.max;
    if (field !== undefined) to.max = field === null ? null : is.counter(field, "max");
    field = from.sum;
    if (field !== undefined) to.sum = field === null ? null : is.counter(field, "sum");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkLustreMount(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.name;
    to.name = is.text(field, "name");
    field = from.mount_point;
    if (field !== undefined) to.mount_point = field === null ? null : is.text(field, "mount_point");
    field = from.read_bytes;
    if (field !== undefined) to.read_bytes = field === null ? null : is.counter(field, "read_bytes");
    field = from.write_bytes;
    if (field !== undefined) to.write_bytes = field === null ? null : is.counter(field, "write_bytes");
    field = from.server_read_bytes;
    if (field !== undefined) to.server_read_bytes = field === null ? null : is.counter(field, "server_read_bytes");
    field = from.server_write_bytes;
    if (field !== undefined) to.server_write_bytes = field === null ? null : is.counter(field, "server_write_bytes");
    field = from.read_requests;
    if (field !== undefined) to.read_requests = field === null ? null : checkLustreRequests(field, "read_requests");
    field = from.write_requests;
    if (field !== undefined) to.write_requests = field === null ? null : checkLustreRequests(field, "write_requests");
    field = from.tunables;
    if (field !== undefined) to.tunables = field === null ? null : is.map(field, "tunables", check10);
    field = from.disconnected_targets;
    if (field !== undefined) {
      to.disconnected_targets = field === null ? null : is.list(field, "disconnected_targets", check10);
    }
    field = from.networks;
    if (field !== undefined) to.networks = field === null ? null : is.text(field, "networks");
    field = from.stats;
    if (field !== undefined) to.stats = field === null ? null : is.map(field, "stats", checkLustreStat);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkBeegfsMount(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.name;
    to.name = is.text(field, "name");
    field = from.netbench_mode;
    to.netbench_mode = field === null ? null : is.flag(field, "netbench_mode");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkClientCounters(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.mount_point;
    to.mount_point = is.text(field, "mount_point");
    field = from.device;
    to.device = is.text(field, "device");
    field = from.server_read_bytes;
    if (field !== undefined) to.server_read_bytes = field === null ? null : is.counter(field, "server_read_bytes");
    field = from.server_write_bytes;
    if (field !== undefined) to.server_write_bytes = field === null ? null : is.counter(field, "server_write_bytes");
    field = from.daemon_read_bytes;
    if (field !== undefined) to.daemon_read_bytes = field === null ? null : is.counter(field, "daemon_read_bytes");
    field = from.cache_hit_bytes;
    if (field !== undefined) to.cache_hit_bytes = field === null ? null : is.counter(field, "cache_hit_bytes");
    field = from.staged_bytes;
    if (field !== undefined) to.staged_bytes = field === null ? null : is.counter(field, "staged_bytes");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkDataDir(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.path;
    to.path = is.text(field, "path");
    field = from.status;
    to.status = is.oneOf(field, "status", ["ok", "absent", "hung", "unreadable"]);
    field = from.error;
    if (field !== undefined) to.error = field === null ? null : is.text(field, "error");
    field = from.real_path;
    if (field !== undefined) to.real_path = field === null ? null : is.text(field, "real_path");
    field = from.mount_point;
    if (field !== undefined) to.mount_point = field === null ? null : is.text(field, "mount_point");
    field = from.device;
    if (field !== undefined) to.device = field === null ? null : is.text(field, "device");
    field = from.fs_type;
    if (field !== undefined) to.fs_type = field === null ? null : is.text(field, "fs_type");
    field = from.options;
    if (field !== undefined) to.options = field === null ? null : is.text(field, "options");
    field = from.devices;
    if (field !== undefined) to.devices = field === null ? null : is.list(field, "devices", check10);
    field = from.physical_devices;
    if (field !== undefined) to.physical_devices = field === null ? null : is.list(field, "physical_devices", check10);
    field = from.sharing;
    if (field !== undefined) {
      to.sharing = field === null ? null : is.oneOf(field, "sharing", ["wrote", "seen", "unseen"]);
    }
    field = from.sharing_error;
    if (field !== undefined) to.sharing_error = field === null ? null : is.text(field, "sharing_error");
    field = from.sharing_token;
    if (field !== undefined) to.sharing_token = field === null ? null : is.text(field, "sharing_token");
    field = from.write_copies;
    if (field !== undefined) {
      to.write_copies = field === null ? null : is.number(field, "write_copies", 0, 18446744073709552000);
    }
    field = from.total_bytes;
    if (field !== undefined) to.total_bytes = field === null ? null : is.counter(field, "total_bytes");
    field = from.free_bytes;
    if (field !== undefined) to.free_bytes = field === null ? null : is.counter(field, "free_bytes");
    field = from.available_bytes;
    if (field !== undefined) to.available_bytes = field === null ? null : is.counter(field, "available_bytes");
    field = from.total_inodes;
    if (field !== undefined) to.total_inodes = field === null ? null : is.counter(field, "total_inodes");
    field = from.free_inodes;
    if (field !== undefined) to.free_inodes = field === null ? null : is.counter(field, "free_inodes");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkSystem(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.hostname;
    if (field !== undefined) to.hostname = field === null ? null : is.text(field, "hostname");
    field = from.kernel_version;
    to.kernel_version = field === null ? null : is.text(field, "kernel_version");
    field = from.kernel_release;
    to.kernel_release = field === null ? null : is.text(field, "kernel_release");
    field = from.kernel_command_line;
    if (field !== undefined) to.kernel_command_line = field === null ? null : is.text(field, "kernel_command_line");
    field = from.os_release;
    if (field !== undefined) to.os_release = field === null ? null : is.map(field, "os_release", check10);
    field = from.uptime_seconds;
    to.uptime_seconds = field === null ? null : is.number(field, "uptime_seconds", 0, 18446744073709552000);
    field = from.load_average_1min;
    if (field !== undefined) {
      to.load_average_1min = field === null ? null : is.number(field, "load_average_1min", 0, 18446744073709552000);
    }
    field = from.load_average_5min;
    if (field !== undefined) {
      to.load_average_5min = field === null ? null : is.number(field, "load_average_5min", 0, 18446744073709552000);
    }
    field = from.load_average_15min;
    if (field !== undefined) {
      to.load_average_15min = field === null ? null : is.number(field, "load_average_15min", 0, 18446744073709552000);
    }
    field = from.running_processes;
    if (field !== undefined) {
      to.running_processes = field === null ? null : is.whole(field, "running_processes", 0, Infinity);
    }
    field = from.total_processes;
    if (field !== undefined) {
      to.total_processes = field === null ? null : is.whole(field, "total_processes", 0, Infinity);
    }
    field = from.boot_id;
    if (field !== undefined) to.boot_id = field === null ? null : is.text(field, "boot_id");
    field = from.boot_time_seconds;
    if (field !== undefined) {
      to.boot_time_seconds = field === null ? null : is.whole(field, "boot_time_seconds", 0, Infinity);
    }
    field = from.context_switches;
    if (field !== undefined) to.context_switches = field === null ? null : is.counter(field, "context_switches");
    field = from.chassis_vendor;
    if (field !== undefined) to.chassis_vendor = field === null ? null : is.text(field, "chassis_vendor");
    field = from.chassis_model;
    if (field !== undefined) to.chassis_model = field === null ? null : is.text(field, "chassis_model");
    field = from.bios_vendor;
    if (field !== undefined) to.bios_vendor = field === null ? null : is.text(field, "bios_vendor");
    field = from.bios_version;
    if (field !== undefined) to.bios_version = field === null ? null : is.text(field, "bios_version");
    field = from.bios_date;
    if (field !== undefined) to.bios_date = field === null ? null : is.text(field, "bios_date");
    field = from.container;
    if (field !== undefined) to.container = field === null ? null : is.text(field, "container");
    field = from.virtual_machine;
    if (field !== undefined) to.virtual_machine = field === null ? null : is.text(field, "virtual_machine");
    field = from.container_scoped_files;
    if (field !== undefined) {
      to.container_scoped_files = field === null ? null : is.list(field, "container_scoped_files", check10);
    }
    field = from.lustre_version;
    if (field !== undefined) to.lustre_version = field === null ? null : is.text(field, "lustre_version");
    field = from.user;
    if (field !== undefined) to.user = field === null ? null : is.text(field, "user");
    field = from.fastest_link_mbps;
    if (field !== undefined) {
      to.fastest_link_mbps = field === null ? null : is.whole(field, "fastest_link_mbps", 0, Infinity);
    }
    field = from.slowest_link_mbps;
    if (field !== undefined) {
      to.slowest_link_mbps = field === null ? null : is.whole(field, "slowest_link_mbps", 0, Infinity);
    }
    field = from.active_ethernet_ports;
    if (field !== undefined) {
      to.active_ethernet_ports = field === null ? null : is.whole(field, "active_ethernet_ports", 0, Infinity);
    }
    field = from.active_infiniband_ports;
    if (field !== undefined) {
      to.active_infiniband_ports = field === null ? null : is.whole(field, "active_infiniband_ports", 0, Infinity);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkGpu(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.pci_address;
    to.pci_address = is.text(field, "pci_address");
    field = from.pci_class;
    if (field !== undefined) to.pci_class = field === null ? null : is.text(field, "pci_class");
    field = from.vendor_id;
    if (field !== undefined) to.vendor_id = field === null ? null : is.text(field, "vendor_id");
    field = from.device_id;
    if (field !== undefined) to.device_id = field === null ? null : is.text(field, "device_id");
    field = from.vendor;
    if (field !== undefined) to.vendor = field === null ? null : is.text(field, "vendor");
    field = from.model;
    if (field !== undefined) to.model = field === null ? null : is.text(field, "model");
    field = from.driver;
    if (field !== undefined) to.driver = field === null ? null : is.text(field, "driver");
    field = from.driver_version;
    if (field !== undefined) to.driver_version = field === null ? null : is.text(field, "driver_version");
    field = from.numa_node;
    if (field !== undefined) to.numa_node = field === null ? null : is.whole(field, "numa_node", 0, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkPciGroup(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.role;
    to.role = is.oneOf(field, "role", ["card", "drive", "controller", "gpu"]);
    field = from.id;
    to.id = field === null ? null : is.text(field, "id");
    field = from.driver;
    if (field !== undefined) to.driver = field === null ? null : is.text(field, "driver");
    field = from.addresses;
    to.addresses = is.list(field, "addresses", check10);
    field = from.lanes;
    if (field !== undefined) to.lanes = field === null ? null : is.whole(field, "lanes", 0, Infinity);
    field = from.max_lanes;
    if (field !== undefined) to.max_lanes = field === null ? null : is.whole(field, "max_lanes", 0, Infinity);
    field = from.speed_gts;
    if (field !== undefined) {
      to.speed_gts = field === null ? null : is.number(field, "speed_gts", 0, 18446744073709552000);
    }
    field = from.max_speed_gts;
    if (field !== undefined) {
      to.max_speed_gts = field === null ? null : is.number(field, "max_speed_gts", 0, 18446744073709552000);
    }
    field = from.iommu;
    if (field !== undefined) to.iommu = field === null ? null : is.text(field, "iommu");
    field = from.uncorrected_errors;
    if (field !== undefined) {
      to.uncorrected_errors = field === null ? null : is.whole(field, "uncorrected_errors", 0, Infinity);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkNvme(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.io_policies;
    to.io_policies = is.list(field, "io_policies", check10);
    field = from.dead_paths;
    to.dead_paths = is.map(field, "dead_paths", check10);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMlperfPort(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.type;
    to.type = is.text(field, "type");
    field = from.speed;
    if (field !== undefined) to.speed = field === null ? null : is.whole(field, "speed", 0, Infinity);
    field = from.state;
    to.state = is.text(field, "state");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMlperfDrive(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.vendor_name;
    to.vendor_name = is.text(field, "vendor_name");
    field = from.model_name;
    to.model_name = is.text(field, "model_name");
    field = from.interface;
    to.interface = is.text(field, "interface");
    field = from.capacity_in_GB;
    to.capacity_in_GB = is.whole(field, "capacity_in_GB", 0, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMlperfEquipment(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.networking;
    if (field !== undefined) to.networking = field === null ? null : is.list(field, "networking", checkMlperfPort);
    field = from.drives;
    if (field !== undefined) to.drives = field === null ? null : is.list(field, "drives", checkMlperfDrive);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkStrainCounters(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.tcp_sent;
    if (field !== undefined) {
      to.tcp_sent = field === null ? null : is.number(field, "tcp_sent", 0, 18446744073709552000);
    }
    field = from.tcp_resent;
    if (field !== undefined) {
      to.tcp_resent = field === null ? null : is.number(field, "tcp_resent", 0, 18446744073709552000);
    }
    field = from.tcp_received;
    if (field !== undefined) {
      to.tcp_received = field === null ? null : is.number(field, "tcp_received", 0, 18446744073709552000);
    }
    field = from.tcp_out_of_order;
    if (field !== undefined) {
      to.tcp_out_of_order = field === null ? null : is.number(field, "tcp_out_of_order", 0, 18446744073709552000);
    }
    field = from.thermal_events;
    if (field !== undefined) {
      to.thermal_events = field === null ? null : is.number(field, "thermal_events", 0, 18446744073709552000);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkPageCache(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.files;
    to.files = field === null ? null : is.whole(field, "files", 0, Infinity);
    field = from.total_bytes;
    to.total_bytes = field === null ? null : is.quantity(field, "total_bytes");
    field = from.cached_bytes;
    to.cached_bytes = field === null ? null : is.quantity(field, "cached_bytes");
    field = from.cached_percent;
    to.cached_percent = field === null ? null : is.number(field, "cached_percent", 0, 18446744073709552000);
    field = from.margin_percent;
    to.margin_percent = field === null ? null : is.number(field, "margin_percent", 0, 18446744073709552000);
    field = from.evicted_files;
    if (field !== undefined) to.evicted_files = field === null ? null : is.whole(field, "evicted_files", 0, Infinity);
    field = from.has_drive_cache;
    if (field !== undefined) to.has_drive_cache = field === null ? null : is.flag(field, "has_drive_cache");
    field = from.unreadable_files;
    if (field !== undefined) {
      to.unreadable_files = field === null ? null : is.whole(field, "unreadable_files", 0, Infinity);
    }
    field = from.is_absent;
    if (field !== undefined) to.is_absent = field === null ? null : is.flag(field, "is_absent");
    field = from.reason;
    to.reason = field === null ? null : is.text(field, "reason");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkBusyProcess(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.pid;
    to.pid = is.whole(field, "pid", 0, Infinity);
    field = from.name;
    to.name = is.text(field, "name");
    field = from.user;
    to.user = field === null ? null : is.text(field, "user");
    field = from.state;
    to.state = field === null ? null : is.text(field, "state");
    field = from.cpu_percent;
    to.cpu_percent = field === null ? null : is.number(field, "cpu_percent", 0, 18446744073709552000);
    field = from.memory_bytes;
    to.memory_bytes = field === null ? null : is.whole(field, "memory_bytes", 0, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

export function checkHost(value: unknown, key: is.Key): records.Host {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.hostname;
    to.hostname = is.someText(field, "hostname");
    field = from.ranks;
    to.ranks = is.list(field, "ranks", check1);
    field = from.requested_name;
    if (field !== undefined) to.requested_name = field === null ? null : is.text(field, "requested_name");
    field = from.collection_timestamp;
    if (field !== undefined) {
      to.collection_timestamp = field === null ? null : is.timestamp(field, "collection_timestamp");
    }
    field = from.collection_duration_seconds;
    if (field !== undefined) {
      to.collection_duration_seconds = field === null
        ? null
        : is.number(field, "collection_duration_seconds", 0, 18446744073709552000);
    }
    field = from.memory;
    to.memory = checkMemory(field, "memory");
    field = from.meminfo;
    if (field !== undefined) to.meminfo = field === null ? null : is.map(field, "meminfo", checkCounter);
    field = from.huge_pages;
    if (field !== undefined) to.huge_pages = field === null ? null : checkHugePages(field, "huge_pages");
    field = from.swap;
    if (field !== undefined) to.swap = field === null ? null : checkSwap(field, "swap");
    field = from.vmstat;
    if (field !== undefined) to.vmstat = field === null ? null : is.map(field, "vmstat", checkCounter);
    field = from.numa;
    if (field !== undefined) to.numa = field === null ? null : is.list(field, "numa", checkNumaNode);
    field = from.pressure;
    if (field !== undefined) to.pressure = field === null ? null : is.map(field, "pressure", checkPressure);
    field = from.cpu;
    to.cpu = checkCpu(field, "cpu");
    field = from.limits;
    if (field !== undefined) to.limits = field === null ? null : checkLimits(field, "limits");
    field = from.cgroups;
    if (field !== undefined) to.cgroups = field === null ? null : is.list(field, "cgroups", checkCgroupController);
    field = from.disks;
    if (field !== undefined) to.disks = field === null ? null : is.list(field, "disks", checkDisk);
    field = from.network;
    if (field !== undefined) to.network = field === null ? null : is.list(field, "network", checkNetworkInterface);
    field = from.infiniband;
    if (field !== undefined) to.infiniband = field === null ? null : is.list(field, "infiniband", checkRdmaPort);
    field = from.mounts;
    if (field !== undefined) to.mounts = field === null ? null : is.list(field, "mounts", checkMount);
    field = from.nfs;
    if (field !== undefined) to.nfs = field === null ? null : is.list(field, "nfs", checkNfsMount);
    field = from.lustre;
    if (field !== undefined) to.lustre = field === null ? null : is.list(field, "lustre", checkLustreMount);
    field = from.beegfs;
    if (field !== undefined) to.beegfs = field === null ? null : is.list(field, "beegfs", checkBeegfsMount);
    field = from.client_counters;
    if (field !== undefined) {
      to.client_counters = field === null ? null : is.list(field, "client_counters", checkClientCounters);
    }
    field = from.data_dir;
    if (field !== undefined) to.data_dir = field === null ? null : checkDataDir(field, "data_dir");
    field = from.server_dirs;
    if (field !== undefined) to.server_dirs = field === null ? null : is.list(field, "server_dirs", checkDataDir);
    field = from.system;
    to.system = checkSystem(field, "system");
    field = from.gpus;
    if (field !== undefined) to.gpus = field === null ? null : is.list(field, "gpus", checkGpu);
    field = from.pci;
    if (field !== undefined) to.pci = field === null ? null : is.list(field, "pci", checkPciGroup);
    field = from.nvme;
    if (field !== undefined) to.nvme = field === null ? null : checkNvme(field, "nvme");
    field = from.mlperf;
    if (field !== undefined) to.mlperf = field === null ? null : checkMlperfEquipment(field, "mlperf");
    field = from.strain;
    if (field !== undefined) to.strain = field === null ? null : checkStrainCounters(field, "strain");
    field = from.page_cache;
    if (field !== undefined) to.page_cache = field === null ? null : checkPageCache(field, "page_cache");
    field = from.modules;
    if (field !== undefined) to.modules = field === null ? null : is.map(field, "modules", check10);
    field = from.storage_modules;
    if (field !== undefined) to.storage_modules = field === null ? null : is.list(field, "storage_modules", check10);
    field = from.sysctl;
    if (field !== undefined) to.sysctl = field === null ? null : is.map(field, "sysctl", check10);
    field = from.environment;
    if (field !== undefined) to.environment = field === null ? null : is.map(field, "environment", check10);
    field = from.busiest_processes;
    if (field !== undefined) {
      to.busiest_processes = field === null ? null : is.list(field, "busiest_processes", checkBusyProcess);
    }
    field = from.unavailable;
    if (field !== undefined) to.unavailable = field === null ? null : is.map(field, "unavailable", check10);
    field = from.errors;
    to.errors = is.map(field, "errors", check10);
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.Host;
}

function checkProblem(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.hosts;
    to.hosts = is.list(field, "hosts", check10);
    field = from.cause;
    to.cause = is.text(field, "cause");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkContradiction(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.key;
    to.key = is.text(field, "key");
    field = from.stored;
    to.stored = field === null ? null : is.number(field, "stored", -Infinity, Infinity);
    field = from.computed;
    to.computed = field === null ? null : is.number(field, "computed", -Infinity, Infinity);
    field = from.hosts;
    to.hosts = is.list(field, "hosts", check10);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function check42(value: unknown, key: is.Key): unknown {
  return is.number(value, key, -Infinity, Infinity);
}

function checkFinding(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.rule;
    to.rule = is.text(field, "rule");
    field = from.validation;
    to.validation = is.oneOf(field, "validation", ["closed", "open", "invalid"]);
    field = from.severity;
    to.severity = is.oneOf(field, "severity", ["info", "warning", "error"]);
    field = from.message;
    to.message = is.text(field, "message");
    field = from.hosts;
    to.hosts = is.list(field, "hosts", check10);
    field = from.parameter;
    to.parameter = field === null ? null : is.text(field, "parameter");
    field = from.expected;
    to.expected = field === null ? null : is.either(field, "expected", [check10, check42]);
    field = from.actual;
    to.actual = field === null ? null : is.either(field, "actual", [check10, check42]);
    field = from.remedy;
    to.remedy = is.text(field, "remedy");
    field = from.group;
    if (field !== undefined) to.group = field === null ? null : is.oneOf(field, "group", ["servers"]);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkDatasetShape(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.files;
    to.files = is.whole(field, "files", 0, Infinity);
    field = from.samples_per_file;
    to.samples_per_file = is.whole(field, "samples_per_file", 0, Infinity);
    field = from.record_bytes;
    to.record_bytes = is.number(field, "record_bytes", 0, 18446744073709552000);
    field = from.batch_size;
    to.batch_size = field === null ? null : is.whole(field, "batch_size", 0, Infinity);
    field = from.accelerators;
    to.accelerators = field === null ? null : is.whole(field, "accelerators", 0, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkClaimPhase(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.name;
    to.name = is.text(field, "name");
    field = from.direction;
    to.direction = is.oneOf(field, "direction", ["read", "write", "metadata"]);
    field = from.step;
    to.step = is.whole(field, "step", 0, Infinity);
    field = from.bytes;
    to.bytes = is.quantity(field, "bytes");
    field = from.seconds;
    to.seconds = field === null ? null : is.number(field, "seconds", 0, 18446744073709552000);
    field = from.most_seconds;
    if (field !== undefined) {
      to.most_seconds = field === null ? null : is.number(field, "most_seconds", 0, 18446744073709552000);
    }
    field = from.local_start_seconds;
    if (field !== undefined) {
      to.local_start_seconds = field === null ? null : is.number(field, "local_start_seconds", -Infinity, Infinity);
    }
    field = from.operations;
    if (field !== undefined) {
      to.operations = field === null ? null : is.number(field, "operations", 0, 18446744073709552000);
    }
    field = from.latency_ms;
    if (field !== undefined) {
      to.latency_ms = field === null ? null : is.number(field, "latency_ms", 0, 18446744073709552000);
    }
    field = from.latency_p50_ms;
    if (field !== undefined) {
      to.latency_p50_ms = field === null ? null : is.number(field, "latency_p50_ms", 0, 18446744073709552000);
    }
    field = from.latency_p99_ms;
    if (field !== undefined) {
      to.latency_p99_ms = field === null ? null : is.number(field, "latency_p99_ms", 0, 18446744073709552000);
    }
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMlperfPhase(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.name;
    to.name = is.text(field, "name");
    field = from.direction;
    to.direction = is.oneOf(field, "direction", ["read", "write"]);
    field = from.bytes;
    to.bytes = is.quantity(field, "bytes");
    field = from.start_seconds;
    to.start_seconds = is.number(field, "start_seconds", -Infinity, Infinity);
    field = from.end_seconds;
    to.end_seconds = is.number(field, "end_seconds", -Infinity, Infinity);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkMlperfRun(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.name;
    to.name = is.text(field, "name");
    field = from.benchmark;
    to.benchmark = field === null ? null : is.text(field, "benchmark");
    field = from.model;
    to.model = field === null ? null : is.text(field, "model");
    field = from.verdict;
    to.verdict = field === null ? null : is.oneOf(field, "verdict", ["closed", "open", "invalid"]);
    field = from.has_summary;
    to.has_summary = field === null ? null : is.flag(field, "has_summary");
    field = from.num_hosts;
    to.num_hosts = field === null ? null : is.whole(field, "num_hosts", 0, Infinity);
    field = from.slots;
    if (field !== undefined) to.slots = field === null ? null : is.list(field, "slots", check1);
    field = from.accelerators;
    to.accelerators = field === null ? null : is.whole(field, "accelerators", 0, Infinity);
    field = from.dlio_hosts;
    to.dlio_hosts = field === null ? null : is.whole(field, "dlio_hosts", 0, Infinity);
    field = from.dlio_memory_bytes;
    to.dlio_memory_bytes = field === null ? null : is.quantity(field, "dlio_memory_bytes");
    field = from.dataset;
    if (field !== undefined) to.dataset = field === null ? null : checkDatasetShape(field, "dataset");
    field = from.utilization_percent;
    if (field !== undefined) {
      to.utilization_percent = field === null ? null : is.number(field, "utilization_percent", 0, 18446744073709552000);
    }
    field = from.is_utilization_met;
    if (field !== undefined) to.is_utilization_met = field === null ? null : is.flag(field, "is_utilization_met");
    field = from.read_bytes;
    to.read_bytes = field === null ? null : is.quantity(field, "read_bytes");
    field = from.write_bytes;
    to.write_bytes = field === null ? null : is.quantity(field, "write_bytes");
    field = from.read_bytes_per_second;
    if (field !== undefined) {
      to.read_bytes_per_second = field === null
        ? null
        : is.number(field, "read_bytes_per_second", 0, 18446744073709552000);
    }
    field = from.write_bytes_per_second;
    if (field !== undefined) {
      to.write_bytes_per_second = field === null
        ? null
        : is.number(field, "write_bytes_per_second", 0, 18446744073709552000);
    }
    field = from.data_path;
    if (field !== undefined) to.data_path = field === null ? null : is.text(field, "data_path");
    field = from.results_path;
    if (field !== undefined) to.results_path = field === null ? null : is.text(field, "results_path");
    field = from.start_seconds;
    if (field !== undefined) {
      to.start_seconds = field === null ? null : is.number(field, "start_seconds", -Infinity, Infinity);
    }
    field = from.end_seconds;
    if (field !== undefined) {
      to.end_seconds = field === null ? null : is.number(field, "end_seconds", -Infinity, Infinity);
    }
    field = from.phases;
    if (field !== undefined) to.phases = field === null ? null : is.list(field, "phases", checkMlperfPhase);
    field = from.trials;
    if (field !== undefined) to.trials = field === null ? null : is.list(field, "trials", checkClaimPhase);
    field = from.lost_ranks;
    if (field !== undefined) to.lost_ranks = field === null ? null : is.list(field, "lost_ranks", check10);
    field = from.ranks_without_storage;
    if (field !== undefined) {
      to.ranks_without_storage = field === null ? null : is.list(field, "ranks_without_storage", check10);
    }
    field = from.queries;
    if (field !== undefined) to.queries = field === null ? null : is.whole(field, "queries", 0, Infinity);
    field = from.round;
    if (field !== undefined) to.round = field === null ? null : is.oneOf(field, "round", ["1.0", "2.0"]);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkBenchmarkClaim(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.benchmark;
    to.benchmark = is.text(field, "benchmark");
    field = from.read_bytes;
    to.read_bytes = field === null ? null : is.quantity(field, "read_bytes");
    field = from.write_bytes;
    to.write_bytes = field === null ? null : is.quantity(field, "write_bytes");
    field = from.read_seconds;
    to.read_seconds = field === null ? null : is.number(field, "read_seconds", 0, 18446744073709552000);
    field = from.write_seconds;
    to.write_seconds = field === null ? null : is.number(field, "write_seconds", 0, 18446744073709552000);
    field = from.num_hosts;
    if (field !== undefined) to.num_hosts = field === null ? null : is.whole(field, "num_hosts", 0, Infinity);
    field = from.num_processes;
    if (field !== undefined) to.num_processes = field === null ? null : is.whole(field, "num_processes", 0, Infinity);
    field = from.phases;
    if (field !== undefined) to.phases = field === null ? null : is.list(field, "phases", checkClaimPhase);
    field = from.notes;
    if (field !== undefined) to.notes = field === null ? null : is.list(field, "notes", check10);
    field = from.mlperf_runs;
    if (field !== undefined) to.mlperf_runs = field === null ? null : is.list(field, "mlperf_runs", checkMlperfRun);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function check51(value: unknown, key: is.Key): unknown {
  return is.oneOf(value, key, ["off"]);
}

function check53(value: unknown, key: is.Key): unknown {
  return is.quantity(value, key);
}

export function checkRuleSetting(value: unknown, key: is.Key): records.RuleSetting {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  is.onlyKeys(from, key, ["enabled", "validation", "severity", "threshold"]);
  try {
    let field;
    field = from.enabled;
    if (field !== undefined) to.enabled = field === null ? null : is.flag(field, "enabled");
    field = from.validation;
    if (field !== undefined) {
      to.validation = field === null ? null : is.oneOf(field, "validation", ["closed", "open", "invalid"]);
    }
    field = from.severity;
    if (field !== undefined) {
      to.severity = field === null ? null : is.oneOf(field, "severity", ["info", "warning", "error"]);
    }
    field = from.threshold;
    if (field !== undefined) to.threshold = field === null ? null : is.either(field, "threshold", [check10, check53]);
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.RuleSetting;
}

function check50(value: unknown, key: is.Key): unknown {
  return is.either(value, key, [check51, checkRuleSetting]);
}

function check55(value: unknown, key: is.Key): unknown {
  return is.either(value, key, [check10, check42]);
}

export function checkHostExpectation(value: unknown, key: is.Key): records.HostExpectation {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  is.onlyKeys(from, key, [
    "hosts",
    "memory",
    "cores",
    "logical_cores",
    "sockets",
    "gpus",
    "cpu_model",
    "kernel",
    "os",
    "settings",
  ]);
  try {
    let field;
    field = from.hosts;
    to.hosts = is.text(field, "hosts");
    field = from.memory;
    if (field !== undefined) to.memory = field === null ? null : is.either(field, "memory", [check10, check53]);
    field = from.cores;
    if (field !== undefined) to.cores = field === null ? null : is.whole(field, "cores", 0, Infinity);
    field = from.logical_cores;
    if (field !== undefined) to.logical_cores = field === null ? null : is.whole(field, "logical_cores", 0, Infinity);
    field = from.sockets;
    if (field !== undefined) to.sockets = field === null ? null : is.whole(field, "sockets", 0, Infinity);
    field = from.gpus;
    if (field !== undefined) to.gpus = field === null ? null : is.whole(field, "gpus", 0, Infinity);
    field = from.cpu_model;
    if (field !== undefined) to.cpu_model = field === null ? null : is.text(field, "cpu_model");
    field = from.kernel;
    if (field !== undefined) to.kernel = field === null ? null : is.text(field, "kernel");
    field = from.os;
    if (field !== undefined) to.os = field === null ? null : is.text(field, "os");
    field = from.settings;
    if (field !== undefined) to.settings = field === null ? null : is.map(field, "settings", check55);
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.HostExpectation;
}

export function checkRulesFile(value: unknown, key: is.Key): records.RulesFile {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  is.onlyKeys(from, key, ["rules", "expect", "groups", "ignore"]);
  try {
    let field;
    field = from.rules;
    if (field !== undefined) to.rules = field === null ? null : is.map(field, "rules", check50);
    field = from.expect;
    if (field !== undefined) to.expect = field === null ? null : is.list(field, "expect", checkHostExpectation);
    field = from.groups;
    if (field !== undefined) to.groups = field === null ? null : is.map(field, "groups", check10);
    field = from.ignore;
    if (field !== undefined) to.ignore = field === null ? null : is.list(field, "ignore", check10);
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.RulesFile;
}

export function checkExpectations(value: unknown, key: is.Key): records.Expectations {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.host_count;
    if (field !== undefined) to.host_count = field === null ? null : is.whole(field, "host_count", 0, Infinity);
    field = from.host_count_max;
    if (field !== undefined) to.host_count_max = field === null ? null : is.whole(field, "host_count_max", 0, Infinity);
    field = from.host_names;
    if (field !== undefined) to.host_names = field === null ? null : is.list(field, "host_names", check10);
    field = from.min_host_memory_bytes;
    if (field !== undefined) {
      to.min_host_memory_bytes = field === null ? null : is.quantity(field, "min_host_memory_bytes");
    }
    field = from.declared_memory_bytes;
    if (field !== undefined) {
      to.declared_memory_bytes = field === null ? null : is.quantity(field, "declared_memory_bytes");
    }
    field = from.dataset_bytes;
    if (field !== undefined) to.dataset_bytes = field === null ? null : is.quantity(field, "dataset_bytes");
    field = from.dataset;
    if (field !== undefined) to.dataset = field === null ? null : checkDatasetShape(field, "dataset");
    field = from.data_dir;
    if (field !== undefined) to.data_dir = field === null ? null : is.text(field, "data_dir");
    field = from.data_dir_is_inferred;
    if (field !== undefined) to.data_dir_is_inferred = field === null ? null : is.flag(field, "data_dir_is_inferred");
    field = from.shared;
    if (field !== undefined) to.shared = field === null ? null : is.flag(field, "shared");
    field = from.mlperf_round;
    if (field !== undefined) to.mlperf_round = field === null ? null : is.oneOf(field, "mlperf_round", ["1.0", "2.0"]);
    field = from.read_bytes;
    if (field !== undefined) to.read_bytes = field === null ? null : is.quantity(field, "read_bytes");
    field = from.write_bytes;
    if (field !== undefined) to.write_bytes = field === null ? null : is.quantity(field, "write_bytes");
    field = from.claim;
    if (field !== undefined) to.claim = field === null ? null : checkBenchmarkClaim(field, "claim");
    field = from.rules_file;
    if (field !== undefined) to.rules_file = field === null ? null : checkRulesFile(field, "rules_file");
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.Expectations;
}

function checkServers(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.missing_hosts;
    to.missing_hosts = is.list(field, "missing_hosts", check10);
    field = from.problems;
    if (field !== undefined) to.problems = field === null ? null : is.list(field, "problems", checkProblem);
    field = from.hosts;
    to.hosts = is.list(field, "hosts", checkHost);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

export function checkClusterHeader(value: unknown, key: is.Key): records.ClusterHeader {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.format;
    to.format = is.oneOf(field, "format", ["collector/cluster"]);
    field = from.format_version;
    to.format_version = is.oneOf(field, "format_version", [1]);
    field = from.collector_version;
    if (field !== undefined) to.collector_version = field === null ? null : is.text(field, "collector_version");
    field = from.collection_method;
    to.collection_method = is.oneOf(field, "collection_method", [
      "mpi",
      "ssh",
      "local",
      "local_fallback",
      "args",
      "dlio_summary",
      "unknown",
    ]);
    field = from.launcher;
    if (field !== undefined) to.launcher = field === null ? null : is.text(field, "launcher");
    field = from.launch_id;
    if (field !== undefined) to.launch_id = field === null ? null : is.text(field, "launch_id");
    field = from.collection_timestamp;
    to.collection_timestamp = field === null ? null : is.timestamp(field, "collection_timestamp");
    field = from.collection_duration_seconds;
    if (field !== undefined) {
      to.collection_duration_seconds = field === null
        ? null
        : is.number(field, "collection_duration_seconds", 0, 18446744073709552000);
    }
    field = from.taken_after_benchmark;
    if (field !== undefined) to.taken_after_benchmark = field === null ? null : is.flag(field, "taken_after_benchmark");
    field = from.num_ranks;
    if (field !== undefined) to.num_ranks = field === null ? null : is.whole(field, "num_ranks", 0, Infinity);
    field = from.num_hosts;
    to.num_hosts = field === null ? null : is.whole(field, "num_hosts", 0, Infinity);
    field = from.total_memory_bytes;
    to.total_memory_bytes = field === null ? null : is.quantity(field, "total_memory_bytes");
    field = from.min_memory_bytes;
    to.min_memory_bytes = field === null ? null : is.quantity(field, "min_memory_bytes");
    field = from.max_memory_bytes;
    to.max_memory_bytes = field === null ? null : is.quantity(field, "max_memory_bytes");
    field = from.total_cores;
    to.total_cores = field === null ? null : is.number(field, "total_cores", 0, 18446744073709552000);
    field = from.total_logical_cores;
    to.total_logical_cores = field === null ? null : is.number(field, "total_logical_cores", 0, 18446744073709552000);
    field = from.totals_only;
    if (field !== undefined) to.totals_only = field === null ? null : is.flag(field, "totals_only");
    field = from.missing_ranks;
    to.missing_ranks = is.list(field, "missing_ranks", check1);
    field = from.missing_hosts;
    to.missing_hosts = is.list(field, "missing_hosts", check10);
    field = from.requested_hosts;
    if (field !== undefined) to.requested_hosts = field === null ? null : is.list(field, "requested_hosts", check10);
    field = from.problems;
    if (field !== undefined) to.problems = field === null ? null : is.list(field, "problems", checkProblem);
    field = from.contradictions;
    if (field !== undefined) {
      to.contradictions = field === null ? null : is.list(field, "contradictions", checkContradiction);
    }
    field = from.run_findings;
    if (field !== undefined) to.run_findings = field === null ? null : is.list(field, "run_findings", checkFinding);
    field = from.expectations;
    if (field !== undefined) to.expectations = field === null ? null : checkExpectations(field, "expectations");
    field = from.servers;
    if (field !== undefined) to.servers = field === null ? null : checkServers(field, "servers");
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.ClusterHeader;
}

function checkHostIdentity(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.hostname;
    to.hostname = is.someText(field, "hostname");
    field = from.boot_id;
    to.boot_id = field === null ? null : is.text(field, "boot_id");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

export function checkRankFile(value: unknown, key: is.Key): records.RankFile {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.format;
    to.format = is.oneOf(field, "format", ["collector/rank"]);
    field = from.format_version;
    to.format_version = is.oneOf(field, "format_version", [1]);
    field = from.launch_id;
    to.launch_id = is.someText(field, "launch_id");
    field = from.rank;
    to.rank = is.whole(field, "rank", 0, Infinity);
    field = from.size;
    to.size = field === null ? null : is.whole(field, "size", 1, 10000000);
    field = from.launcher;
    to.launcher = is.text(field, "launcher");
    field = from.collection_method;
    to.collection_method = is.oneOf(field, "collection_method", [
      "mpi",
      "ssh",
      "local",
      "local_fallback",
      "args",
      "dlio_summary",
      "unknown",
    ]);
    field = from.written_at;
    to.written_at = is.timestamp(field, "written_at");
    field = from.host;
    if (field !== undefined) to.host = field === null ? null : checkHost(field, "host");
    field = from.same_host_as;
    if (field !== undefined) to.same_host_as = field === null ? null : checkHostIdentity(field, "same_host_as");
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.RankFile;
}

function checkFileProbe(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.read_bytes;
    to.read_bytes = is.quantity(field, "read_bytes");
    field = from.hole_bytes;
    to.hole_bytes = is.quantity(field, "hole_bytes");
    field = from.compressed_bytes;
    to.compressed_bytes = is.quantity(field, "compressed_bytes");
    field = from.written_bytes;
    to.written_bytes = is.quantity(field, "written_bytes");
    field = from.dirty_bytes;
    to.dirty_bytes = field === null ? null : is.quantity(field, "dirty_bytes");
    field = from.own_dirty_bytes;
    to.own_dirty_bytes = field === null ? null : is.quantity(field, "own_dirty_bytes");
    field = from.is_complete;
    if (field !== undefined) to.is_complete = field === null ? null : is.flag(field, "is_complete");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkPlaceIo(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.dir;
    to.dir = field === null ? null : checkDataDir(field, "dir");
    field = from.is_counted;
    to.is_counted = is.flag(field, "is_counted");
    field = from.asked_bytes;
    to.asked_bytes = is.quantity(field, "asked_bytes");
    field = from.presumed_bytes;
    to.presumed_bytes = is.quantity(field, "presumed_bytes");
    field = from.unplaced_bytes;
    if (field !== undefined) {
      to.unplaced_bytes = field === null ? null : is.number(field, "unplaced_bytes", 0, 18446744073709552000);
    }
    field = from.doubtful_bytes;
    to.doubtful_bytes = is.quantity(field, "doubtful_bytes");
    field = from.mapped_bytes;
    if (field !== undefined) {
      to.mapped_bytes = field === null ? null : is.number(field, "mapped_bytes", 0, 18446744073709552000);
    }
    field = from.has_uncounted_reads;
    if (field !== undefined) to.has_uncounted_reads = field === null ? null : is.flag(field, "has_uncounted_reads");
    field = from.fetched_bytes;
    to.fetched_bytes = is.quantity(field, "fetched_bytes");
    field = from.unseen_bytes;
    to.unseen_bytes = is.quantity(field, "unseen_bytes");
    field = from.code_bytes;
    if (field !== undefined) {
      to.code_bytes = field === null ? null : is.number(field, "code_bytes", 0, 18446744073709552000);
    }
    field = from.unfetched_bytes;
    to.unfetched_bytes = is.quantity(field, "unfetched_bytes");
    field = from.unmetered_bytes;
    to.unmetered_bytes = is.quantity(field, "unmetered_bytes");
    field = from.opened_bytes;
    if (field !== undefined) {
      to.opened_bytes = field === null ? null : is.number(field, "opened_bytes", 0, 18446744073709552000);
    }
    field = from.cached_bytes;
    if (field !== undefined) {
      to.cached_bytes = field === null ? null : is.number(field, "cached_bytes", 0, 18446744073709552000);
    }
    field = from.lead_bytes;
    if (field !== undefined) {
      to.lead_bytes = field === null ? null : is.number(field, "lead_bytes", 0, 18446744073709552000);
    }
    field = from.trailing_bytes;
    if (field !== undefined) {
      to.trailing_bytes = field === null ? null : is.number(field, "trailing_bytes", 0, 18446744073709552000);
    }
    field = from.large_call_bytes;
    if (field !== undefined) {
      to.large_call_bytes = field === null ? null : is.number(field, "large_call_bytes", 0, 18446744073709552000);
    }
    field = from.beside_bytes;
    if (field !== undefined) {
      to.beside_bytes = field === null ? null : is.number(field, "beside_bytes", 0, 18446744073709552000);
    }
    field = from.reads_direct;
    to.reads_direct = field === null ? null : is.flag(field, "reads_direct");
    field = from.written_bytes;
    to.written_bytes = is.quantity(field, "written_bytes");
    field = from.doubtful_write_bytes;
    if (field !== undefined) {
      to.doubtful_write_bytes = field === null
        ? null
        : is.number(field, "doubtful_write_bytes", 0, 18446744073709552000);
    }
    field = from.dirtied_bytes;
    to.dirtied_bytes = is.quantity(field, "dirtied_bytes");
    field = from.direct_write_bytes;
    to.direct_write_bytes = is.quantity(field, "direct_write_bytes");
    field = from.cancelled_bytes;
    to.cancelled_bytes = is.quantity(field, "cancelled_bytes");
    field = from.files;
    if (field !== undefined) to.files = field === null ? null : checkFileProbe(field, "files");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkSeenFileSystem(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.dir;
    to.dir = checkDataDir(field, "dir");
    field = from.is_data_dir;
    to.is_data_dir = is.flag(field, "is_data_dir");
    field = from.is_counted;
    to.is_counted = is.flag(field, "is_counted");
    field = from.is_in_memory;
    to.is_in_memory = is.flag(field, "is_in_memory");
    field = from.holds_code;
    to.holds_code = is.flag(field, "holds_code");
    field = from.read_ahead_bytes;
    to.read_ahead_bytes = is.quantity(field, "read_ahead_bytes");
    field = from.opened_bytes;
    to.opened_bytes = is.quantity(field, "opened_bytes");
    field = from.cached_bytes;
    to.cached_bytes = field === null ? null : is.quantity(field, "cached_bytes");
    field = from.mapped_bytes;
    to.mapped_bytes = is.quantity(field, "mapped_bytes");
    field = from.mapped_writable_bytes;
    to.mapped_writable_bytes = is.quantity(field, "mapped_writable_bytes");
    field = from.files;
    if (field !== undefined) to.files = field === null ? null : checkFileProbe(field, "files");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkOpenFiles(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.file_system;
    to.file_system = is.whole(field, "file_system", 0, Infinity);
    field = from.access;
    to.access = is.oneOf(field, "access", ["read", "write"]);
    field = from.kind;
    to.kind = is.oneOf(field, "kind", ["large", "brief", "direct", "mapped", "in-place"]);
    field = from.in_data_dir;
    if (field !== undefined) to.in_data_dir = field === null ? null : is.flag(field, "in_data_dir");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkProcessTrait(value: unknown, key: is.Key): unknown {
  return is.oneOf(value, key, [
    "input",
    "pipe-reader",
    "pipe-writer",
    "socket",
    "scratch",
    "generator",
    "kernel-files",
    "async",
    "new-files",
    "children",
    "filter",
  ]);
}

function checkProcessSet(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.set_id;
    to.set_id = is.text(field, "set_id");
    field = from.files;
    to.files = is.list(field, "files", checkOpenFiles);
    field = from.traits;
    to.traits = is.list(field, "traits", checkProcessTrait);
    field = from.read_call_bytes;
    to.read_call_bytes = is.quantity(field, "read_call_bytes");
    field = from.read_calls;
    to.read_calls = is.number(field, "read_calls", 0, 18446744073709552000);
    field = from.read_bytes;
    to.read_bytes = is.quantity(field, "read_bytes");
    field = from.write_call_bytes;
    to.write_call_bytes = is.quantity(field, "write_call_bytes");
    field = from.write_bytes;
    to.write_bytes = is.quantity(field, "write_bytes");
    field = from.cancelled_write_bytes;
    to.cancelled_write_bytes = is.quantity(field, "cancelled_write_bytes");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkProcessEvidence(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.file_systems;
    to.file_systems = is.list(field, "file_systems", checkSeenFileSystem);
    field = from.named_file_system;
    if (field !== undefined) {
      to.named_file_system = field === null ? null : is.whole(field, "named_file_system", 0, Infinity);
    }
    field = from.process_sets;
    to.process_sets = is.list(field, "process_sets", checkProcessSet);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkWorkload(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.host;
    to.host = is.text(field, "host");
    field = from.following;
    to.following = is.oneOf(field, "following", ["exact", "sampled", "none"]);
    field = from.read_call_bytes;
    to.read_call_bytes = is.quantity(field, "read_call_bytes");
    field = from.write_call_bytes;
    to.write_call_bytes = is.quantity(field, "write_call_bytes");
    field = from.has_sockets;
    to.has_sockets = is.flag(field, "has_sockets");
    field = from.places;
    to.places = is.list(field, "places", checkPlaceIo);
    field = from.dirty_before_bytes;
    to.dirty_before_bytes = field === null ? null : is.quantity(field, "dirty_before_bytes");
    field = from.dirty_after_bytes;
    to.dirty_after_bytes = field === null ? null : is.quantity(field, "dirty_after_bytes");
    field = from.idle_read_bytes_per_second;
    to.idle_read_bytes_per_second = field === null ? null : is.quantity(field, "idle_read_bytes_per_second");
    field = from.idle_write_bytes_per_second;
    to.idle_write_bytes_per_second = field === null ? null : is.quantity(field, "idle_write_bytes_per_second");
    field = from.evidence;
    if (field !== undefined) to.evidence = field === null ? null : checkProcessEvidence(field, "evidence");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkHostCache(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.hostname;
    to.hostname = is.text(field, "hostname");
    field = from.files;
    to.files = field === null ? null : is.whole(field, "files", 0, Infinity);
    field = from.total_bytes;
    to.total_bytes = field === null ? null : is.quantity(field, "total_bytes");
    field = from.cached_bytes;
    to.cached_bytes = field === null ? null : is.quantity(field, "cached_bytes");
    field = from.cached_percent;
    to.cached_percent = field === null ? null : is.number(field, "cached_percent", 0, 18446744073709552000);
    field = from.margin_percent;
    to.margin_percent = field === null ? null : is.number(field, "margin_percent", 0, 18446744073709552000);
    field = from.evicted_files;
    if (field !== undefined) to.evicted_files = field === null ? null : is.whole(field, "evicted_files", 0, Infinity);
    field = from.has_drive_cache;
    if (field !== undefined) to.has_drive_cache = field === null ? null : is.flag(field, "has_drive_cache");
    field = from.unreadable_files;
    if (field !== undefined) {
      to.unreadable_files = field === null ? null : is.whole(field, "unreadable_files", 0, Infinity);
    }
    field = from.is_absent;
    if (field !== undefined) to.is_absent = field === null ? null : is.flag(field, "is_absent");
    field = from.reason;
    to.reason = field === null ? null : is.text(field, "reason");
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

function checkBusiestCpu(value: unknown, key: is.Key): unknown {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.id;
    to.id = field === null ? null : is.whole(field, "id", 0, Infinity);
    field = from.percent;
    to.percent = field === null ? null : is.number(field, "percent", 0, 18446744073709552000);
  } catch (error) {
    throw is.below(error, key);
  }
  return to;
}

export function checkRunFile(value: unknown, key: is.Key): records.RunFile {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.format;
    to.format = is.oneOf(field, "format", ["collector/run"]);
    field = from.format_version;
    to.format_version = is.oneOf(field, "format_version", [1]);
    field = from.collector_version;
    if (field !== undefined) to.collector_version = field === null ? null : is.text(field, "collector_version");
    field = from.command;
    to.command = is.list(field, "command", check10);
    field = from.exit_code;
    to.exit_code = field === null ? null : is.whole(field, "exit_code", 0, Infinity);
    field = from.state;
    to.state = is.oneOf(field, "state", ["refused", "running", "finished"]);
    field = from.command_started;
    if (field !== undefined) to.command_started = field === null ? null : is.flag(field, "command_started");
    field = from.started_at;
    to.started_at = is.timestamp(field, "started_at");
    field = from.utc_offset_minutes;
    if (field !== undefined) {
      to.utc_offset_minutes = field === null ? null : is.whole(field, "utc_offset_minutes", -Infinity, Infinity);
    }
    field = from.duration_seconds;
    if (field !== undefined) {
      to.duration_seconds = field === null ? null : is.number(field, "duration_seconds", 0, 18446744073709552000);
    }
    field = from.interval_seconds;
    if (field !== undefined) {
      to.interval_seconds = field === null ? null : is.number(field, "interval_seconds", 0, 18446744073709552000);
    }
    field = from.problems;
    if (field !== undefined) to.problems = field === null ? null : is.list(field, "problems", checkProblem);
    field = from.server_problems;
    if (field !== undefined) {
      to.server_problems = field === null ? null : is.list(field, "server_problems", checkProblem);
    }
    field = from.workloads;
    if (field !== undefined) to.workloads = field === null ? null : is.list(field, "workloads", checkWorkload);
    field = from.unwatched_hosts;
    if (field !== undefined) to.unwatched_hosts = field === null ? null : is.list(field, "unwatched_hosts", check10);
    field = from.evictions;
    if (field !== undefined) to.evictions = field === null ? null : is.list(field, "evictions", checkHostCache);
    field = from.claim;
    if (field !== undefined) to.claim = field === null ? null : checkBenchmarkClaim(field, "claim");
    field = from.verdict;
    if (field !== undefined) {
      to.verdict = field === null ? null : is.oneOf(field, "verdict", ["closed", "open", "invalid"]);
    }
    field = from.evidence_digests;
    if (field !== undefined) to.evidence_digests = field === null ? null : is.map(field, "evidence_digests", check10);
    field = from.claim_error;
    if (field !== undefined) to.claim_error = field === null ? null : is.text(field, "claim_error");
    field = from.busiest_cpus;
    if (field !== undefined) to.busiest_cpus = field === null ? null : is.map(field, "busiest_cpus", checkBusiestCpu);
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.RunFile;
}

function check72(value: unknown, key: is.Key): unknown {
  return is.list(value, key, check14);
}

function check71(value: unknown, key: is.Key): unknown {
  return is.map(value, key, check72);
}

export function checkSample(value: unknown, key: is.Key): records.Sample {
  const from = is.object(value, key), to: Record<string, unknown> = {};
  try {
    let field;
    field = from.host;
    to.host = is.text(field, "host");
    field = from.at_seconds;
    to.at_seconds = is.number(field, "at_seconds", -Infinity, Infinity);
    field = from.elapsed_seconds;
    to.elapsed_seconds = is.number(field, "elapsed_seconds", Number.MIN_VALUE, Infinity);
    field = from.disk_read_bytes;
    if (field !== undefined) {
      to.disk_read_bytes = field === null ? null : is.number(field, "disk_read_bytes", 0, 18446744073709552000);
    }
    field = from.disk_write_bytes;
    if (field !== undefined) {
      to.disk_write_bytes = field === null ? null : is.number(field, "disk_write_bytes", 0, 18446744073709552000);
    }
    field = from.data_read_bytes;
    if (field !== undefined) {
      to.data_read_bytes = field === null ? null : is.number(field, "data_read_bytes", 0, 18446744073709552000);
    }
    field = from.data_write_bytes;
    if (field !== undefined) {
      to.data_write_bytes = field === null ? null : is.number(field, "data_write_bytes", 0, 18446744073709552000);
    }
    field = from.network_rx_bytes;
    if (field !== undefined) {
      to.network_rx_bytes = field === null ? null : is.number(field, "network_rx_bytes", 0, 18446744073709552000);
    }
    field = from.network_tx_bytes;
    if (field !== undefined) {
      to.network_tx_bytes = field === null ? null : is.number(field, "network_tx_bytes", 0, 18446744073709552000);
    }
    field = from.rdma_rx_bytes;
    if (field !== undefined) {
      to.rdma_rx_bytes = field === null ? null : is.number(field, "rdma_rx_bytes", 0, 18446744073709552000);
    }
    field = from.rdma_tx_bytes;
    if (field !== undefined) {
      to.rdma_tx_bytes = field === null ? null : is.number(field, "rdma_tx_bytes", 0, 18446744073709552000);
    }
    field = from.asked_read_bytes;
    if (field !== undefined) {
      to.asked_read_bytes = field === null ? null : is.number(field, "asked_read_bytes", 0, 18446744073709552000);
    }
    field = from.fetched_read_bytes;
    if (field !== undefined) {
      to.fetched_read_bytes = field === null ? null : is.number(field, "fetched_read_bytes", 0, 18446744073709552000);
    }
    field = from.unfetched_read_bytes;
    if (field !== undefined) {
      to.unfetched_read_bytes = field === null
        ? null
        : is.number(field, "unfetched_read_bytes", 0, 18446744073709552000);
    }
    field = from.asked_write_bytes;
    if (field !== undefined) {
      to.asked_write_bytes = field === null ? null : is.number(field, "asked_write_bytes", 0, 18446744073709552000);
    }
    field = from.nfs_requests;
    if (field !== undefined) {
      to.nfs_requests = field === null ? null : is.number(field, "nfs_requests", 0, 18446744073709552000);
    }
    field = from.cpu_percent;
    if (field !== undefined) {
      to.cpu_percent = field === null ? null : is.number(field, "cpu_percent", 0, 18446744073709552000);
    }
    field = from.iowait_percent;
    if (field !== undefined) {
      to.iowait_percent = field === null ? null : is.number(field, "iowait_percent", 0, 18446744073709552000);
    }
    field = from.busiest_cpu_percent;
    if (field !== undefined) {
      to.busiest_cpu_percent = field === null ? null : is.number(field, "busiest_cpu_percent", 0, 18446744073709552000);
    }
    field = from.cached_bytes;
    if (field !== undefined) {
      to.cached_bytes = field === null ? null : is.number(field, "cached_bytes", 0, 18446744073709552000);
    }
    field = from.dirty_bytes;
    if (field !== undefined) {
      to.dirty_bytes = field === null ? null : is.number(field, "dirty_bytes", 0, 18446744073709552000);
    }
    field = from.is_idle;
    if (field !== undefined) to.is_idle = field === null ? null : is.flag(field, "is_idle");
    field = from.process_io;
    if (field !== undefined) to.process_io = field === null ? null : is.list(field, "process_io", check71);
    field = from.open_files;
    if (field !== undefined) {
      to.open_files = field === null ? null : is.number(field, "open_files", 0, 18446744073709552000);
    }
    field = from.under_way_bytes;
    if (field !== undefined) {
      to.under_way_bytes = field === null ? null : is.number(field, "under_way_bytes", 0, 18446744073709552000);
    }
    field = from.link_name;
    if (field !== undefined) to.link_name = field === null ? null : is.text(field, "link_name");
    field = from.link_speed_mbps;
    if (field !== undefined) {
      to.link_speed_mbps = field === null ? null : is.number(field, "link_speed_mbps", 0, 18446744073709552000);
    }
    field = from.link_rx_percent;
    if (field !== undefined) {
      to.link_rx_percent = field === null ? null : is.number(field, "link_rx_percent", 0, 18446744073709552000);
    }
    field = from.link_tx_percent;
    if (field !== undefined) {
      to.link_tx_percent = field === null ? null : is.number(field, "link_tx_percent", 0, 18446744073709552000);
    }
    field = from.bond_name;
    if (field !== undefined) to.bond_name = field === null ? null : is.text(field, "bond_name");
    field = from.tcp_resent_percent;
    if (field !== undefined) {
      to.tcp_resent_percent = field === null ? null : is.number(field, "tcp_resent_percent", 0, 18446744073709552000);
    }
    field = from.tcp_out_of_order_percent;
    if (field !== undefined) {
      to.tcp_out_of_order_percent = field === null
        ? null
        : is.number(field, "tcp_out_of_order_percent", 0, 18446744073709552000);
    }
    field = from.link_dropped_percent;
    if (field !== undefined) {
      to.link_dropped_percent = field === null
        ? null
        : is.number(field, "link_dropped_percent", 0, 18446744073709552000);
    }
    field = from.nfs_retransmissions;
    if (field !== undefined) {
      to.nfs_retransmissions = field === null ? null : is.number(field, "nfs_retransmissions", 0, 18446744073709552000);
    }
    field = from.rdma_errors;
    if (field !== undefined) {
      to.rdma_errors = field === null ? null : is.number(field, "rdma_errors", 0, 18446744073709552000);
    }
    field = from.link_flaps;
    if (field !== undefined) {
      to.link_flaps = field === null ? null : is.number(field, "link_flaps", 0, 18446744073709552000);
    }
    field = from.thermal_events;
    if (field !== undefined) {
      to.thermal_events = field === null ? null : is.number(field, "thermal_events", 0, 18446744073709552000);
    }
    field = from.disk_name;
    if (field !== undefined) to.disk_name = field === null ? null : is.text(field, "disk_name");
    field = from.disk_queue_depth;
    if (field !== undefined) {
      to.disk_queue_depth = field === null ? null : is.number(field, "disk_queue_depth", 0, 18446744073709552000);
    }
    field = from.disk_latency_ms;
    if (field !== undefined) {
      to.disk_latency_ms = field === null ? null : is.number(field, "disk_latency_ms", 0, 18446744073709552000);
    }
    field = from.disk_earlier_ms;
    if (field !== undefined) {
      to.disk_earlier_ms = field === null ? null : is.number(field, "disk_earlier_ms", 0, 18446744073709552000);
    }
    field = from.server_name;
    if (field !== undefined) to.server_name = field === null ? null : is.text(field, "server_name");
    field = from.server_latency_ms;
    if (field !== undefined) {
      to.server_latency_ms = field === null ? null : is.number(field, "server_latency_ms", 0, 18446744073709552000);
    }
    field = from.steal_percent;
    if (field !== undefined) {
      to.steal_percent = field === null ? null : is.number(field, "steal_percent", 0, 18446744073709552000);
    }
    field = from.interrupt_percent;
    if (field !== undefined) {
      to.interrupt_percent = field === null ? null : is.number(field, "interrupt_percent", 0, 18446744073709552000);
    }
    field = from.own_cpu_percent;
    if (field !== undefined) {
      to.own_cpu_percent = field === null ? null : is.number(field, "own_cpu_percent", 0, 18446744073709552000);
    }
    field = from.thread_name;
    if (field !== undefined) to.thread_name = field === null ? null : is.text(field, "thread_name");
    field = from.thread_percent;
    if (field !== undefined) {
      to.thread_percent = field === null ? null : is.number(field, "thread_percent", 0, 18446744073709552000);
    }
    field = from.others_cpu_percent;
    if (field !== undefined) {
      to.others_cpu_percent = field === null ? null : is.number(field, "others_cpu_percent", 0, 18446744073709552000);
    }
    field = from.others_on_cpu;
    if (field !== undefined) to.others_on_cpu = field === null ? null : is.text(field, "others_on_cpu");
    field = from.others_on_disk;
    if (field !== undefined) to.others_on_disk = field === null ? null : is.text(field, "others_on_disk");
    field = from.cpu_limit_percent;
    if (field !== undefined) {
      to.cpu_limit_percent = field === null ? null : is.number(field, "cpu_limit_percent", 0, 18446744073709552000);
    }
    field = from.io_limit_percent;
    if (field !== undefined) {
      to.io_limit_percent = field === null ? null : is.number(field, "io_limit_percent", 0, 18446744073709552000);
    }
    field = from.memory_limit_hits;
    if (field !== undefined) {
      to.memory_limit_hits = field === null ? null : is.number(field, "memory_limit_hits", 0, 18446744073709552000);
    }
    field = from.memory_stall_percent;
    if (field !== undefined) {
      to.memory_stall_percent = field === null
        ? null
        : is.number(field, "memory_stall_percent", 0, 18446744073709552000);
    }
    field = from.io_stall_percent;
    if (field !== undefined) {
      to.io_stall_percent = field === null ? null : is.number(field, "io_stall_percent", 0, 18446744073709552000);
    }
    field = from.swapped_pages;
    if (field !== undefined) {
      to.swapped_pages = field === null ? null : is.number(field, "swapped_pages", 0, 18446744073709552000);
    }
    field = from.reclaimed_pages;
    if (field !== undefined) {
      to.reclaimed_pages = field === null ? null : is.number(field, "reclaimed_pages", 0, 18446744073709552000);
    }
    field = from.waiting_tasks;
    if (field !== undefined) {
      to.waiting_tasks = field === null ? null : is.number(field, "waiting_tasks", 0, 18446744073709552000);
    }
    field = from.wait_channel;
    if (field !== undefined) to.wait_channel = field === null ? null : is.text(field, "wait_channel");
  } catch (error) {
    throw is.below(error, key);
  }
  return to as unknown as records.Sample;
}
