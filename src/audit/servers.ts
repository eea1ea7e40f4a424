// How far the bytes that left the clients went on: to the servers' drives, or only to their memory.
import { type Direction, oppositeOf } from "../activity/evidence.ts";
import { isMemoryFileSystem } from "../clients/catalogue.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Mount, Sample } from "../model/records.generated.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { sumAll, sumKnown, sumOf } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { formatBytes, formatNumber, ratio, round } from "../util/units.ts";
import { ABOUT_AS_MUCH, beyond, type HostCase, LEAST_SHORTFALL_BYTES, MOST_OF } from "./bounds.ts";
import {
  carriedBy,
  driveBytesOf,
  linkBytesOf,
  noiseBefore,
  type ServerCase,
  type ServersSeen,
  withDistinctDrives,
} from "./server_cases.ts";
import type { AuditResult, IoAudit, PhaseAudit, ServerAudit, ServerPhaseAudit, ServersAudit } from "./types.ts";

/** Other traffic of this share of the benchmark's would move `cache_percent` by as many points. */
const NOTABLE_SHARE = 0.1;

/** What left the clients, or came back to them. */
export function bytesThatLeft({ verdict, observed_bytes, asked_bytes, expected_bytes, basis }: AuditResult): number {
  if (verdict === "unverified" && !asked_bytes && !expected_bytes && basis !== "network") return 0;
  // Links also count headers, which no drive reads.
  const wanted = basis === "network" ? Math.max(asked_bytes ?? 0, expected_bytes ?? 0) : 0;
  return Math.min(observed_bytes ?? 0, wanted || Infinity);
}

export function auditServers(
  seen: ServersSeen,
  audit: IoAudit,
  direction: Direction,
  clients: readonly HostCase[],
): ServersAudit {
  const { cases } = seen;
  const counted = withDistinctDrives(cases, direction);
  const left = bytesThatLeft(audit[direction]);
  const driveBytes = seen.gap ? null : sumAll(counted.map((each) => driveBytesOf(each, direction)));
  const doubt = doubtOf(seen, direction, left, bytesThatLeft(audit[oppositeOf(direction)]));
  const shortfall = doubt || !known(driveBytes) ? null : beyond(left, driveBytes);
  const isFromMemory = direction === "read" && (shortfall ?? 0) > 0 && isMemorySeen(cases, shortfall ?? 0, clients);
  const figures: Omit<ServersAudit, "reason"> = {
    hosts: sharesOf(cases, direction),
    drive_bytes: driveBytes,
    network_bytes: sumKnown(cases.map((each) => linkBytesOf(each, direction))),
    cache_percent: known(shortfall) ? round(shortfall / left * 100, 1) : null,
    cause: isFromMemory ? "memory" : null,
    memory_bytes: sumKnown(onePerKernel(cases).map(({ host }) => host.memory.total)),
    ...direction === "write" && {
      write_factor: known(shortfall) ? round((driveBytes ?? 0) / left, 2) : null,
      dirty_bytes: seen.gap ? null : sumKnown(onePerKernel(cases).map(dirtyAtEnd)),
    },
  };
  const phases = audit[direction].phases?.map((phase) => phaseOn(counted, phase, direction, known(shortfall)));
  return { ...figures, reason: reasonFor(figures, direction, doubt), ...phases && { phases } };
}

function onePerKernel(cases: readonly ServerCase[]): ServerCase[] {
  return Array.from(Map.groupBy(cases, (each) => each.host.system.boot_id ?? each).values(), ([first]) => first);
}

function dirtyAtEnd({ samples, host }: ServerCase): number | null {
  const atEnd = samples.at(-1)?.dirty_bytes;
  return known(atEnd) ? beyond(atEnd, host.memory.dirty ?? 0) : null;
}

function sharesOf(cases: readonly ServerCase[], direction: Direction): ServerAudit[] {
  const onLinks = cases.map((each) => linkBytesOf(each, direction));
  return cases.map((each, at) => {
    const share = ratio(onLinks[at], sumKnown(onLinks), 100);
    return {
      hostname: each.hostname,
      drives: each.drives[direction],
      drive_bytes: driveBytesOf(each, direction),
      network_bytes: onLinks[at],
      share_percent: known(share) ? round(share, 1) : null,
    };
  });
}

/** Why the drives' bytes cannot be set against the clients'. */
function doubtOf(
  { cases, gap }: ServersSeen,
  direction: Direction,
  left: number,
  opposite: number,
): string | undefined {
  if (gap) return gap;
  const uncounted = cases.filter((each) => !known(driveBytesOf(each, direction)));
  if (uncounted.length > 0) {
    const why = uncounted[0].compared?.activity.evidence[direction].blind_spot ?? "the drives' counters were reset";
    return `on ${describeHosts(namesOf(uncounted))}, ${why}`;
  }
  if (left < LEAST_SHORTFALL_BYTES) return "next to nothing was seen to leave the clients";
  const noise = noiseBefore(cases, direction, left * NOTABLE_SHARE);
  if (noise) return noise;
  const carried = carriedBy(cases, direction, opposite);
  const [verb, ofClients] = direction === "read" ? ["sent", "received"] : ["received", "sent"];
  const against = `the ${formatBytes(left)} that the clients ${ofClients}`;
  if (carried.most < left * (1 - NOTABLE_SHARE)) {
    return `they ${verb} only ${formatBytes(carried.most)} of ${against}, so --servers may lack some`;
  }
  // A client that writes each replica itself sends more than its program wrote.
  if (direction === "read" && carried.least > left * ABOUT_AS_MUCH) {
    return `they sent ${formatBytes(carried.least)}, far more than ${against}, so they served others too`;
  }
  return undefined;
}

