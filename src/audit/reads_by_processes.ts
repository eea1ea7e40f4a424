// Whether the reads of a benchmark's processes were fetched from storage, and why not.
import type { Evidence } from "../activity/types.ts";
import { RAW_DEVICE } from "../model/file_systems.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { formatBytes } from "../util/units.ts";
import { cachedFrom } from "./by_counters.ts";
import { common, deviceBytes, EXPLAINS, foreignBytes, isMemory, mostOfStated, movedOutside } from "./by_processes.ts";
import { TRACE_BYTES } from "./data_places.ts";
import type { HostCase, Reach } from "./reach.ts";
import type { AuditCause } from "./types.ts";

const READ_BESIDE =
  "the processes also had files open outside the data directory, and may have read those from the cache";
const OTHER_DEVICE = "the processes fetched from another device than their open files are on; give --data-dir";

export function readsByProcesses(host: HostCase, places: PlaceIo[], main: PlaceIo): Reach {
  const evidence = host.activity.evidence.read, calls = host.workload?.read_call_bytes ?? 0;
  const asked = sumOf(places, "asked_bytes"), unmetered = sumOf(places, "unmetered_bytes");
  const device = deviceBytes(evidence, places, main, "read"),
    fetched = Math.min(sumOf(places, "fetched_bytes"), device);
  const trusted = places.filter((place) => place.is_counted || isMemory(place, evidence, main));
  // With a data directory, what the processes fetched from other devices was not its data.
  const short = Math.max(sumOf(trusted, "unfetched_bytes"), Math.min(sumOf(trusted, "asked_bytes"), asked) - device);
  // Without one they may have been the data, in files that were open too briefly to be seen.
  const sure = host.dataDir || isMemory(main, evidence, main) ? short : sumOf(trusted, "unfetched_bytes");
  const surelyShort = Math.max(sure - sumOf(places, "beside_bytes"), 0);
  const trailing = trailingInDoubt(places, device);
  const unknown = unmetered + trailing + sumOf(places, "doubtful_bytes") +
    (main.reads_direct && calls < asked / 2 ? holesIn(main) * asked : 0);
  const outside = movedOutside(host, places, "read"), cause = readCause(main, evidence, surelyShort);
  // Read-ahead that nobody asked for does not make up for stated bytes that were not read.
  const used = Math.min(fetched, Math.max(asked, calls) + unmetered + sumOf(places, "unseen_bytes"));
  const besideDoubt = short - surelyShort <= asked * 0.1 ? null : sure < short ? OTHER_DEVICE : READ_BESIDE;
  const ownDoubt = unknown > asked * 0.1 ? unknownReads(main, unmetered, trailing) : besideDoubt;
  const ofStated = mostOfStated(host, places, "read", { own: used, device });
  return {
    ...common(host, main, "read"),
    observed: fetched,
    least: used,
    most: ofStated.most,
    asked: asked >= TRACE_BYTES ? asked : null,
    surelyShort,
    possiblyShort: Math.max(sumOf(places, "unfetched_bytes"), short) + unknown,
    isPresumed: sumOf(places, "presumed_bytes") > asked * 0.9,
    cause,
    causeIfStated: statedReadCause(host, main, fetched, calls - outside),
    foreign: foreignBytes(evidence, main.fetched_bytes + outside),
    isForeignSure: host.workload?.following === "exact",
    doubt: ofStated.doubt ?? ownDoubt,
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
function statedReadCause(host: HostCase, main: PlaceIo, fetched: number, calls: number): AuditCause | null {
  const { statedBytes = 0, workload, activity } = host;
  const shortfall = statedBytes - fetched;
  if (calls - fetched >= shortfall * EXPLAINS) return readCause(main, activity.evidence.read, shortfall, statedBytes);
  const isMetered = main.reads_direct !== false ||
    (main.asked_bytes >= TRACE_BYTES && main.unmetered_bytes < main.asked_bytes);
  if (main.reads_direct && holesIn(main) * statedBytes >= shortfall * EXPLAINS) return "holes";
  return workload?.following === "exact" && isMetered ? "less-io" : null;
}
