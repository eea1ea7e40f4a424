// Bounds from counters that all of a host's processes share: a device's, a mount's, or its links'. What such a counter
// saw is a most for the benchmark. It is a least too, but only if nobody else seems to have moved it.
import type { Evidence } from "../activity/types.ts";
import { clientOf } from "../clients/catalogue.ts";
import { OBJECT_STORE } from "../clients/objects.ts";
import type { DataDir, PlaceIo, Sample } from "../model/records.generated.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatRate, MIB } from "../util/units.ts";
import {
  ABOUT_AS_MUCH,
  beyond,
  type Bounds,
  type Doubt,
  type HostCase,
  LEAST_SHORTFALL_BYTES,
  type Question,
  TRACE_BYTES,
} from "./bounds.ts";
import { movedOn, namesOfDevices, readsAskedOf, untimelyOn } from "./data_places.ts";
import {
  doubtfulCalls,
  GIVE_DATA_DIR,
  linkMessages,
  stateTheBytes,
  STOP_OTHERS,
  UNCOUNTED_READS,
  untimelyReads,
} from "./doubts.ts";
import { allowanceAfter, cachedFrom, leastUnfetched, type Stretch, untimelyBytes } from "./timeline.ts";

/** A daemon or a client's own threads read ahead too, by as much as this in a file. */
const CLIENT_LEAD_BYTES = 64 * MIB;

type Asked = Pick<Bounds, "asked" | "askedOfFiles" | "hasData"> & { othersAsked: number | null };

/** `place` is what the benchmark's processes were seen to do on this file system, if anything. */
export function counterBounds(host: HostCase, place: PlaceIo | undefined, question: Question): Bounds {
  const { direction, statedBytes, tolerated } = question;
  const evidence = host.activity.evidence[direction];
  const dir = host.dataDir ?? place?.dir;
  const bytes = bytesBehind(evidence, dir);
  const { othersAsked, ...ofCalls } = askedOf(host, place, question);
  const { asked, askedOfFiles } = ofCalls;
  const target = Math.max(askedOfFiles, statedBytes) || (asked.most < Infinity ? asked.most : 0);

  const most = mostReached(host, bytes, question);
  const objection = objectionTo(host, bytes, target, question);
  const messages = evidence.basis === "network" ? question.messageBytes : 0;
  const ofOthers = (othersAsked ?? 0) + messages;
  const confirmed = objection
    ? 0
    : Math.min(beyond(withoutOldPages(host, bytes ?? 0, target, question), ofOthers), most);
  const stretches = direction === "read" && askedOfFiles > 0 ? stretchesOf(host.samples, place) : [];
  const untimely = untimelyBytes(stretches);
  // Some clients count their fetches for each process too.
  const ownFetched = evidence.process_fetches && place
    ? beyond(Math.min(place.fetched_bytes - place.unseen_bytes, asked.most, most), untimelyOn([place]))
    : 0;
  const least = Math.max(beyond(Math.min(confirmed, asked.most), untimely), ownFetched);
  // A launcher's processes may have asked for more than was seen.
  const isAllSeen = host.workload?.following === "exact" || known(evidence.asked_bytes);
  const leastInAll = isAllSeen ? least : Math.max(beyond(confirmed, untimely), least);

  const isElsewhere = (bytes ?? 0) < target * (1 - tolerated) && evidence.elsewhere_bytes > target * tolerated;
  const doubts: (Doubt | false | undefined)[] = [
    target === 0 && nothingToGoBy(host, place, question),
    Boolean(evidence.blind_spot) && blindSpot(evidence, host),
    isElsewhere && { because: "loopback or virtual links, or counters that may overlap, carried more" },
    objection,
    messages > target * tolerated && linkMessages(direction),
    untimely > target * tolerated && untimelyReads(untimely),
    (othersAsked ?? 0) > target * tolerated && { because: "other processes used the mount too", remedy: STOP_OTHERS },
    statedBytes === 0 && asked.most === Infinity && UNCOUNTED_READS,
    statedBytes === 0 && asked.most - asked.least >= TRACE_BYTES && doubtfulCalls(asked.most - asked.least, direction),
  ];
  const isJudged = statedBytes > 0 || place || askedOfFiles > 0 || !isFollowed(host);
  return {
    ...ofCalls,
    reached: { least, most },
    reachedInAll: { least: leastInAll, most: most + movedElsewhere(host, place, question) },
    causes: causesOf(host, place, { asked, askedOfFiles }, most, question),
    basis: evidence.basis,
    source: evidence.source,
    observed: bytes,
    storage: storageName(evidence, dir),
    foreign: othersAsked ??
      (askedOfFiles > 0 && most < Infinity ? beyond(bytes ?? 0, askedOfFiles * ABOUT_AS_MUCH) : null),
    isForeignSure: known(othersAsked) && askedOfFiles > 0,
    doubt: isJudged ? doubts.find(Boolean) || undefined : undefined,
    caveat: caveatOf(evidence),
    cachedFromSeconds: cachedFrom(host.samples.filter(isCovered), leastUnfetched(stretches)),
  };
}

