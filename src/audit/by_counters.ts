// Judging by counters that all of a host's processes share: a device's, a mount's, or its links'.
import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import type { Evidence } from "../activity/types.ts";
import { OBJECT_STORE } from "../model/file_systems.ts";
import type { DataDir, PlaceIo, Sample } from "../model/records.generated.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatRate, MIB, round } from "../util/units.ts";
import { TRACE_BYTES } from "./data_places.ts";
import { type HostCase, type Reach, storageName } from "./reach.ts";
import { ReadAheadCredit } from "./read_ahead.ts";
import type { AuditCause } from "./types.ts";

/** Protocols add a little, and so does read-ahead. */
const ABOUT_AS_MUCH = 1.3;
/** Counters are quiet if their earlier rate, kept up through the run, comes to less than this of what was asked. */
const QUIET_SHARE = 0.1;
/** The least that read-ahead is allowed, since samples are coarse. */
const LEAD_BYTES = 64 * MIB;

/** `place` is what the benchmark's processes were seen to do on this file system, if anything. */
export function reachByCounters(host: HostCase, direction: Direction, place: PlaceIo | undefined): Reach {
  const evidence = host.activity.evidence[direction], dir = host.dataDir ?? place?.dir;
  const bytes = bytesBehind(evidence, dir), { asked, foreign } = askedOf(host, direction, place);
  const target = asked ?? host.statedBytes ?? 0, doubt = evidence.blind_spot ?? uncounted(evidence, bytes, target);
  const objection = objectionTo(host, direction, bytes, target);
  const most = evidence.blind_spot || !known(bytes) ? Infinity : (evidence.bytes ?? 0) + evidence.elsewhere_bytes;
  const { shortfall, fromSeconds } = direction === "read" && known(asked) && most < Infinity
    ? inWindows(host.samples, Math.max(LEAD_BYTES, place?.lead_bytes ?? 0) + (place?.large_call_bytes ?? 0))
    : { shortfall: 0, fromSeconds: undefined };
  const ofMount = Math.max((evidence.asked_bytes ?? 0) - (bytes ?? 0), 0);
  const short = Math.max(shortfall - evidence.elsewhere_bytes, (asked ?? 0) - most, ofMount - (foreign ?? 0), 0);
  const confirmed = objection ? 0 : confirmable(host, direction, bytes ?? 0, target);
  const ownFetched = direction === "read" && place
    ? Math.min(place.asked_bytes - place.unfetched_bytes, place.fetched_bytes)
    : 0;
  const reached = Math.max(Math.min(confirmed, (asked ?? Infinity) - Math.max(short, ofMount)), ownFetched, 0);
  const cause = causeOf(host, direction, place, target - Math.min(most, target - short));
  return {
    basis: evidence.basis,
    source: evidence.source,
    storage: storageName(evidence, dir),
    observed: bytes,
    // What was seen to be asked for is only a part where processes can be missed, or ask in ways that are not counted.
    least: short + ofMount > target * QUIET_SHARE ? reached : Math.max(confirmed, reached),
    most,
    asked,
    surelyShort: Math.max(Math.min(short, asked ?? 0) - excused(host, direction, place), 0),
    possiblyShort: Math.max((asked ?? 0) - reached, 0),
    isPresumed: Boolean(place && place.presumed_bytes > place.asked_bytes * 0.9 && !known(evidence.asked_bytes)),
    cause,
    causeIfStated: cause ?? (known(evidence.asked_bytes) && direction === "read" ? "less-io" : null),
    foreign: foreign ??
      (known(asked) && known(bytes) && most < Infinity ? Math.max(bytes - asked * ABOUT_AS_MUCH, 0) : null),
    isForeignSure: known(foreign),
    doubt: target > 0 ? doubt ?? objection ?? null : nothingToGoBy(host, direction),
    caveat: caveatOf(evidence),
    cachedFromSeconds: fromSeconds,
  };
}

function nothingToGoBy({ workload }: HostCase, direction: Direction): string | null {
  const wasFollowed = workload && workload.following !== "none";
  return wasFollowed ? null : `no process was followed, and no bytes were stated with --expect-${direction}-bytes`;
}

/** An object store on this host is reached through loopback. */
function bytesBehind({ bytes, elsewhere_bytes }: Evidence, dir: DataDir | null | undefined): number | null {
  return dir?.fs_type === OBJECT_STORE && elsewhere_bytes > (bytes ?? 0) ? elsewhere_bytes : bytes;
}

function uncounted({ elsewhere_bytes }: Evidence, bytes: number | null, target: number): string | undefined {
  const isShort = (bytes ?? 0) < target * (1 - QUIET_SHARE);
  return isShort && elsewhere_bytes > target * QUIET_SHARE
    ? "loopback or virtual links, or counters that may overlap, carried more"
    : undefined;
}

/** A mount that counts what it is asked for counts every process, so the rest of that is others'. */
function askedOf(
  host: HostCase,
  direction: Direction,
  place: PlaceIo | undefined,
): { asked: number | null; foreign: number | null } {
  const { workload, activity } = host, ofMount = activity.evidence[direction].asked_bytes;
  const own = direction === "read" ? place?.asked_bytes : place?.dirtied_bytes || place?.written_bytes;
  if (own && own >= TRACE_BYTES) {
    if (!known(ofMount)) return { asked: own, foreign: null };
    const calls = workload?.[`${direction}_call_bytes`] ?? 0, isExact = workload?.following === "exact";
    const foreign = Math.max(ofMount - Math.max(calls, own), 0);
    return isExact
      ? { asked: Math.min(own, ofMount) || own, foreign }
      : { asked: Math.max(ofMount, own), foreign: null };
  }
  const isOthers = workload?.following === "exact" && !place;
  return { asked: isOthers ? null : ofMount || null, foreign: isOthers ? ofMount : null };
}

