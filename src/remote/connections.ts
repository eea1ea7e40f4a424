import type { Target } from "../model/host_list.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { finishesBy, finishesWithin } from "../util/deadline.ts";
import { randomToken } from "../util/hash.ts";
import { Slots } from "../util/slots.ts";
import { KIB } from "../util/units.ts";
import type { AgentMessage } from "./agent.ts";
import { bootstrapScript, type Errand } from "./bootstrap.ts";
import { connectionCapacity } from "./capacity.ts";
import { Channel, type ChannelHandlers } from "./channel.ts";
import { srunCommand, sshCommand } from "./commands.ts";
import type { Executable } from "./executable.ts";
import { killLeftovers } from "./leftover_processes.ts";
import { Line, type Transport } from "./line.ts";
import type { Plan } from "./plan.ts";
import type { Progress } from "./progress.ts";
import { FAREWELL, tethered } from "./tether.ts";

/** Few copies at a time each finish soon, where many would all be half done. */
const COPIES_AT_ONCE = 4;
const CHUNK_BYTES = 256 * KIB;
/** A copy that moves nothing for so long lets another begin. */
const STALLED_COPY_MS = 10_000;
/** How long a connection keeps its slot without greeting, at first and at least. */
const FIRST_GRACE_MS = 2000, LEAST_GRACE_MS = 100;

/** The arguments that make a host collect itself and print the record. */
export function agentArguments(
  token: string,
  { root, dataDir, serverDirs }: Pick<CollectSettings, "root" | "dataDir" | "serverDirs">,
): string[] {
  const args = ["agent", `--token=${token}`];
  if (root) args.push(`--root=${root}`);
  if (dataDir) args.push(`--data-dir=${dataDir}`);
  if (serverDirs) args.push("--server", ...serverDirs.map((dir) => `--server-dir=${dir}`));
  return args;
}

/** How long a login may take, out of the time that there is. */
export function connectSeconds(timeMs: number): number {
  return Math.max(timeMs / 3, Math.min(10_000, timeMs * 0.8), 500) / 1000;
}

/** What a visit is for. */
export interface Visit extends Pick<Errand, "args" | "supply"> {
  /** Where there is room for one more connection that stays open: the arguments that make the agent stay. */
  stayArgs?: string[];
  /** Asked when its turn comes. */
  isWanted?(): boolean;
  /** Called when it no longer holds up other hosts: it is done, or has been silent for long. */
  onSlotFree?(): void;
}

/** Starts the executable on hosts, and ends everything that it started when it is disposed of. */
export class Connections implements AsyncDisposable {
  readonly token = `collector-${randomToken()}`;
  readonly capacity = connectionCapacity();
  readonly #open = new Set<Channel>();
  readonly #turns: Slots;
  readonly #room = new Slots(this.capacity.connections);
  readonly #copies = new Slots(COPIES_AT_ONCE);
  /** How many more connections may stay. The rest of the room is for those that come and go. */
  #stayRoom: number;
  #silentInARow = 0;
  #slowestGreetingMs = 0;
  readonly #mpiJobs = new Set<Channel>();
  #isClosed = false;

  constructor(readonly executable: Executable, readonly plan: Plan, readonly connectSeconds: number) {
    const { connections } = this.capacity, fits = plan.targets.length < connections;
    this.#turns = new Slots(plan.fanout);
    this.#stayRoom = fits ? connections : connections - Math.ceil(Math.min(plan.fanout, connections / 4));
  }

  get hasRoomToStay(): boolean {
    return this.#stayRoom > 0;
  }

