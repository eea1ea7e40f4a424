import { diffHost } from "../activity/diff_host.ts";
import type { SeenPlaces } from "../activity/evidence.ts";
import type { Reading } from "../activity/reading.ts";
import { placesOfData, seenPlacesOf } from "../audit/data_places.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { isMemoryFileSystem } from "../model/file_systems.ts";
import { meminfoBytes } from "../model/memory.ts";
import type { Host, Sample, Workload } from "../model/records.generated.ts";
import { parseMeminfo } from "../procfs/meminfo.ts";
import { sumOf } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { attempt } from "../util/errors.ts";
import { ratio } from "../util/units.ts";
import { type WatchOptions, WorkloadWatcher } from "./workload_watcher.ts";

/** Two readings of a host from just before the command. */
export interface IdleStretch {
  before: Reading;
  after: Reading;
  seconds: number;
}

type Growth = Pick<Sample, "asked_read_bytes" | "fetched_read_bytes" | "unfetched_read_bytes" | "asked_write_bytes">;

/** Puts what is seen of a benchmark on this host into samples and a {@link Workload}. Under `--root` no process is seen. */
export class WorkloadRecord implements Disposable {
  readonly watcher?: WorkloadWatcher;
  readonly #dirtyBefore: number | null;
  #taken: Growth = {};

  constructor(
    readonly files: KernelFiles,
    readonly host: Host,
    readonly options: WatchOptions,
    readonly idle: IdleStretch,
  ) {
    this.#dirtyBefore = this.#unwrittenBytes();
    const isPossible = files.isLive && files.exists("/proc/self/io");
    this.watcher = isPossible ? attempt(() => new WorkloadWatcher(files, host, options)) : undefined;
  }

  get launchedHosts(): string[] {
    return [...this.watcher?.launchedHosts ?? []];
  }

  scan(isLast: boolean): void {
    this.watcher?.scan(isLast ? "last" : "sample");
  }

  seenPlaces(): SeenPlaces {
    return seenPlacesOf(this.watcher?.placeIos(false) ?? []);
  }

  /** What the processes have done with the data since the last call. */
  takeGrowth(): Growth {
    if (!this.watcher) return {};
    const places = placesOfData(this.watcher.placeIos(false), this.host.data_dir), before = this.#taken;
    const trusted = places.filter(({ is_counted, dir }) => is_counted || isMemoryFileSystem(dir?.fs_type ?? ""));
    this.#taken = {
      asked_read_bytes: sumOf(places, "asked_bytes"),
      fetched_read_bytes: sumOf(places, "fetched_bytes"),
      unfetched_read_bytes: sumOf(trusted, "unfetched_bytes"),
      asked_write_bytes: sumOf(places, "written_bytes"),
    };
    return Object.fromEntries(
      Object.entries(this.#taken).map(([key, total]) => [key, (total ?? 0) - (before[key as keyof Growth] ?? 0)]),
    );
  }

  summary(hasEnded: boolean): Workload {
    const { watcher, idle } = this, dirtyAfter = hasEnded ? this.#unwrittenBytes() : null;
    const { evidence } = diffHost(idle.before, idle.after, this.seenPlaces());
    return {
      host: this.host.hostname,
      following: !watcher ? "none" : this.options.followsLogins ? "sampled" : "exact",
      read_call_bytes: watcher?.ledger.total.read ?? 0,
      write_call_bytes: watcher?.ledger.total.written ?? 0,
      has_sockets: watcher?.ledger.hasSockets ?? false,
      places: watcher?.placeIos(hasEnded) ?? [],
      dirty_before_bytes: this.#dirtyBefore,
      dirty_after_bytes: dirtyAfter,
      idle_read_bytes_per_second: ratio(evidence.read.bytes, idle.seconds),
      idle_write_bytes_per_second: ratio(evidence.write.bytes, idle.seconds),
    };
  }

  [Symbol.dispose](): void {
    this.watcher?.[Symbol.dispose]();
  }

  #unwrittenBytes(): number | null {
    const meminfo = this.files.valueNow("/proc/meminfo", parseMeminfo), dirty = meminfoBytes(meminfo, "Dirty");
    return known(dirty) ? dirty + (meminfoBytes(meminfo, "Writeback") ?? 0) : null;
  }
}