/** Why these counters cannot stand for the benchmark's own bytes. */
function objectionTo(host: HostCase, direction: Direction, bytes: number | null, target: number): string | undefined {
  const { workload, activity } = host, evidence = activity.evidence[direction];
  if (!evidence.can_confirm || !known(bytes)) return evidence.blind_spot ?? "no counter is tied to the data";
  if (known(evidence.asked_bytes)) return undefined;
  const earlier = workload?.[`idle_${direction}_bytes_per_second`] ?? evidence.earlier_bytes_per_second;
  if ((earlier ?? 0) * (host.whole?.elapsed_seconds ?? activity.elapsed_seconds ?? 0) > target * QUIET_SHARE) {
    return `${evidence.source} moved ${
      formatRate(earlier)
    } even before the command, so their bytes may be another process's`;
  }
  if (!evidence.is_shared) return undefined;
  if (!known(earlier)) return `it is not known whether ${evidence.source} were quiet before the command`;
  return bytes > target * ABOUT_AS_MUCH
    ? `${evidence.source} saw far more than was asked for, so they carried other traffic`
    : undefined;
}

/** Pages that were dirty before the command may be what the counters saw, unless few are dirty after it. */
function confirmable({ workload, dirtyBytes }: HostCase, direction: Direction, bytes: number, target: number): number {
  const before = workload?.dirty_before_bytes ?? dirtyBytes?.[0],
    after = workload?.dirty_after_bytes ?? dirtyBytes?.[1];
  if (direction === "read" || !known(before) || !known(after)) return bytes;
  return Math.max(bytes - before, Math.min(bytes, target - after), 0);
}

function inWindows(samples: readonly Sample[], lead: number): { shortfall: number; fromSeconds?: number } {
  const credit = new ReadAheadCredit(), covered = samples.filter(({ data_read_bytes }) => known(data_read_bytes));
  const shortfalls = covered.map(({ asked_read_bytes, data_read_bytes }) =>
    // A process may be read a sample after the counters, so one sample's surplus may carry.
    credit.settle(
      asked_read_bytes ?? 0,
      data_read_bytes ?? 0,
      asked_read_bytes ? lead : Math.max(data_read_bytes ?? 0, lead),
    )
  );
  return { shortfall: sumKnown(shortfalls) ?? 0, fromSeconds: cachedFrom(covered, shortfalls) };
}

/** When reads began to be mostly short, if they were not from the start. */
export function cachedFrom(samples: readonly Sample[], shortfalls: readonly number[]): number | undefined {
  let first = samples.findIndex(({ asked_read_bytes }, at) =>
    shortfalls[at] >= TRACE_BYTES && shortfalls[at] * 2 > (asked_read_bytes ?? 0)
  );
  if (first < 0) return undefined;
  // More than a sample asked for is earlier reads, which turned out not to have been read ahead.
  let earlier = shortfalls[first] - (samples[first].asked_read_bytes ?? 0);
  while (earlier >= TRACE_BYTES && first > 0) earlier -= samples[--first].asked_read_bytes ?? 0;
  if (sumOf(samples.slice(0, first), "asked_read_bytes") < TRACE_BYTES) return undefined;
  return round(Math.max(samples[first].at_seconds - samples[first].elapsed_seconds, 0), 1);
}

/** What looks like a shortfall, but may be calls that were not for files. */
function excused({ workload, activity }: HostCase, direction: Direction, place: PlaceIo | undefined): number {
  const evidence = activity.evidence[direction];
  if (!place || known(evidence.asked_bytes) || evidence.source.startsWith(IN_MEMORY)) return 0;
  // A write call may be to standard output.
  if (direction === "write") return place.written_bytes - place.dirtied_bytes;
  const messages = (activity.totals.network_rx_bytes ?? 0) - (evidence.basis === "network" ? evidence.bytes ?? 0 : 0);
  return workload?.has_sockets ? Math.max(messages, 0) : 0;
}

function causeOf(
  host: HostCase,
  direction: Direction,
  place: PlaceIo | undefined,
  shortfall: number,
): AuditCause | null {
  const { evidence, memory } = host.activity;
  if (evidence[direction].source.startsWith(IN_MEMORY)) return "memory-file-system";
  if (shortfall <= 0) return null;
  if (direction === "write") return (memory.dirty_growth_bytes ?? 0) >= shortfall / 2 ? "dirty" : null;
  // A mount's own count of what it was asked for, or a file that was open without O_DIRECT, shows a read that was served.
  const asked = evidence.read.asked_bytes ?? (place?.reads_direct === false ? place.asked_bytes : 0);
  return asked - (evidence.read.bytes ?? 0) >= shortfall / 2 || (place?.reads_direct === false && asked >= shortfall)
    ? "page-cache"
    : null;
}

function caveatOf({ is_shared, source, blind_spot, asked_bytes }: Evidence): string | undefined {
  if (is_shared) return `this rests on ${source}, which were quiet before and saw about as much`;
  if (blind_spot) return blind_spot;
  return known(asked_bytes) ? undefined : `this rests on ${source}, which count every process`;
}
