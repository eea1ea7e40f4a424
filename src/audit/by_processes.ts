// Judging by the benchmark's own processes, on file systems whose fetches the kernel counts for each process.
import { type Direction, IN_MEMORY } from "../activity/evidence.ts";
import type { Evidence } from "../activity/types.ts";
import { isMemoryFileSystem } from "../model/file_systems.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { mainPlace, movedOn, TRACE_BYTES } from "./data_places.ts";
import type { HostCase, Reach } from "./reach.ts";

/** A cause that explains less of a shortfall than this is not its cause. */
export const EXPLAINS = 0.5;

export function isMemory({ dir }: PlaceIo, evidence: Evidence, main: PlaceIo): boolean {
  return isMemoryFileSystem(dir?.fs_type ?? "") || (dir === main.dir && evidence.source.startsWith(IN_MEMORY));
}

/** What the device behind the data saw; infinite unless it is known to cover all of `places`. */
export function deviceBytes(evidence: Evidence, places: PlaceIo[], main: PlaceIo, direction: Direction): number {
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

function placesOutside({ workload }: HostCase, places: PlaceIo[]): PlaceIo[] {
  return workload?.places.filter((place) => !places.includes(place)) ?? [];
}

/** What the processes were seen to move on other file systems than `places`. */
export function movedOutside(host: HostCase, places: PlaceIo[], direction: Direction): number {
  return sumKnown(placesOutside(host, places).map((place) => movedOn(place, direction))) ?? 0;
}

/** What the data's device saw beyond the `own` bytes; null where its counters do not tell. */
export function foreignBytes({ blind_spot, bytes }: Evidence, own: number): number | null {
  return blind_spot || !known(bytes) ? null : Math.max(bytes - own, 0);
}

export function usedElsewhere({ dir }: PlaceIo): string {
  return `the command's processes used ${dir?.mount_point}, which is not the data directory's file system`;
}

/**
 * The most of the stated bytes that can have reached the data's storage, if the processes were seen to move `own`
 * there. Their counters go to the files that they were last seen with, so what went elsewhere may be the data's too.
 */
export function mostOfStated(
  host: HostCase,
  places: PlaceIo[],
  direction: Direction,
  { own, device }: { own: number; device: number },
): { most: number; doubt: string | null } {
  const { statedBytes = 0, dataDir } = host, other = mainPlace(placesOutside(host, places), direction);
  // A link can lead out of --data-dir.
  if (other && movedOn(other, direction) >= Math.max(statedBytes * EXPLAINS, TRACE_BYTES)) {
    return { most: Infinity, doubt: usedElsewhere(other) };
  }
  if (!isWholeStory(host, places, direction)) return { most: dataDir ? Math.max(device, own) : Infinity, doubt: null };
  const most = Math.max(Math.min(own + movedOutside(host, places, direction), device), own);
  return { most, doubt: other && most - own >= TRACE_BYTES ? usedElsewhere(other) : null };
}

export function common(
  host: HostCase,
  main: PlaceIo,
  direction: Direction,
): Pick<Reach, "basis" | "source" | "storage"> {
  const evidence = host.activity.evidence[direction], isInMemory = evidence.source.startsWith(IN_MEMORY);
  const storage = isInMemory
    ? evidence.source
    : main.dir?.devices?.length
    ? listSome(main.dir.devices, 3)
    : main.dir?.fs_type ?? "storage";
  return { basis: "process", source: isInMemory ? evidence.source : "the benchmark's processes", storage };
}
