import type { HostCache } from "../model/records.generated.ts";
import { counted } from "../util/text.ts";

/** Programs and libraries that lie among the data stay mapped. */
const TOLERATED_PERCENT = 1;

export function describeUnreadable(count: number): string {
  return `${counted(count, "file or directory", "files or directories")} may not be read`;
}

/** Why an eviction cannot be said to have worked on a host, if it cannot. One that only could not be checked has been done. */
export function evictionFault(cache: HostCache): string | undefined {
  const { files, cached_percent, evicted_files, unreadable_files, reason } = cache;
  if (unreadable_files) return describeUnreadable(unreadable_files);
  if (files === null || (reason && !evicted_files)) return reason ?? undefined;
  if (cache.has_drive_cache) {
    return "the storage client may also keep the data on a local drive, as FS-Cache does, and that cache was not emptied";
  }
  if ((cached_percent ?? 0) <= TOLERATED_PERCENT) return undefined;
  return `${
    Math.round(cached_percent ?? 0)
  }% is still cached: a process has it mapped or is using it, or the file system is in memory`;
}
