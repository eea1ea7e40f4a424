/** Longer lines are dropped, so that output without newlines cannot exhaust memory. */
const MAX_LINE_LENGTH = 1 << 20;

/** Cuts bytes that arrive in pieces into lines. */
export class LineSplitter {
  readonly #decoder = new TextDecoder();
  #rest = "";

  /** The lines that this piece completes. */
  push(bytes: Uint8Array): string[] {
    const lines = (this.#rest + this.#decoder.decode(bytes, { stream: true })).split("\n");
    this.#rest = lines.pop() ?? "";
    if (this.#rest.length > MAX_LINE_LENGTH) this.#rest = "";
    return lines;
  }

  /** The last line, if it lacked its newline. */
  flush(): string[] {
    return this.#rest ? [this.#rest] : [];
  }
}

/** The lines of a stream, until it ends or `stop` aborts. */
export async function* linesOf(stream: ReadableStream<Uint8Array>, stop?: AbortSignal): AsyncGenerator<string> {
  const reader = stream.getReader(), splitter = new LineSplitter();
  stop?.addEventListener("abort", () => reader.cancel().catch(() => {}), { once: true });
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield* splitter.push(piece.value);
  if (!stop?.aborted) yield* splitter.flush();
}
