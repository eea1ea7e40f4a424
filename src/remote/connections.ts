import type { Target } from "../model/host_list.ts";
import { machineKey } from "../model/host_names.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { finishesWithin } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { randomToken } from "../util/hash.ts";
import { bootstrapScript, tethered } from "./bootstrap.ts";
import { Channel } from "./channel.ts";
import { type Mpi, mpiCommand, srunCommand, sshCommand } from "./commands.ts";
import type { Executable } from "./executable.ts";
import { killLeftovers } from "./leftover_processes.ts";

/** A way to get a shell on one host. */
export type Transport = "ssh" | "srun";

/** A connection to one host. */
export interface Visit {
  channel: Channel;
  /** Settles when the host's shell has answered. */
  greeted: Promise<void>;
  /** The machine behind the name, and where the executable is on it. */
  staged?: { machine: string; path: string };
  /** Why it failed, or undefined if the program ran and exited with 0. Call it once the channel has finished. */
  fault(): string | undefined;
}

type OnMessage = (message: unknown) => void;

/** Linux limits one argument to 128 KiB. */
const LONGEST_HOST_LIST = 100_000;

/** The arguments that make a host collect itself and print the record. */
export function agentArguments(token: string, { root, dataDir }: Pick<CollectSettings, "root" | "dataDir">): string[] {
  return ["agent", `--token=${token}`, ...root ? [`--root=${root}`] : [], ...dataDir ? [`--data-dir=${dataDir}`] : []];
}

/** Starts the executable on hosts, and ends everything that it started when it is disposed of. */
export class Connections implements AsyncDisposable {
  readonly token = `collector-${randomToken()}`;
  readonly #open = new Set<Channel>();
  #hasUsedMpi = false;

  constructor(readonly executable: Executable, readonly srunParams: string[], readonly connectSeconds: number) {}

  /** Copies the executable to one host if need be, and runs it. */
  visit(target: Target, transport: Transport, args: string[], onMessage: OnMessage): Visit {
    const greeting = Promise.withResolvers<void>();
    let fault: string | undefined, status: number | undefined;
    const command = transport === "ssh"
      ? sshCommand(target, this.connectSeconds)
      : srunCommand([target], this.srunParams);
    const channel = this.#start(command, onMessage, (word, rest) => {
      const [boot, hostname, ...path] = rest.split(" ");
      if (word === "HELLO") greeting.resolve();
      if (word === "NEED") channel.send(this.executable.bytes);
      if (word === "FAULT") fault = rest;
      if (word === "READY") {
        visit.staged = { machine: machineKey(hostname, boot === "-" ? null : boot), path: path.join(" ") };
      }
      if (word === "EXIT") status = Number(rest);
      // A login script's own children, or srun, may wait for the end of the input.
      if (word === "EXIT" || word === "FAULT") channel.stop(1000);
    });
    const visit: Visit = {
      channel,
      greeted: greeting.promise,
      fault(): string | undefined {
        if (fault || status === 0) return fault;
        if (status && status > 128) return `the rank was killed by signal ${status - 128}`;
        return channel.complaint("last") ||
          (status ? `the rank exited with status ${status}` : "the connection closed early");
      },
    };
    channel.send(bootstrapScript(this.executable, this.token, args, true));
    return visit;
  }

  /** One step on all nodes. Those that lack the executable stay silent. */
  srunAll(targets: Target[], args: string[], onMessage: OnMessage): Channel {
    const channel = this.#start(srunCommand(targets, this.srunParams), onMessage);
    channel.send(bootstrapScript(this.executable, this.token, args, false));
    return channel;
  }

  /** One launch on all hosts, of the executable at `path`, or else at its path here. */
  mpiAll(mpi: Mpi, targets: Target[], path: string | undefined, args: string[], onMessage: OnMessage): Channel {
    const names = targets.map(({ host }) => `${host}\n`).join("");
    const hostfile = names.length + 2 * targets.length > LONGEST_HOST_LIST ? Deno.makeTempFileSync() : undefined;
    if (hostfile) Deno.writeTextFileSync(hostfile, names);
    const program = path ? [...this.executable.isScript ? ["/bin/sh"] : [], path] : [this.executable.path];
    const command = mpiCommand(mpi, targets, [...program, ...args], hostfile);
    const channel = this.#start(tethered(command, this.token), onMessage);
    this.#hasUsedMpi = true;
    if (hostfile) channel.finished.then(() => attempt(() => Deno.removeSync(hostfile)));
    return channel;
  }

  /** Waits for a host's shell to answer, and ends the connection if it does not. Says whether it timed out. */
  async isSilent({ channel, greeted }: Visit): Promise<boolean> {
    if (await finishesWithin(Promise.race([greeted, channel.finished]), this.connectSeconds * 1000)) return false;
    await channel.stop(0);
    return true;
  }

  async stopAll(graceMs?: number): Promise<void> {
    await Promise.all([...this.#open].map((channel) => channel.stop(graceMs)));
    if (this.#hasUsedMpi) await killLeftovers(this.token);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stopAll();
  }

  #start(command: string[], onMessage: OnMessage, onWord?: (word: string, rest: string) => void): Channel {
    const channel = new Channel(command, this.token, { onMessage, onWord });
    this.#open.add(channel);
    channel.finished.then(() => this.#open.delete(channel));
    return channel;
  }
}
