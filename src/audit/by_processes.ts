// Judging by the benchmark's own processes, on file systems whose fetches the kernel counts for each process.
import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import type { Evidence } from "../activity/types.ts";
import { isMemoryFileSystem, RAW_DEVICE } from "../model/file_systems.ts";
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { heaviest, sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { cachedFrom } from "./by_counters.ts";
import { mainPlace, movedOn, TRACE_BYTES } from "./data_places.ts";
import type { HostCase, Reach } from "./reach.ts";
import type { AuditCause } from "./types.ts";

/** A cause that explains less of a shortfall than this is not its cause. */
const EXPLAINS = 0.5;

const READ_BESIDE =
  "the processes also had files open outside the data directory, and may have read those from the cache";

function isMemory({ dir }: PlaceIo, evidence: Evidence, main: PlaceIo): boolean {
  return isMemoryFileSystem(dir?.fs_type ?? "") || (dir === main.dir && evidence.source.startsWith(IN_MEMORY));
}

/** What the device behind the data saw; infinite unless it is known to cover all of `places`. */
function deviceBytes(evidence: Evidence, places: PlaceIo[], main: PlaceIo, direction: Direction): number {
  const isAlone = places.every((place) => place === main || movedOn(place, direction) < TRACE_BYTES);
  return isAlone && !evidence.blind_spot ? evidence.bytes ?? Infinity : Infinity;
}

/** Whether the processes that were seen are all that could have done the stated I/O. */
function isWholeStory(
  { workload, dataDir, activity, statedBytes = 0 }: HostCase,
  places: PlaceIo[],
  direction: Direction,
): boolean {
  if (workload?.following !== "exact" || activity.evidence[direction].source.startsWith(IN_MEMORY)) {
    return workload?.following === "exact";
  }
  const others = workload.places.filter((place) => !places.includes(place) || (place.dir && !place.is_counted));
  // Without a data directory, the data may have come over a link by calls that are not counted.
  const { network_rx_bytes, network_tx_bytes, rdma_rx_bytes, rdma_tx_bytes } = activity.totals;
  const overLinks = dataDir
    ? 0
    : sumKnown(direction === "read" ? [network_rx_bytes, rdma_rx_bytes] : [network_tx_bytes, rdma_tx_bytes]);
  return (sumKnown(others.map((place) => movedOn(place, direction))) ?? 0) + (overLinks ?? 0) < statedBytes * EXPLAINS;
}

function common(host: HostCase, main: PlaceIo, direction: Direction): Pick<Reach, "basis" | "source" | "storage"> {
  const evidence = host.activity.evidence[direction], isInMemory = evidence.source.startsWith(IN_MEMORY);
  const storage = isInMemory
    ? evidence.source
    : main.dir?.devices?.length
    ? listSome(main.dir.devices, 3)
    : main.dir?.fs_type ?? "storage";
  return { basis: "process", source: isInMemory ? evidence.source : "the benchmark's processes", storage };
}

/** What lies outside `--data-dir` can be the stated bytes all the same, by way of a link. */
function elsewhere({ workload, statedBytes = 0 }: HostCase, places: PlaceIo[], direction: Direction): string | null {
  const other = mainPlace(workload?.places.filter((place) => !places.includes(place)) ?? [], direction);
  if (!other || movedOn(other, direction) < Math.max(statedBytes * EXPLAINS, TRACE_BYTES)) return null;
  return `the command's processes used ${other.dir?.mount_point}, which is not the data directory's file system`;
}

export function readsByProcesses(host: HostCase, places: PlaceIo[], main: PlaceIo): Reach {
  const evidence = host.activity.evidence.read, calls = host.workload?.read_call_bytes ?? 0;
  const asked = sumOf(places, "asked_bytes"), unmetered = sumOf(places, "unmetered_bytes");
  const device = deviceBytes(evidence, places, main, "read"),
    fetched = Math.min(sumOf(places, "fetched_bytes"), device);
  const trusted = places.filter((place) => place.is_counted || isMemory(place, evidence, main));
  // With a data directory, what the processes fetched from other devices was not its data.
  const short = Math.max(sumOf(trusted, "unfetched_bytes"), Math.min(sumOf(trusted, "asked_bytes"), asked) - device);
  const surelyShort = Math.max(short - sumOf(places, "beside_bytes"), 0);
  const trailing = trailingInDoubt(places, device);
  const unknown = unmetered + trailing + sumOf(places, "doubtful_bytes") +
    (main.reads_direct && calls < asked / 2 ? holesIn(main) * asked : 0);
  const moved = elsewhere(host, places, "read"), cause = readCause(main, evidence, surelyShort);
  // Read-ahead that nobody asked for does not make up for stated bytes that were not read.
  const used = Math.min(fetched, Math.max(asked, calls) + unmetered + sumOf(places, "unseen_bytes"));
  const besideDoubt = short - surelyShort > asked * 0.1 ? READ_BESIDE : null;
  const ofOthers = host.dataDir ? device : Infinity;
  return {
    ...common(host, main, "read"),
    observed: fetched,
    least: used,
    most: moved ? Infinity : isWholeStory(host, places, "read") ? used : ofOthers,
    asked: asked >= TRACE_BYTES ? asked : null,
    surelyShort,
    possiblyShort: Math.max(sumOf(places, "unfetched_bytes"), short) + unknown,
    isPresumed: sumOf(places, "presumed_bytes") > asked * 0.9,
    cause,
    causeIfStated: statedReadCause(host, main, fetched),
    foreign: evidence.blind_spot || !known(evidence.bytes) ? null : Math.max(evidence.bytes - main.fetched_bytes, 0),
    isForeignSure: host.workload?.following === "exact",
    doubt: moved ??
      (unknown > asked * 0.1 ? unknownReads(main, unmetered, trailing) : besideDoubt),
    cachedFromSeconds: cachedFrom(
      host.samples,
      host.samples.map(({ unfetched_read_bytes }) => unfetched_read_bytes ?? 0),
    ),
  };
}

/** Cold programs and libraries also look like wasted read-ahead, so the waste must have been in the data. */
function trailingInDoubt(places: PlaceIo[], device: number): number {
  const trailing = sumOf(places, "trailing_bytes");
  const ofData = Math.min(sumOf(places, "fetched_bytes") - sumOf(places, "unseen_bytes"), device);
  const surplusBefore = ofData - (sumOf(places, "asked_bytes") - trailing);
  return surplusBefore > sumOf(places, "lead_bytes") ? trailing : 0;
}

function unknownReads(main: PlaceIo, unmetered: number, trailing: number): string {
  if (unmetered > 0) {
    return `${
      formatBytes(unmetered)
    } were fetched by mmap, libaio or io_uring, and no counter says how much those asked for`;
  }
  if (trailing > main.doubtful_bytes) {
    return `the last ${formatBytes(trailing)} may have been read ahead, or may have been read before`;
  }
  return main.doubtful_bytes > 0
    ? "the processes also read from /dev/zero, a local socket, a pipe or the like"
    : "the files have holes, and no counter says how much was asked for";
}

function holesIn({ files }: PlaceIo): number {
  return files?.read_bytes ? files.hole_bytes / files.read_bytes : 0;
}

function readCause(main: PlaceIo, evidence: Evidence, shortfall: number, asked = main.asked_bytes): AuditCause | null {
  if (isMemory(main, evidence, main)) return "memory-file-system";
  const { files, dir, fetched_bytes, reads_direct } = main, share = shortfall / Math.max(asked, 1);
  if (holesIn(main) > 0 && holesIn(main) >= share * EXPLAINS) return "holes";
  const isCompressed = (files?.read_bytes && files.compressed_bytes > files.read_bytes * EXPLAINS) ||
    /^(?:squashfs|erofs)$/.test(dir?.fs_type ?? "");
  // Compressed files that were in the cache fetch nothing at all.
  if (isCompressed && fetched_bytes >= asked / 200) return "compressed";
  if (reads_direct) return null;
  return files?.read_bytes || dir?.fs_type === RAW_DEVICE || reads_direct === false ? "page-cache" : null;
}

/** Read calls are an upper bound on what was asked for, unless a file was open and no call shows it being read. */
function statedReadCause(host: HostCase, main: PlaceIo, fetched: number): AuditCause | null {
  const { statedBytes = 0, workload, activity } = host, calls = workload?.read_call_bytes ?? 0;
  const shortfall = statedBytes - fetched;
  if (calls - fetched >= shortfall * EXPLAINS) return readCause(main, activity.evidence.read, shortfall, statedBytes);
  const isMetered = main.reads_direct !== false ||
    (main.asked_bytes >= TRACE_BYTES && main.unmetered_bytes < main.asked_bytes);
  if (main.reads_direct && holesIn(main) * statedBytes >= shortfall * EXPLAINS) return "holes";
  return workload?.following === "exact" && isMetered ? "less-io" : null;
}

/** What became of the pages that were made dirty on one file system. */
interface Fate {
  overwritten: number;
  deleted: number;
  surelyDeleted: number;
  dirty: number;
  surelyDirty: number;
}

function fateOf(place: PlaceIo, { dirty_before_bytes, dirty_after_bytes }: Workload): Fate {
  const { files, written_bytes, dirtied_bytes } = place, buffered = dirtied_bytes - place.direct_write_bytes;
  const unaccounted = Math.max(buffered - (files?.written_bytes ?? 0), 0),
    deleted = Math.min(place.cancelled_bytes, unaccounted);
  const inFiles = known(files?.dirty_bytes) ? files.dirty_bytes + unaccounted - deleted : Infinity;
  const surelyDirty = Math.min(files?.own_dirty_bytes ?? 0, buffered - deleted);
  return {
    overwritten: written_bytes - dirtied_bytes,
    deleted,
    // Pages that were dirty before the command may be among those that it cancelled.
    surelyDeleted: Math.max(deleted - (dirty_before_bytes ?? Infinity), 0),
    dirty: Math.max(Math.min(buffered - deleted, inFiles, dirty_after_bytes ?? Infinity), surelyDirty),
    surelyDirty,
  };
}

export function writesByProcesses(host: HostCase, workload: Workload, places: PlaceIo[], main: PlaceIo): Reach {
  const evidence = host.activity.evidence.write,
    { memory = [], stored = [] } = Object.groupBy(
      places,
      (place) => isMemory(place, evidence, main) ? "memory" : "stored",
    );
  // A write call may be to standard output, so only what the files hold counts in memory.
  const inMemory =
    sumKnown(memory.map(({ written_bytes, files }) => Math.min(written_bytes, files?.written_bytes || Infinity))) ?? 0;
  const fates = stored.map((place) => fateOf(place, workload)), dirtied = sumOf(stored, "dirtied_bytes");
  const asked = sumOf(stored, "written_bytes") + inMemory, device = deviceBytes(evidence, places, main, "write");
  const flushed = dirtied - sumOf(fates, "deleted") - sumOf(fates, "dirty");
  // A device can see less than was flushed, as when a large page is dirty in part. Only compression makes that a shortfall.
  const mayCompress = /(?:^|,)compress/.test(main.dir?.options ?? ""),
    least = Math.min(flushed, device);
  const unrefuted = Math.min(dirtied - sumOf(fates, "surelyDeleted") - sumOf(fates, "surelyDirty"), device);
  const most = mayCompress ? unrefuted : Math.max(unrefuted, flushed);
  const moved = elsewhere(host, places, "write"), shortfall = (host.statedBytes ?? 0) - most;
  const causes: [AuditCause, number][] = [
    ["memory-file-system", inMemory],
    ["overwritten", sumOf(fates, "overwritten")],
    ["deleted", sumOf(fates, "deleted")],
    ["dirty", sumOf(fates, "dirty")],
    ["compressed", mayCompress ? flushed - least : 0],
  ];
  const unasked: [AuditCause, number][] = workload.following !== "exact" ? [] : [
    ["overwritten", Math.min(workload.write_call_bytes, host.statedBytes ?? 0) - dirtied - inMemory],
    ["less-io", (host.statedBytes ?? 0) - Math.max(workload.write_call_bytes, asked)],
  ];
  return {
    ...common(host, main, "write"),
    observed: most,
    least,
    most: moved
      ? Infinity
      : isWholeStory(host, places, "write")
      ? most
      : host.dataDir
      ? Math.max(device, most)
      : Infinity,
    asked: asked >= TRACE_BYTES ? asked : null,
    surelyShort: asked - most,
    possiblyShort: asked - least,
    cause: greatest(causes, asked - most),
    causeIfStated: greatest([...causes, ...unasked], shortfall),
    foreign: evidence.blind_spot || !known(evidence.bytes) ? null : Math.max(evidence.bytes - most, 0),
    doubt: moved ??
      (flushed > device
        ? "the device saw less than the kernel says was flushed"
        : most > least
        ? "the kernel does not say whose pages are still dirty"
        : null),
  };
}

/** The cause that explains most, if that is a fair part of the shortfall. Several may share it. */
function greatest(causes: [AuditCause, number][], shortfall: number): AuditCause | null {
  const [cause, bytes] = heaviest(causes, ([, amount]) => amount) ?? [null, 0];
  return bytes > 0 && bytes >= shortfall / 3 ? cause : null;
}
