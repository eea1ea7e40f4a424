// Bounds from the benchmark's own processes, on file systems whose I/O the kernel counts for each process.
import type { Direction } from "../activity/evidence.ts";
import { isMemoryFileSystem } from "../clients/catalogue.ts";
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { beyond, type Bounds, type HostCase, MOST_OF, type Question, TRACE_BYTES } from "./bounds.ts";
import { isUsed, mainPlace, movedOn, namesOfDevices } from "./data_places.ts";
import { usedElsewhere } from "./doubts.ts";
import { readBounds } from "./read_bounds.ts";
import { writeBounds } from "./write_bounds.ts";

/** The file systems that hold a host's data. */
export interface Storage {
  places: PlaceIo[];
  main: PlaceIo;
  /** Those whose I/O is counted for each process, and those that have no storage behind them. */
  stored: PlaceIo[];
  inMemory: PlaceIo[];
  /** What the device behind them saw, for all processes; infinite unless it is known to cover them all. */
  deviceBytes: number;
  /** What the processes moved outside the data directory. */
  movedOutside: number;
}

export type OwnBounds = Pick<
  Bounds,
  "asked" | "askedOfFiles" | "reached" | "causes" | "hasData" | "doubt" | "cachedFromSeconds"
>;

export function processBounds(
  host: HostCase,
  workload: Workload,
  { places, main }: Pick<Storage, "places" | "main">,
  question: Question,
): Bounds {
  const { direction, statedBytes } = question;
  const evidence = host.activity.evidence[direction];
  const inMemory = places.filter((place) =>
    isMemoryFileSystem(place.dir ?? {}) || (place === main && evidence.is_in_memory)
  );
  const stored = places.filter((place) => place.is_counted && !inMemory.includes(place));
  const isAlone = stored.every((place) => place === main || !isUsed(place, direction));
  const deviceBytes = isAlone && !evidence.blind_spot ? evidence.bytes ?? Infinity : Infinity;
  const outside = workload.places.filter((place) => !places.includes(place));
  const storage = { places, main, stored, inMemory, deviceBytes, movedOutside: movedOnAll(outside, direction) };
  const own = direction === "read" ? readBounds(host, storage, question) : writeBounds(workload, storage, question);

  // A link can lead out of --data-dir.
  const other = mainPlace(outside, direction);
  const isElsewhere = other && movedOn(other, direction) >= Math.max(statedBytes * MOST_OF, TRACE_BYTES);
  const mostInAll = isElsewhere
    ? Infinity
    : Math.max(mostWithUnseen(host, workload, storage, own, direction), own.reached.most);
  const mayBeElsewhere = other && statedBytes > 0 && mostInAll - own.reached.most >= TRACE_BYTES;
  const isExact = workload.following === "exact";
  const mostAsked = Math.max(own.asked.most, workload[`${direction}_call_bytes`] - storage.movedOutside);
  const ofProcesses = direction === "read" ? main.fetched_bytes : own.reached.most;
  return {
    ...own,
    reachedInAll: { least: own.reached.least, most: mostInAll },
    causes: { ...own.causes, "less-io": isExact ? beyond(statedBytes, mostAsked) : 0 },
    basis: "process",
    source: evidence.is_in_memory ? evidence.source : "the benchmark's processes",
    observed: own.reached.most,
    storage: evidence.is_in_memory ? evidence.source : nameOf(main),
    foreign: evidence.blind_spot || !known(evidence.bytes)
      ? null
      : beyond(evidence.bytes, ofProcesses + storage.movedOutside),
    isForeignSure: isExact && direction === "read",
    doubt: mayBeElsewhere ? usedElsewhere(other) : own.doubt,
  };
}

function movedOnAll(places: readonly PlaceIo[], direction: Direction): number {
  return sumKnown(places.map((place) => movedOn(place, direction))) ?? 0;
}

function nameOf({ dir }: PlaceIo): string {
  return dir?.devices?.length ? namesOfDevices(dir.devices, dir) : dir?.fs_type ?? "storage";
}

/** The most that can have reached storage, if not all of the benchmark's I/O was seen, or was put down to the data. */
function mostWithUnseen(
  { dataDir, activity: { totals } }: HostCase,
  workload: Workload,
  { places, main, stored, inMemory, deviceBytes, movedOutside }: Storage,
  { reached, askedOfFiles }: OwnBounds,
  direction: Direction,
): number {
  // A launcher's processes may be missed, and a service that does the I/O for the command is not followed.
  const isAllSeen = workload.following === "exact" && (askedOfFiles >= TRACE_BYTES || known(main.reads_direct));
  if (dataDir) return Math.min(isAllSeen ? reached.most + movedOutside : Infinity, deviceBytes);
  // Without a data directory, the data may also be on a network file system, or come over a link.
  const uncounted = places.filter((place) => !stored.includes(place) && !inMemory.includes(place));
  if (uncounted.some(({ has_uncounted_reads }) => has_uncounted_reads)) return Infinity;
  const way = direction === "read" ? "rx" : "tx";
  const overLinks = sumKnown([totals[`network_${way}_bytes`], totals[`rdma_${way}_bytes`]]) ?? 0;
  const ownBytes = direction === "read" ? sumOf(stored, "fetched_bytes") : reached.most;
  return (isAllSeen ? ownBytes : Infinity) + movedOnAll(uncounted, direction) + overLinks;
}
