// What one process was seen to have open, which says what its counters may have been for.
import type { OpenFiles, ProcessSet, ProcessTrait } from "../model/records.generated.ts";
import type { Descriptor, OpenFile } from "../process/descriptor_table.ts";
import { MIB } from "../util/units.ts";

/** The files and traits that go with some growth of a process's counters. */
export type Usage = Pick<ProcessSet, "files" | "traits">;

/** What is known of the host's other processes and paths. */
export interface Surroundings {
  /** The first few small files that any of them had open for reading, apart from file systems that hold code. */
  smallDataFiles: Set<string>;
  isInDataDir(path: string): boolean;
  isMapped(path: string): boolean;
  /** Whether it is where the collector's own output goes, which the command has inherited. */
  isRunOutput(path: string): boolean;
}

/** A smaller file may be a job's description, a module or a log. */
export const LARGE_FILE_BYTES = MIB;
/** A script and its settings, or a log and a file of results, make two. More are files that it goes through. */
const SEVERAL_FILES = 3;
/** A file that took less than this share of a process's writes is its log. */
const LOG_SHARE = 0.25;

const TRAITS_BY_KIND: Partial<Record<Descriptor["kind"], ProcessTrait>> = {
  scratch: "scratch",
  generator: "generator",
  async: "async",
};

export class FileUse {
  /** What it has written since the last inspection, which the watcher keeps up to date. */
  writtenSinceInspection = 0;
  #descriptors = new Map<number, Descriptor>();
  /** By file system. One that it has closed still tells, since small files are rarely caught open. */
  readonly #reading = new Map<number, OpenFiles[]>();
  readonly #closed = new Set<number>();
  #writing: OpenFiles[] = [];
  #mapped: OpenFiles[] = [];
  readonly #small = { read: new Set<string>(), write: new Set<string>() };
  #kernelFiles = 0;
  #usesAio = false;
  #traits = new Set<ProcessTrait>();
  /** Those of the last inspection but one, and others that go with the next growth alone. */
  readonly #passingTraits = new Set<ProcessTrait>();
  #readPipes: string[] = [];
  writePipes: string[] = [];
  /** How many files it had open for reading. */
  readFiles = 0;

  constructor(readonly surroundings: Surroundings) {}

  get hasReadFiles(): boolean {
    return this.#reading.size > 0;
  }

  /** Whether it has been seen with a file that is no module of its own. */
  hasReadData(holdsCode: (fileSystem: number) => boolean): boolean {
    return [...this.#reading.values()].flat().some(({ file_system, kind, in_data_dir }) =>
      kind !== "brief" || in_data_dir || !holdsCode(file_system)
    );
  }

