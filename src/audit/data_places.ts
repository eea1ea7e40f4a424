// Which of the file systems that a benchmark used hold its data, and what it asked of them.
import type { Direction } from "../activity/evidence.ts";
import type { DataDir, PlaceIo } from "../model/records.generated.ts";
import { maxBy, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { isWithin } from "../util/paths.ts";
import { listSome } from "../util/text.ts";
import { beyond, type Bounds, LEAST_SHORTFALL_BYTES, TRACE_BYTES } from "./bounds.ts";

export function movedOn(place: PlaceIo, direction: Direction): number {
  return direction === "read" ? Math.max(readOfFiles([place]), place.fetched_bytes) : place.written_bytes;
}

/** With a data directory, its own file system and those inside it. Without one, all. */
export function placesOfData(places: readonly PlaceIo[], dataDir: DataDir | null | undefined): PlaceIo[] {
  if (!dataDir) return [...places];
  const top = dataDir.real_path ?? dataDir.path;
  return places.filter(({ dir }) =>
    dir?.mount_point && (dir.mount_point === dataDir.mount_point || isWithin(dir.mount_point, top))
  );
}

/** A file that was open for reading counts even if no counter shows its reads, as with io_uring. */
export function isUsed(place: PlaceIo, direction: Direction): boolean {
  return movedOn(place, direction) >= TRACE_BYTES || (direction === "read" && known(place.reads_direct));
}

/** A device-mapper device goes by its own name, since `dm-3` tells nobody anything. */
export function namesOfDevices(devices: readonly string[], dir: DataDir | null | undefined): string {
  const label = devices.length === 1 && /^\/dev\/mapper\/(.+)/.exec(dir?.device ?? "")?.[1];
  return label || listSome(devices, 3);
}

/** Where most went. */
export function mainPlace(places: readonly PlaceIo[], direction: Direction): PlaceIo | undefined {
  return maxBy(places.filter((place) => place.dir && isUsed(place, direction)), (place) => movedOn(place, direction));
}

/** What is known to have been read from files, by calls or through mmap. */
function readOfFiles(places: readonly PlaceIo[]): number {
  return sumOf(places, "asked_bytes") + sumOf(places, "unplaced_bytes") + sumOf(places, "mapped_bytes");
}

/** What the processes asked to read of some file systems. */
export function readsAskedOf(
  places: readonly PlaceIo[],
  tolerated: number,
): Pick<Bounds, "asked" | "askedOfFiles" | "hasData"> {
  const askedOfFiles = readOfFiles(places);
  const counted = askedOfFiles + sumOf(places, "doubtful_bytes");
  const opened = places.filter(({ reads_direct }) => known(reads_direct));
  // A file that stays open while no call reads it is being read in some other way, or not at all.
  const isOpenAndUnread = opened.some(({ reads_direct }) => !reads_direct) && askedOfFiles < TRACE_BYTES &&
    counted < Math.max(sumOf(opened, "opened_bytes") * tolerated, TRACE_BYTES);
  const isUncounted = places.some(({ has_uncounted_reads }) => has_uncounted_reads) || isOpenAndUnread ||
    sumOf(places, "unmetered_bytes") > Math.max(askedOfFiles * tolerated, TRACE_BYTES);
  const mayHaveMoved = Math.max(
    opened.length > 0 ? Math.max(counted, sumOf(opened, "fetched_bytes")) : askedOfFiles,
    isUncounted ? sumOf(opened, "opened_bytes") : 0,
  );
  // The size of a file is not asked for where that could hang.
  const isOfUnknownSize = opened.some(({ is_counted, has_uncounted_reads }) => !is_counted && has_uncounted_reads);
  return {
    asked: { least: askedOfFiles - sumOf(places, "unplaced_bytes"), most: isUncounted ? Infinity : counted },
    askedOfFiles,
    hasData: mayHaveMoved >= LEAST_SHORTFALL_BYTES || isOfUnknownSize,
  };
}

/** The reads that the totals take for fetched, but that were not fetched then or just before. */
export function untimelyOn(places: readonly PlaceIo[]): number {
  return places.reduce((sum, { asked_bytes, unplaced_bytes, fetched_bytes, unfetched_bytes }) => {
    const inTotal = beyond(asked_bytes + (unplaced_bytes ?? 0), fetched_bytes);
    return sum + beyond(unfetched_bytes, inTotal);
  }, 0);
}
