// Which of the files that a benchmark's processes had open are its data, and which file system those are on.
import type { OpenFiles, ProcessEvidence, ProcessSet, SeenFileSystem } from "../model/records.generated.ts";
import { maxBy, sumOf } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import type { Direction, SeenPlaces } from "./evidence.ts";

/** A runtime reads or maps up to this much of its own files as it starts, such as PyTorch's modules or Java's classes. */
export const RUNTIME_BYTES = 64 * MIB;

/** Small or mapped files on a file system that holds code may be modules, unless the user has said that they are data. */
export function dataFilesOf({ files }: ProcessSet, direction: Direction, evidence: ProcessEvidence): OpenFiles[] {
  return files.filter(({ file_system, access, kind, in_data_dir }) => {
    const fileSystem = evidence.file_systems[file_system];
    if (access !== direction || !fileSystem) return false;
    if (in_data_dir || !fileSystem.holds_code || direction === "write") return true;
    return kind === "mapped" ? fileSystem.mapped_bytes > RUNTIME_BYTES : kind !== "brief";
  });
}

/** A process's counters do not say which of its files they were for. They go to the likeliest file system. */
export function fileSystemOf(
  set: ProcessSet,
  direction: Direction,
  evidence: ProcessEvidence,
): SeenFileSystem | undefined {
  function likelihood({ file_system, kind }: OpenFiles): number {
    const { is_data_dir, is_in_memory, holds_code } = evidence.file_systems[file_system];
    const mostTellingFirst = [is_data_dir, !is_in_memory, !holds_code, kind !== "brief"];
    return mostTellingFirst.reduce((rank, isSo) => rank * 2 + Number(isSo), 0);
  }
  const likeliest = maxBy(dataFilesOf(set, direction, evidence), likelihood);
  return likeliest && evidence.file_systems[likeliest.file_system];
}

/**
 * Where the data is taken to be for processes that were not seen with it: in `--data-dir`, or where the others moved
 * most, or in what the command names, or wherever small files were opened.
 */
export function mainFileSystem(direction: Direction, evidence: ProcessEvidence): SeenFileSystem | undefined {
  const { file_systems, named_file_system, process_sets } = evidence;
  const named = file_systems[named_file_system ?? -1];
  if (named?.is_data_dir) return named;
  const [calls, moved] = direction === "read"
    ? ["read_call_bytes", "read_bytes"] as const
    : ["write_call_bytes", "write_bytes"] as const;
  const used = [...Map.groupBy(process_sets, (set) => fileSystemOf(set, direction, evidence))];
  const amounts = used.flatMap(([fileSystem, sets]) => {
    const bytes = sumOf(sets, calls) + sumOf(sets, moved);
    const mayHideBytes = (fileSystem?.mapped_bytes ?? 0) > RUNTIME_BYTES ||
      sets.some(({ traits }) => traits.includes("async"));
    // Where code lies, a file that gave next to nothing was a library or a table of the runtime's.
    const isIdle = fileSystem?.holds_code && bytes < MIB && !mayHideBytes;
    return fileSystem ? { fileSystem, bytes, isIdle } : [];
  });
  const busiest = maxBy(amounts.filter(({ isIdle }) => !isIdle), ({ bytes }) => bytes)?.fileSystem;
  const opened = process_sets.flatMap(({ files }) => files).find(({ access, kind }) =>
    access === direction && kind === "brief"
  );
  return busiest ?? named ?? amounts[0]?.fileSystem ?? file_systems[opened?.file_system ?? -1];
}

export function seenPlacesIn(evidence: ProcessEvidence): SeenPlaces {
  return { read: mainFileSystem("read", evidence)?.dir, write: mainFileSystem("write", evidence)?.dir };
}