function mayCompress({ fs_type, options }: Mount): boolean {
  return fs_type === "zfs" || /(?:^|,)compress/.test(options);
}

/** Compression and holes also leave the drives less to read, so memory is the cause only where those are ruled out. */
function isMemorySeen(cases: readonly ServerCase[], shortfall: number, clients: readonly HostCase[]): boolean {
  const mounts = cases.flatMap(({ drives }) => drives.mounts);
  if (mounts.length === 0 || mounts.some(mayCompress)) return false;
  if (mounts.every(isMemoryFileSystem)) return true;
  // Where the clients' files are known, the same bytes may have been read many times.
  const opened = clients.map(({ workload }) => sumOf(workload?.places ?? [], "opened_bytes"));
  const distinct = Math.min(shortfall, opened.reduce((most, bytes) => Math.max(most, bytes), 0) || Infinity);
  const stored = sumKnown(
    mounts.map((mount) => (toNumber(mount.total_bytes) ?? NaN) - (toNumber(mount.free_bytes) ?? NaN) || null),
  );
  const cached = sumKnown(
    cases.map(({ host, samples }) => Math.max(host.memory.cached ?? 0, samples.at(-1)?.cached_bytes ?? 0)),
  );
  // Pages that came neither from a drive nor from a client are holes, or were unpacked.
  const fromNowhere = sumKnown(cases.map((each) => {
    const grown = (each.samples.at(-1)?.cached_bytes ?? 0) - (each.host.memory.cached ?? Infinity);
    const explained = (driveBytesOf(each, "read") ?? 0) + (linkBytesOf(each, "write") ?? 0);
    return each.sharesKernel ? 0 : beyond(grown, explained);
  }));
  return Math.min(stored ?? Infinity, cached ?? 0) >= distinct * MOST_OF && (fromNowhere ?? 0) < shortfall * MOST_OF;
}

/** A sample that reaches into another phase may hold that one's bytes, so a figure needs most to be in samples that do not. */
function phaseOn(
  cases: readonly ServerCase[],
  phase: PhaseAudit,
  direction: Direction,
  isComparable: boolean,
): ServerPhaseAudit {
  const { name, start_seconds: start, end_seconds: end, expected_bytes } = phase;
  const unknown = { name, drive_bytes: null, cache_percent: null };
  if (!known(start) || !known(end) || !expected_bytes) return unknown;
  const key = `data_${direction}_bytes` as const;
  function shareInside({ at_seconds, elapsed_seconds }: Sample): number {
    return beyond(Math.min(at_seconds, end ?? 0), Math.max(at_seconds - elapsed_seconds, start ?? 0)) / elapsed_seconds;
  }
  const touching = cases.flatMap(({ samples }) => samples).filter((sample) => shareInside(sample) > 0);
  const atEdges = sumOf(touching.filter((sample) => shareInside(sample) < 1 - NOTABLE_SHARE), key);
  if (!isComparable || atEdges > expected_bytes * MOST_OF) return unknown;
  const bytes = Math.round(sumKnown(touching.map((sample) => (sample[key] ?? 0) * shareInside(sample))) ?? 0);
  const left = expected_bytes * (1 - (phase.cache_percent ?? 0) / 100);
  // The share is the least that it can be: every sample that touches the phase counts in full.
  const share = left >= LEAST_SHORTFALL_BYTES ? round(beyond(left, sumOf(touching, key)) / left * 100, 1) : null;
  return { name, drive_bytes: bytes, cache_percent: share };
}

function reasonFor(figures: Omit<ServersAudit, "reason">, direction: Direction, doubt: string | undefined): string {
  const { drive_bytes, cache_percent, cause, write_factor, dirty_bytes } = figures;
  const moved = direction === "read"
    ? `The servers read ${formatBytes(drive_bytes)} from their drives`
    : `The servers wrote ${formatBytes(drive_bytes)} to their drives`;
  if (!known(drive_bytes)) return `What the servers' drives did is not known: ${doubt}`;
  if (!known(cache_percent)) return `${moved}, which cannot be set against the clients' bytes: ${doubt}`;
  if (direction === "write") {
    const dirty = dirty_bytes ? `; ${formatBytes(dirty_bytes)} was still dirty at the end` : "";
    return `${moved}, ${formatNumber(write_factor, 1)} times what left the clients${dirty}`;
  }
  const percent = Math.round(cache_percent);
  if (percent === 0) return `${moved}, which is all that left them`;
  if (cause === "memory") return `${moved}; ${percent}% came from their memory`;
  return `${moved}; ${percent}% did not come from those, but from a cache, compressed data or holes`;
}

/** MLPerf Storage counts a server's cache as part of the storage, so this is a note. */
export function reportServerCache({ read }: IoAudit, findings: Findings): void {
  if (!read.servers) return;
  const { cache_percent, cause, drive_bytes, memory_bytes, hosts, reason } = read.servers;
  if (!known(cache_percent)) return findings.skip("server-cache", reason);
  if (100 - cache_percent >= findings.threshold("server-cache")) return;
  const left = formatBytes(bytesThatLeft(read));
  const origin = cause === "memory" ? "came from the servers' memory" : "did not come from the servers' drives";
  findings.report("server-cache", {
    message: `${Math.round(cache_percent)}% of the ${left} that was read ${origin}. ` +
      `The servers have ${formatBytes(memory_bytes)} of memory`,
    hosts: namesOf(hosts),
    parameter: "read_bytes",
    expected: left,
    actual: formatBytes(drive_bytes),
    remedy: "To measure the drives, read several times more data than the servers have memory, or empty their caches.",
    group: "servers",
  });
}