function isFollowed({ workload }: HostCase): boolean {
  return Boolean(workload && workload.following !== "none");
}

/** What the counters saw, or less where the client also counts each of the benchmark's own fetches. */
function mostReached({ activity, workload }: HostCase, bytes: number | null, { direction }: Question): number {
  const evidence = activity.evidence[direction];
  const counted = evidence.blind_spot || !known(bytes) ? Infinity : (evidence.bytes ?? 0) + evidence.elsewhere_bytes;
  const isAllCounted = evidence.process_fetches === "all" && workload?.following === "exact" && workload.evidence;
  return Math.min(counted, isAllCounted ? sumOf(workload.places, "fetched_bytes") : Infinity);
}

/** Without a data directory, stated bytes may have been on other file systems, or in files that were not seen. */
function movedElsewhere(
  { activity, workload, dataDir }: HostCase,
  place: PlaceIo | undefined,
  question: Question,
): number {
  if (dataDir || !place) return 0;
  const { direction } = question;
  const others = (workload?.places ?? []).filter((each) => each !== place);
  const notOfMount = beyond(movedOn(place, direction), activity.evidence[direction].asked_bytes ?? Infinity);
  const ofUnseenFiles = direction === "read" ? Math.min(notOfMount, place.presumed_bytes) : 0;
  return ofUnseenFiles + (sumKnown(others.map((each) => movedOn(each, direction))) ?? 0);
}

/** An object store on this host is reached through loopback. */
function bytesBehind({ bytes, elsewhere_bytes }: Evidence, dir: DataDir | null | undefined): number | null {
  return dir?.fs_type === OBJECT_STORE && elsewhere_bytes > (bytes ?? 0) ? elsewhere_bytes : bytes;
}

/** By the processes, and by a mount that counts what it is asked for. That counts every process, so it is a most. */
function askedOf(host: HostCase, place: PlaceIo | undefined, { direction, tolerated }: Question): Asked {
  const { workload, activity } = host;
  const ofMount = activity.evidence[direction].asked_bytes;
  const isExact = workload?.following === "exact";
  const calls = workload?.[`${direction}_call_bytes`] ?? 0;
  if (!place) {
    const nothing = { asked: { least: 0, most: Infinity }, askedOfFiles: 0, hasData: false, othersAsked: null };
    if (!known(ofMount)) return nothing;
    if (isExact) return { ...nothing, othersAsked: beyond(ofMount, calls) };
    const least = ofMount - (activity.evidence[direction].doubtful_asked_bytes ?? 0);
    return ofMount >= TRACE_BYTES ? { ...nothing, asked: { least, most: ofMount }, askedOfFiles: least } : nothing;
  }
  const own = direction === "read" ? readsAskedOf([place], tolerated) : writesAskedOf(place, ofMount);
  if (!known(ofMount)) return { ...own, othersAsked: null };
  const withMapped = ofMount + (direction === "read" ? place.mapped_bytes ?? 0 : 0);
  const mostCounted = isExact ? Math.min(own.asked.most, withMapped) : withMapped;
  const asked = {
    least: Math.min(own.asked.least, withMapped),
    most: own.asked.most === Infinity ? Infinity : mostCounted,
  };
  const askedOfFiles = Math.max(isExact ? Math.min(own.askedOfFiles, withMapped) : withMapped, asked.least);
  const othersAsked = isExact ? beyond(ofMount, Math.max(calls, own.askedOfFiles - (withMapped - ofMount))) : null;
  return { ...own, asked, askedOfFiles, othersAsked };
}

/** A call that made no page dirty may have been to standard output, unless the mount says that it was asked for it. */
function writesAskedOf(place: PlaceIo, ofMount: number | null): Omit<Asked, "othersAsked"> {
  const { written_bytes, dirtied_bytes } = place;
  const least = Math.max(dirtied_bytes, Math.min(written_bytes, ofMount ?? 0));
  return {
    asked: { least, most: written_bytes + (place.doubtful_write_bytes ?? 0) },
    askedOfFiles: least || written_bytes,
    hasData: written_bytes >= LEAST_SHORTFALL_BYTES,
  };
}

/** Why these counters cannot stand for the benchmark's own bytes. */
function objectionTo(host: HostCase, bytes: number | null, target: number, question: Question): Doubt | undefined {
  const { workload, activity } = host;
  const { direction, tolerated } = question;
  const evidence = activity.evidence[direction];
  const { source } = evidence;
  if (!evidence.can_confirm || !known(bytes)) return blindSpot(evidence, host);
  // What a mount was asked for tells whose its bytes are, but for those that nobody asked for by a call.
  if (!evidence.is_shared && bytes <= (evidence.asked_bytes ?? NaN) * ABOUT_AS_MUCH) return undefined;
  const earlier = workload?.[`idle_${direction}_bytes_per_second`] ?? evidence.earlier_bytes_per_second;
  const seconds = host.whole?.elapsed_seconds ?? activity.elapsed_seconds ?? 0;
  if ((earlier ?? 0) * seconds > target * tolerated) {
    const because = `${source} moved ${
      formatRate(earlier)
    } even before the command, so their bytes may be another process's`;
    return { because, remedy: STOP_OTHERS };
  }
  if (!evidence.is_shared) return undefined;
  if (!known(earlier)) return { because: `it is not known whether ${source} were quiet before the command` };
  if (bytes <= target * ABOUT_AS_MUCH) return undefined;
  return { because: `${source} saw far more than was asked for, so they carried other traffic`, remedy: STOP_OTHERS };
}

