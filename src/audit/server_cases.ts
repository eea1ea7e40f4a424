// What was seen of the servers, and what their links can say of the clients' I/O.
import type { Direction } from "../activity/evidence.ts";
import type { SampleHistory } from "../activity/sample_history.ts";
import { isDrivenFromUserSpace, type ServerDrives, serverDrivesOf } from "../activity/server_drives.ts";
import type { Compared } from "../activity/totals.ts";
import { machineKey } from "../model/host_names.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Host, Problem, Sample, Servers } from "../model/records.generated.ts";
import { sumAll, sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatRate, KIB } from "../util/units.ts";
import { beyond, type HostCase, type Range } from "./bounds.ts";

export interface ServerCase {
  hostname: string;
  /** Its record from before the command. */
  host: Host;
  drives: ServerDrives;
  /** Absent if it was lost. */
  compared?: Compared;
  /** They cover the command. Where there are none, one stands for all that lies between the snapshots. */
  samples: readonly Sample[];
  idle?: Sample;
  /** The same machine as a client, if it is one too. */
  client?: HostCase;
  /** Whether its memory counters also count a client's pages. */
  sharesKernel: boolean;
}

export interface ServersSeen {
  cases: ServerCase[];
  /** Why these are not all the servers, for all the time. */
  gap?: string;
}

/** ssh and the sampler's own messages move so much in the moment before the command. */
const OWN_CHATTER_BYTES = 16 * KIB;

export function serverCasesOf(
  servers: Servers,
  compared: readonly Compared[],
  history: SampleHistory | undefined,
  lost: readonly Problem[],
  clients: readonly HostCase[],
): ServersSeen {
  const unwatched = lost.flatMap(({ hosts }) => hosts);
  const byMachine = new Map(clients.map((each) => [machineKey(each.activity.hostname, each.bootId), each]));
  const kernels = new Set(clients.map(({ bootId }) => bootId));
  const cases = servers.hosts.map((host): ServerCase => {
    const { hostname, system } = host;
    const own = compared.find(({ activity }) => activity.hostname === hostname && !activity.rebooted);
    const sampled = history?.of(hostname) ?? [];
    const whole = own?.whole ? [own.whole] : [];
    return {
      hostname,
      host,
      drives: serverDrivesOf(host),
      compared: unwatched.includes(hostname) ? undefined : own,
      samples: sampled.length > 0 ? sampled : whole,
      idle: history?.idle.get(hostname),
      client: byMachine.get(machineKey(hostname, system.boot_id)),
      sharesKernel: known(system.boot_id) && kernels.has(system.boot_id),
    };
  });
  const absent = [...servers.missing_hosts, ...cases.filter((each) => !each.compared).map((each) => each.hostname)];
  if (absent.length > 0) {
    return { cases, gap: `${describeHosts(absent)} ${absent.length > 1 ? "were" : "was"} not watched throughout` };
  }
  return { cases, gap: lost[0]?.cause };
}

/** Servers on one kernel see the same devices, whose bytes must not count twice. */
export function withDistinctDrives(cases: readonly ServerCase[], direction: Direction): ServerCase[] {
  const byDrives = Map.groupBy(
    cases,
    ({ host, drives }) => `${host.system.boot_id ?? host.hostname} ${drives[direction]}`,
  );
  return Array.from(byDrives.values(), ([first]) => first);
}

export function driveBytesOf({ compared, samples, drives }: ServerCase, direction: Direction): number | null {
  return compared && !drives.blindSpot ? sumAll(samples.map((sample) => sample[`data_${direction}_bytes`])) : null;
}

/** An RDMA port may count its IP traffic too, so the two kinds of counter give a range. */
function onLinks(samples: readonly Sample[], way: "tx" | "rx"): Range {
  const ofKernel = sumOf(samples, `network_${way}_bytes`);
  const ofRdma = sumOf(samples, `rdma_${way}_bytes`);
  return { least: Math.max(ofKernel, ofRdma), most: ofKernel + ofRdma };
}

export function linkBytesOf({ compared, samples }: ServerCase, direction: Direction): number | null {
  return compared ? onLinks(samples, direction === "read" ? "tx" : "rx").least : null;
}

/**
 * What the servers together sent to others than themselves, or received from them. What one server sends to another,
 * for a replica or a stripe, that one receives. So traffic the other way that `oppositeBytes` does not explain bounds it.
 */
export function carriedBy(cases: readonly ServerCase[], direction: Direction, oppositeBytes: number): Range {
  const [way, otherWay] = direction === "read" ? ["tx", "rx"] as const : ["rx", "tx"] as const;
  const carried = cases.map(({ samples }) => onLinks(samples, way));
  const against = sumOf(cases.map(({ samples }) => onLinks(samples, otherWay)), "least");
  const amongThemselves = cases.length > 1 ? beyond(against, oppositeBytes) : 0;
  // A host that is a client too is served without a link.
  const local = sumKnown(cases.map(({ client }) => {
    const evidence = client?.activity.evidence[direction];
    return evidence && (evidence.bytes ?? 0) + evidence.elsewhere_bytes;
  }));
  return { least: beyond(sumOf(carried, "least"), amongThemselves), most: sumOf(carried, "most") + (local ?? 0) };
}

/** Why the servers' counters may be another workload's. `notableBytes` over the run would matter. */
export function noiseBefore(
  cases: readonly ServerCase[],
  direction: Direction,
  notableBytes: number,
): string | undefined {
  let expected = 0;
  let rate = 0;
  const busy: string[] = [];
  for (const { hostname, idle, samples } of cases) {
    if (!idle) return `it is not known whether ${hostname} was quiet before the command`;
    const onLink = beyond(onLinks([idle], direction === "read" ? "tx" : "rx").least, OWN_CHATTER_BYTES);
    const perSecond = Math.max(onLink, idle[`data_${direction}_bytes`] ?? 0) / idle.elapsed_seconds;
    const overRun = perSecond * sumOf(samples, "elapsed_seconds");
    if (overRun > notableBytes / cases.length) busy.push(hostname);
    expected += overRun;
    rate += perSecond;
  }
  return expected > notableBytes
    ? `${describeHosts(busy)} moved ${formatRate(rate)} even before the command`
    : undefined;
}

/** Whether some of a server's traffic may pass no counter, as with DPDK. */
export function mayBypassLinks({ host }: ServerCase): boolean {
  const hasSilentPort = host.infiniband?.some(({ state, rx_bytes }) => state === "active" && !known(rx_bytes));
  return Boolean(hasSilentPort) || isDrivenFromUserSpace(host, "card") || isDrivenFromUserSpace(host, "drive");
}
