// Guessing which words are private cannot work. So of commands, paths and mounts' sources, only harmless words stay.
import { isHarmless } from "./harmless_words.ts";

/** Takes the identifiers that are known out of some text, and gives a word's stand-in. */
export interface Replacers {
  known(text: string): string;
  word(word: string): string;
}

/** What has already been replaced, alone or as a range. */
const STAND_IN = /^(?:host|server|user|domain|serial|id|ip|mac|other|launch|name)(?:\d{3,}|\[[\d,-]+\])$/;
/** A word runs up to the shell's punctuation, or that of a path, a URL or a list. A range stays whole. */
const WORD = /(?:\[[\d,-]+\]|[^\s"'`;|&<>(){}[\]$*?/\\:@,=])+/g;
/** One dash before more letters than this is a flag with its value, as in `-Hnode1`. */
const FLAG = /^(?:--[a-z][\w.-]*|-[a-z]{1,2}|-(?:host|hosts|hostfile|machinefile|wdir|ppn|mca|genv|env)|--?)$/i;
/** Below these the kernel gives the names, but for those of cgroups and of volumes. */
const KERNEL_PATH = /^\/(?:proc|sys(?!\/fs\/cgroup\/.+\/))(?:\/|$)/;

export class Allowlist {
  constructor(readonly replacers: Replacers) {}

  /** Any text in which every word may be the user's own. */
  words(text: string): string {
    return this.replacers.known(text).replace(WORD, (word) => this.#kept(word));
  }

  /** A step of a path is one name, whatever it holds. */
  path(path: string): string {
    return this.#steps(this.replacers.known(path));
  }

  /** Text of the product's or the kernel's, in which only the paths are the site's. */
  pathsIn(text: string): string {
    const known = this.replacers.known(text);
    return known.includes("/")
      ? known.replace(/(?<![\w.~)-])\/[^\s,:;"'()<>=@]+/g, (path) => this.#steps(path))
      : known;
  }

  command(words: readonly string[]): string[] {
    return words.map((word, index) => {
      const known = this.replacers.known(word);
      const isProgram = index === 0 && !/[\s=]/.test(known);
      if (isProgram) return known.replace(/^.*\//, (directory) => this.#steps(directory));
      return known.replace(WORD, (piece, at) => {
        const mayBeFlag = piece.startsWith("-") && /^$|[\s"']$/.test(known.slice(0, at).slice(-1));
        if (!mayBeFlag || isHarmless(piece)) return this.#kept(piece);
        return FLAG.test(piece) ? piece : piece.slice(0, 2) + this.#kept(piece.slice(2));
      });
    });
  }

  #steps(path: string): string {
    return KERNEL_PATH.test(path)
      ? path
      : path.split("/").map((step) => isHarmless(step.replace(/:$/, "")) ? step : this.#kept(step)).join("/");
  }

  #kept(word: string): string {
    return STAND_IN.test(word) || isHarmless(word) ? word : this.replacers.word(word);
  }
}