  learn(descriptors: readonly Descriptor[]): void {
    const reading: OpenFiles[] = [];
    const writing: OpenFiles[] = [];
    for (const descriptor of descriptors) {
      const { file, reads, writes, number } = descriptor;
      if (!file) continue;
      const isOutput = number === 1 || number === 2;
      const readKind = reads && !isOutput ? this.#readKind(descriptor, file) : undefined;
      if (readKind) reading.push(this.#sighting(descriptor, file, "read", readKind));
      const writeKind = writes ? this.#writeKind(descriptor, file) : undefined;
      if (writeKind) writing.push(this.#sighting(descriptor, file, "write", writeKind));
    }
    this.readFiles = reading.length;
    this.#learnReading(distinctFiles(reading));
    if (writing.length > 0) this.#writing = distinctFiles(writing);
    this.#learnTraits(descriptors);
    this.#descriptors = new Map(descriptors.map((descriptor) => [descriptor.number, descriptor]));
    this.writtenSinceInspection = 0;
  }

  learnMappings(mapped: OpenFiles[], usesAio: boolean): void {
    this.#mapped = distinctFiles([...this.#mapped, ...mapped]);
    this.#usesAio ||= usesAio;
  }

  /** What it has now. */
  peek(): Usage {
    const files = [...[...this.#reading.values()].flat(), ...this.#mapped, ...this.#writing];
    return { files, traits: this.#usesAio ? [...this.#traits, "async"] : [...this.#traits] };
  }

  /** What goes with the growth of its counters since the last call. */
  take(filledPipes: ReadonlySet<string>): Usage {
    const { files, traits } = this.peek();
    traits.push(...this.#passingTraits);
    if (this.#readPipes.some((pipe) => filledPipes.has(pipe))) traits.push("pipe-reader");
    this.#passingTraits.clear();
    for (const index of this.#closed) {
      const was = this.#reading.get(index) ?? [];
      this.#reading.set(index, was.map((files) => files.kind === "large" ? { ...files, kind: "brief" } : files));
    }
    this.#closed.clear();
    return { files, traits };
  }

  #earlier({ number, target }: Descriptor): Descriptor | undefined {
    const earlier = this.#descriptors.get(number);
    return earlier?.target === target ? earlier : undefined;
  }

  #readKind(descriptor: Descriptor, file: OpenFile): OpenFiles["kind"] | undefined {
    const { fileSystem, isDirect, size, position } = file;
    if (isDirect) return "direct";
    // A temporary file is opened for both, and then only appended to. It may have grown since its position was read.
    if (descriptor.writes && size !== undefined && size - position < LARGE_FILE_BYTES) return undefined;
    if (this.surroundings.isMapped(descriptor.target)) return undefined;
    const isHeld = this.#earlier(descriptor) !== undefined;
    const isInUse = isHeld || position >= LARGE_FILE_BYTES;
    // The loader has a large library open for a moment. And where no size can be asked for, use has to stand for it.
    const isSurelyData = !fileSystem.seen.holds_code || this.surroundings.isInDataDir(descriptor.target);
    if (size === undefined ? isInUse : size >= LARGE_FILE_BYTES && (isInUse || isSurelyData)) return "large";
    if (isHeld) return undefined;
    // Each of many short-lived processes may read just one file.
    const others = isSurelyData ? this.surroundings.smallDataFiles : this.#small.read;
    return this.#isOneOfSeveral(descriptor, others) || (isSurelyData && descriptor.wasCaught) ? "brief" : undefined;
  }

  #writeKind(descriptor: Descriptor, file: OpenFile): OpenFiles["kind"] | undefined {
    if (file.isDirect) return "direct";
    const earlier = this.#earlier(descriptor)?.file;
    if (!earlier && this.surroundings.isRunOutput(descriptor.target)) return undefined;
    const { position, size = position } = file;
    const isByOffset = file.size === undefined && position === 0 && descriptor.number > 2;
    if (size < LARGE_FILE_BYTES && !(isByOffset && earlier)) {
      return !earlier && this.#isOneOfSeveral(descriptor, this.#small.write) ? "brief" : undefined;
    }
    const isUnchanged = file.modifiedMs !== undefined && file.modifiedMs === earlier?.modifiedMs;
    if (isUnchanged) return undefined;
    if (file.size !== undefined && file.size === earlier?.size) return "in-place";
    const growth = size - (earlier?.size ?? earlier?.position ?? 0);
    const isLog = growth >= 0 && growth < this.writtenSinceInspection * LOG_SHARE;
    return isLog && !isByOffset ? undefined : "large";
  }

  #isOneOfSeveral({ target }: Descriptor, paths: Set<string>): boolean {
    if (paths.size < SEVERAL_FILES) paths.add(target);
    return paths.size >= SEVERAL_FILES || this.surroundings.isInDataDir(target);
  }

  #sighting(descriptor: Descriptor, file: OpenFile, access: OpenFiles["access"], kind: OpenFiles["kind"]): OpenFiles {
    const in_data_dir = this.surroundings.isInDataDir(descriptor.target) || undefined;
    return { file_system: file.fileSystem.index, access, kind, in_data_dir };
  }

  #learnReading(open: OpenFiles[]): void {
    const byFileSystem = Map.groupBy(open, ({ file_system }) => file_system);
    for (const index of this.#reading.keys()) if (!byFileSystem.has(index)) this.#closed.add(index);
    for (const [index, now] of byFileSystem) {
      const wasOpen = this.#reading.get(index)?.some(({ kind }) => kind !== "brief");
      const isOpen = now.some(({ kind }) => kind !== "brief");
      if (!this.#reading.has(index) || (isOpen && !wasOpen)) this.#passingTraits.add("new-files");
      this.#reading.set(index, now);
      this.#closed.delete(index);
    }
  }

  #learnTraits(descriptors: readonly Descriptor[]): void {
    for (const trait of this.#traits) this.#passingTraits.add(trait);
    const traits = this.#traits = new Set<ProcessTrait>();
    for (const descriptor of descriptors) {
      const { kind, number, writes } = descriptor;
      const trait = TRAITS_BY_KIND[kind];
      if (trait) traits.add(trait);
      if (kind === "kernel-file" && !this.#earlier(descriptor)) this.#kernelFiles++;
      if (kind !== "pipe" && kind !== "socket") continue;
      // Some launchers give a process sockets for its standard streams, which it uses as pipes.
      if (kind === "socket" && number > 2) traits.add("socket");
      else if (number === 0) traits.add("input");
      else if (writes) traits.add("pipe-writer");
    }
    if (this.#kernelFiles >= SEVERAL_FILES) traits.add("kernel-files");
    const pipes = descriptors.filter(({ kind }) => kind === "pipe");
    this.#readPipes = pipes.filter(({ reads }) => reads).map(({ target }) => target);
    this.writePipes = pipes.filter(({ writes }) => writes).map(({ target }) => target);
  }
}

/** For a parent's growth that includes children. One that was never seen has inherited its streams, but opened its own files. */
export function withChildren(parent: Usage, ended: Usage[], moreTraits: ProcessTrait[]): Usage {
  const all = [parent, ...ended];
  const files = ended.length > 0 ? all.flatMap((usage) => usage.files) : [];
  return { files, traits: [...all.flatMap((usage) => usage.traits), "children", ...moreTraits] };
}

export function nameOfFiles({ file_system, access, kind, in_data_dir }: OpenFiles): string {
  return `${file_system} ${access} ${kind}${in_data_dir ? " in the data directory" : ""}`;
}

export function distinctFiles(files: OpenFiles[]): OpenFiles[] {
  return [...new Map(files.map((each) => [nameOfFiles(each), each])).values()];
}