  /** Waits for its turn, and starts a shell on one host. The turn lasts until the host has sent a message. */
  async visit(target: Target, transport: Transport, visit: Visit, progress?: Progress): Promise<Line> {
    const freeTurn = await this.#turns.take(), freeRoom = await this.#room.take();
    const stays = Boolean(visit.stayArgs) && this.hasRoomToStay,
      args = visit.args && [...visit.args, ...stays ? visit.stayArgs ?? [] : []];
    function endTurn(): void {
      freeTurn();
      visit.onSlotFree?.();
    }
    const { params } = this.plan, turn = Promise.withResolvers<() => void>();
    const command = transport === "ssh" ? sshCommand(target, this.connectSeconds) : srunCommand([target], params);
    const isWanted = !this.#isClosed && (visit.isWanted?.() ?? true);
    const channel = this.start(isWanted ? command : [], {
      onMessage(message): void {
        line.hearMessage(message as AgentMessage);
        endTurn();
      },
      onWord: (word, _from, rest) => {
        const status = Number(rest), isOwnFault = word === "EXIT" && status > 0 && status <= 128;
        // Its standard error, which may come later, says more than its status.
        if (!isOwnFault) line.hearWord(word, rest);
        if (word === "HELLO" || word === "READY") progress?.note();
        if (word === "BUSY") progress?.noteBusy(rest);
        if (word === "LACKS" && visit.supply === "stream") this.#offerCopy(line, turn.resolve, progress);
        if (word === "NEED") turn.promise.then((release) => this.#copy(line, release, progress));
        if (word === "READY") turn.promise.then((release) => release());
        // A login script's own children, or srun, may wait for the end of the input.
        if (line.isEnded || isOwnFault || (word === "LACKS" && visit.supply === "none")) channel.stop(1000);
      },
    });
    const line = new Line(transport, channel, stays);
    if (stays) this.#stayRoom--;
    channel.finished.then(() => {
      line.end(
        line.lacks && visit.supply === "none" ? undefined : channel.complaint("last") || "the connection closed early",
      );
      if (stays) this.#stayRoom++;
      turn.promise.then((release) => release());
      freeRoom();
      endTurn();
    });
    channel.send(
      bootstrapScript(this.executable, this.token, { args, supply: visit.supply, from: "-", isTethered: true }),
    );
    this.#awaitGreeting(line, endTurn);
    return line;
  }

  /** A connection that has not greeted gives up its turn. The longer nobody answers, the sooner the next ones do. */
  async #awaitGreeting(line: Line, endTurn: () => void): Promise<void> {
    const startedMs = performance.now(),
      answer = Promise.race([line.greeted, line.ended]),
      limitMs = this.connectSeconds * 1000;
    const waves = Math.floor(this.#silentInARow / this.plan.fanout);
    const graceMs = Math.max(Math.min(FIRST_GRACE_MS, limitMs / 8) / 2 ** waves, LEAST_GRACE_MS);
    if (
      !await finishesBy(answer, () => startedMs + Math.min(Math.max(graceMs, 2 * this.#slowestGreetingMs), limitMs / 2))
    ) {
      this.#silentInARow++;
      endTurn();
    }
    if (!await finishesWithin(answer, startedMs + limitMs - performance.now())) {
      line.end(`it hangs or is down: no answer over ${line.via} within ${Math.round(this.connectSeconds)} s`);
      return await line.channel.stop(0);
    }
    if (!line.hostname) return;
    this.#silentInARow = 0;
    this.#slowestGreetingMs = Math.max(this.#slowestGreetingMs, performance.now() - startedMs);
  }

  async #offerCopy(line: Line, onTurn: (release: () => void) => void, progress: Progress | undefined): Promise<void> {
    progress?.expectBytes(this.executable.bytes.length);
    onTurn(await this.#copies.take());
    await line.channel.send("go\n");
  }

  async #copy(line: Line, release: () => void, progress: Progress | undefined): Promise<void> {
    const { bytes } = this.executable;
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES), sending = line.channel.send(chunk);
      if (!await finishesWithin(sending, STALLED_COPY_MS)) release();
      if (!await sending) break;
      line.heardMs = performance.now();
      progress?.noteBytes(chunk.length);
    }
    release();
  }

  /** Starts a command whose life is bound to this object's. */
  start(command: string[], handlers: ChannelHandlers, cwd?: string): Channel {
    const channel = new Channel(this.#isClosed ? [] : command, this.token, handlers, cwd);
    this.#open.add(channel);
    channel.finished.then(() => this.#open.delete(channel));
    return channel;
  }

  /** The same for mpirun, which does not end with its input by itself. */
  startMpi(command: string[], passesInput: boolean, handlers: ChannelHandlers, cwd?: string): Channel {
    const channel = this.start(tethered(command, this.token, passesInput), handlers, cwd);
    this.#mpiJobs.add(channel);
    return channel;
  }

  /** Gives a launcher some time to end by itself, as it then cleans up after itself. */
  async dismiss(channel: Channel, patienceMs: number): Promise<void> {
    // One is for the agent's tether, and one for the rank.
    if (this.#mpiJobs.has(channel)) channel.send(`${FAREWELL}\n${FAREWELL}\n`);
    await finishesWithin(channel.finished, patienceMs);
    await channel.stop();
  }

  /** Ends all but some connections. */
  async stopAll(kept: ReadonlySet<Channel> = new Set()): Promise<void> {
    await Promise.all(
      [...this.#open].filter((channel) => !kept.has(channel)).map((channel) =>
        this.#mpiJobs.has(channel) ? this.dismiss(channel, 700) : channel.stop()
      ),
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#isClosed = true;
    await this.stopAll();
    if (this.#mpiJobs.size > 0) await killLeftovers(this.token);
  }
}
