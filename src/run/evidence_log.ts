// Adds up the polls of a benchmark's processes, by what those had open and in order of time.
import type { ProcessSet, Sample } from "../model/records.generated.ts";
import { addIo, type IoCounts, NO_IO } from "../process/io_counts.ts";
import { unique } from "../util/collections.ts";
import { shortHash } from "../util/hash.ts";
import { distinctFiles, nameOfFiles, type Usage } from "./file_use.ts";

/** What one process moved between two polls. */
export interface Growth {
  usage: Usage;
  io: IoCounts;
}

/** What fetches may be ahead by, at one poll. */
export type InFlight = Required<{ [K in "open_files" | "under_way_bytes"]: number }>;

/** A sample's interval is cut into at most so many stretches, which keeps its line short. */
const MOST_STRETCHES = 4;
const ID_DIGITS = 6;

export class EvidenceLog {
  readonly #sets = new Map<string, ProcessSet>();
  #stretches: Record<string, number[]>[] = [];
  #wasFetching = false;
  #peak: InFlight = { open_files: 0, under_way_bytes: 0 };

  get sets(): ProcessSet[] {
    return Array.from(this.#sets.values(), (set) => ({ ...set }));
  }

  record(growths: readonly Growth[], inFlight: InFlight): void {
    this.#peak.open_files = Math.max(this.#peak.open_files, inFlight.open_files);
    this.#peak.under_way_bytes = Math.max(this.#peak.under_way_bytes, inFlight.under_way_bytes);
    const isFetching = growths.some(({ io }) => io.read_bytes > 0);
    let stretch: Record<string, number[]> | undefined;
    for (const { usage, io } of growths) {
      const set = this.#setOf(usage);
      Object.assign(set, addIo(set, io));
      if (io.read_call_bytes + io.read_bytes === 0) continue;
      stretch ??= this.#stretchFor(isFetching);
      const [read, fetched] = stretch[set.set_id] ?? [0, 0];
      stretch[set.set_id] = [read + io.read_call_bytes, fetched + io.read_bytes];
    }
  }

  /** What a process had open is evidence even while its counters stand still. */
  note(usage: Usage): void {
    if (usage.files.length > 0) this.#setOf(usage);
  }

  /** The members of a sample, for the time since the last call. */
  takeInterval(): Pick<Sample, "process_io" | "open_files" | "under_way_bytes"> {
    const interval = this.#stretches.length > 0 ? { process_io: this.#stretches, ...this.#peak } : this.#peak;
    this.#stretches = [];
    this.#peak = { open_files: 0, under_way_bytes: 0 };
    return Object.fromEntries(Object.entries(interval).filter(([, value]) => value !== 0));
  }

  #stretchFor(isFetching: boolean): Record<string, number[]> {
    const { length } = this.#stretches;
    if (length === 0 || (isFetching !== this.#wasFetching && length < MOST_STRETCHES)) this.#stretches.push({});
    this.#wasFetching = isFetching;
    return this.#stretches[this.#stretches.length - 1];
  }

  #setOf(usage: Usage): ProcessSet {
    const files = distinctFiles(usage.files);
    const traits = unique(usage.traits).sort();
    const name = [...files.map(nameOfFiles).sort(), ...traits].join();
    const known = this.#sets.get(name);
    if (known) return known;
    // Not a running number, since a sampler that is started again goes on in the same samples.
    const set = { set_id: shortHash(name).slice(0, ID_DIGITS), files, traits, ...NO_IO };
    this.#sets.set(name, set);
    return set;
  }
}
