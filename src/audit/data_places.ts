// Which of the file systems that a benchmark used hold its data.
import type { Direction, SeenPlaces } from "../activity/evidence.ts";
import type { DataDir, PlaceIo } from "../model/records.generated.ts";
import { maxBy } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { isWithin } from "../util/paths.ts";
import { MIB } from "../util/units.ts";

/** Less than this on a file system is a program starting, or its log. */
export const TRACE_BYTES = MIB;

export function movedOn(place: PlaceIo, direction: Direction): number {
  return direction === "read" ? Math.max(place.asked_bytes, place.fetched_bytes) : place.written_bytes;
}

/** With a data directory, its own file system and those inside it. Without one, all. */
export function placesOfData(places: readonly PlaceIo[], dataDir: DataDir | null | undefined): PlaceIo[] {
  if (!dataDir) return [...places];
  const top = dataDir.real_path ?? dataDir.path;
  return places.filter(({ dir }) =>
    dir?.mount_point && (dir.mount_point === dataDir.mount_point || isWithin(dir.mount_point, top))
  );
}

/** Where most went. A file that was held for reading counts even if no counter shows its reads, as with mmap. */
export function mainPlace(places: readonly PlaceIo[], direction: Direction): PlaceIo | undefined {
  const used = places.filter((place) =>
    place.dir && (movedOn(place, direction) >= TRACE_BYTES || (direction === "read" && known(place.reads_direct)))
  );
  return maxBy(used, (place) => movedOn(place, direction));
}

export function seenPlacesOf(places: readonly PlaceIo[]): SeenPlaces {
  return { read: mainPlace(places, "read")?.dir ?? undefined, write: mainPlace(places, "write")?.dir ?? undefined };
}
