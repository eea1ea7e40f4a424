// Whether the writes of a benchmark's processes were flushed to storage, and why not.
import type { PlaceIo, Workload } from "../model/records.generated.ts";
import { maxBy, sumKnown, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { common, deviceBytes, foreignBytes, isMemory, mostOfStated, movedOutside } from "./by_processes.ts";
import { TRACE_BYTES } from "./data_places.ts";
import type { HostCase, Reach } from "./reach.ts";
import type { AuditCause } from "./types.ts";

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
  const ofStated = mostOfStated(host, places, "write", { own: most, device });
  const outside = movedOutside(host, places, "write"), shortfall = (host.statedBytes ?? 0) - most;
  const causes: [AuditCause, number][] = [
    ["memory-file-system", inMemory],
    ["overwritten", sumOf(fates, "overwritten")],
    ["deleted", sumOf(fates, "deleted")],
    ["dirty", sumOf(fates, "dirty")],
    ["compressed", mayCompress ? flushed - least : 0],
  ];
  const ownCalls = workload.write_call_bytes - outside;
  const unasked: [AuditCause, number][] = workload.following !== "exact" ? [] : [
    ["overwritten", Math.min(ownCalls, host.statedBytes ?? 0) - dirtied - inMemory],
    ["less-io", (host.statedBytes ?? 0) - Math.max(ownCalls, asked)],
  ];
  return {
    ...common(host, main, "write"),
    observed: most,
    least,
    most: ofStated.most,
    asked: asked >= TRACE_BYTES ? asked : null,
    surelyShort: asked - most,
    possiblyShort: asked - least,
    cause: greatest(causes, asked - most),
    causeIfStated: greatest([...causes, ...unasked], shortfall),
    foreign: foreignBytes(evidence, most + outside),
    doubt: ofStated.doubt ??
      (flushed > device
        ? "the device saw less than the kernel says was flushed"
        : most > least
        ? "the kernel does not say whose pages are still dirty"
        : null),
  };
}

/** The cause that explains most, if that is a fair part of the shortfall. Several may share it. */
function greatest(causes: [AuditCause, number][], shortfall: number): AuditCause | null {
  const [cause, bytes] = maxBy(causes, ([, amount]) => amount) ?? [null, 0];
  return bytes > 0 && bytes >= shortfall / 3 ? cause : null;
}
