import { CPU_STATES } from "../counter_names.ts";
import * as z from "../zod.ts";
import {
  amount,
  count,
  counter,
  each,
  flag,
  maybe,
  named,
  names,
  nullable,
  required,
  text,
  textMap,
} from "./fields.ts";

export const memory = named(
  "Memory",
  "Memory in bytes, from /proc/meminfo.",
  z.object({
    total: nullable(count, "MemTotal"),
    available: maybe(count, "MemAvailable, or MemFree + Buffers + Cached where that is missing or 0"),
    available_is_estimate: maybe(flag, "true if `available` is that sum"),
    used: maybe(count, "MemTotal - MemFree - Buffers - Cached, as in MLPerf Storage"),
    free: maybe(count, "MemFree"),
    active: maybe(count, "Active"),
    inactive: maybe(count, "Inactive"),
    buffers: maybe(count, "Buffers"),
    cached: maybe(count, "Cached"),
    shared: maybe(count, "Shmem"),
    active_anon: maybe(count, "Active(anon)"),
    inactive_anon: maybe(count, "Inactive(anon)"),
    active_file: maybe(count, "Active(file)"),
    inactive_file: maybe(count, "Inactive(file)"),
    unevictable: maybe(count, "Unevictable"),
    mlocked: maybe(count, "Mlocked"),
    dirty: maybe(count, "Dirty"),
    writeback: maybe(count, "Writeback"),
    slab: maybe(count, "Slab"),
    uncorrected_errors: maybe(count, "ue_count of /sys/devices/system/edac/mc; absent without a driver"),
  }),
);

export const hugePages = named(
  "HugePages",
  "Huge page settings.",
  z.object({
    total_pages: maybe(count, "HugePages_Total of /proc/meminfo"),
    free_pages: maybe(count, "HugePages_Free"),
    page_bytes: maybe(count, "Hugepagesize"),
    transparent_bytes: maybe(count, "AnonHugePages"),
    transparent: maybe(text, "the choice in /sys/kernel/mm/transparent_hugepage/enabled"),
    transparent_defrag: maybe(text, "the choice in /sys/kernel/mm/transparent_hugepage/defrag"),
  }),
);

export const swap = named(
  "Swap",
  "Swap space and traffic.",
  z.object({
    total_bytes: maybe(count, "SwapTotal of /proc/meminfo"),
    free_bytes: maybe(count, "SwapFree"),
    used_bytes: maybe(count, "SwapTotal - SwapFree"),
    in_pages: maybe(counter, "pswpin of /proc/vmstat, since boot"),
    out_pages: maybe(counter, "pswpout of /proc/vmstat, since boot"),
  }),
);

export const cpuTimes = named(
  "CpuTimes",
  "CPU time since boot, in ticks of 10 ms. `user` includes `guest`, and `nice` includes `guest_nice`.",
  z.object(each(CPU_STATES, (_, index) => maybe(counter, `value ${index + 1} of a cpu line of /proc/stat`))),
);

export const cpu = named(
  "Cpu",
  "The processors. Counts cover online CPUs, whatever the rank is bound to.",
  z.object({
    num_cores: nullable(
      count,
      "physical cores: distinct thread siblings in /sys/devices/system/cpu, else /proc/cpuinfo",
    ),
    num_logical_cores: nullable(count, "online CPUs: /sys/devices/system/cpu/online, else /proc/cpuinfo"),
    num_sockets: nullable(count, "distinct physical_package_id; null where the firmware hides it"),
    num_present: maybe(count, "online and offline CPUs: /sys/devices/system/cpu/present"),
    num_cpuinfo_processors: maybe(count, "entries of /proc/cpuinfo"),
    offline: maybe(text, "offline CPUs as a list such as `6-7,12`"),
    model: nullable(text, "/proc/cpuinfo; on ARM, from the implementer and part numbers; several are joined by ` + `"),
    vendor: maybe(text, "/proc/cpuinfo"),
    architecture: nullable(text, "as `uname -m` spells it: /proc/sys/kernel/arch, else /proc/cpuinfo"),
    flags: maybe(names, "the first CPU's flags or features in /proc/cpuinfo"),
    microcode: maybe(text, "/proc/cpuinfo"),
    frequency_mhz: maybe(amount, "the first CPU's current frequency"),
    min_frequency_mhz: maybe(amount, "the first CPU's cpufreq/cpuinfo_min_freq"),
    max_frequency_mhz: maybe(amount, "the first CPU's cpufreq/cpuinfo_max_freq"),
    frequency_driver: maybe(text, "the first CPU's cpufreq/scaling_driver"),
    governor: maybe(text, "cpufreq/scaling_governor; several are joined by commas, in order of CPU"),
    affinity: maybe(text, "the CPUs that the collecting process may use: /proc/self/status"),
    times_ticks: maybe(cpuTimes, "all CPUs together"),
  }),
);

export const numaNode = named(
  "NumaNode",
  "A NUMA node of /sys/devices/system/node.",
  z.object({
    id: required(z.int().min(0), "the number in the node's name"),
    memory_bytes: nullable(count, "MemTotal of the node's meminfo"),
    free_bytes: maybe(count, "MemFree of the node's meminfo"),
    cpus: maybe(text, "cpulist, else cpumap; empty for a node without CPUs"),
  }),
);

