// Follows a benchmark's processes on this host, and counts each of their bytes once.
//
// When a parent waits for a child, the kernel adds the child's counters to the parent's. So a parent's growth is handed
// out only once it is known which of its children it includes.
import type { PidStat } from "../procfs/pid_stat.ts";
import { MIB } from "../util/units.ts";
import { addIo, bytesMoved, ioBeyond, type IoCounts, NO_IO } from "./io_counts.ts";
import type { ProcessSource } from "./process_source.ts";

/** One of a benchmark's processes. */
export interface Descendant {
  pid: number;
  name: string;
  parent?: Descendant;
  /** What of its counters has been handed out, its own and that of the children that it has waited for. */
  counted: IoCounts;
  latest: IoCounts;
  /** The page faults of those children, which grow whenever it waits for another. */
  childFaults: number;
  /** Whether it has done so since its last step. */
  hasReaped: boolean;
  /** The children whose counters it has taken over since its last step. */
  ended: Descendant[];
  /** The last sample in which its counters moved. */
  activeSample: number;
}

/** What one process did since the last poll. */
export interface Step {
  descendant: Descendant;
  io: IoCounts;
  /** Whether that includes children: the last moments of `ended`, or some that were never seen. */
  hasReaped: boolean;
  ended: Descendant[];
}

/** A `poll` reads only the busy processes, a `sample` also a few idle ones, and the `last` all. */
export type Depth = "poll" | "sample" | "last";

/** A process that has moved nothing for so many samples is read only in its turn, so that idle ones cost little. */
const IDLE_AFTER_SAMPLES = 3;
const IDLE_READS_PER_SAMPLE = 24;
/** How long a login daemon's child may take to become the user's. */
const ADMISSION_MS = 3000;
/** Children may end as fast as they are read. What is not settled after so many rounds waits for the next poll. */
const MOST_ROUNDS = 4;
/** This process's own figure is a difference of several readings, and so is a little off. */
const OWN_NOISE_BYTES = MIB;

export class ProcessTree {
  readonly #descendants = new Map<number, Descendant>();
  readonly #undecided = new Map<number, number>();
  /** Those that have waited for a child since the processes were last listed. */
  readonly #unsettled = new Set<Descendant>();
  readonly #self?: Descendant;
  #listed: Set<number>;
  #newestPid: string | undefined;
  #hasNewsForSample = false;
  #samples = 0;
  #nextIdle = 0;

  /** With `isParent`, it follows what this process starts as the user's command, and the orphans of that. */
  constructor(readonly source: ProcessSource, isParent: boolean) {
    this.#listed = source.pids();
    if (!isParent) return;
    const counted = source.reapedIo() ?? NO_IO;
    this.#self = { ...this.#newDescendant(source.ownPid, "collector"), counted, latest: counted };
  }

  get descendants(): Iterable<Descendant> {
    return this.#descendants.values();
  }

