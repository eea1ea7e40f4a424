// What a process has open. Nothing here touches a file system that could hang, and no file's name decides anything.
import type { KernelFiles } from "../host/kernel_files.ts";
import { libc } from "../host/libc.ts";
import { parsePidFdinfo } from "../procfs/pid_fdinfo.ts";
import { attempt } from "../util/errors.ts";
import { DELETED } from "./descriptors.ts";
import type { FileSystem, FileSystems } from "./file_systems.ts";
import { listDescriptors } from "./list_numbers.ts";

export interface Descriptor {
  number: number;
  /** Where its link leads: a path, or such as `pipe:[123]`. */
  target: string;
  kind: "file" | "pipe" | "socket" | "scratch" | "generator" | "kernel-file" | "async" | "other";
  reads: boolean;
  writes: boolean;
  file?: OpenFile;
  /** True if it was not there a moment earlier. */
  wasCaught?: boolean;
}

/** A regular file, or a block device. Its size and time are unknown on a file system that could hang. */
export interface OpenFile {
  fileSystem: FileSystem;
  isDirect: boolean;
  position: number;
  size?: number;
  modifiedMs?: number;
}

/** One inspection reads so many descriptors, and the next goes on from there. So its cost does not grow with their number. */
const DESCRIPTORS_AT_ONCE = 48;

/** These take about as long as a loader needs for a few small files. */
const QUICK_READS = 100;
const IS_ARM = Deno.build.arch === "aarch64";
const pathBytes = new Uint8Array(4096);

const KINDS_BY_TARGET: [RegExp, Descriptor["kind"]][] = [
  [/^socket:/, "socket"],
  [/^\/memfd:/, "scratch"],
  [/^anon_inode:\[io_uring\]/, "async"],
  [/^\/(?:proc|sys)\//, "kernel-file"],
  [/^\/dev\/(?:zero|full|u?random)$/, "generator"],
  [/^\/dev\/(?:null$|tty|pts\/)|^(?!\/|pipe:)/, "other"],
];

export class DescriptorTable {
  readonly #known = new Map<number, Descriptor>();
  #next = 0;

  constructor(readonly files: KernelFiles, readonly fileSystems: FileSystems, readonly pid: number) {}

  /** All that is known to be open. One that has not changed is the same object as before. Undefined if the process has ended. */
  read(): Descriptor[] | undefined {
    const first = this.#next;
    const listed = listDescriptors(this.pid, first, DESCRIPTORS_AT_ONCE);
    // A process closes all of its descriptors as it ends.
    if (!listed || (first === 0 && listed.numbers.length === 0)) return undefined;
    const last = listed.isAtEnd ? Infinity : listed.numbers.at(-1) ?? Infinity;
    this.#next = last === Infinity ? 0 : last + 1;
    // The newest is the likeliest to be closed in a moment.
    const fresh = listed.numbers.toReversed().flatMap((number) => this.#describe(number) ?? []);
    for (const number of this.#known.keys()) if (number >= first && number <= last) this.#known.delete(number);
    for (const descriptor of fresh) this.#known.set(descriptor.number, descriptor);
    return [...this.#known.values()];
  }

  /**
   * The files that a process opens for a few microseconds each, which a listing is too slow for. A new file gets the
   * lowest free number, so that one link is read again and again. The caller knows that the process is reading.
   */
  catchBriefFiles(): Descriptor[] {
    const { fileSystems, pid } = this;
    let number = 0;
    while (this.#known.has(number)) number++;
    const link = new TextEncoder().encode(`/proc/${pid}/fd/${number}\0`);
    const targets = new Set<string>();
    for (let tries = 0; tries < QUICK_READS; tries++) {
      const length = Number(libc("readlink")(link, pathBytes, BigInt(pathBytes.length)));
      if (length > 0) targets.add(new TextDecoder().decode(pathBytes.subarray(0, length)));
    }
    return [...targets].filter((target) => target.startsWith("/")).flatMap((target): Descriptor[] => {
      const kind = KINDS_BY_TARGET.find(([pattern]) => pattern.test(target))?.[1];
      const plain = { number, target, reads: true, writes: false, wasCaught: true };
      if (kind) return [{ ...plain, kind }];
      const fileSystem = fileSystems.ofPath(target, fileSystems.tableOf(pid));
      if (!fileSystem || target.endsWith(DELETED)) return [];
      return [{ ...plain, kind: "file", file: { fileSystem, isDirect: false, position: 0, size: 0 } }];
    });
  }

  #describe(number: number): Descriptor | undefined {
    const { files, fileSystems, pid } = this;
    const link = `/proc/${pid}/fd/${number}`;
    const target = files.link(link);
    if (target === undefined) return undefined;
    const earlier = this.#known.get(number);
    if (earlier?.target === target && !(earlier.file && earlier.writes)) return earlier;
    const kind = KINDS_BY_TARGET.find(([pattern]) => pattern.test(target))?.[1];
    if (kind) return { number, target, kind, reads: true, writes: true };

    const info = files.valueNow(`/proc/${pid}/fdinfo/${number}`, (text) => parsePidFdinfo(text, IS_ARM));
    if (!info) return undefined;
    const { reads, writes, isDirect, isDirectory, mountId } = info;
    const plain = { number, target, reads, writes };
    if (target.startsWith("pipe:")) return { ...plain, kind: "pipe" };
    const device = fileSystems.ofDevice(target);
    const fileSystem = device ?? fileSystems.ofMount(pid, mountId);
    if (!fileSystem || isDirectory) return { ...plain, kind: "other" };
    // Programs pass memory between them in files that are deleted at once.
    if (fileSystem.seen.is_in_memory && target.endsWith(DELETED)) return { ...plain, kind: "scratch" };
    if (device) return { ...plain, kind: "file", file: { fileSystem, isDirect, position: 0, size: Infinity } };
    if (!fileSystem.isLocal) return { ...plain, kind: "file", file: { fileSystem, isDirect, position: info.position } };

    // A file that has been closed since was a brief one, and counts as small.
    const status = attempt(() => Deno.statSync(link));
    if (status && !status.isFile) return { ...plain, kind: status.isFifo ? "pipe" : "other" };
    const { position } = info;
    const file = { fileSystem, isDirect, position, size: status?.size ?? 0, modifiedMs: status?.mtime?.getTime() };
    return { ...plain, kind: "file", file };
  }
}
