import type { Direction } from "../activity/evidence.ts";
import type { PlaceIo } from "../model/records.generated.ts";
import { maxBy } from "../util/collections.ts";
import { KIB, MIB } from "../util/units.ts";
import { Habits, type Place } from "./holdings.ts";
import { addIo, type IoCounts, NO_IO } from "./io_counts.ts";
import { ReadAheadCredit } from "./read_ahead.ts";
import { explainByEarlierFetches } from "./unfinished_calls.ts";

/** What one process moved in a short time. `ended` are the children whose last moments that includes. */
export interface Entry {
  habits: Habits;
  ended: Habits[];
  /** Whether it may include children that were never seen. */
  isParent: boolean;
  io: IoCounts;
}

/** What the command's own words say. */
export interface Clues {
  /** Where the data is taken to be for processes that were not seen with a file open. */
  place?: Place;
  namesGenerator?: boolean;
}

/** A pipe holds this much, so larger reads are from something else. */
const PIPE_BYTES = 64 * KIB;
/** Programs that start, and tools that read /proc, read in smaller pieces than this. */
const SMALL_READ_BYTES = 16 * KIB;
/** What pipes and sockets may hold between being written and being read. */
const IN_FLIGHT_BYTES = 32 * MIB;
/** A write call is counted after the pages that it dirties, so a little more of one than of the other means nothing. */
const OVERWRITTEN_BYTES = 8 * MIB;
/** A call beyond this may outlast what is allowed for read-ahead. */
const LARGE_CALL_BYTES = 8 * MIB;
/** So much from a stream that nobody was seen to fill shows a sender that uses send() or splice(), which nothing counts. */
const UNCOUNTED_STREAM_BYTES = 4 * MIB;
const UNPLACED: Place = { dir: null, isCounted: false, isInMemory: false, isDataDir: false, leadBytes: 0 };

/** Reads that go through the page cache. `earlier` is what their calls had fetched in earlier turns. */
interface Reads {
  asked: number;
  fetched: number;
  earlier: number;
}

const NO_READS: Reads = { asked: 0, fetched: 0, earlier: 0 };

interface Account {
  place: Place;
  io: PlaceIo;
  credit: ReadAheadCredit;
}

/** Sorts the counters of a benchmark's processes into what they asked of each file system, and what that fetched. */
export class IoLedger {
  total: IoCounts = NO_IO;
  hasSockets = false;
  readonly #accounts = new Map<Place, Account>();
  readonly #lastPlace: Partial<Record<Direction, Place>> = {};
  readonly #ownPipes = new Set<string>();
  #hasSeenGenerator: boolean;
  /** Written to pipes and sockets by these processes, and received over the network: what their reads of those can be. */
  #sent = 0;
  #received = 0;

  constructor(readonly clues: Clues) {
    this.#hasSeenGenerator = clues.namesGenerator ?? false;
  }

  get places(): [Place, PlaceIo][] {
    return Array.from(this.#accounts, ([place, { io }]) => [place, io]);
  }

  /** Takes what processes did over one short time, what the host's links received in it, and all that still run. */
  record(entries: Entry[], receivedBytes: number, living: Iterable<Habits> = []): void {
    const merged = entries.map((entry) => ({
      ...entry,
      habits: entry.ended.length > 0 ? Habits.together([entry.habits, ...entry.ended]) : entry.habits,
    }));
    this.#noteStreams(merged, receivedBytes);
    const reads = new Map<Account, Reads>();
    // Those without files surely read streams, so they take their share of those first.
    for (
      const entry of merged.toSorted((a, b) => Number(Boolean(a.habits.reading)) - Number(Boolean(b.habits.reading)))
    ) {
      this.total = addIo(this.total, entry.io);
      this.#recordWrites(entry);
      const { account, asked, fetched, earlier } = this.#recordReads(entry);
      const sum = reads.get(account) ?? NO_READS;
      reads.set(account, {
        asked: sum.asked + asked,
        fetched: sum.fetched + fetched,
        earlier: sum.earlier + earlier,
      });
    }
    for (const entry of merged) if (entry.io.cancelled) this.#recordCancelled(entry);
    const moved = [...reads].filter(([, { asked, fetched }]) => asked + fetched > 0);
    if (moved.length === 0) return;
    // Read-ahead stays in front in the files of a process that did nothing in this turn, too.
    const everyone = [...new Set([...entries.flatMap(({ habits, ended }) => [habits, ...ended]), ...living])];
    // One process's read-ahead may serve another's reads of the same file, so they are settled together.
    for (const [account, sum] of moved) this.#settle(account, sum, everyone);
  }

  #settle({ place, io, credit }: Account, { asked, fetched, earlier }: Reads, everyone: Habits[]): void {
    let files = 0;
    for (const { reading } of everyone) if (reading?.place === place) files += reading.files;
    const lead = place.leadBytes * Math.max(files, 1);
    io.unfetched_bytes += credit.settle(asked, fetched, lead, earlier);
    io.lead_bytes = Math.max(io.lead_bytes ?? 0, lead);
    io.trailing_bytes = credit.spentInDoubt || undefined;
  }

