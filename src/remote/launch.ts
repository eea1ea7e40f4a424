// One job of mpirun or srun that starts the bootstrap script on many hosts.
import { absolute } from "../host/absolute_path.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import type { Target } from "../model/host_list.ts";
import { parsePidIo } from "../procfs/pid_io.ts";
import { sumKnown } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { KIB } from "../util/units.ts";
import type { AgentMessage } from "./agent.ts";
import { bootstrapScript, type Errand, parcelName } from "./bootstrap.ts";
import type { Channel, ChannelHandlers } from "./channel.ts";
import { type Mpi, mpiCommand, srunCommand, TREE_WIDTH } from "./commands.ts";
import type { Connections } from "./connections.ts";
import { Line } from "./line.ts";
import { matchTheRest, sureMatch } from "./match_ranks.ts";
import type { Progress } from "./progress.ts";
import { lingering } from "./tether.ts";

export interface LaunchSpec extends Pick<Errand, "args" | "supply"> {
  targets: Target[];
  /** Without it, srun launches. */
  mpi?: Mpi;
  /** The component of a heterogeneous Slurm job. */
  component?: number;
  takesOrders?: boolean;
}

/** Linux limits one argument to 128 KiB. */
const LONGEST_HOST_LIST = 100_000;
/** A launch that says nothing for so long has hung, before its first word and after it. Large ones get longer. */
const FIRST_WORD_MS = 12_000, NEXT_WORD_MS = 5000, MS_PER_HOST = 100;
/** A host that has greeted may wait for a mount that hangs, or for the token of `--expect-shared`. */
const RECORD_MS = 20_000;
const WATCH_BYTES_MS = 500;

export class Launch {
  readonly channel: Channel;
  readonly #lines = new Map<string, Line>();
  readonly #unmatched = new Set<string>();
  readonly #free: Set<number>;
  /** The lines that have neither sent a message nor ended, nor wait for the executable. */
  readonly #busy = new Set<Line>();
  #settled = Promise.withResolvers<void>();
  #heardMs = performance.now();

  /** `onLine` is told of each host as soon as it is known which target it is. */
  constructor(
    readonly connections: Connections,
    readonly spec: LaunchSpec,
    readonly progress: Progress,
    readonly onLine: (index: number, line: Line) => void,
  ) {
    this.#free = new Set(spec.targets.keys());
    const handlers: ChannelHandlers = {
      onWord: (word, from, rest) => {
        if (word === "BUSY") progress.noteBusy(rest);
        this.#hear(from, (line) => line.hearWord(word, rest), word === "LACKS");
      },
      onMessage: (content) => {
        const message = content as AgentMessage;
        this.#hear(message.from, (line) => line.hearMessage(message), true);
      },
    };
    this.channel = spec.mpi ? this.#startMpi(spec.mpi, handlers) : this.#startSrun(handlers);
    this.channel.finished.then(() => {
      for (const line of this.#lines.values()) {
        line.end(line.lacks ? undefined : this.channel.complaint("first") || "its launch ended early");
      }
    });
  }

