import { dataFilesOf, fileSystemOf, mainFileSystem, seenPlacesIn } from "../activity/data_files.ts";
import { diffHost } from "../activity/diff_host.ts";
import type { SeenPlaces } from "../activity/evidence.ts";
import type { Reading } from "../activity/reading.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { meminfoBytes } from "../model/memory.ts";
import type { Host, ProcessEvidence, ProcessSet, Sample, Workload } from "../model/records.generated.ts";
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

/** Puts what is seen of a benchmark on this host into samples and a {@link Workload}. No process is followed under `--root`, or on a server. */
export class WorkloadRecord implements Disposable {
  readonly watcher?: WorkloadWatcher;
  readonly #dirtyBefore: number | null;
  #evidence?: ProcessEvidence;
  #earlierSets = new Map<string, ProcessSet>();

  constructor(
    readonly files: KernelFiles,
    readonly host: Host,
    readonly options: WatchOptions,
    readonly idle: IdleStretch,
  ) {
    this.#dirtyBefore = this.#unwrittenBytes();
    const isPossible = files.isLive && !host.server_dirs && files.exists("/proc/self/io");
    this.watcher = isPossible ? attempt(() => new WorkloadWatcher(files, host, options)) : undefined;
  }

  get launchedHosts(): string[] {
    return [...this.watcher?.launchedHosts ?? []];
  }

  get seenPlaces(): SeenPlaces {
    return this.#evidence ? seenPlacesIn(this.#evidence) : {};
  }

  /** Polls the processes, and returns the members of a sample for what they have done since the last call. */
  takeSample(isLast: boolean): Partial<Sample> {
    if (!this.watcher) return {};
    this.watcher.poll(isLast ? "last" : "sample");
    const evidence = this.#evidence = this.watcher.evidence(isLast);
    const earlier = this.#earlierSets;
    this.#earlierSets = new Map(evidence.process_sets.map((set) => [set.set_id, set]));
    return { ...chartedGrowth(evidence, earlier), ...this.watcher.log.takeInterval() };
  }

  /** As of the last sample. The audit adds its `places`. */
  summary(hasEnded: boolean): Workload {
    const { idle } = this;
    const { evidence } = diffHost(idle.before, idle.after, this.seenPlaces);
    const sets = this.#evidence?.process_sets ?? [];
    const following = this.options.followsLogins ? "sampled" : "exact";
    return {
      host: this.host.hostname,
      following: this.watcher ? following : "none",
      read_call_bytes: sumOf(sets, "read_call_bytes"),
      write_call_bytes: sumOf(sets, "write_call_bytes"),
      has_sockets: sets.some(({ traits, files }) =>
        traits.includes("socket") && files.some(({ access }) => access === "read")
      ),
      places: [],
      dirty_before_bytes: this.#dirtyBefore,
      dirty_after_bytes: hasEnded ? this.#unwrittenBytes() : null,
      idle_read_bytes_per_second: ratio(evidence.read.bytes, idle.seconds),
      idle_write_bytes_per_second: ratio(evidence.write.bytes, idle.seconds),
      evidence: this.#evidence,
    };
  }

  [Symbol.dispose](): void {
    this.watcher?.[Symbol.dispose]();
  }

  #unwrittenBytes(): number | null {
    const meminfo = this.files.valueNow("/proc/meminfo", parseMeminfo);
    const dirty = meminfoBytes(meminfo, "Dirty");
    return known(dirty) ? dirty + (meminfoBytes(meminfo, "Writeback") ?? 0) : null;
  }
}

/** The plain figures that the charts and the bottlenecks go by. No verdict rests on them. */
function chartedGrowth(evidence: ProcessEvidence, earlier: ReadonlyMap<string, ProcessSet>): Partial<Sample> {
  let asked = 0;
  let fetched = 0;
  let written = 0;
  for (const set of evidence.process_sets) {
    const grown = (key: `${"read" | "write"}_${"" | "call_"}bytes`): number =>
      set[key] - (earlier.get(set.set_id)?.[key] ?? 0);
    const read = dataFilesOf(set, "read", evidence);
    const isUnseenChild = set.files.length === 0 &&
      set.traits.every((trait) => /^(?:children|filter|pipe-writer)$/.test(trait));
    const isDirect = read.some(({ kind }) => kind === "direct");
    if (read.length > 0 || isUnseenChild) {
      asked += Math.max(grown("read_call_bytes"), isDirect ? grown("read_bytes") : 0);
    }
    fetched += grown("read_bytes");
    written += grown("write_bytes") || (fileSystemOf(set, "write", evidence) ? grown("write_call_bytes") : 0);
  }
  const main = mainFileSystem("read", evidence);
  return {
    asked_read_bytes: asked,
    fetched_read_bytes: fetched,
    unfetched_read_bytes: main?.is_counted || main?.is_in_memory ? Math.max(asked - fetched, 0) : 0,
    asked_write_bytes: written,
  };
}
