// What a process had open, which says what its counters mean.
import type { DataDir } from "../model/records.generated.ts";
import { DATA_FILE_BYTES, isIdle, type WriteMarks } from "./idle_files.ts";

/** A file system, or a raw device, as the ledger knows it. */
export interface Place {
  dir: DataDir | null;
  isCounted: boolean;
  isInMemory: boolean;
  /** Whether it is, or is mounted inside, `--data-dir`. */
  isDataDir: boolean;
  /** How far read-ahead can be in front in one file. */
  leadBytes: number;
}

export interface HeldFile extends WriteMarks {
  place: Place;
  reads: boolean;
  writes: boolean;
  isDirect: boolean;
  wasJustModified?: boolean;
}

export interface Holdings {
  /** Regular files and block devices, without programs, libraries and logs. */
  files: HeldFile[];
  /** A module of an interpreter, as while it starts. */
  hasCode: boolean;
  /** /dev/zero or /dev/urandom. */
  hasGenerator: boolean;
  hasSocket: boolean;
  /** A file in memory that has no name. */
  hasScratch: boolean;
  readPipes: string[];
  writePipes: string[];
}

export function noHoldings(): Holdings {
  return {
    files: [],
    hasCode: false,
    hasGenerator: false,
    hasSocket: false,
    hasScratch: false,
    readPipes: [],
    writePipes: [],
  };
}

/** Small files are data if a process goes through so many. */
const MANY_SMALL_FILES = 4;

const AMOUNTS = ["read", "fetched", "pending", "unmetered", "largestCall", "fromStreams", "undirtied"] as const;

/** What has been learnt of one process. A file that it has closed still tells, since small ones are rarely caught open. */
export class Habits {
  reading?: { place: Place; isDirect: boolean; files: number };
  /** `staysSmall` says that the files which pointed to this place are still open, and have taken next to nothing. */
  writing?: { place: Place; isDirect: boolean; wasJustModified: boolean; staysSmall: boolean };
  hasCode = false;
  hasGenerator = false;
  hasSocket = false;
  /** Whether it has used a file in memory, as a scratch file in /dev/shm is. */
  hasScratch = false;
  readPipes: string[] = [];
  writePipes: string[] = [];
  overwrites = false;
  /** Its totals so far: passed to write calls beyond what it made dirty, returned by read calls, and fetched. */
  undirtied = 0;
  read = 0;
  fetched = 0;
  /** The pages that it has made dirty since it was last looked into. */
  dirtiedSinceLook = 0;
  /** Fetched by calls that may not have returned yet, and how much of that has been put down to mmap or the like. */
  pending = 0;
  unmetered = 0;
  largestCall = 0;
  /** What it read while it had a socket or a pipe and no file, beyond all that is known to have been sent. */
  fromStreams = 0;
  /** The size of the files outside the data directory that it had open beside one inside, until the ledger takes it. */
  besideBytes = 0;
  readonly #besideFiles = new Set<string>();
  readonly #smallFiles = new Set<string>();
  #openForWriting = new Map<string, HeldFile>();
  #lastActive: HeldFile[] = [];

  get hasStream(): boolean {
    return this.hasSocket || this.readPipes.length > 0;
  }

  learn({ files, hasCode, hasGenerator, hasSocket, hasScratch, readPipes, writePipes }: Holdings): void {
    Object.assign(this, { hasGenerator, readPipes, writePipes });
    this.hasCode ||= hasCode;
    this.hasSocket ||= hasSocket;
    this.hasScratch ||= hasScratch || files.some(({ place }) => place.isInMemory && !place.isDataDir);
    const read = likeliest(files.filter((file) => file.reads && this.#isData(file)));
    if (read.length > 0) {
      this.reading = { place: read[0].place, isDirect: read.every(({ isDirect }) => isDirect), files: read.length };
      // What it read until now may have been files that were not caught open, such as its own modules.
      this.fromStreams = 0;
    }
    if (read[0]?.place.isDataDir) this.#noteBeside(files);
    this.#learnWriting(files.filter(({ writes }) => writes));
  }

  /** Between two data files only idle ones are open, and they do not move the writes to their own file system. */
  #learnWriting(open: HeldFile[]): void {
    const active = likeliest(
      open.filter((file) => !isIdle(file, this.#openForWriting.get(file.path), this.dirtiedSinceLook)),
    );
    this.dirtiedSinceLook = 0;
    this.#openForWriting = new Map(open.map((file) => [file.path, file]));
    if (active.length > 0) this.#lastActive = active;
    const written = open.filter(({ place }) => place === this.#lastActive[0]?.place);
    if (written.length === 0) return;
    this.writing = {
      place: written[0].place,
      isDirect: written.every(({ isDirect, size = Infinity }) => isDirect || size < DATA_FILE_BYTES) &&
        written.some(({ isDirect }) => isDirect),
      wasJustModified: written.some(({ wasJustModified }) => wasJustModified),
      staysSmall: active.length === 0 &&
        this.#lastActive.every(({ path }) => (this.#openForWriting.get(path)?.size ?? Infinity) < DATA_FILE_BYTES),
    };
  }

  /** The habits of a parent whose counters have just taken in those of some children. */
  static together(all: Habits[]): Habits {
    const merged = new Habits();
    for (const each of all) {
      merged.reading = each.reading ?? merged.reading;
      merged.writing = each.writing ?? merged.writing;
      for (const key of ["hasCode", "hasGenerator", "hasSocket", "hasScratch", "overwrites"] as const) {
        merged[key] ||= each[key];
      }
      merged.readPipes.push(...each.readPipes);
      merged.writePipes.push(...each.writePipes);
      for (const key of AMOUNTS) merged[key] += each[key];
      merged.besideBytes += each.besideBytes;
      each.besideBytes = 0;
    }
    return merged;
  }

  #noteBeside(files: HeldFile[]): void {
    for (const { path, place, reads, size = 0 } of files) {
      if (!reads || place.isDataDir || size < DATA_FILE_BYTES || this.#besideFiles.has(path)) continue;
      this.#besideFiles.add(path);
      this.besideBytes += size;
    }
  }

  #isData({ path, size = Infinity, isDirect }: HeldFile): boolean {
    if (isDirect || size >= DATA_FILE_BYTES) return true;
    if (this.#smallFiles.size < MANY_SMALL_FILES) this.#smallFiles.add(path);
    return this.#smallFiles.size >= MANY_SMALL_FILES;
  }
}

/**
 * A process's counters do not say which of its files they were for. They go to a file system whose fetches are not
 * counted if it has one, since there a shortfall accuses nobody, and to memory only if it has nothing else.
 */
function likeliest(files: HeldFile[]): HeldFile[] {
  function weight({ place, size = Infinity }: HeldFile): number {
    if (place.isInMemory && !place.isDataDir) return 0;
    return 1 + Number(size >= DATA_FILE_BYTES) * 4 + Number(!place.isCounted) * 2 + Number(place.isDataDir);
  }
  const [best] = files.toSorted((a, b) => weight(b) - weight(a));
  return files.filter(({ place }) => place === best.place);
}
