// Polls a benchmark's processes on this host, and writes down what they moved and what they had open.
import type { KernelFiles } from "../host/kernel_files.ts";
import type { Host, ProcessEvidence, ProcessTrait } from "../model/records.generated.ts";
import { DescriptorTable } from "../process/descriptor_table.ts";
import { FileSystems } from "../process/file_systems.ts";
import { MappedFiles } from "../process/mapped_files.ts";
import { adoptOrphans } from "../process/orphans.ts";
import { liveProcesses } from "../process/process_source.ts";
import { type Depth, type Descendant, ProcessTree, type Step } from "../process/process_tree.ts";
import { maxBy, sumOf } from "../util/collections.ts";
import { attempt } from "../util/errors.ts";
import { type Clues, cluesOf } from "./command_clues.ts";
import { EvidenceLog, type Growth } from "./evidence_log.ts";
import { FileProbes } from "./file_probes.ts";
import { FileUse, type Surroundings, withChildren } from "./file_use.ts";
import { hostsLaunchedBy } from "./launched_hosts.ts";
import { cpuMs, PollBudget, timeToEarn } from "./poll_budget.ts";
import { NOTABLE_BYTES, WatchedProcess } from "./watched_process.ts";

export interface WatchOptions {
  /** Follow what this process starts as the user's command, and the orphans of that. */
  isParent: boolean;
  /** Follow what ssh or a scheduler starts for this user from now on. */
  followsLogins: boolean;
  /** The user's command, where it runs on this host. */
  command?: readonly string[];
}

/**
 * A process that has lived for some time is likely to live as long again. So the pause between polls is a share of the
 * youngest process's age, and even one of a few milliseconds is seen.
 */
const PAUSE_PER_AGE = 1 / 40;
const SHORTEST_PAUSE_MS = 3;
const LONGEST_PAUSE_MS = 1000;
/** After so long a program has started, and polls no longer draw on the budget's reserve. */
const START_MS = 4000;
/** Waking up for a poll costs about this much besides the poll itself. */
const WAKING_MS = 0.2;
/** A process whose counters stand still is inspected so many times less often. It may be using mmap or io_uring. */
const IDLE_SLOWDOWN = 4;
const INSPECTIONS_PER_POLL = 6;
/** Reading memory maps is the costliest step, so it takes no more than one part in so many of the time. */
const MAPS_SPACING = 15;
/** Pipes come and go with the processes, so the list of them starts afresh at this length. */
const MOST_PIPES = 10_000;

