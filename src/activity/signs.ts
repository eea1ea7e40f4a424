// The signs by which each kind of bottleneck shows in a host's samples.
import type { Sample } from "../model/records.generated.ts";
import { extremes, median, sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes, formatLinkSpeed, formatNumber, KIB, MIB, ratio } from "../util/units.ts";
import type { BottleneckKind } from "./types.ts";

/** What a sign may go by besides the sample. */
export interface HostTrack {
  samples: readonly Sample[];
  /** Whether the audit saw other processes' I/O on the data's device or mount. */
  hasForeignIo: boolean;
}

export type Figures = Partial<Omit<Sample, "process_io" | "is_idle">>;

export interface Sign {
  kind: BottleneckKind;
  /** The test of a sample, for one host. */
  testFor(around: HostTrack): (sample: Sample) => unknown;
  figures: (keyof Figures)[];
  /** It reads on from the hosts' names. */
  describe(figures: Figures): string;
  remedy: string;
  /** Present for the signs that are also looked for on servers. */
  serverRemedy?: string;
  /** `count`: a count between the snapshots, of which any is too many. `brief`: it matters however long the run was. */
  weight?: "count" | "brief";
}

const FULL_LINK = 85, BUSY_CPUS = 90, BUSY_THREAD = 90, DEEP_QUEUE = 8;

function percent(value: number | null | undefined): string {
  return formatNumber(Math.min(value ?? 0, 100), (value ?? 0) < 10 ? 1 : 0, "%");
}

function milliseconds(value: number | null | undefined): string {
  return formatNumber(value, (value ?? 0) < 10 ? 2 : 0, " ms");
}

function above(value: number | null | undefined, least: number): boolean {
  return (value ?? 0) >= least;
}

function perSecond(sample: Sample, amount: number | null | undefined): number {
  return (amount ?? 0) / sample.elapsed_seconds;
}

function linkLoad({ link_rx_percent, link_tx_percent }: Figures): number {
  return Math.max(link_rx_percent ?? 0, link_tx_percent ?? 0);
}

function storageRate(sample: Sample): number {
  const { data_read_bytes, data_write_bytes, disk_read_bytes, disk_write_bytes } = sample;
  return perSecond(sample, (data_read_bytes ?? disk_read_bytes ?? 0) + (data_write_bytes ?? disk_write_bytes ?? 0));
}

function ownRate(sample: Sample): number {
  return perSecond(sample, sumKnown([sample.asked_read_bytes, sample.fetched_read_bytes, sample.asked_write_bytes]));
}

/** Nothing holds back a benchmark that is seen to want nothing. */
function isWorking(sample: Sample): boolean {
  return !known(sample.own_cpu_percent) || sample.own_cpu_percent >= 5 || ownRate(sample) >= MIB ||
    above(sample.waiting_tasks, 1);
}

function isCrowded(sample: Sample): boolean {
  return above(sample.cpu_percent, 75) && above(sample.others_cpu_percent, Math.max(20, (sample.cpu_percent ?? 0) / 3));
}

/** Other processes are not measured in the first busy sample or in the last, so the samples beside those decide. */
function hasFilledCpus({ samples }: HostTrack): (sample: Sample) => boolean {
  const isTooShortToTell = samples.length <= 2 && samples.some(({ own_cpu_percent }) => known(own_cpu_percent));
  if (isTooShortToTell) return () => false;
  const crowded = new Set(samples.filter((sample, at) => {
    const witnesses = known(sample.others_cpu_percent) ? [sample] : samples.slice(Math.max(at - 1, 0), at + 2);
    return witnesses.some(isCrowded);
  }));
  return (sample) =>
    above(sample.cpu_percent, BUSY_CPUS) && isWorking(sample) && !crowded.has(sample) &&
    !above(sample.steal_percent, 10);
}

/** A hypervisor takes its time from the CPUs that are busy, so a thread can use only what is left of one. */
function isThreadBusy({ thread_percent, cpu_percent, steal_percent }: Sample): boolean {
  const stolenShare = ratio(steal_percent, cpu_percent) ?? 0;
  return known(thread_percent) && thread_percent >= BUSY_THREAD * (1 - stolenShare);
}

