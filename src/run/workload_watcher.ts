import { Habits, type Place } from "../audit/holdings.ts";
import { bytesMoved } from "../audit/io_counts.ts";
import { type Entry, IoLedger } from "../audit/ledger.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { launchedHosts, UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { RAW_DEVICE } from "../model/file_systems.ts";
import type { Host, PlaceIo } from "../model/records.generated.ts";
import { type Depth, type FamilyOptions, ProcessFamily, type Relative, type Step } from "../process/family.ts";
import { holdingsOf } from "../process/open_files.ts";
import { adoptOrphans } from "../process/orphans.ts";
import { Places } from "../process/places.ts";
import { parseNetDev } from "../procfs/net_dev.ts";
import { parseNulList } from "../procfs/pid_environ.ts";
import { parsePidStat } from "../procfs/pid_stat.ts";
import { allocationTargets } from "../remote/allocation.ts";
import { sumKnown } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { attempt } from "../util/errors.ts";
import { KIB } from "../util/units.ts";
import { cluesOf, pathsInCommand } from "./command_clues.ts";
import { type Candidates, probeFiles } from "./probe_files.ts";

export interface WatchOptions extends FamilyOptions {
  /** The user's command, where it runs on this host. */
  command?: readonly string[];
}

/** Looks come this often while something is happening, so that even a process of a few milliseconds is seen. */
const QUICK_MS = 3, CALM_MS = 80;
/** After so long without any I/O they come this seldom. */
const DORMANT_AFTER_MS = 6000, DORMANT_MS = 250;
const EAGER_AT_START_MS = 1500, EAGER_MS = 300;
/** The looks between samples may take this share of a core, and this much at once. Waking up has its cost too. */
const BUDGET_SHARE = 0.002, BUDGET_MS = 250, WAKING_MS = 0.25;
const MOST_INSPECTED = 24, MOST_PATHS = 2000;
/** Less than this is not worth a look at a process's descriptors. */
const NOTABLE_BYTES = 256 * KIB;

interface Watched {
  habits: Habits;
  inspections: number;
  inspectedMs: number;
  joinedMs: number;
  /** The page faults of the children that it had waited for, at its last two steps. */
  childFaults: number[];
}

