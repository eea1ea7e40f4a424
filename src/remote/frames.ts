import { encodeJson } from "../json/encode.ts";
import { decodeJson, MAX_VALUE_BYTES } from "../json/reader.ts";
import { randomToken, shortHash } from "../util/hash.ts";

/** Launchers cut longer lines, and mix the pieces with other ranks'. */
const PART_CHARACTERS = 300;
/** Loading the compressor takes a tenth of a rank's time, so it pays only for a long record, or one that is sent often. */
const LONGEST_PLAIN_BYTES = { once: 32_000, repeated: 1000 };
const MOST_REMEMBERED = 100_000;
const FRAME = /^ DATA ([0-9a-f]{16} (\d{1,5}) (\d{1,5}) [\w+/=]+) ([0-9a-f]{16})/;

/** A message as short lines, each with a checksum, that can be picked out of any other output. */
export async function encodeFrames(token: string, message: unknown, isRepeated = true): Promise<string[]> {
  const bytes = new TextEncoder().encode(encodeJson(message));
  const text = bytes.length > LONGEST_PLAIN_BYTES[isRepeated ? "repeated" : "once"]
    ? `z${
      (await new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"))).bytes()).toBase64()
    }`
    : `p${bytes.toBase64()}`;
  const id = randomToken(), count = Math.ceil(text.length / PART_CHARACTERS);
  return Array.from({ length: count }, (_, index) => {
    const body = `${id} ${index} ${count} ${text.slice(index * PART_CHARACTERS, (index + 1) * PART_CHARACTERS)}`;
    return `${token} DATA ${body} ${shortHash(body)}\n`;
  });
}

/** Puts messages together from frames that arrive in any order, damaged or more than once. */
export class FrameDecoder {
  /** The latest long messages, whose other copies may still come. */
  readonly #delivered = new Set<string>();
  readonly #parts = new Map<string, Map<number, string>>();

  /** Takes what followed the token on a line, and returns the message that it completes. */
  async push(afterToken: string): Promise<unknown> {
    const match = FRAME.exec(afterToken);
    if (!match || shortHash(match[1]) !== match[4]) return undefined;
    const [id, index, count, text] = match[1].split(" ");
    if (this.#delivered.has(id)) return undefined;
    const parts = (this.#parts.get(id) ?? new Map<number, string>()).set(Number(index), text);
    this.#parts.set(id, parts);
    if (parts.size < Number(count)) return undefined;
    const whole = [...parts].sort(([a], [b]) => a - b).map(([, part]) => part).join("");
    this.#parts.delete(id);
    if (Number(count) > 1) this.#delivered.add(id);
    if (this.#delivered.size > MOST_REMEMBERED) this.#delivered.delete(this.#delivered.values().next().value ?? "");
    const bytes = Uint8Array.fromBase64(whole.slice(1));
    return decodeJson(whole[0] === "z" ? await inflate(bytes) : new TextDecoder().decode(bytes));
  }
}

async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let text = "";
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  for await (const piece of stream.pipeThrough(new TextDecoderStream())) {
    if ((text += piece).length > MAX_VALUE_BYTES) throw new RangeError("the record is too large");
  }
  return text;
}