function isLosing(sample: Sample): boolean {
  return above(sample.tcp_resent_percent, 0.5) || above(sample.nfs_retransmissions, 1);
}

function when(test: (sample: Sample) => unknown): Sign["testFor"] {
  return () => test;
}

/** A queue is the limit where requests wait longer than they did, and more of them bring no more bytes. */
function isDiskSaturated({ samples }: HostTrack): (sample: Sample) => boolean {
  const busy = samples.filter((sample) => sample.disk_latency_ms && storageRate(sample) >= MIB / 4);
  const usualMs = extremes([
    samples.find((sample) => sample.disk_name)?.disk_earlier_ms || null,
    ...busy.map((sample) => sample.disk_latency_ms),
  ]).min ?? Infinity;
  const plateau = median(busy.filter((sample) => above(sample.disk_queue_depth, DEEP_QUEUE)).map(storageRate));
  return (sample) =>
    above(sample.disk_queue_depth, DEEP_QUEUE) && above(sample.disk_latency_ms, Math.min(2 * usualMs, SLOW_DISK_MS)) &&
    !above(sample.io_limit_percent, FULL_LINK) && storageRate(sample) <= plateau * 1.5 &&
    storageRate(sample) >= plateau / 3;
}

const SLOW_DISK_MS = 20, SLOW_SERVER_MS = 20, LEAST_GROWN_MS = 4;

function isServerSlow({ samples }: HostTrack): (sample: Sample) => boolean {
  const first = samples.flatMap(({ server_latency_ms }) => server_latency_ms || []).slice(0, 3);
  const slowMs = Math.min(SLOW_SERVER_MS, Math.max(3 * Math.min(...first), LEAST_GROWN_MS));
  return (sample) =>
    above(sample.server_latency_ms, slowMs) && !above(sample.cpu_percent, 60) && linkLoad(sample) < 70 &&
    !isLosing(sample);
}

function isStalled({ samples }: HostTrack): (sample: Sample) => boolean {
  const usual = median(samples.map(storageRate).filter((rate) => rate >= MIB)) || 0;
  return (sample) => {
    if (known(sample.own_cpu_percent)) {
      return above(sample.waiting_tasks, 1) && ownRate(sample) < KIB && storageRate(sample) < Math.max(usual / 50, MIB);
    }
    // Without a look at the processes, the host's own waiting has to do.
    return usual > 0 && storageRate(sample) < usual / 50 &&
      (above(sample.io_stall_percent, 50) || above(sample.iowait_percent, 20));
  };
}