  poll(depth: Depth): Step[] {
    const newestPid = this.source.newestPid();
    const hasNews = newestPid !== this.#newestPid;
    this.#newestPid = newestPid;
    this.#hasNewsForSample ||= hasNews;
    const due = this.#due(depth);
    // Listing all processes is the costly part.
    let mustList = hasNews || depth === "last" || this.#undecided.size > 0;
    for (const descendant of due) if (!this.#read(descendant)) mustList = true;
    for (let round = 0; round < MOST_ROUNDS && (mustList || this.#unsettled.size > 0); round++) {
      mustList = false;
      this.#settle(due);
    }
    const steps: Step[] = [];
    for (const descendant of due) {
      const io = ioBeyond(descendant.latest, descendant.counted);
      if (bytesMoved(io) === 0 || (this.#unsettled.has(descendant) && depth !== "last")) continue;
      steps.push({ descendant, io, hasReaped: descendant.hasReaped, ended: descendant.ended.splice(0) });
      descendant.counted = addIo(descendant.counted, io);
      descendant.hasReaped = false;
      descendant.activeSample = this.#samples;
    }
    return steps;
  }

  #newDescendant(pid: number, name: string, parent?: Descendant): Descendant {
    const activeSample = this.#samples;
    return {
      pid,
      name,
      parent,
      counted: NO_IO,
      latest: NO_IO,
      childFaults: 0,
      hasReaped: false,
      ended: [],
      activeSample,
    };
  }

  #due(depth: Depth): Set<Descendant> {
    if (depth !== "poll") this.#samples++;
    const due = new Set<Descendant>();
    const idle: Descendant[] = [];
    for (const descendant of this.descendants) {
      if (depth === "last" || this.#samples - descendant.activeSample < IDLE_AFTER_SAMPLES) due.add(descendant);
      else idle.push(descendant);
    }
    if (depth === "poll") return due;
    for (let taken = 0; taken < Math.min(idle.length, IDLE_READS_PER_SAMPLE); taken++) {
      due.add(idle[this.#nextIdle++ % idle.length]);
    }
    // This process's own figure takes a read for each thread, and moves only when a child of its own ends.
    if (this.#self && (depth === "last" || this.#hasNewsForSample)) due.add(this.#self);
    this.#hasNewsForSample = false;
    return due;
  }

  /** Takes in new processes, and hands those that have ended to their heirs. Adds to `due` all that it reads. */
  #settle(due: Set<Descendant>): void {
    const listed = this.source.pids();
    const gone = [...this.descendants].filter((each) => !listed.has(each.pid) || this.#isBeingReaped(each));
    this.#unsettled.clear();
    for (const { pid } of gone) this.#descendants.delete(pid);
    for (const descendant of this.#admitNew(listed)) if (this.#read(descendant)) due.add(descendant);
    for (const descendant of gone) {
      const heir = [this.#heirOf(descendant), this.#self].find((each) => each && this.#hasInherited(each, descendant));
      // What it had moved when it was last read stays its own step if nobody inherits that.
      if (!heir) continue;
      heir.counted = addIo(heir.counted, descendant.counted);
      heir.ended.push(...descendant.ended.splice(0), descendant);
      heir.hasReaped = true;
      due.delete(descendant);
      due.add(heir);
    }
    this.#followAdoptions();
  }

  /** The kernel adds a child's counters to its parent's a moment before it takes the child off the list. */
  #isBeingReaped({ pid, parent, counted }: Descendant): boolean {
    if (!parent || !this.#unsettled.has(parent)) return false;
    if (bytesMoved(counted) > bytesMoved(ioBeyond(parent.latest, parent.counted)) + this.#noiseOf(parent)) return false;
    return (this.source.statOf(pid)?.state ?? "X") === "X";
  }

  #heirOf(descendant: Descendant): Descendant | undefined {
    let heir = descendant.parent;
    while (heir && heir !== this.#self && this.#descendants.get(heir.pid) !== heir) heir = heir.parent;
    return heir;
  }

  /** A parent that ignores SIGCHLD inherits nothing, and nor does one whose grandchild was orphaned. */
  #hasInherited(heir: Descendant, descendant: Descendant): boolean {
    const hasAll = (): boolean =>
      bytesMoved(ioBeyond(addIo(heir.counted, descendant.counted), heir.latest)) <= this.#noiseOf(heir);
    // An heir that has just ended cannot be read without root. What it is owed passes on to its own heir.
    return hasAll() || !this.#read(heir) || hasAll();
  }

  #noiseOf(descendant: Descendant): number {
    return descendant === this.#self ? OWN_NOISE_BYTES : 0;
  }

  #admitNew(listed: Set<number>): Descendant[] {
    const now = performance.now();
    for (const [pid, since] of this.#undecided) {
      if (now - since > ADMISSION_MS || !listed.has(pid)) this.#undecided.delete(pid);
    }
    const fresh = [...listed].filter((pid) => !this.#listed.has(pid) || this.#undecided.has(pid))
      .flatMap((pid) => this.source.statOf(pid) ?? []).filter(({ state }) => state !== "X");
    this.#listed = listed;
    const joined: Descendant[] = [];
    // Parents first, even where the pids have wrapped.
    for (const stat of fresh.sort((a, b) => a.startTicks - b.startTicks || a.pid - b.pid)) {
      const parent = this.#parentFor(stat);
      const mayBeLogin = !parent && stat.parentPid !== this.source.ownPid;
      const admission = mayBeLogin ? this.source.isLogin(stat) : undefined;
      if (admission === "maybe") this.#undecided.set(stat.pid, this.#undecided.get(stat.pid) ?? now);
      else this.#undecided.delete(stat.pid);
      if (!parent && admission !== "yes") continue;
      const descendant = this.#newDescendant(stat.pid, stat.name, parent);
      this.#descendants.set(stat.pid, descendant);
      joined.push(descendant);
    }
    return joined;
  }

  /** An orphan's counters go to whoever adopted it, not to its grandparent. */
  #followAdoptions(): void {
    for (const descendant of this.descendants) {
      const { parent } = descendant;
      if (!parent || parent === this.#self || this.#descendants.get(parent.pid) === parent) continue;
      const stat = this.source.statOf(descendant.pid);
      if (stat) descendant.parent = this.#parentFor(stat);
    }
  }

  #parentFor({ pid, parentPid }: PidStat): Descendant | undefined {
    if (parentPid !== this.source.ownPid) return this.#descendants.get(parentPid);
    return this.source.isHelper(pid) ? undefined : this.#self;
  }

  /** False if it has ended. */
  #read(descendant: Descendant): boolean {
    const isSelf = descendant === this.#self;
    const io = isSelf ? this.source.reapedIo() : this.source.ioOf(descendant.pid);
    if (!io) return false;
    const growth = bytesMoved(ioBeyond(io, descendant.latest));
    if (isSelf) descendant.hasReaped = true;
    if (isSelf && growth > OWN_NOISE_BYTES) this.#unsettled.add(descendant);
    if (isSelf || growth === 0) {
      descendant.latest = io;
      return true;
    }
    // Read after the counters, this shows every child that they include.
    const childFaults = this.source.statOf(descendant.pid)?.childFaults;
    if (childFaults === undefined) return false;
    descendant.latest = io;
    if (childFaults === descendant.childFaults) return true;
    descendant.childFaults = childFaults;
    descendant.hasReaped = true;
    this.#unsettled.add(descendant);
    // It may also show a child that they did not include yet.
    descendant.latest = this.source.ioOf(descendant.pid) ?? io;
    return true;
  }
}