/** Watches a benchmark's processes on this host: what they move, and on which file systems. */
export class WorkloadWatcher implements Disposable {
  /** The hosts that its processes logged in to. */
  readonly launchedHosts = new Set<string>();
  readonly family: ProcessFamily;
  readonly ledger: IoLedger;
  readonly #places: Places;
  readonly #watched = new WeakMap<Relative, Watched>();
  readonly #paths = new Map<Place, Omit<Candidates, "named">>();
  readonly #named: string[];
  readonly #startedMs = Date.now();
  readonly #orphans?: Disposable;
  #receivedBytes: number;
  #eagerUntilMs = performance.now() + EAGER_AT_START_MS;
  #movedMs = performance.now();
  #budgetMs = BUDGET_MS;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly files: KernelFiles, host: Host, { command = [], ...options }: WatchOptions) {
    this.#places = new Places(files, host);
    this.#named = [
      ...pathsInCommand(command, this.#places),
      ...host.data_dir?.real_path ? [host.data_dir.real_path] : [],
    ];
    this.ledger = new IoLedger(cluesOf(command, this.#named, this.#places));
    this.#orphans = options.isParent ? adoptOrphans() : undefined;
    this.family = new ProcessFamily(files, options);
    this.#receivedBytes = this.#readReceived();
    this.#lookAgainIn(QUICK_MS);
  }

  /** Brings the ledger up to date. */
  scan(depth: Depth, hasNews = this.family.hasNewProcess()): void {
    const steps = this.family.scan(depth, hasNews), now = performance.now();
    const notable = steps.filter(({ io }) => bytesMoved(io) >= NOTABLE_BYTES);
    if (notable.length > 0) [this.#movedMs, this.#eagerUntilMs] = [now, Math.max(this.#eagerUntilMs, now + EAGER_MS)];
    this.#inspect(steps, now);

    const entries = steps.map(({ relative, io, ended }): Entry => ({
      habits: this.#of(relative).habits,
      ended: ended.map((child) => this.#of(child).habits),
      isParent: this.#mayHaveReaped(relative),
      io,
    }));
    const received = notable.length > 0 || depth === "sample" ? this.#newlyReceived() : 0;
    this.ledger.record(entries, received, this.#living());
  }

  /** What each file system saw, with a look at the files if the benchmark `hasEnded`. */
  placeIos(hasEnded: boolean): PlaceIo[] {
    return this.ledger.places.filter(([, io]) =>
      io.asked_bytes + io.fetched_bytes + io.written_bytes > 0 || known(io.reads_direct)
    )
      .map(([place, io]) => {
        const isProbed = hasEnded && (place.isCounted || place.isInMemory) && place.dir?.fs_type !== RAW_DEVICE;
        const candidates = { ...this.#pathsOn(place), named: this.#named };
        return isProbed
          ? { ...io, files: probeFiles(place, io, candidates, this.#startedMs, this.#places) }
          : { ...io };
      });
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
    this.#orphans?.[Symbol.dispose]();
  }

  *#living(): Iterable<Habits> {
    for (const relative of this.family.relatives) yield this.#of(relative).habits;
  }

  /** Whether its counters may have taken in a child's since its last step. */
  #mayHaveReaped(relative: Relative): boolean {
    if (!relative.hasHadChildren && relative.pid !== Deno.pid && !SHELL.test(relative.name)) return false;
    const watched = this.#of(relative), [earlier, last] = watched.childFaults;
    if (!watched.habits.hasStream || watched.habits.reading) return true;
    // Nothing counts what send() or splice() puts into a stream, so a parent's own reads of one must not pass for a child's.
    const now = this.files.valueNow(`/proc/${relative.pid}/stat`, parsePidStat)?.childFaults ?? NaN;
    watched.childFaults = [last, now];
    // A child may have been waited for between the reading of the counters and this one.
    return now !== earlier;
  }

  #lookAgainIn(pauseMs: number): void {
    this.#timer = setTimeout(() => {
      const started = performance.now(), isNew = this.family.hasNewProcess();
      if (isNew) this.#eagerUntilMs = Math.max(this.#eagerUntilMs, started + EAGER_MS);
      const isEager = started < this.#eagerUntilMs;
      // A fault here must not end the run. The next sample meets it again, and reports it.
      if (isEager) attempt(() => this.scan("glance", isNew));
      const cost = performance.now() - started + WAKING_MS;
      this.#budgetMs = Math.min(this.#budgetMs + pauseMs * BUDGET_SHARE, BUDGET_MS) - cost;
      // The calm looks leave half of the budget for when something happens.
      const isAffordable = this.#budgetMs > (isEager ? 0 : BUDGET_MS / 2);
      const calm = started - this.#movedMs > DORMANT_AFTER_MS ? DORMANT_MS : CALM_MS;
      const wanted = isEager ? Math.max(QUICK_MS, cost * 2) : calm;
      this.#lookAgainIn(isAffordable ? wanted : Math.max(wanted, cost / BUDGET_SHARE));
    }, pauseMs);
  }

  /** A process is looked into often while it is young, and then less and less, down to once a second. */
  #inspect(steps: Step[], now: number): void {
    const due = steps.filter(({ relative, io }) => {
      const { inspections, inspectedMs, joinedMs } = this.#of(relative);
      const isWorthIt = bytesMoved(io) >= NOTABLE_BYTES || inspections < 3;
      return relative.pid !== Deno.pid && isWorthIt && now - inspectedMs >= Math.min((now - joinedMs) / 20, 900);
    }).sort((a, b) => this.#of(a.relative).inspectedMs - this.#of(b.relative).inspectedMs);
    for (const { relative } of due.slice(0, MOST_INSPECTED)) {
      const watched = this.#of(relative), holdings = holdingsOf(this.files, this.#places, relative.pid);
      watched.inspections++;
      watched.inspectedMs = now;
      this.#noteLauncher(relative);
      if (!holdings) continue;
      watched.habits.learn(holdings);
      for (const { place, path, reads, writes } of holdings.files) {
        const { read, written } = this.#pathsOn(place);
        if (reads && read.size < MOST_PATHS) read.add(path);
        if (writes && written.size < MOST_PATHS) written.add(path);
      }
    }
  }

  /** A process has its parent's name until it starts its own program, so the name is read anew. */
  #noteLauncher(relative: Relative): void {
    relative.name = this.files.valueNow(`/proc/${relative.pid}/comm`) ?? relative.name;
    if (!/^(?:[sr]sh|srun|mpirun.*|mpiexec.*|pdsh|clush)$/.test(relative.name)) return;

    this.files.parse(`/proc/${relative.pid}/cmdline`, parseNulList).then((words) => {
      const named = launchedHosts(words);
      const hosts = named.length === 0 && relative.name === "srun" ? allocatedHosts() : named;
      for (const name of hosts) this.launchedHosts.add(name);
    }, () => {});
  }

  #of(relative: Relative): Watched {
    const watched = this.#watched.get(relative) ??
      {
        habits: new Habits(),
        inspections: 0,
        inspectedMs: -Infinity,
        joinedMs: performance.now(),
        childFaults: [0, 0],
      };
    this.#watched.set(relative, watched);
    return watched;
  }

  #pathsOn(place: Place): Omit<Candidates, "named"> {
    const paths = this.#paths.get(place) ?? { read: new Set(), written: new Set() };
    this.#paths.set(place, paths);
    return paths;
  }

  #newlyReceived(): number {
    const before = this.#receivedBytes;
    this.#receivedBytes = this.#readReceived();
    return Math.max(this.#receivedBytes - before, 0);
  }

  #readReceived(): number {
    return sumKnown(this.files.valueNow("/proc/net/dev", parseNetDev)?.map((link) => toNumber(link.rx_bytes)) ?? []) ??
      0;
  }
}

const SHELL = /^(?:\w{0,2}sh|xargs|parallel|find|make|time|timeout|env)$/;

function allocatedHosts(): string[] {
  return attempt(() => allocationTargets().map(({ host }) => host)) ?? [UNKNOWN_HOSTS];
}
