import { attempt } from "../util/errors.ts";
import { MIB } from "../util/units.ts";

const IN_MEMORY_CHARACTERS = 32 * MIB;

/** A text itself, or where it is in the spool's file. */
export type Ticket = string | { at: number; length: number };

/** Holds more text than fits in memory. Past a limit it uses a temporary file, and memory again if that fails. */
export class Spool implements Disposable {
  #held = 0;
  #file: Deno.FsFile | undefined;
  #path: string | undefined;
  #end = 0;
  #isFull = false;
  #buffer = new Uint8Array(0);
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder();

  add(text: string): Ticket {
    this.#held += text.length;
    if (this.#held < IN_MEMORY_CHARACTERS || this.#isFull) return text;
    const ticket = attempt(() => this.#append(text));
    this.#isFull = !ticket;
    return ticket ?? text;
  }

  get(ticket: Ticket): string {
    if (typeof ticket === "string") return ticket;
    const file = this.#open(), bytes = this.#buffer.subarray(0, ticket.length);
    file.seekSync(ticket.at, Deno.SeekMode.Start);
    for (let done = 0; done < bytes.length;) {
      const count = file.readSync(bytes.subarray(done));
      if (!count) throw new Error("the temporary file was cut short");
      done += count;
    }
    return this.#decoder.decode(bytes);
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#remove();
    this.#file = undefined;
  }

  #append(text: string): Ticket {
    if (this.#buffer.length < text.length * 3) this.#buffer = new Uint8Array(text.length * 3);
    const file = this.#open(), { written } = this.#encoder.encodeInto(text, this.#buffer);
    for (let done = 0; done < written;) done += file.writeSync(this.#buffer.subarray(done, written));
    this.#end += written;
    return { at: this.#end - written, length: written };
  }

  #open(): Deno.FsFile {
    if (this.#file) return this.#file;
    this.#path = Deno.makeTempFileSync({ prefix: "collector-" });
    this.#file = Deno.openSync(this.#path, { read: true, append: true });
    // Without a name it cannot be left behind, however the process ends. Windows refuses until it is closed.
    this.#remove();
    return this.#file;
  }

  #remove(): void {
    attempt(() => this.#path && Deno.removeSync(this.#path));
  }
}
