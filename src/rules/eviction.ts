import type { HostCache } from "../model/records.generated.ts";

/** Programs and libraries that lie among the data stay mapped. */
const TOLERATED_PERCENT = 1;

/** Why an eviction cannot be said to have worked on a host, if it cannot. One that only could not be checked has been done. */
export function evictionFault({ files, cached_percent, evicted_files, reason }: HostCache): string | undefined {
  if (files === null || (reason && (!evicted_files || reason.includes("may not be read")))) return reason ?? undefined;
  if ((cached_percent ?? 0) <= TOLERATED_PERCENT) return undefined;
  return `${
    Math.round(cached_percent ?? 0)
  }% is still cached: a process has it mapped or is using it, or the file system is in memory`;
}
