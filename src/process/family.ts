import { addIo, bytesMoved, ioBeyond, type IoCounts, NO_IO } from "../audit/io_counts.ts";
import type { KernelFiles } from "../host/kernel_files.ts";
import { parsePidIo } from "../procfs/pid_io.ts";
import { parsePidStat, type PidStat } from "../procfs/pid_stat.ts";
import { memoized } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import { listPids } from "./list_pids.ts";
import { type Admission, loginTest } from "./logins.ts";
import { reapOrphans } from "./orphans.ts";
import { startedChildren } from "./spawn.ts";

/** One of a benchmark's processes. */
export interface Relative {
  pid: number;
  name: string;
  parent?: Relative;
  /** What of its counters has been handed out, its own and that of the children that it has waited for. */
  counted: IoCounts;
  latest: IoCounts;
  /** The last scan in which its counters moved. */
  activeScan: number;
  hasHadChildren?: boolean;
  /** The children whose counters it has taken over since its last step. */
  ended: Relative[];
}

/** What one process did since the last scan. That includes the last moments of `ended`, and children never seen. */
export interface Step {
  relative: Relative;
  io: IoCounts;
  ended: Relative[];
}

/** A `glance` reads only the busy processes, a `sample` also a few idle ones, and the `last` scan all. */
export type Depth = "glance" | "sample" | "last";

export interface FamilyOptions {
  /** Follow what this process starts as the user's command, and the orphans of that. */
  isParent: boolean;
  /** Follow what ssh or a scheduler starts for this user from now on. */
  followsLogins: boolean;
}

/** A process that has moved nothing for so many scans is read only in its turn, so that idle ones cost little. */
const IDLE_AFTER_SCANS = 3, IDLE_READS_PER_SCAN = 24;
/** How long a login daemon's child may take to become the user's. */
const ADMISSION_MS = 3000;
const MOST_RETRIES = 4;
/** This process's own figure is a difference of several readings, and so is a little off. */
const OWN_NOISE_BYTES = MIB;

/** Follows a benchmark's processes on this host, and counts each of their bytes once. */
export class ProcessFamily {
  readonly #relatives = new Map<number, Relative>();
  readonly #undecided = new Map<number, number>();
  readonly #threads = new Map<number, IoCounts>();
  readonly #admits?: (stat: PidStat) => Admission;
  readonly #self?: Relative;
  #listed: Set<number>;
  #lastPid: string | undefined;
  #scans = 0;
  #turn = 0;

  constructor(readonly files: KernelFiles, { isParent, followsLogins }: FamilyOptions) {
    this.#listed = listPids();
    this.#admits = followsLogins ? loginTest(files) : undefined;
    if (!isParent) return;
    const counted = this.#reapedByThisProcess() ?? NO_IO;
    this.#self = { pid: Deno.pid, name: "collector", counted, latest: counted, activeScan: 0, ended: [] };
  }

  get relatives(): Iterable<Relative> {
    return this.#relatives.values();
  }

  /** Whether any process has started on the host since the last call. It costs one small read. */
  hasNewProcess(): boolean {
    const previous = this.#lastPid;
    this.#lastPid = this.files.valueNow("/proc/loadavg")?.split(" ").at(-1);
    return this.#lastPid !== previous;
  }

  /** `hasNews` says whether a process has started since the last scan. Listing all of them is the costly part. */
  scan(depth: Depth, hasNews: boolean): Step[] {
    if (depth !== "glance") this.#scans++;
    const due = this.#due(depth, hasNews);
    let mustList = hasNews || depth === "last" || this.#undecided.size > 0;
    for (const relative of due) {
      const before = bytesMoved(relative.latest), noise = relative === this.#self ? OWN_NOISE_BYTES : 0;
      // A parent's counters jump when it waits for a child, whose end must be noticed in the same scan.
      if (!this.#read(relative) || (relative.hasHadChildren && bytesMoved(relative.latest) > before + noise)) {
        mustList = true;
      }
    }
    if (mustList) this.#settle(due);
    const steps: Step[] = [];
    for (const relative of due) {
      const io = ioBeyond(relative.latest, relative.counted);
      if (bytesMoved(io) === 0) continue;
      relative.counted = addIo(relative.counted, io);
      relative.activeScan = this.#scans;
      steps.push({ relative, io, ended: relative.ended.splice(0) });
    }
    return steps;
  }

