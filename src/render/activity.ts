import type {
  Activity,
  ActivityTotals,
  Change,
  CpuActivity,
  DiskActivity,
  HostActivity,
  LinkActivity,
  MountActivity,
} from "../activity/types.ts";
import { factNamed } from "../facts/catalogue.ts";
import { withUnit } from "../facts/describe.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { RunFile } from "../model/records.generated.ts";
import { evictionFault } from "../rules/eviction.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted, shellCommand, shorten } from "../util/text.ts";
import { formatBytes, formatDuration, formatNumber, formatPercent, formatRate, ratio } from "../util/units.ts";
import { type Section, sectionLines } from "./sections.ts";
import { labelled, paragraphs, type Screen } from "./terminal.ts";

/** Past this, only the hosts at both ends are listed. */
const MOST_HOSTS = 16, MOST_DEVICES = 12, MOST_CHANGES = 20;

export function describeCpu(cpu: CpuActivity): string | false {
  const states = (["user", "system", "iowait", "steal"] as const).map((state) =>
    `${state} ${formatPercent(cpu[`${state}_percent`])}`
  );
  return known(cpu.busy_percent) && `${formatPercent(cpu.busy_percent)} busy (${states.join(", ")})`;
}

export function totalRows(totals: ActivityTotals): [string, string | false][] {
  const { memory, elapsed_seconds } = totals;
  function both(into: number | null, out: number | null, words: [string, string], always = false): string | false {
    const parts = [into, out].map((bytes, index) =>
      `${formatBytes(bytes)} ${words[index]} (${formatRate(ratio(bytes, elapsed_seconds))})`
    );
    return (always ? known(into) : Boolean(into || out)) && parts.join(", ");
  }
  function signed(bytes: number | null): string {
    return (known(bytes) && bytes >= 0 ? "+" : "") + formatBytes(bytes);
  }
  return [
    [
      "Elapsed",
      `${formatDuration(elapsed_seconds)} on ${counted(totals.num_hosts, "host")}${
        totals.complete ? "" : "; the totals are incomplete"
      }`,
    ],
    ["Disks", both(totals.disk_read_bytes, totals.disk_write_bytes, ["read", "written"], true)],
    ["Network", both(totals.network_rx_bytes, totals.network_tx_bytes, ["received", "sent"], true)],
    ["RDMA", both(totals.rdma_rx_bytes, totals.rdma_tx_bytes, ["received", "sent"])],
    ["NFS", both(totals.nfs_read_bytes, totals.nfs_write_bytes, ["read", "written"])],
    ["Lustre", both(totals.lustre_read_bytes, totals.lustre_write_bytes, ["read", "written"])],
    [
      "Faults",
      Boolean(totals.network_errors || totals.network_dropped) &&
      `${totals.network_errors ?? "unknown"} network errors, ${totals.network_dropped ?? "unknown"} drops`,
    ],
    ["CPU", describeCpu(totals.cpu)],
    [
      "Cache",
      known(memory.page_cache_growth_bytes) &&
      signed(memory.page_cache_growth_bytes) +
        (known(memory.dirty_growth_bytes) ? `, dirty ${signed(memory.dirty_growth_bytes)}` : ""),
    ],
    [
      "Swap",
      Boolean(memory.swap_in_pages || memory.swap_out_pages) &&
      `${memory.swap_in_pages} pages in, ${memory.swap_out_pages} out`,
    ],
  ];
}

/** Items that moved something, the busiest first. */
function busiest<T>(items: T[], bytesOf: (item: T) => (number | null)[], most: number): T[] {
  return items.map((item) => ({ item, bytes: sumKnown(bytesOf(item)) ?? 0 })).filter(({ bytes }) => bytes > 0)
    .sort((a, b) => b.bytes - a.bytes).slice(0, most).map(({ item }) => item);
}

type Devices = Pick<HostActivity, "hostname" | "disks" | "network" | "infiniband" | "nfs" | "lustre" | "other_mounts">;

/** The busiest disks, links and remote mounts of some hosts. */
export function deviceSections(hosts: Devices[], seconds: number | null, most = MOST_DEVICES): Section[] {
  function named<T>(
    listOf: (host: Devices) => T[],
    nameOf: (item: T) => string,
    bytesOf: (item: T) => (number | null)[],
  ): [string, T][] {
    const each = hosts.flatMap((host) =>
      busiest(listOf(host), bytesOf, most).map((
        item,
      ): [string, T] => [(hosts.length > 1 ? `${host.hostname} ` : "") + nameOf(item), item])
    );
    return busiest(each, ([, item]) => bytesOf(item), most);
  }
  const disks = named<DiskActivity>(
    (host) => host.disks,
    (disk) => disk.label ?? disk.device_name,
    (disk) => [disk.read_bytes, disk.write_bytes],
  );
  const links = named<LinkActivity>(
    (host) => [...host.network, ...host.infiniband],
    (link) => link.interface_name,
    (link) => [link.rx_bytes, link.tx_bytes],
  );
  const mounts = named<MountActivity>(
    (host) => [...host.nfs, ...host.lustre, ...host.other_mounts ?? []],
    (mount) => mount.mount_point,
    (mount) => [mount.server_read_bytes, mount.server_write_bytes],
  );
  return [{
    title: "Busiest disks",
    headings: ["DISK", ">READ", ">WRITE", ">IOPS", ">R MS", ">W MS", ">QUEUE", ">UTIL"],
    rows: disks.map(([name, disk]) => [
      name,
      formatRate(disk.read_bytes_per_second),
      formatRate(disk.write_bytes_per_second),
      formatNumber(sumKnown([disk.read_iops, disk.write_iops])),
      formatNumber(disk.read_latency_ms, 2),
      formatNumber(disk.write_latency_ms, 2),
      formatNumber(disk.queue_depth, 1),
      formatNumber(disk.utilization_percent, 0, "%"),
    ]),
  }, {
    title: "Busiest links",
    headings: ["LINK", ">RECEIVE", ">SEND", ">ERRORS", ">DROPS"],
    rows: links.map(([name, link]) => [
      name,
      formatRate(link.rx_bytes_per_second),
      formatRate(link.tx_bytes_per_second),
      formatNumber(sumKnown([link.rx_errors, link.tx_errors])),
      formatNumber(sumKnown([link.rx_dropped, link.tx_dropped])),
    ]),
  }, {
    title: "Busiest remote mounts",
    headings: ["MOUNT", ">FROM SERVERS", ">TO SERVERS"],
    rows: mounts.map((
      [name, mount],
    ) => [
      name,
      formatRate(ratio(mount.server_read_bytes, seconds)),
      formatRate(ratio(mount.server_write_bytes, seconds)),
    ]),
  }];
}