export const SIGNS_OF_STRAIN: Sign[] = [{
  kind: "stall",
  weight: "brief",
  testFor: isStalled,
  figures: ["waiting_tasks", "wait_channel", "io_stall_percent"],
  describe: ({ wait_channel }) => `moved no data while tasks waited${wait_channel ? ` in ${wait_channel}` : ""}`,
  remedy:
    "Look in the kernel's log and the storage's for that time: a failover, a lock, or a server that did not answer.",
}, {
  kind: "link",
  testFor: when((sample) => !sample.bond_name && linkLoad(sample) >= FULL_LINK),
  figures: ["link_name", "link_speed_mbps", "link_rx_percent", "link_tx_percent"],
  describe: (figures) =>
    `${(figures.link_rx_percent ?? 0) >= (figures.link_tx_percent ?? 0) ? "received" : "sent"} at ${
      percent(linkLoad(figures))
    } of a ${formatLinkSpeed(figures.link_speed_mbps ?? 0)} link (${figures.link_name})`,
  remedy: "The network is the limit. Add hosts or links, or use faster ones.",
  serverRemedy: "The server's link is the limit. Give it more or faster links, or spread the data over more servers.",
}, {
  kind: "link",
  testFor: when((sample) => sample.bond_name && linkLoad(sample) >= 50),
  figures: ["bond_name", "link_name", "link_speed_mbps", "link_rx_percent", "link_tx_percent"],
  describe: (figures) =>
    `had nearly all of ${figures.bond_name}'s traffic on one member, ${figures.link_name}, at ${
      percent(linkLoad(figures))
    } of its rate`,
  remedy: "Use more connections (nconnect for NFS), and hash on layer3+4 in the bond and in the switch.",
  serverRemedy: "Have the clients open more connections, and hash on layer3+4 in the bond and in the switch.",
}, {
  kind: "packet-loss",
  testFor: when((sample) =>
    above(sample.tcp_resent_percent, 0.5) || above(sample.tcp_out_of_order_percent, 1) ||
    above(sample.link_dropped_percent, 0.1)
  ),
  figures: ["tcp_resent_percent", "tcp_out_of_order_percent", "link_dropped_percent"],
  describe: ({ tcp_resent_percent: resent, tcp_out_of_order_percent: late, link_dropped_percent: dropped }) =>
    `lost packets (${
      [
        resent && `${percent(resent)} of TCP segments retransmitted`,
        late && `${percent(late)} out of order`,
        dropped && `${percent(dropped)} dropped or damaged`,
      ].filter(Boolean).join(", ")
    })`,
  remedy:
    "Check the switch's counters and flow control, the cables, the cards' ring sizes, and that the MTU is the same all the way.",
}, {
  kind: "packet-loss",
  weight: "count",
  testFor: when((sample) => sample.nfs_retransmissions || sample.rdma_errors || sample.link_flaps),
  figures: ["nfs_retransmissions", "rdma_errors", "link_flaps"],
  describe: ({ nfs_retransmissions: nfs, rdma_errors: rdma, link_flaps: flaps }) =>
    `had ${
      [
        nfs && counted(Math.ceil(nfs), "NFS retransmission"),
        rdma && counted(Math.ceil(rdma), "RDMA error"),
        flaps && `a link go down ${counted(Math.ceil(flaps), "time")}`,
      ].filter(Boolean).join(" and ")
    }`,
  remedy: "Check the cables, the switch ports and the servers' logs.",
}, {
  kind: "disk",
  testFor: isDiskSaturated,
  figures: ["disk_name", "disk_queue_depth", "disk_latency_ms", "disk_earlier_ms"],
  describe: ({ disk_name, disk_queue_depth, disk_latency_ms }) =>
    `had ${formatNumber(disk_queue_depth)} requests queued on ${disk_name}, each taking ${
      milliseconds(disk_latency_ms)
    }, with no gain in throughput`,
  remedy: "The device is the limit, and more concurrency only adds latency. Spread the data over more drives.",
  serverRemedy: "The server's drive is the limit. Check its health, or spread the data over more drives.",
}, {
  kind: "server",
  testFor: isServerSlow,
  figures: ["server_name", "server_latency_ms", "cpu_percent"],
  describe: ({ server_name, server_latency_ms }) =>
    `waited ${
      milliseconds(server_latency_ms)
    } for each request to the servers of ${server_name}, with CPUs and links to spare`,
  remedy: "Look at the servers: their disks, their CPUs and their other clients.",
}, {
  kind: "throttled",
  testFor: when((sample) => above(sample.cpu_limit_percent, 25)),
  figures: ["cpu_limit_percent"],
  describe: ({ cpu_limit_percent }) => `met a cgroup's CPU limit in ${percent(cpu_limit_percent)} of its periods`,
  remedy: "Ask the scheduler or the container for more CPUs.",
}, {
  kind: "throttled",
  testFor: when((sample) => above(sample.io_limit_percent, FULL_LINK)),
  figures: ["io_limit_percent"],
  describe: ({ io_limit_percent }) => `ran at ${percent(io_limit_percent)} of a cgroup's I/O limit`,
  remedy: "Lift the cgroup's io.max, or blkio.throttle, for this device.",
}, {
  kind: "throttled",
  testFor: when((sample) => sample.memory_limit_hits),
  figures: ["memory_limit_hits", "memory_stall_percent"],
  describe: () => "kept meeting a cgroup's memory limit",
  remedy: "Ask the scheduler or the container for more memory. The page cache counts against it.",
}, {
  kind: "throttled",
  weight: "count",
  testFor: when((sample) => sample.thermal_events),
  figures: ["thermal_events"],
  describe: ({ thermal_events }) => `had CPUs slowed for heat ${counted(Math.ceil(thermal_events ?? 0), "time")}`,
  remedy: "Check the fans, the air flow and the power settings.",
}, {
  kind: "cpu",
  testFor: hasFilledCpus,
  figures: ["cpu_percent"],
  describe: ({ cpu_percent }) => `had all CPUs ${percent(cpu_percent)} busy`,
  remedy: "The clients are the limit. Use more hosts, or larger requests.",
  serverRemedy: "The server's CPUs are the limit. Use more servers, or larger requests.",
}, {
  kind: "cpu",
  testFor: when((sample) => isThreadBusy(sample) && !above(sample.cpu_percent, BUSY_CPUS)),
  figures: ["thread_name", "thread_percent"],
  describe: ({ thread_name, thread_percent }) =>
    `had one thread, ${thread_name}, at ${percent(thread_percent)} of a CPU`,
  remedy: "Give the benchmark more threads or processes, unless that thread only polls.",
}, {
  kind: "cpu",
  testFor: when((sample) => above(sample.interrupt_percent, 75)),
  figures: ["interrupt_percent"],
  describe: ({ interrupt_percent }) => `had one CPU spend ${percent(interrupt_percent)} of its time in interrupts`,
  remedy: "Spread the card's interrupts over more CPUs, and use more connections.",
  serverRemedy: "Spread the interrupts of the server's card over more CPUs.",
}, {
  kind: "cpu",
  testFor: when((sample) => above(sample.steal_percent, 10) && isWorking(sample)),
  figures: ["steal_percent"],
  describe: ({ steal_percent }) => `lost ${percent(steal_percent)} of the CPUs' time to the hypervisor`,
  remedy: "Use instances whose CPUs are not shared.",
}, {
  kind: "memory",
  testFor: when((sample) =>
    !sample.memory_limit_hits && isWorking(sample) &&
    (above(sample.memory_stall_percent, 10) || perSecond(sample, sample.swapped_pages) >= 250 ||
      perSecond(sample, sample.reclaimed_pages) >= 10_000)
  ),
  figures: ["memory_stall_percent", "swapped_pages", "reclaimed_pages"],
  describe: ({ swapped_pages, memory_stall_percent: stalled }) =>
    `${swapped_pages ? "swapped" : "had to reclaim memory"}${
      stalled ? `, with tasks waiting ${percent(stalled)} of the time` : ""
    }`,
  remedy: "Free some memory, raise vm.min_free_kbytes, or use O_DIRECT.",
  serverRemedy: "Free some memory on the server, or raise its vm.min_free_kbytes.",
}, {
  kind: "memory",
  testFor: when((sample) => sample.wait_channel?.startsWith("balance_dirty")),
  figures: ["waiting_tasks", "wait_channel", "dirty_bytes"],
  describe: ({ dirty_bytes }) => `had writers wait for write-back, with ${formatBytes(dirty_bytes)} dirty`,
  remedy: "The writes come faster than storage takes them. Use O_DIRECT, or look at vm.dirty_ratio and at the storage.",
}, {
  kind: "neighbour",
  testFor: when((sample) => isCrowded(sample) && isWorking(sample)),
  figures: ["others_cpu_percent", "others_on_cpu"],
  describe: ({ others_cpu_percent, others_on_cpu }) =>
    `lost ${percent(others_cpu_percent)} of the CPUs to other processes (${others_on_cpu})`,
  remedy: "Stop the other work, or ask for the hosts exclusively.",
}, {
  kind: "neighbour",
  testFor: ({ hasForeignIo }) => (sample) =>
    hasForeignIo && storageRate(sample) > Math.max(ownRate(sample) / 2 * 1.2, MIB),
  figures: ["others_on_disk"],
  describe: ({ others_on_disk }) =>
    `shared the data's storage with other processes${others_on_disk ? ` (${others_on_disk})` : ""}`,
  remedy: "Stop the other work, and repeat the run.",
}];