  #due(depth: Depth, hasNews: boolean): Set<Relative> {
    const due = new Set<Relative>(), idle: Relative[] = [];
    for (const relative of this.relatives) {
      if (depth === "last" || this.#scans - relative.activeScan < IDLE_AFTER_SCANS) due.add(relative);
      else idle.push(relative);
    }
    const count = depth === "glance" ? 0 : Math.min(idle.length, IDLE_READS_PER_SCAN);
    for (let taken = 0; taken < count; taken++) due.add(idle[this.#turn++ % idle.length]);
    // This process's own figure takes a read for each thread, and moves only when a child of its own ends.
    const mayHaveReaped = depth === "last" || (depth === "sample" && hasNews);
    if (this.#self && mayHaveReaped) due.add(this.#self);
    return due;
  }

  /** Takes in new processes and hands those that ended to their heirs. Adds to `due` all that it reads. */
  #settle(due: Set<Relative>): void {
    for (let attempt = 0; attempt < MOST_RETRIES; attempt++) {
      const listed = listPids(), gone = [...this.relatives].filter(({ pid }) => !listed.has(pid));
      for (const { pid } of gone) this.#relatives.delete(pid);
      for (const relative of this.#admitNew(listed)) if (this.#read(relative)) due.add(relative);
      // An heir that is read again may by then have waited for another child, so the list is taken anew.
      if (gone.length === 0) break;
      if (this.#self) reapOrphans();
      const isRead = memoized((heir: Relative) => this.#read(heir));
      for (const relative of gone) {
        const heir = [this.#heirOf(relative), this.#self].find((each) =>
          each && this.#hasInherited(each, relative, isRead(each))
        );
        // What it had moved when it was last read stays its own step if nobody inherits that.
        if (!heir) continue;
        heir.counted = addIo(heir.counted, relative.counted);
        heir.ended.push(...relative.ended.splice(0), relative);
        due.delete(relative);
        due.add(heir);
      }
    }
  }

  #heirOf(relative: Relative): Relative | undefined {
    let heir = relative.parent;
    while (heir && heir !== this.#self && this.#relatives.get(heir.pid) !== heir) heir = heir.parent;
    return heir;
  }

  /** A parent that ignores SIGCHLD inherits nothing, and nor does one whose grandchild was orphaned. */
  #hasInherited(heir: Relative, relative: Relative, isRead: boolean): boolean {
    // An heir that has just ended cannot be read without root. What it is owed passes on to its own heir.
    if (!isRead) return true;
    const lacking = ioBeyond(addIo(heir.counted, relative.counted), heir.latest);
    return bytesMoved(lacking) <= (heir === this.#self ? OWN_NOISE_BYTES : 0);
  }

  #admitNew(listed: Set<number>): Relative[] {
    const now = performance.now(), fresh = new Map<number, PidStat>(), joined: Relative[] = [];
    for (const [pid, since] of this.#undecided) {
      if (now - since > ADMISSION_MS || !listed.has(pid)) this.#undecided.delete(pid);
    }
    for (const pid of listed) {
      const stat = (!this.#listed.has(pid) || this.#undecided.has(pid)) && this.#statOf(pid);
      if (stat) fresh.set(pid, stat);
    }
    this.#listed = listed;
    // Parents first, even where the pids have wrapped.
    for (const stat of [...fresh.values()].sort((a, b) => a.startTicks - b.startTicks || a.pid - b.pid)) {
      const parent = this.#parentFor(stat), admission = parent ? "yes" : this.#admitsLogin(stat);
      if (admission === "maybe") this.#undecided.set(stat.pid, this.#undecided.get(stat.pid) ?? now);
      else this.#undecided.delete(stat.pid);
      if (admission !== "yes") continue;
      const relative = {
        pid: stat.pid,
        name: stat.name,
        parent,
        counted: NO_IO,
        latest: NO_IO,
        activeScan: this.#scans,
        ended: [],
      };
      this.#relatives.set(stat.pid, relative);
      if (parent) parent.hasHadChildren = true;
      joined.push(relative);
    }
    this.#followAdoptions();
    return joined;
  }

  /** An orphan's counters go to whoever adopted it, not to its grandparent. */
  #followAdoptions(): void {
    for (const relative of this.relatives) {
      const { parent } = relative;
      if (!parent || parent === this.#self || this.#relatives.get(parent.pid) === parent) continue;
      const stat = this.#statOf(relative.pid);
      if (stat) relative.parent = this.#parentFor(stat);
    }
  }

  #admitsLogin(stat: PidStat): Admission {
    return stat.parentPid === Deno.pid ? "no" : this.#admits?.(stat) ?? "no";
  }

  #parentFor({ pid, parentPid }: PidStat): Relative | undefined {
    if (parentPid !== Deno.pid) return this.#relatives.get(parentPid);
    return startedChildren.get(pid)?.isCommand === false ? undefined : this.#self;
  }

  #read(relative: Relative): boolean {
    const io = relative === this.#self ? this.#reapedByThisProcess() : this.#ioOf(`/proc/${relative.pid}`);
    if (io) relative.latest = io;
    return io !== undefined;
  }

  /** A process's file adds its children to its threads. A thread that has ended keeps its last reading. */
  #reapedByThisProcess(): IoCounts | undefined {
    const whole = this.#ioOf("/proc/self");
    for (const id of this.files.names("/proc/self/task")) {
      const own = this.#ioOf(`/proc/self/task/${id}`);
      if (own) this.#threads.set(Number(id), own);
    }
    return whole && ioBeyond(whole, [...this.#threads.values()].reduce(addIo, NO_IO));
  }

  #ioOf(directory: string): IoCounts | undefined {
    const io = this.files.valueNow(`${directory}/io`, parsePidIo);
    return io && {
      read: Number(io.read_call_bytes),
      readCalls: Number(io.read_calls),
      fetched: Number(io.read_bytes),
      written: Number(io.write_call_bytes),
      dirtied: Number(io.write_bytes),
      cancelled: Number(io.cancelled_write_bytes),
    };
  }

  #statOf(pid: number): PidStat | undefined {
    return this.files.valueNow(`/proc/${pid}/stat`, parsePidStat);
  }
}
