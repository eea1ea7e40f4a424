// What the kernel says of the local files that a benchmark uses. None of them is read, and no directory is listed until
// the benchmark has ended, so nothing here warms a cache for it.
import { layoutOf, pagesOfFile } from "../host/file_probes.ts";
import { pageBytes } from "../host/process_table.ts";
import type { FileProbe } from "../model/records.generated.ts";
import type { Descriptor } from "../process/descriptor_table.ts";
import type { FileSystem, FileSystems } from "../process/file_systems.ts";
import { sumAll, sumKnown, sumOf, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { attempt } from "../util/errors.ts";
import { isProgram } from "./command_clues.ts";
import { LARGE_FILE_BYTES } from "./file_use.ts";

/** The paths that are remembered for each file system, and the files whose layout is asked for. */
const MOST_PATHS = 2000;
const MOST_LAYOUTS = 32;
/** The search for written files ends after this time, as the last sample is waited for. */
const SEARCH_MS = 1500;
/** File times are a tick coarse. */
const CLOCK_SLACK_MS = 20;

interface Paths {
  read: Set<string>;
  written: Set<string>;
}

/** A file that changed during the run. */
interface Changed {
  size: number;
  /** Whether the benchmark was seen to write it, or names it. */
  isOwn: boolean;
  dirtyBytes?: number;
  writebackBytes?: number;
}

export class FileProbes {
  readonly #paths = new Map<FileSystem, Paths>();
  readonly #noted = new WeakSet<Descriptor>();
  readonly #startedMs = Date.now();

  /** `named` are the paths in the command. Files among them are measured now, before it starts. */
  constructor(readonly fileSystems: FileSystems, readonly named: string[]) {
    for (const path of named.filter((each) => !fileSystems.mayHang(each))) {
      const info = attempt(() => Deno.statSync(path));
      const fileSystem = info?.isFile && !isProgram(info) && fileSystems.ofPath(path);
      if (fileSystem && info.size >= LARGE_FILE_BYTES) this.#noteRead(fileSystem, path, path, info.size);
    }
  }

  /** Remembers a process's files. One that is open for reading is measured when it is first seen. */
  note(pid: number, descriptors: readonly Descriptor[]): void {
    for (const descriptor of descriptors) {
      const { file, target, reads, writes, number } = descriptor;
      if (!file?.fileSystem.isLocal || file.size === Infinity || this.#noted.has(descriptor)) continue;
      this.#noted.add(descriptor);
      const { written } = this.#pathsOn(file.fileSystem);
      if (writes && written.size < MOST_PATHS) written.add(target);
      if (reads) this.#noteRead(file.fileSystem, target, `/proc/${pid}/fd/${number}`, file.size ?? 0);
    }
  }

  /** By each file system's index. `dirtiedBytes` is what the benchmark has written and not deleted, on all of them. */
  atEnd(dirtiedBytes: number): (FileProbe | undefined)[] {
    const deadline = performance.now() + SEARCH_MS;
    const local = this.fileSystems.all.filter(({ isLocal }) => isLocal);
    // Dirty pages come first, before write-back can change them.
    const own = new Map(local.map((each) => [each, this.#search(each, false, deadline)]));
    const unexplained = dirtiedBytes - sumOf([...own.values()].flatMap(({ changed }) => changed), "size");
    const probes: (FileProbe | undefined)[] = [];
    // A file system that holds code may be large, and is the least likely to hold the data.
    for (const each of local.sort((a, b) => Number(a.seen.holds_code) - Number(b.seen.holds_code))) {
      const isDeep = unexplained >= LARGE_FILE_BYTES || (each.seen.is_in_memory && each.seen.is_data_dir);
      const { changed, isComplete } = isDeep ? this.#search(each, true, deadline) : own.get(each) ?? NOTHING;
      probes[each.index] = { ...this.#layouts(each), ...writtenIn(changed, unexplained), is_complete: isComplete };
    }
    return probes;
  }

  #noteRead(fileSystem: FileSystem, path: string, link: string, size: number): void {
    const { read } = this.#pathsOn(fileSystem);
    if (read.has(path) || read.size >= MOST_PATHS) return;
    read.add(path);
    if (size < LARGE_FILE_BYTES) return;
    const { seen } = fileSystem;
    const pages = pagesOfFile(link);
    seen.opened_bytes += size;
    if (pages) seen.cached_bytes = (seen.cached_bytes ?? 0) + pages.cached * pageBytes(this.fileSystems.files);
  }

  #pathsOn(fileSystem: FileSystem): Paths {
    const paths = this.#paths.get(fileSystem) ?? { read: new Set(), written: new Set() };
    this.#paths.set(fileSystem, paths);
    return paths;
  }

  #isOn(fileSystem: FileSystem, path: string): boolean {
    return this.fileSystems.ofPath(path) === fileSystem;
  }

  /** Of the largest of the files that were read. */
  #layouts(fileSystem: FileSystem): Pick<FileProbe, "read_bytes" | "hole_bytes" | "compressed_bytes"> {
    const layouts = [...this.#pathsOn(fileSystem).read].filter((path) => this.#isOn(fileSystem, path))
      .slice(-MOST_LAYOUTS).flatMap((path) => {
        const info = attempt(() => Deno.lstatSync(path));
        return (info?.isFile && info.size > 0 && layoutOf(path, info.size)) || [];
      });
    return {
      read_bytes: sumOf(layouts, "bytes"),
      hole_bytes: sumOf(layouts, "holeBytes"),
      compressed_bytes: sumOf(layouts, "compressedBytes"),
    };
  }

  /** Short-lived files are never seen open, but usually lie beside those that are. So `isDeep` searches the directories. */
  #search(fileSystem: FileSystem, isDeep: boolean, deadline: number): Search {
    const own = new Set([...this.#pathsOn(fileSystem).written, ...this.named]);
    const parents = Array.from(this.#pathsOn(fileSystem).written, (path) => path.slice(0, path.lastIndexOf("/")));
    const queue = new Set(unique([...own, ...isDeep ? parents : []]));
    const changed = new Map<number | null, Changed>();
    let isComplete = isDeep;
    for (const path of queue) {
      if (performance.now() > deadline) return { changed: [...changed.values()], isComplete: false };
      const info = this.#isOn(fileSystem, path) ? attempt(() => Deno.lstatSync(path)) : undefined;
      if (info?.isDirectory && isDeep) {
        const entries = attempt(() => Array.from(Deno.readDirSync(path)));
        for (const { name } of entries ?? []) queue.add(`${path}/${name}`);
        if (!entries && !path.endsWith("/lost+found")) isComplete = false;
      }
      if (!info?.isFile || !this.#hasChanged(info) || changed.has(info.ino)) continue;
      changed.set(info.ino, { size: info.size, isOwn: own.has(path), ...this.#unwritten(fileSystem, path) });
    }
    return { changed: [...changed.values()], isComplete };
  }

  /** A program may set a file's time of modification back, as rsync does. Its time of change comes in whole seconds. */
  #hasChanged({ mtime, ctime }: Deno.FileInfo): boolean {
    const startedMs = this.#startedMs - CLOCK_SLACK_MS;
    const wasSetBack = Number(mtime) < Number(ctime);
    return Number(mtime) >= startedMs || (wasSetBack && Number(ctime) + 1000 > startedMs);
  }

  #unwritten({ seen: { dir } }: FileSystem, path: string): Pick<Changed, "dirtyBytes" | "writebackBytes"> {
    // On an overlay cachestat says 0, so it is asked about the layer that is written to.
    const upper = dir.fs_type === "overlay" ? /upperdir=([^,]+)/.exec(dir.options ?? "")?.[1] : undefined;
    const top = dir.mount_point === "/" ? 0 : dir.mount_point?.length;
    const pages = pagesOfFile(upper ? upper + path.slice(top) : path);
    const page = pageBytes(this.fileSystems.files);
    return pages ? { dirtyBytes: pages.dirty * page, writebackBytes: pages.writeback * page } : {};
  }
}

interface Search {
  changed: Changed[];
  isComplete: boolean;
}

const NOTHING: Search = { changed: [], isComplete: false };

/** Files that the benchmark was not seen to write may be another process's, as far as they hold more than is `unexplained`. */
function writtenIn(
  changed: Changed[],
  unexplained: number,
): Pick<FileProbe, "written_bytes" | "dirty_bytes" | "own_dirty_bytes"> {
  const { own = [], others = [] } = Object.groupBy(changed, ({ isOwn }) => isOwn ? "own" : "others");
  const dirty = sumAll(changed.map(({ dirtyBytes, writebackBytes }) => sumKnown([dirtyBytes, writebackBytes])));
  const foreignBytes = Math.max(sumOf(others, "size") - unexplained, 0);
  const ownDirty = sumOf(own, "dirtyBytes") + Math.max(sumOf(others, "dirtyBytes") - foreignBytes, 0);
  return { written_bytes: sumOf(changed, "size"), dirty_bytes: dirty, own_dirty_bytes: known(dirty) ? ownDirty : null };
}
