// The plain figures of a run that is still going. No verdict rests on them.
import type { Sample } from "../model/records.generated.ts";
import { extremes, sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatDuration, formatRate, MIB } from "../util/units.ts";
import type { SampleHistory } from "./sample_history.ts";
import { fetchedIn } from "./timeline.ts";

export interface SoFar {
  seconds: number;
  readBytes: number;
  writtenBytes: number;
  /** Of the reads; null where no counter covers them. */
  cachePercent: number | null;
}

/** A process also fetches its own code, from other devices than the data's. */
export function mostFetchedIn(sample: Sample): number | null {
  return extremes([fetchedIn(sample), sample.data_read_bytes]).min;
}

export function figuresSoFar(history: SampleHistory): SoFar {
  const figures = { seconds: 0, readBytes: 0, writtenBytes: 0 };
  let unfetched: number | null = 0;
  for (const samples of history.hosts.map((host) => history.of(host))) {
    const asked = sumOf(samples, "asked_read_bytes");
    const fetches = samples.map((sample) => ({
      bytes: mostFetchedIn(sample),
      isOfReads: Boolean(sample.asked_read_bytes),
    }));
    const fetched = sumOf(fetches, "bytes");
    const isCovered = fetches.every(({ bytes, isOfReads }) => known(bytes) || !isOfReads);
    figures.seconds = Math.max(figures.seconds, samples.at(-1)?.at_seconds ?? 0);
    // Reads by mmap or io_uring show only as fetches.
    figures.readBytes += Math.max(asked, fetched);
    figures.writtenBytes += sumOf(samples, "asked_write_bytes");
    unfetched = known(unfetched) && isCovered ? unfetched + Math.max(asked - fetched, 0) : null;
  }
  return {
    ...figures,
    cachePercent: known(unfetched) && figures.readBytes > 0 ? unfetched / figures.readBytes * 100 : null,
  };
}

/** Less than this is a program starting. */
const NOTABLE_BYTES = 4 * MIB;

/** Such as "after 12.0 s: read 1.2 GiB at 102.4 MiB/s, 3% from the cache". */
export function describeSoFar({ seconds, readBytes, writtenBytes, cachePercent }: SoFar): string {
  const share = known(cachePercent) ? `, ${Math.round(cachePercent)}% from the cache` : "";
  const parts = [
    readBytes >= NOTABLE_BYTES && `read ${formatBytes(readBytes)} at ${formatRate(readBytes / seconds)}${share}`,
    writtenBytes >= NOTABLE_BYTES && `wrote ${formatBytes(writtenBytes)} at ${formatRate(writtenBytes / seconds)}`,
  ].filter(Boolean);
  return `after ${formatDuration(seconds)}: ${parts.join("; ") || "no I/O to speak of yet"}`;
}