  #noteStreams(entries: Entry[], receivedBytes: number): void {
    this.#sent = Math.min(this.#sent, IN_FLIGHT_BYTES);
    this.#received = Math.min(this.#received, IN_FLIGHT_BYTES) + receivedBytes;
    if (this.#ownPipes.size > 10_000) this.#ownPipes.clear();
    const readEnds = new Set(entries.flatMap(({ habits }) => habits.readPipes));
    for (const entry of entries) {
      const { habits, io } = entry;
      this.#hasSeenGenerator ||= habits.hasGenerator;
      for (const pipe of habits.writePipes) this.#ownPipes.add(pipe);
      const hasListener = habits.writePipes.some((pipe) => readEnds.has(pipe));
      const mayWriteStream = habits.hasSocket || habits.hasScratch || hasListener || mayHidePipeline(entry);
      if (mayWriteStream) this.#sent += Math.max(io.written - io.dirtied, 0);
    }
  }

  /** Returns what goes through the page cache, for read-ahead to be allowed for. */
  #recordReads(entry: Entry): Reads & { account: Account } {
    const { habits, io: { read, fetched } } = entry, { reading } = habits;
    if (reading && read + fetched >= MIB) this.#lastPlace.read = reading.place;
    const place = reading?.place ?? this.#presumedPlace("read"), account = this.#accountOf(place), { io } = account;
    const ofFiles = read - this.#streamed(entry, place);
    if (habits.hasStream && !reading && !entry.isParent) habits.fromStreams += ofFiles;
    // Its last moments, which go to its parent, may be more of the same.
    const isDoubtful = habits.hasGenerator || habits.fromStreams >= UNCOUNTED_STREAM_BYTES;
    const asked = isDoubtful ? 0 : reading ? ofFiles : place.dir ? this.#presumed(entry, ofFiles) : 0;
    if (reading) {
      this.hasSockets ||= habits.hasSocket;
      if (habits.besideBytes > 0) io.beside_bytes = (io.beside_bytes ?? 0) + habits.besideBytes;
      habits.besideBytes = 0;
      io.reads_direct = reading.isDirect && io.reads_direct !== false;
      if (isDoubtful) io.doubtful_bytes += ofFiles;
    } else {
      io.presumed_bytes += asked;
      io.unseen_bytes += fetched;
    }
    io.fetched_bytes += fetched;
    if (reading?.isDirect) {
      // A fetch is counted as it starts and a read as it ends, so only the process's totals can be compared.
      const [wasAsked, wasFetched] = [Math.max(habits.read, habits.fetched), habits.fetched];
      [habits.read, habits.fetched] = [habits.read + asked, habits.fetched + fetched];
      const more = Math.max(habits.read, habits.fetched) - wasAsked;
      io.asked_bytes += more;
      io.unfetched_bytes += Math.max(more - (habits.fetched - wasFetched), 0);
      return { account, ...NO_READS };
    }
    return { account, ...this.#recordBuffered(entry, asked, account) };
  }