  get lines(): Line[] {
    return [...this.#lines.values()];
  }

  /** Waits until each host has said what it has to say, or the launch has ended or hangs. */
  async settle(): Promise<void> {
    const { progress, spec } = this, stepDeadline = progress.deadlineOfStep();
    const deadline = (): number => {
      const quietMs = this.#lines.size === 0 ? FIRST_WORD_MS : this.#busy.size > 0 ? RECORD_MS : NEXT_WORD_MS;
      // The hosts that a broadcast has begun for have no quicker way left.
      return Math.min(
        this.#heardMs + quietMs + MS_PER_HOST * spec.targets.length,
        spec.supply === "none" ? stepDeadline : Infinity,
        progress.deadline,
      );
    };
    // The deadline can come nearer, when a first word shortens the wait.
    const work = Promise.race([this.channel.finished, this.#settled.promise]);
    while (
      !await finishesWithin(work, Math.min(deadline() - performance.now(), 1000)) && performance.now() < deadline()
    );
    this.#matchTheRest();
  }

  /** Tells the hosts that wait for a broadcast that it is over. */
  proceed(): void {
    this.#settled = Promise.withResolvers();
    this.#heardMs = performance.now();
    for (const line of this.lines.filter(({ isEnded }) => !isEnded)) this.#busy.add(line);
    this.channel.send("go\n");
  }

  #hear(from: string, tell: (line: Line) => void, isAnswer: boolean): void {
    const { mpi, targets, takesOrders = false } = this.spec, isNew = !this.#lines.has(from);
    if (isNew && this.#lines.size >= 2 * targets.length) return;
    const line = this.#lines.get(from) ?? new Line(mpi ? "mpi" : "srun", this.channel, takesOrders),
      hadGreeted = Boolean(line.hostname);
    if (isNew) this.#busy.add(line);
    this.#lines.set(from, line);
    tell(line);
    this.#heardMs = performance.now();
    this.progress.note();
    if (isAnswer || line.isEnded) this.#busy.delete(line);
    if (line.hostname && !hadGreeted) {
      const index = sureMatch(targets, { from, hostname: line.hostname }, !mpi);
      if (index !== undefined && this.#free.delete(index)) this.onLine(index, line);
      else this.#unmatched.add(from);
    }
    if (this.#unmatched.size < this.#free.size) return;
    this.#matchTheRest();
    if (this.#busy.size === 0) this.#settled.resolve();
  }

  #matchTheRest(): void {
    const greetings = Array.from(
      this.#unmatched,
      (from) => ({ from, hostname: this.#lines.get(from)?.hostname ?? "" }),
    );
    this.#unmatched.clear();
    for (const [from, index] of matchTheRest(this.spec.targets, greetings, this.#free)) {
      this.onLine(index, this.#lines.get(from) as Line);
    }
  }

  #script(from: string, isTethered: boolean): string {
    const { executable, token } = this.connections, { args, supply, mpi } = this.spec;
    // srun passes on whole lines.
    const shared = mpi ? ["--shared-output"] : [];
    return bootstrapScript(executable, token, { args: args && [...args, ...shared], supply, from, isTethered });
  }

  #startSrun(handlers: ChannelHandlers): Channel {
    const { targets, component } = this.spec;
    const channel = this.connections.start(srunCommand(targets, this.connections.plan.params, component), handlers);
    channel.send(this.#script('"${SLURMD_NODENAME:--}"', true));
    return channel;
  }

  #startMpi(mpi: Mpi, handlers: ChannelHandlers): Channel {
    const { connections, spec: { targets, supply, takesOrders = false } } = this;
    const names = targets.map(({ host }) => `${host}\n`).join(""),
      isLong = names.length + 2 * targets.length > LONGEST_HOST_LIST;
    const scratch = isLong || supply === "preloaded"
      ? Deno.makeTempDirSync({ prefix: "collector-launch-" })
      : undefined;
    const preload = supply === "preloaded" ? parcelName(connections.token) : undefined;
    if (isLong) Deno.writeTextFileSync(`${scratch}/hosts`, names);
    // Open MPI preloads only by a relative name.
    if (preload) Deno.symlinkSync(connections.executable.path, `${scratch}/${preload}`);
    const script = this.#script(
      '"${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-${PMI_ID:-${PALS_RANKID:-${PMIX_RANK:-$$}}}}}"',
      takesOrders,
    );
    const program = preload && mpi.program.includes("/") ? absolute(mpi.program) : mpi.program;
    const passesInput = mpi.family === "openmpi";
    const command = mpiCommand({ ...mpi, program }, targets, [
      "/bin/sh",
      "-c",
      passesInput ? lingering(script) : script,
    ], {
      hostfile: isLong ? `${scratch}/hosts` : undefined,
      preload,
      passesInput,
      connectSeconds: Math.min(connections.connectSeconds, FIRST_WORD_MS / 1200 + targets.length * MS_PER_HOST / 2000),
    });
    const channel = connections.startMpi(command, passesInput, handlers, preload && scratch);
    if (scratch) channel.finished.then(() => attempt(() => Deno.removeSync(scratch, { recursive: true })));
    if (preload) this.#watchBytes(channel);
    return channel;
  }

  /** Open MPI says nothing while it sends the file, but the kernel counts what it writes. */
  async #watchBytes(channel: Channel): Promise<void> {
    const { targets } = this.spec, { length } = this.connections.executable.bytes;
    const expected = length * Math.min(targets.length, TREE_WIDTH);
    this.progress.expectBytes(expected);
    for (let before = 0; this.#lines.size === 0 && !await finishesWithin(channel.finished, WATCH_BYTES_MS);) {
      const bytes = bytesWrittenBelow(channel.pid);
      if (bytes < before + 16 * KIB) continue;
      this.progress.noteBytes(Math.min(bytes, expected) - Math.min(before, expected));
      [before, this.#heardMs] = [bytes, performance.now()];
    }
  }
}

/** By the launcher under its tether. */
function bytesWrittenBelow(pid: number | undefined): number {
  const files = new KernelFiles(), children = files.valueNow(`/proc/${pid}/task/${pid}/children`)?.match(/\d+/g) ?? [];
  return sumKnown(
    children.map((child) =>
      Number(files.valueNow(`/proc/${child}/io`, parsePidIo)?.write_call_bytes ?? 0) + bytesWrittenBelow(Number(child))
    ),
  ) ?? 0;
}