function blindSpot({ blind_spot }: Evidence, host: HostCase): Doubt {
  const mayHelp = !host.dataDir && isFollowed(host);
  return { because: blind_spot ?? "no counter is tied to the data", remedy: mayHelp ? GIVE_DATA_DIR : undefined };
}

function nothingToGoBy(host: HostCase, place: PlaceIo | undefined, { direction }: Question): Doubt {
  if (place) return UNCOUNTED_READS;
  const because = isFollowed(host)
    ? "no process was seen with the data"
    : "no process was followed, and no bytes were stated";
  return { because, remedy: stateTheBytes(direction) };
}

/** Pages that were dirty before the command may be what the counters saw, unless few are dirty after it. */
function withoutOldPages(
  { workload, dirtyBytes }: HostCase,
  bytes: number,
  target: number,
  question: Question,
): number {
  const before = workload?.dirty_before_bytes ?? dirtyBytes?.[0];
  const after = workload?.dirty_after_bytes ?? dirtyBytes?.[1];
  if (question.direction === "read" || !known(before) || !known(after)) return bytes;
  return Math.max(bytes - before, Math.min(bytes, target - after), 0);
}

function isCovered({ data_read_bytes }: Sample): boolean {
  return known(data_read_bytes);
}

function stretchesOf(all: readonly Sample[], place: PlaceIo | undefined): Stretch[] {
  const samples = all.filter(isCovered);
  const leadBytes = Math.max(CLIENT_LEAD_BYTES, place?.lead_bytes ?? 0);
  return samples.map(({ asked_read_bytes, data_read_bytes }, at) => {
    const [asked, fetched] = [asked_read_bytes ?? 0, data_read_bytes ?? 0];
    // A process that was idle may be read a sample later than the counters.
    return { asked, fetched, allowance: Math.max(allowanceAfter(samples, at, leadBytes), asked > 0 ? 0 : fetched) };
  });
}

function causesOf(
  { activity, workload, dataDir }: HostCase,
  place: PlaceIo | undefined,
  { asked, askedOfFiles }: Pick<Bounds, "asked" | "askedOfFiles">,
  reached: number,
  { direction, statedBytes }: Question,
): Bounds["causes"] {
  const evidence = activity.evidence[direction];
  if (evidence.is_in_memory) return { "memory-file-system": Infinity };
  const inClientCache = Math.min(
    evidence.client_cache_bytes ?? 0,
    beyond(Math.max(askedOfFiles, statedBytes), reached),
  );
  if (direction === "write") {
    const overwritten = place?.dirtied_bytes ? beyond(asked.least, place.dirtied_bytes) : 0;
    return { dirty: Math.max(activity.memory.dirty_growth_bytes ?? 0, 0), overwritten, "client-cache": inClientCache };
  }
  // A mount's own count of what it was asked for, or a file that was open without O_DIRECT, shows a read that was served.
  const isBuffered = place ? place.reads_direct !== true : known(evidence.asked_bytes);
  const isCounted = known(evidence.asked_bytes) || (place && workload?.following === "exact");
  const inMemory = isBuffered ? beyond(askedOfFiles, evidence.daemon_bytes ?? reached + inClientCache) : 0;
  const hasOwnCache = clientOf(dataDir ?? place?.dir ?? {}).cache === "own";
  return {
    "page-cache": hasOwnCache ? 0 : inMemory,
    "client-cache": inClientCache + (hasOwnCache ? inMemory : 0),
    "less-io": isCounted ? beyond(statedBytes, asked.most) : 0,
  };
}

function storageName({ devices, source, basis, is_in_memory }: Evidence, dir: DataDir | null | undefined): string {
  if (basis === "device" && devices?.length) return namesOfDevices(devices, dir);
  if (basis === "mount" && !is_in_memory) return dir?.device ?? source;
  return basis === "network" ? "the network" : source;
}

function caveatOf({ is_shared, source, blind_spot, asked_bytes, is_served_here }: Evidence): string | undefined {
  if (is_served_here && !is_shared) return "the server is this very host, so the bytes never left it";
  if (is_shared) return `this rests on ${source}, which were quiet before and saw about as much`;
  if (blind_spot) return blind_spot;
  return known(asked_bytes) ? undefined : `this rests on ${source}, which count every process`;
}