function hostSection(all: HostActivity[]): Section {
  function moved({ totals }: HostActivity): number {
    return sumKnown([totals.disk_read_bytes, totals.disk_write_bytes, totals.network_rx_bytes, totals.rdma_rx_bytes]) ??
      0;
  }
  const isCut = all.length > MOST_HOSTS, sorted = isCut ? all.toSorted((a, b) => moved(b) - moved(a)) : all;
  const hosts = isCut ? [...sorted.slice(0, MOST_HOSTS / 2), ...sorted.slice(-MOST_HOSTS / 2)] : sorted;
  return {
    title: isCut ? `The busiest and the idlest of ${all.length} hosts` : "Hosts",
    headings: ["HOST", ">DISK READ", ">WRITTEN", ">NET IN", ">NET OUT", ">CPU", ">TOP CPU", ">IO STALL"],
    rows: hosts.map(({ hostname, totals, cpu, pressure, rebooted }) => [
      hostname + (rebooted ? " (rebooted)" : ""),
      ...[totals.disk_read_bytes, totals.disk_write_bytes, totals.network_rx_bytes, totals.network_tx_bytes].map(
        formatBytes,
      ),
      ...[cpu.busy_percent, cpu.busiest_cpu_percent, pressure.io?.some_percent].map((percent) =>
        formatNumber(percent, 0, "%")
      ),
    ]),
  };
}

/** The changes, and the devices that came or went. */
export function allChanges({ changes, hosts }: Activity): Change[] {
  const churn = hosts.flatMap(({ hostname, appeared, disappeared }): Change[] => [
    ...appeared.map((parameter) => ({ hostname, parameter, before: null, after: "present" })),
    ...disappeared.map((parameter) => ({ hostname, parameter, before: "present", after: null })),
  ]);
  return [...changes, ...churn];
}

export function changeLines(screen: Screen, changes: Change[], most: number): string[] {
  const rows = changeRows(changes);
  if (rows.length === 0) return ["No configuration changed."];
  const title = rows.length > most
    ? `The first ${most} of ${rows.length} changes; \`diff --changes\` prints all`
    : "Changes";
  return sectionLines(screen, [{ title, headings: ["HOSTS", "WHAT", "BEFORE", "AFTER"], rows: rows.slice(0, most) }]);
}

/** Each change with all the hosts that it happened on. */
export function changeRows(changes: Change[]): string[][] {
  return Array.from(
    Map.groupBy(changes, ({ parameter, before, after }) => JSON.stringify([parameter, before, after]))
      .values(),
    (same) => {
      const [{ parameter, before, after }] = same;
      const values = [before, after].map((value) => value === null ? "absent" : withUnit(factNamed(parameter), value));
      return [describeHosts(same.map(({ hostname }) => hostname), 3, 60), parameter, ...values];
    },
  );
}

export function activityLines(screen: Screen, activity: Activity): string[] {
  const { hosts, totals } = activity, changes = changeLines(screen, allChanges(activity), MOST_CHANGES);
  const moved = paragraphs(
    labelled(screen, totalRows(totals)),
    sectionLines(screen, [hostSection(hosts), ...deviceSections(hosts, totals.elapsed_seconds)]),
  );
  // Across a reboot no counter can be compared, so the changes are what there is to see.
  if (hosts.length > 0 && hosts.every(({ rebooted }) => rebooted)) return changes;
  return hosts.some(({ rebooted }) => rebooted) ? paragraphs(changes, moved) : paragraphs(moved, changes);
}

export function runRows(
  { command, state, exit_code, duration_seconds, evictions }: RunFile,
): [string, string | false][] {
  const evicted = evictions?.filter((host) => !evictionFault(host)) ?? [],
    isChecked = evicted.every(({ reason }) => !reason);
  const ending = state === "finished"
    ? `exit status ${exit_code} after ${formatDuration(duration_seconds)}`
    : state === "refused"
    ? "not started"
    : "not seen to end";
  return [["Command", shorten(shellCommand(command), 2000)], ["Outcome", ending], [
    "Evicted",
    evicted.length > 0 &&
    `the data, from the cache of ${counted(evicted.length, "host")}${isChecked ? "" : ", which could not be checked"}`,
  ]];
}