  #recordBuffered({ habits, io: counts }: Entry, asked: number, { place, io, credit }: Account): Reads {
    const { read, readCalls, fetched } = counts, lead = place.leadBytes * (habits.reading?.files ?? 1);
    [habits.read, habits.fetched] = [habits.read + read, habits.fetched + fetched];
    io.asked_bytes += asked;
    const callBytes = asked / Math.max(readCalls, 1);
    if (callBytes > Math.max(habits.largestCall, LARGE_CALL_BYTES)) {
      io.large_call_bytes = (io.large_call_bytes ?? 0) + Math.round(callBytes - habits.largestCall);
      habits.largestCall = callBytes;
    }
    const { bytes: earlier, isSure, pending } = explainByEarlierFetches(habits.pending, counts);
    const isUnmetered = Boolean(habits.reading) && habits.read * 50 < habits.fetched && asked < SMALL_READ_BYTES;
    // What a call has claimed was not mmap after all, and what it only may have claimed stays in doubt.
    const unclaimed = isUnmetered
      ? habits.unmetered + fetched
      : isSure
      ? Math.max(habits.unmetered - earlier, 0)
      : Math.max(habits.unmetered, earlier);
    // Read-ahead looks the same until the calls have caught up with it.
    const wasReadAhead = unclaimed <= Math.min(lead, habits.read);
    const unmetered = wasReadAhead ? 0 : unclaimed;
    io.unmetered_bytes = Math.max(io.unmetered_bytes + Math.round(unmetered - habits.unmetered), 0);
    Object.assign(habits, { pending, unmetered });
    if (!isUnmetered || habits.fetched <= lead) return { asked, fetched, earlier };
    credit.setAside(fetched);
    return { asked, fetched: 0, earlier };
  }

  /** How much of a process's reads pipes, sockets and scratch files can explain. */
  #streamed(entry: Entry, place: Place): number {
    const { habits, io } = entry, isUnseen = entry.isParent && entry.ended.length === 0 && !habits.reading;
    const hasOwnPipe = habits.readPipes.some((pipe) => this.#ownPipes.has(pipe));
    const mayReadOwn = habits.hasSocket || hasOwnPipe || (habits.hasScratch && !place.isInMemory) ||
      mayHidePipeline(entry);
    const ofOwn = mayReadOwn ? Math.min(io.read, this.#sent) : 0;
    // On a network file system the links carry the data itself, and the audit allows for the rest.
    const ofOthers = (habits.hasSocket || isUnseen) && (place.isCounted || place.isInMemory)
      ? Math.min(io.read - ofOwn, this.#received)
      : 0;
    this.#sent -= ofOwn;
    this.#received -= ofOthers;
    return ofOwn + ofOthers;
  }

  /** The reads of a process that was never seen with a data file, as far as nothing else explains them. */
  #presumed({ habits, io, isParent }: Entry, bytes: number): number {
    if (this.#hasSeenGenerator || habits.hasCode || io.read < io.readCalls * SMALL_READ_BYTES) return 0;
    if (!isParent && habits.hasStream) return 0;
    // What it wrote to files may have come from /dev/zero.
    return Math.max(bytes - io.dirtied, 0);
  }

  #recordWrites({ habits, io: { written, dirtied } }: Entry): void {
    // Data files can be too brief to be seen at all, while a file of results is open throughout.
    const isBeside = habits.writing?.staysSmall && this.clues.place?.isDataDir && !habits.writing.place.isDataDir;
    const writing = isBeside ? undefined : habits.writing;
    if (writing && written + dirtied >= MIB) this.#lastPlace.write = writing.place;
    const place = writing?.place ?? this.#presumedPlace("write"), { io } = this.#accountOf(place);
    // A write call may be to standard output or /dev/null. One that changes a file and dirties nothing is overwriting.
    habits.undirtied += written - dirtied;
    habits.dirtiedSinceLook += dirtied;
    const seemsToOverwrite = Boolean(writing?.wasJustModified) && written >= MIB && dirtied * 10 < written;
    if (seemsToOverwrite && habits.undirtied >= OVERWRITTEN_BYTES && !habits.overwrites) {
      habits.overwrites = true;
      io.written_bytes += Math.max(habits.undirtied - written, 0);
    }
    const goesByCalls = writing && (habits.overwrites || (!place.isCounted && dirtied === 0));
    io.written_bytes += goesByCalls ? Math.max(written, dirtied) : dirtied;
    io.dirtied_bytes += dirtied;
    if (writing?.isDirect) io.direct_write_bytes += dirtied;
  }

  /** Whoever deletes a file rarely has it open, so the pages are taken for those of a place that has so many dirty. */
  #recordCancelled({ habits, io: { cancelled } }: Entry): void {
    function room(io: PlaceIo): number {
      return Math.max(io.dirtied_bytes - io.direct_write_bytes - io.cancelled_bytes, 0);
    }
    const likely = this.#accountOf(habits.writing?.place ?? this.#presumedPlace("write")).io;
    const io = room(likely) * 2 >= cancelled ? likely : maxBy(this.places.map(([, each]) => each), room) ?? likely;
    // What is cancelled before anything was written is an earlier run's.
    io.cancelled_bytes += Math.min(cancelled, room(io));
  }

  #presumedPlace(direction: Direction): Place {
    const { place } = this.clues;
    return (place?.isDataDir ? place : this.#lastPlace[direction]) ?? place ?? UNPLACED;
  }

  #accountOf(place: Place): Account {
    const account = this.#accounts.get(place) ?? { place, io: emptyPlaceIo(place), credit: new ReadAheadCredit() };
    this.#accounts.set(place, account);
    return account;
  }
}

/** Children that were too short-lived to be seen may have been a pipeline, unless their reads were too large for one. */
function mayHidePipeline({ isParent, ended, habits, io }: Entry): boolean {
  return isParent && ended.length === 0 && !habits.reading && io.read <= io.readCalls * PIPE_BYTES;
}

export function emptyPlaceIo({ dir, isCounted }: Pick<Place, "dir" | "isCounted">): PlaceIo {
  return {
    dir,
    is_counted: isCounted,
    asked_bytes: 0,
    presumed_bytes: 0,
    doubtful_bytes: 0,
    fetched_bytes: 0,
    unseen_bytes: 0,
    unfetched_bytes: 0,
    unmetered_bytes: 0,
    reads_direct: null,
    written_bytes: 0,
    dirtied_bytes: 0,
    direct_write_bytes: 0,
    cancelled_bytes: 0,
  };
}
