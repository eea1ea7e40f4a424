import type { AgentMessage } from "./agent.ts";
import type { Channel } from "./channel.ts";
import type { Order } from "./tether.ts";

/** A way to get a shell on one host. */
export type Transport = "ssh" | "srun";

/** The bootstrap script and the agent on one host, over a connection of their own or as one rank of a launch. */
export class Line {
  /** As the host calls itself, once its shell has answered. */
  hostname?: string;
  /** Where it would keep the executable that it lacks, and the Slurm step that it is in. */
  lacks?: { step: string; place: string };
  isReady = false;
  /** Whether its fault will be the same by any other way. */
  isUnfit = false;
  isEnded = false;
  fault?: string;
  /** When anything last moved on it. */
  heardMs = performance.now();
  readonly #greeted = Promise.withResolvers<void>();
  readonly #ended = Promise.withResolvers<void>();
  readonly #unread: AgentMessage[] = [];
  #listener?: (message: AgentMessage) => void;

  constructor(readonly via: Transport | "mpi", readonly channel: Channel, readonly takesOrders: boolean) {}

  get greeted(): Promise<void> {
    return this.#greeted.promise;
  }

  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  /** Replaces any earlier listener. The first one also gets what came before it. */
  listen(listener: (message: AgentMessage) => void): void {
    this.#listener = listener;
    for (const message of this.#unread.splice(0)) listener(message);
  }

  hearMessage(message: AgentMessage): void {
    this.heardMs = performance.now();
    // A launcher may have cut the greeting.
    if (message.host) this.#greet(this.hostname ?? String(message.host.hostname));
    if (this.#listener) this.#listener(message);
    else this.#unread.push(message);
  }

  hearWord(word: string, rest: string): void {
    this.heardMs = performance.now();
    if (word === "HELLO") this.#greet(rest);
    if (word === "LACKS") this.lacks = { step: rest.split(" ")[0], place: rest.replace(/^\S+ /, "") };
    if (word === "READY") [this.isReady, this.lacks] = [true, undefined];
    if (word === "UNFIT") this.isUnfit = true;
    if (word === "UNFIT" || word === "FAULT") this.end(rest);
    if (word !== "EXIT") return;
    const status = Number(rest);
    this.end(
      status > 128
        ? `the rank was killed by signal ${status - 128}`
        : status > 0
        ? `the rank exited with status ${status}`
        : undefined,
    );
  }

  end(fault?: string): void {
    if (this.isEnded) return;
    [this.isEnded, this.fault] = [true, fault];
    this.#ended.resolve();
  }

  #greet(hostname: string): void {
    this.hostname = hostname;
    this.#greeted.resolve();
  }
}

/** Gives an order once to each connection of some lines. */
export function sendOrder(lines: readonly Line[], order: Order): void {
  for (const channel of new Set(lines.map((line) => line.channel))) channel.send(`${order}\n`);
}
