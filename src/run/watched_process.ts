// What is remembered of one of a benchmark's processes between polls.
import type { KernelFiles } from "../host/kernel_files.ts";
import { pageBytes } from "../host/process_table.ts";
import type { DescriptorTable } from "../process/descriptor_table.ts";
import type { Descendant } from "../process/process_tree.ts";
import { parsePidStatm } from "../procfs/pid_statm.ts";
import { MIB } from "../util/units.ts";
import type { FileUse } from "./file_use.ts";

/** Less than this, written to a pipe or mapped anew, is a program starting. */
export const NOTABLE_BYTES = MIB;
/** A process that only reads a pipe never shows a file, so the search for one is given up after so many tries. */
const SEARCHES_FOR_BRIEF_FILES = 60;

export class WatchedProcess {
  readonly joinedMs = performance.now();
  inspectedMs = -Infinity;
  readAtInspection = 0;
  #searchesLeft = SEARCHES_FOR_BRIEF_FILES;
  #mapsReadMs = -Infinity;
  /** Its resident bytes of files, now and when its maps were last read. */
  #sharedBytes = 0;
  #sharedBytesAtMaps = 0;
  #anonymousBytes = 0;

  constructor(readonly descendant: Descendant, readonly descriptors: DescriptorTable, public use: FileUse) {}

  /** A read call fills its process's memory as it goes, and a copy within the kernel dirties pages before it returns. */
  get mostUnderWay(): number {
    const { write_bytes, write_call_bytes } = this.descendant.counted;
    return this.#anonymousBytes + Math.max(write_bytes - write_call_bytes, 0);
  }

  get mappedChange(): number {
    return Math.abs(this.#sharedBytes - this.#sharedBytesAtMaps);
  }

  readMemory(files: KernelFiles): void {
    const pages = files.valueNow(`/proc/${this.descendant.pid}/statm`, parsePidStatm);
    if (!pages) return;
    this.#sharedBytes = pages.sharedPages * pageBytes(files);
    this.#anonymousBytes = pages.anonymousPages * pageBytes(files);
  }

  /** Whether it has read much since its last inspection. The files of one that writes as much may be those that it writes. */
  hasReadMuch(): boolean {
    const { read_call_bytes, write_bytes } = this.descendant.counted;
    return read_call_bytes - this.readAtInspection >= NOTABLE_BYTES / 2 && write_bytes < read_call_bytes / 2;
  }

  /** False once its searches for brief files are used up. */
  takeSearch(): boolean {
    return this.#searchesLeft-- > 0;
  }

  /** Whether its mapped pages have changed, or it has files open and may have begun to use libaio. */
  areMapsDue(now: number): boolean {
    const hasAged = now - this.#mapsReadMs > (now - this.joinedMs) / 3;
    const hasChangedMuch = this.mappedChange > Math.max(this.#sharedBytesAtMaps / 4, 2 * NOTABLE_BYTES);
    return hasChangedMuch || (hasAged && (this.mappedChange >= 2 * NOTABLE_BYTES || this.use.hasReadFiles));
  }

  noteMapsRead(now: number): void {
    this.#mapsReadMs = now;
    this.#sharedBytesAtMaps = this.#sharedBytes;
  }
}