export class WorkloadWatcher implements Disposable {
  /** The hosts that its processes logged in to. */
  readonly launchedHosts = new Set<string>();
  readonly tree: ProcessTree;
  readonly log = new EvidenceLog();
  readonly #fileSystems: FileSystems;
  readonly #mappedFiles: MappedFiles;
  readonly #probes: FileProbes;
  readonly #clues: Clues;
  readonly #surroundings: Surroundings;
  readonly #watched = new WeakMap<Descendant, WatchedProcess>();
  /** The pipes that a process can write to which has written much, and to no file. */
  readonly #filledPipes = new Set<string>();
  readonly #budget = new PollBudget();
  readonly #orphans?: Disposable;
  #youngestMs = performance.now();
  #inspectionsDueMs = 0;
  #mapsDueMs = 0;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly files: KernelFiles, host: Host, { command = [], isParent, followsLogins }: WatchOptions) {
    const fileSystems = this.#fileSystems = new FileSystems(files, host);
    this.#mappedFiles = new MappedFiles(files, fileSystems);
    this.#clues = cluesOf(command, fileSystems);
    this.#probes = new FileProbes(fileSystems, this.#clues.paths);
    const runOutput = [1, 2].map((number) => files.link(`/proc/self/fd/${number}`));
    this.#surroundings = {
      smallDataFiles: new Set(),
      isInDataDir: (path): boolean => fileSystems.isInDataDir(path),
      isMapped: (path): boolean => this.#mappedFiles.has(path),
      isRunOutput: (path): boolean => runOutput.includes(path),
    };
    this.#orphans = isParent ? adoptOrphans() : undefined;
    this.tree = new ProcessTree(liveProcesses(files, followsLogins), isParent);
    this.#pollIn(SHORTEST_PAUSE_MS);
  }

  /** Brings the evidence up to date. */
  poll(depth: Depth): void {
    const steps = this.tree.poll(depth);
    const living = Array.from(this.tree.descendants, (descendant) => this.#of(descendant));
    for (const step of steps) this.#noteStep(step);
    const moved = new Set(steps.map(({ descendant }) => descendant));
    const inspected = this.#inspectSome(living, moved);
    for (const { descendant, io } of steps) this.#notePipes(descendant, io.write_call_bytes > io.write_bytes);
    for (const { use, descendant } of inspected) if (!moved.has(descendant)) this.log.note(use.peek());
    const readers = living.filter(({ use, descendant }) => use.hasReadFiles || descendant.latest.read_bytes > 0);
    this.log.record(steps.map((step) => this.#growthOf(step)), {
      open_files: readers.reduce((sum, { use }) => sum + Math.max(use.readFiles, 1), 0),
      under_way_bytes: readers.reduce((sum, each) => sum + each.mostUnderWay, 0),
    });
    if (depth !== "last") this.#readMapsOfOne(inspected);
  }

  /** All that has been seen, with a look at the files if the benchmark `hasEnded`. */
  evidence(hasEnded: boolean): ProcessEvidence {
    const sets = this.log.sets;
    const probes = hasEnded
      ? this.#probes.atEnd(sumOf(sets, "write_bytes") - sumOf(sets, "cancelled_write_bytes"))
      : [];
    const named = hasEnded ? this.#clues.fileSystemAtEnd() : this.#clues.fileSystem;
    return {
      file_systems: this.#fileSystems.all.map(({ seen, index }) => ({ ...seen, files: probes[index] })),
      named_file_system: named?.index,
      process_sets: sets,
    };
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
    this.#orphans?.[Symbol.dispose]();
  }

  #pollIn(pauseMs: number): void {
    this.#timer = setTimeout(() => {
      const before = cpuMs();
      // A fault here must not end the run. The next sample meets it again, and reports it.
      attempt(() => this.poll("poll"));
      const costMs = cpuMs() - before + WAKING_MS;
      this.#budget.spend(costMs);
      const ageMs = performance.now() - this.#youngestMs;
      const wantedMs = pauseFor(ageMs);
      this.#pollIn(this.#budget.isSpent || ageMs > START_MS ? Math.max(wantedMs, timeToEarn(costMs)) : wantedMs);
    }, pauseMs);
  }

  #noteStep({ descendant, io }: Step): void {
    const watched = this.#of(descendant);
    watched.use.writtenSinceInspection += io.write_bytes || io.write_call_bytes;
    // Fetches that are ahead of the calls may be a long call's, whose buffer fills meanwhile.
    if (io.read_bytes > io.read_call_bytes + NOTABLE_BYTES) watched.readMemory(this.files);
  }

  #notePipes(descendant: Descendant, wroteElsewhere: boolean): void {
    const { write_call_bytes, write_bytes } = descendant.counted;
    if (!wroteElsewhere || write_call_bytes - write_bytes < NOTABLE_BYTES) return;
    if (this.#filledPipes.size > MOST_PIPES) this.#filledPipes.clear();
    for (const pipe of this.#of(descendant).use.writePipes) this.#filledPipes.add(pipe);
  }

  #growthOf({ descendant, io, hasReaped, ended }: Step): Growth {
    const own = this.#of(descendant).use.take(this.#filledPipes);
    if (!hasReaped) return { usage: own, io };
    const children = ended.map((child) => this.#of(child).use.take(this.#filledPipes));
    const all = [descendant, ...ended].map((each) => this.#of(each));
    const traits: ProcessTrait[] = [];
    if (all.some((each) => each.readAtInspection >= NOTABLE_BYTES && !this.#hasData(each))) traits.push("filter");
    if (this.#clues.namesGenerator && !all.slice(1).some((each) => this.#hasData(each))) traits.push("generator");
    return { usage: withChildren(own, children, traits), io };
  }

  #hasData({ use }: WatchedProcess): boolean {
    return use.hasReadData((index) => this.#fileSystems.all[index].seen.holds_code);
  }

  /** Inspects those that are most overdue. Processes that have long started wait until their last inspection is paid for. */
  #inspectSome(living: WatchedProcess[], moved: ReadonlySet<Descendant>): WatchedProcess[] {
    const now = performance.now();
    const overdue = living.filter(({ joinedMs }) => now - joinedMs < START_MS || now >= this.#inspectionsDueMs)
      .map((watched) => {
        const pauseMs = pauseFor(now - watched.joinedMs) * (moved.has(watched.descendant) ? 1 : IDLE_SLOWDOWN);
        return { watched, times: (now - watched.inspectedMs) / pauseMs };
      }).filter(({ times }) => times >= 1);
    const most = this.#budget.isSpent ? INSPECTIONS_PER_POLL / 2 : INSPECTIONS_PER_POLL;
    const due = overdue.sort((a, b) => b.times - a.times).slice(0, most).map(({ watched }) => watched);
    const before = cpuMs();
    const inspected = due.filter((watched) => this.#inspect(watched));
    const hasOld = due.some(({ joinedMs }) => now - joinedMs >= START_MS);
    if (hasOld) this.#inspectionsDueMs = now + timeToEarn(cpuMs() - before);
    return inspected;
  }

  /** False if the process has ended. */
  #inspect(watched: WatchedProcess): boolean {
    const { descendant } = watched;
    watched.inspectedMs = performance.now();
    const descriptors = watched.descriptors.read();
    if (!descriptors) return false;
    // A process has its parent's name, and files, until it starts its own program.
    const name = this.files.valueNow(`/proc/${descendant.pid}/comm`) ?? descendant.name;
    if (name !== descendant.name) watched.use = new FileUse(this.#surroundings);
    descendant.name = name;
    hostsLaunchedBy(this.files, descendant).then((hosts) => hosts.forEach((host) => this.launchedHosts.add(host)));
    const mayHideFiles = watched.hasReadMuch() && !this.#hasData(watched) && watched.takeSearch();
    const brief = mayHideFiles ? watched.descriptors.catchBriefFiles() : [];
    watched.use.learn([...descriptors, ...brief]);
    watched.readAtInspection = descendant.counted.read_call_bytes;
    this.#probes.note(descendant.pid, [...descriptors, ...brief]);
    watched.readMemory(this.files);
    return true;
  }

  #readMapsOfOne(inspected: WatchedProcess[]): void {
    const now = performance.now();
    if (now < this.#mapsDueMs) return;
    const due = inspected.filter((watched) => watched.areMapsDue(now));
    const watched = maxBy(due, (each) => each.mappedChange + (each.use.hasReadFiles ? NOTABLE_BYTES : 0));
    if (!watched) return;
    watched.noteMapsRead(now);
    this.#mapsDueMs = Infinity;
    const before = cpuMs();
    this.#mappedFiles.inspect(watched.descendant.pid).then(({ mapped, usesAio }) => {
      watched.use.learnMappings(mapped, usesAio);
      if (mapped.length > 0 || usesAio) this.log.note(watched.use.peek());
      const costMs = cpuMs() - before;
      this.#budget.spend(costMs);
      const isStarting = !this.#budget.isSpent && performance.now() - watched.joinedMs < START_MS;
      this.#mapsDueMs = performance.now() + (isStarting ? costMs * MAPS_SPACING : timeToEarn(costMs));
    }, () => this.#mapsDueMs = performance.now() + LONGEST_PAUSE_MS);
  }

  #of(descendant: Descendant): WatchedProcess {
    const known = this.#watched.get(descendant);
    if (known) return known;
    const descriptors = new DescriptorTable(this.files, this.#fileSystems, descendant.pid);
    const watched = new WatchedProcess(descendant, descriptors, new FileUse(this.#surroundings));
    this.#youngestMs = watched.joinedMs;
    watched.inspectedMs = watched.joinedMs - LONGEST_PAUSE_MS;
    this.#watched.set(descendant, watched);
    return watched;
  }
}

function pauseFor(ageMs: number): number {
  return Math.min(Math.max(ageMs * PAUSE_PER_AGE, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
}
