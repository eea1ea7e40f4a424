import { scrubSettings } from "../privacy/secrets.ts";
import { spawnWithUserLimits, userEnvironment } from "../process/spawn.ts";
import { finishesWithin } from "../util/deadline.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { linesOf } from "../util/lines.ts";
import { shorten } from "../util/text.ts";
import { FrameDecoder } from "./frames.ts";

export interface ChannelHandlers {
  /** A line of the bootstrap script, such as `READY`. `from` tells the hosts of one launch apart. */
  onWord?(word: string, from: string, rest: string): void;
  onMessage?(message: unknown): void;
  /** A line of standard output that is not ours. */
  onOther?(line: string): void;
}

/** ssh's persistent master inherits the pipes, so they may stay open after the command has ended. */
const DRAIN_MS = 500;
const KEPT_LINES = 12;

let environment: Record<string, string> | undefined;

/** A started ssh, srun or mpirun. It has a session of its own: no terminal to prompt on, and no Ctrl-C but ours. */
export class Channel {
  /** Its exit code, once it has ended and its output has been read. */
  readonly finished: Promise<number>;
  readonly #child?: Deno.ChildProcess;
  readonly #input?: WritableStreamDefaultWriter<Uint8Array>;
  readonly #firstLines: string[] = [];
  readonly #lastLines: string[] = [];

  /** An empty command starts nothing, and has ended at once. */
  constructor(command: string[], token: string, handlers: ChannelHandlers, cwd?: string) {
    if (!environment) {
      const { DISPLAY: _, XAUTHORITY: __, ...rest } = userEnvironment();
      environment = { ...rest, SSH_ASKPASS_REQUIRE: "never" };
    }
    if (command.length === 0) {
      this.finished = Promise.resolve(127);
      return;
    }
    try {
      const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
      this.#child = spawnWithUserLimits(command, { ...pipes, cwd, detached: true, clearEnv: true, env: environment });
    } catch (error) {
      this.#keep(
        `cannot start ${command[0]}: ${error instanceof Deno.errors.NotFound ? "not found" : reasonOf(error)}`,
      );
      this.finished = Promise.resolve(127);
      return;
    }
    this.#input = this.#child.stdin.getWriter();
    this.finished = this.#watch(this.#child, token, handlers);
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /** Resolves once the pipe has taken it, with whether it did. */
  async send(content: string | Uint8Array): Promise<boolean> {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    return await this.#input?.write(bytes).then(() => true, () => false) ?? false;
  }

  /** What it said of its failure. Launchers begin with the cause; ssh, after any banner, ends with it. */
  complaint(end: "first" | "last"): string {
    const ours = this.#lastLines.findLastIndex((line) => line.startsWith("collector: "));
    const lines = ours >= 0
      ? this.#lastLines.slice(ours)
      : end === "first"
      ? this.#firstLines.slice(0, 3)
      : this.#lastLines.slice(-1);
    return shorten(scrubSettings(lines.join(" ").replace(/^collector: /, "")), 500).replace(/\.$/, "");
  }

  /** Closes its input, which ends what it started, and kills it if it is not gone within `graceMs`. */
  async stop(graceMs = 200): Promise<void> {
    const pid = this.#child?.pid;
    this.#input?.close().catch(() => {});
    if (pid === undefined || await finishesWithin(this.finished, graceMs)) return;
    attempt(() => Deno.kill(-pid, "SIGTERM"));
    await finishesWithin(this.finished, 1000);
    attempt(() => Deno.kill(-pid, "SIGKILL"));
    if (!await finishesWithin(this.finished, DRAIN_MS + 100)) this.#child?.unref();
  }

  async #watch(child: Deno.ChildProcess, token: string, handlers: ChannelHandlers): Promise<number> {
    const stop = new AbortController();
    const reading = Promise.all([
      this.#readOutput(child, token, handlers, stop.signal),
      this.#readErrors(child, stop.signal),
    ]);
    const { code } = await child.status;
    // A launcher that died may have left its ssh clients behind.
    attempt(() => Deno.kill(-child.pid, "SIGKILL"));
    await finishesWithin(reading, DRAIN_MS);
    stop.abort();
    this.#input?.close().catch(() => {});
    await reading;
    return code;
  }

  async #readOutput(
    child: Deno.ChildProcess,
    token: string,
    handlers: ChannelHandlers,
    stop: AbortSignal,
  ): Promise<void> {
    const decoder = new FrameDecoder();
    for await (const line of linesOf(child.stdout, stop)) {
      const [other, ...ours] = line.split(token);
      if (ours.length === 0) handlers.onOther?.(other);
      for (const piece of ours) {
        const [, word, from, rest] = /^ ([A-Z]+) (\S+) (.*)/.exec(piece) ?? [];
        if (word && word !== "DATA") handlers.onWord?.(word, from, rest);
        const message = await decoder.push(piece).catch((error) => this.#keep(`a damaged record: ${reasonOf(error)}`));
        if (message) handlers.onMessage?.(message);
      }
    }
  }

  async #readErrors(child: Deno.ChildProcess, stop: AbortSignal): Promise<void> {
    for await (const line of linesOf(child.stderr, stop)) this.#keep(line.trim());
  }

  #keep(line: string): void {
    if (!/\w/.test(line) || line.startsWith("Warning: Permanently added")) return;
    if (this.#firstLines.length < KEPT_LINES) this.#firstLines.push(line.slice(0, 300));
    if (this.#lastLines.push(line.slice(0, 300)) > KEPT_LINES) this.#lastLines.shift();
  }
}