const stall = named(
  "Stall",
  "Time that tasks waited for a resource.",
  z.object({
    avg10: nullable(amount, "percent of the last 10 s"),
    avg60: nullable(amount, "percent of the last 60 s"),
    avg300: nullable(amount, "percent of the last 300 s"),
    total_us: nullable(counter, "microseconds since boot"),
  }),
);

export const pressure = named(
  "Pressure",
  "One file of /proc/pressure.",
  z.object({
    some: maybe(stall, "at least one task waited"),
    full: maybe(stall, "all tasks that were not idle waited"),
  }),
);

const limit = named("Limit", "A resource limit.", z.union([counter, z.literal("unlimited")]));

export const limits = named(
  "Limits",
  "What binds the collecting process, and so a benchmark started like it.",
  z.object({
    cgroup_version: maybe(count, "1 or 2: the hierarchy that holds the memory controller"),
    cgroup_path: maybe(text, "/proc/self/cgroup"),
    memory_bytes: maybe(limit, "the tightest memory.max or memory.limit_in_bytes of the cgroup and its ancestors"),
    memory_high_bytes: maybe(limit, "the tightest memory.high, above which the page cache is reclaimed too"),
    cpu_cores: maybe(z.union([amount, z.literal("unlimited")]), "the tightest CPU quota divided by its period"),
    open_files: maybe(limit, "the soft limit, as inherited"),
    open_files_hard: maybe(limit, "/proc/self/limits"),
    locked_memory_bytes: maybe(limit, "the soft limit of /proc/self/limits"),
    locked_memory_hard_bytes: maybe(limit, "/proc/self/limits"),
  }),
);

export const system = named(
  "System",
  "The operating system and the machine around it.",
  z.object({
    hostname: maybe(text, "the same as the host's"),
    kernel_version: nullable(text, "all of /proc/version"),
    kernel_release: nullable(text, "as `uname -r` prints it"),
    kernel_command_line: maybe(text, "/proc/cmdline, with secrets hidden"),
    os_release: maybe(textMap, "/etc/os-release, else /usr/lib/os-release"),
    uptime_seconds: nullable(amount, "/proc/uptime, read together with the counters"),
    load_average_1min: maybe(amount, "/proc/loadavg"),
    load_average_5min: maybe(amount, "/proc/loadavg"),
    load_average_15min: maybe(amount, "/proc/loadavg"),
    running_processes: maybe(count, "/proc/loadavg"),
    total_processes: maybe(count, "/proc/loadavg; counts threads"),
    boot_id: maybe(text, "/proc/sys/kernel/random/boot_id"),
    boot_time_seconds: maybe(count, "btime of /proc/stat, since 1970"),
    context_switches: maybe(counter, "ctxt of /proc/stat"),
    chassis_vendor: maybe(text, "/sys/class/dmi/id/sys_vendor"),
    chassis_model: maybe(
      text,
      "/sys/class/dmi/id/product_name, else the device tree's model; placeholders are dropped",
    ),
    bios_vendor: maybe(text, "/sys/class/dmi/id/bios_vendor"),
    bios_version: maybe(text, "/sys/class/dmi/id/bios_version"),
    bios_date: maybe(text, "/sys/class/dmi/id/bios_date"),
    container: maybe(
      text,
      "the container runtime, from its marker files and cgroup names; null if there is no sign of one",
    ),
    virtual_machine: maybe(
      text,
      "the hypervisor, from DMI, the device tree, /proc/sysinfo, /sys/hypervisor or the CPU flags; null if there is no sign of one",
    ),
    container_scoped_files: maybe(names, "files that lxcfs replaces: their values describe the container"),
    lustre_version: maybe(text, "/sys/fs/lustre/version"),
    user: maybe(text, "who collected"),
    fastest_link_mbps: maybe(count, "only from MLPerf's raw file, whose `networking` gives speeds without names"),
    slowest_link_mbps: maybe(count, "likewise"),
    active_ethernet_ports: maybe(count, "likewise"),
    active_infiniband_ports: maybe(count, "likewise"),
  }),
);

export const gpu = named(
  "Gpu",
  "A display controller or accelerator of /sys/bus/pci/devices.",
  z.object({
    pci_address: required(z.string(), "the device's name"),
    pci_class: maybe(text, "class"),
    vendor_id: maybe(text, "vendor"),
    device_id: maybe(text, "device"),
    vendor: maybe(text, "the vendor's name, for well-known ids"),
    model: maybe(text, "/proc/driver/nvidia/gpus"),
    driver: maybe(text, "the bound driver"),
    driver_version: maybe(text, "/proc/driver/nvidia/version"),
    numa_node: maybe(count, "numa_node"),
  }),
);

export const busyProcess = named(
  "BusyProcess",
  "One of a host's busiest processes. Arguments are never kept.",
  z.object({
    pid: required(z.int().min(0), "process id"),
    name: required(z.string(), "/proc/PID/stat"),
    user: nullable(text, "the name in /etc/passwd, else the uid"),
    state: nullable(text, "the state letter of /proc/PID/stat"),
    cpu_percent: nullable(amount, "of one core, over the process's lifetime"),
    memory_bytes: nullable(count, "resident memory"),
  }),
);

export const cgroupController = named(
  "CgroupController",
  "A line of /proc/cgroups.",
  z.object({
    subsys_name: required(z.string(), "the controller"),
    hierarchy: nullable(count, "its v1 hierarchy, or 0"),
    num_cgroups: nullable(count, "groups that use it"),
    enabled: nullable(flag, "whether it is enabled"),
  }),
);
