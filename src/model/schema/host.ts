import * as z from "../zod.ts";
import {
  beegfsMount,
  clientCounters,
  dataDir,
  disk,
  lustreMount,
  mount,
  networkInterface,
  nfsMount,
  rdmaPort,
} from "./devices.ts";
import { amount, count, counter, maybe, named, required, text, textMap, timestamp } from "./fields.ts";
import { nvme, pciGroup } from "./hardware.ts";
import { mlperfEquipment } from "./mlperf.ts";
import { pageCache, strainCounters } from "./strain.ts";
import * as machine from "./machine.ts";

export const host = named(
  "Host",
  "One machine. A section that could not be read is absent.",
  z.object({
    hostname: required(z.string().min(1), "the host's own name, or `--hostname`"),
    ranks: required(z.array(count), "the ranks that ran on it"),
    requested_name: maybe(text, "the name that `--hosts` asked for"),
    collection_timestamp: maybe(timestamp, "UTC, by the host's own clock"),
    collection_duration_seconds: maybe(amount, "how long reading this host took"),
    memory: machine.memory,
    meminfo: maybe(z.record(text, counter), "every line of /proc/meminfo, in its own unit: kB of 1024 bytes, or pages"),
    huge_pages: maybe(machine.hugePages, "huge pages"),
    swap: maybe(machine.swap, "swap"),
    vmstat: maybe(z.record(text, counter), "every line of /proc/vmstat"),
    numa: maybe(z.array(machine.numaNode), "NUMA nodes, with or without CPUs"),
    pressure: maybe(z.record(text, machine.pressure), "by resource: cpu, io, memory, irq"),
    cpu: machine.cpu,
    limits: maybe(machine.limits, "cgroup and process limits"),
    cgroups: maybe(z.array(machine.cgroupController), "cgroup controllers"),
    disks: maybe(z.array(disk), "block devices"),
    network: maybe(z.array(networkInterface), "network interfaces"),
    infiniband: maybe(z.array(rdmaPort), "RDMA ports"),
    mounts: maybe(z.array(mount), "mounts"),
    nfs: maybe(z.array(nfsMount), "NFS client counters"),
    lustre: maybe(z.array(lustreMount), "Lustre client counters"),
    beegfs: maybe(z.array(beegfsMount), "BeeGFS clients"),
    client_counters: maybe(z.array(clientCounters), "counters of other storage clients"),
    data_dir: maybe(dataDir, "with `--data-dir`"),
    server_dirs: maybe(z.array(dataDir), "only on a host of `--servers`: each `--server-dir`, which may be none"),
    system: machine.system,
    gpus: maybe(z.array(machine.gpu), "GPUs and other accelerators"),
    pci: maybe(z.array(pciGroup), "cards, NVMe drives, disk controllers and accelerators"),
    nvme: maybe(nvme, "NVMe paths"),
    mlperf: maybe(mlperfEquipment, "only in a host that was read from MLPerf Storage's raw file"),
    strain: maybe(strainCounters, "from /proc/net/snmp, /proc/net/netstat and the CPUs' `thermal_throttle`"),
    page_cache: maybe(pageCache, "only for `collector cache`"),
    modules: maybe(textMap, "/sys/module/NAME/version, of the modules that declare one"),
    storage_modules: maybe(z.array(text), "which of a fixed list of modules that matter to storage are loaded"),
    sysctl: maybe(textMap, "a fixed list from /proc/sys; values are text"),
    environment: maybe(textMap, "a fixed list of variables that matter to I/O and MPI, without secrets"),
    busiest_processes: maybe(z.array(machine.busyProcess), "the few that use the most CPU or memory"),
    unavailable: maybe(textMap, "optional source -> why this machine does not offer it"),
    errors: required(z.record(text, text), "source -> why it could not be read, in whole or in part"),
  }),
);
