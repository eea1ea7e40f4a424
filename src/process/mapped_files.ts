// How much of which files a benchmark's processes have touched through mmap, which no counter of theirs shows.
import { ignoreFault, type KernelFiles } from "../host/kernel_files.ts";
import type { OpenFiles } from "../model/records.generated.ts";
import { type FileMapping, parsePidMaps } from "../procfs/pid_maps.ts";
import { sumOf } from "../util/collections.ts";
import { MIB } from "../util/units.ts";
import { DELETED } from "./descriptors.ts";
import type { FileSystem, FileSystems } from "./file_systems.ts";

/** The files that are remembered. Further ones are not counted, which leaves the figure a lower bound. */
const MOST_FILES = 20_000;
/** A smaller mapping is not worth a walk through the page tables. If it is shared and writable, it holds locks. */
const SMALL_MAPPING_BYTES = MIB;
const AIO_RING = `/[aio]${DELETED}`;

interface DataFile {
  path: string;
  fileSystem: FileSystem;
  mappings: FileMapping[];
}

export class MappedFiles {
  /** The most of each file that one process had in its memory. Several may have the same pages, so they do not add up. */
  readonly #touched = new Map<string, number>();
  readonly #code = new Set<string>();

  constructor(readonly files: KernelFiles, readonly fileSystems: FileSystems) {}

  has(path: string): boolean {
    return this.#touched.has(path) || this.#code.has(path);
  }

  /** Reading these files waits for a process that is stuck in mmap, so it has a deadline. */
  async inspect(pid: number): Promise<{ mapped: OpenFiles[]; usesAio: boolean }> {
    const table = this.fileSystems.tableOf(pid);
    const read = async (name: string): Promise<{ all: FileMapping[]; data: DataFile[] }> => {
      const all = await this.files.parse(`/proc/${pid}/${name}`, parsePidMaps).catch(ignoreFault) ?? [];
      return { all, data: this.#dataAmong(all, (path) => this.fileSystems.ofPath(path, table)) };
    };
    const { all, data } = await read("maps");
    const isWorthCounting = data.some(({ mappings }) => mappings.some((each) => !isSmall(each)));
    for (const file of isWorthCounting ? (await read("smaps")).data : []) this.#count(file);
    const mapped = data.map(({ path, fileSystem }): OpenFiles => ({
      file_system: fileSystem.index,
      access: "read",
      kind: "mapped",
      in_data_dir: this.fileSystems.isInDataDir(path) || undefined,
    }));
    return { mapped, usesAio: all.some(({ path }) => path === AIO_RING) };
  }

  /** A file with an executable mapping is a program or a library. Shared memory is not a file either. */
  #dataAmong(all: FileMapping[], fileSystemOf: (path: string) => FileSystem | undefined): DataFile[] {
    const data: DataFile[] = [];
    for (const [path, mappings] of Map.groupBy(all, (mapping) => mapping.path)) {
      if (this.#code.has(path) || path.endsWith(DELETED)) continue;
      const fileSystem = fileSystemOf(path);
      if (!fileSystem) continue;
      if (mappings.some(({ isExecutable }) => isExecutable)) {
        fileSystem.seen.holds_code = true;
        if (this.#code.size < MOST_FILES) this.#code.add(path);
        continue;
      }
      const isSharedMemory = fileSystem.seen.is_in_memory && !fileSystem.seen.is_data_dir;
      const holdsLocks = mappings.every((mapping) => mapping.isSharedWritable && isSmall(mapping));
      if (!isSharedMemory && !holdsLocks) data.push({ path, fileSystem, mappings });
    }
    return data;
  }

  #count({ path, fileSystem: { seen }, mappings }: DataFile): void {
    if (!this.#touched.has(path) && this.#touched.size >= MOST_FILES) return;
    const earlier = this.#touched.get(path) ?? 0;
    const distinct = [...new Map(mappings.map((mapping) => [mapping.offset, mapping])).values()];
    const more = Math.max(sumOf(distinct, "residentBytes") - earlier, 0);
    this.#touched.set(path, earlier + more);
    seen.mapped_bytes += more;
    if (mappings.some(({ isSharedWritable }) => isSharedWritable)) seen.mapped_writable_bytes += more;
  }
}

function isSmall({ range }: FileMapping): boolean {
  const [start, end] = range.split("-").map((address) => parseInt(address, 16));
  return end - start < SMALL_MAPPING_BYTES;
}
