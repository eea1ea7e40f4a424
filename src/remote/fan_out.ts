import type { Target } from "../model/host_list.ts";
import { machineKey, shortName } from "../model/host_names.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Host } from "../model/records.generated.ts";
import { host as hostSchema } from "../model/schema/host.ts";
import { validate } from "../model/schema/validate.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { largestFirst, mapLimited } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import type { RecordMessage } from "./agent.ts";
import type { Channel } from "./channel.ts";
import { fitsMpi, isThisHost, type Mpi } from "./commands.ts";
import { agentArguments, type Connections, type Transport, type Visit } from "./connections.ts";
import type { Plan } from "./plan.ts";

/** How one host has fared. */
export interface Member {
  target: Target;
  rank: number;
  /** Set once the executable has run there. */
  staged?: Visit["staged"];
  /** How its record came, and under which name. */
  reported?: { via: Transport | "mpi"; hostname: string; machine: string; perCpu: RecordMessage["perCpu"] };
  cause?: string;
}

/** The share of the remaining time that a step may take while another may have to follow it. */
const STEP_SHARE = 0.4;
/** With ssh failing everywhere, MPI is a long shot, and MPICH waits for ever. */
const LONG_SHOT_MS = 15_000;

/** One attempt to get a record from every host, by the planned launcher and then by whatever is left. */
export class FanOut {
  readonly members: Member[];
  readonly #args: string[];
  readonly #machines = new Set<string>();
  #isOver = false;
  #reported = 0;

  constructor(
    readonly plan: Plan,
    readonly connections: Connections,
    readonly settings: CollectSettings,
    extraArgs: string[],
    readonly onRecord: (member: Member, host: Host) => void,
  ) {
    this.members = plan.targets.map((target, rank) => ({ target, rank }));
    this.#args = [...agentArguments(connections.token, settings), ...extraArgs];
  }

  /** Returns by the deadline. Every member has then reported or has a cause. */
  async run(): Promise<void> {
    const { launcher, mpi } = this.plan;
    const work = mpi ? this.#byMpi(mpi) : launcher === "srun" ? this.#bySrun() : this.#visitEach(this.members, "ssh");
    try {
      await finishesWithin(work, remainingMs(this.settings), this.settings.signal);
    } finally {
      this.#isOver = true;
    }
    for (const member of this.#waiting(this.members)) {
      member.cause ??= "the timeout passed before its turn; raise --timeout or --fanout";
    }
  }

  #waiting(members: Member[]): Member[] {
    return members.filter(({ reported }) => !reported);
  }

  async #bySrun(): Promise<void> {
    const { targets } = this.plan;
    const channel = await this.#launchAll(
      this.members,
      "srun",
      remainingMs(this.settings) * STEP_SHARE,
      (args, onMessage) => this.connections.srunAll(targets, args, onMessage),
    );
    await this.#visitEach(this.#waiting(this.members), "srun");
    if (this.#reported > 0 || this.#isOver) return;
    this.settings.listener.warn(
      `srun reached no host (${channel.complaint("first") || this.members[0].cause}); trying ssh.`,
    );
    await this.#visitEach(this.members, "ssh");
  }

  /** A host that is down stops a whole MPI launch, so only those that ssh has just reached take part. */
  async #byMpi(mpi: Mpi): Promise<void> {
    const { fit = [], unfit = [] } = Object.groupBy(this.members, ({ target }) => fitsMpi(target) ? "fit" : "unfit");
    const direct = this.#visitEach(unfit, "ssh"), launch = new AbortController();
    const staging = mapLimited(fit, this.plan.fanout, (member) => this.#stage(member, launch.signal));
    await finishesWithin(staging, remainingMs(this.settings) * STEP_SHARE);
    // Nothing is awaited between these two lines, so each host is either in the launch or left to `#stage`.
    launch.abort();
    const ready = fit.filter(({ staged }) => staged);
    const [path, group = []] = largestFirst(ready, ({ staged }) => staged?.path)[0] ?? [];
    if (group.length > 0) await this.#launchMpi(mpi, group, path, remainingMs(this.settings) * STEP_SHARE);
    await Promise.all([direct, staging, this.#visitEach(this.#waiting(ready), "ssh")]);
    // PALS and launchers inside a scheduler need no ssh, and may find the executable on a shared file system.
    const remote = fit.filter(({ target }) => !isThisHost(target));
    if (remote.length > 0 && remote.every(({ staged, reported }) => !staged && !reported)) {
      await this.#launchMpi(mpi, remote, undefined, Math.min(remainingMs(this.settings) * STEP_SHARE, LONG_SHOT_MS));
    }
  }

  /** Puts the executable on a host. If the launch has left without that host, ssh collects it. */
  async #stage(member: Member, launchHasLeft: AbortSignal): Promise<void> {
    if (!launchHasLeft.aborted) {
      await this.#visit(member, "ssh", ["--version"]);
      const isInLaunch = !launchHasLeft.aborted;
      if (isInLaunch || !member.staged) return;
    }
    await this.#visit(member, "ssh", this.#args);
  }

  async #launchMpi(mpi: Mpi, members: Member[], path: string | undefined, timeMs: number): Promise<void> {
    if (this.#isOver) return;
    const channel = await this.#launchAll(
      members,
      "mpi",
      timeMs,
      (args, onMessage) => this.connections.mpiAll(mpi, members.map(({ target }) => target), path, args, onMessage),
    );
    const silent = this.#waiting(members).map(({ target }) => target.name);
    if (silent.length === 0 || path === undefined || this.#isOver) return;
    const complaint = channel.complaint("first");
    const hint = /as root/.test(complaint) ? " Give --allow-run-as-root to let it." : "";
    this.settings.listener.warn(
      `${mpi.program} brought no record from ${describeHosts(silent)}${
        complaint && ` (${complaint})`
      }; trying ssh.${hint}`,
    );
  }

  async #launchAll(
    members: Member[],
    via: "mpi" | "srun",
    timeMs: number,
    start: (args: string[], onMessage: (message: unknown) => void) => Channel,
  ): Promise<Channel> {
    const byMachine = Map.groupBy(members, ({ staged }) => staged?.machine);
    const byName = Map.groupBy(members, ({ target }) => shortName(target.host).toLowerCase());
    const complete = Promise.withResolvers<void>(), heard = this.#machines;
    /** Whose record this is: by the machine that ssh found, else by a name that only one has, else by rank. */
    function ownersOf(message: RecordMessage, machine: string): Member[] {
      const reached = byMachine.get(machine);
      if (reached) return reached;
      const name = via === "srun" ? message.slurmNode ?? message.machine.hostname : message.machine.hostname;
      const named = byName.get(shortName(name).toLowerCase())?.filter(({ staged }) => !staged);
      if (named?.length === 1) return named;
      return heard.has(machine)
        ? []
        : members.slice(message.rank ?? Infinity).slice(0, 1).filter(({ staged }) => !staged);
    }
    let waiting = members.length;
    const channel = start([...this.#args, "--shared-output"], (content) => {
      const message = content as RecordMessage, machine = machineKey(message.machine.hostname, message.machine.boot_id);
      const owners = ownersOf(message, machine);
      heard.add(machine);
      for (const member of this.#waiting(owners)) {
        if (this.#accept(member, via, message) && --waiting === 0) complete.resolve();
      }
    });
    await finishesWithin(Promise.race([channel.finished, complete.promise]), timeMs);
    if (waiting === 0) await finishesWithin(channel.finished, Math.min(2000, remainingMs(this.settings) / 2));
    await channel.stop();
    return channel;
  }

  async #visitEach(members: Member[], transport: Transport): Promise<void> {
    await mapLimited(members, this.plan.fanout, (member) => this.#visit(member, transport, this.#args));
  }

  async #visit(member: Member, transport: Transport, args: string[]): Promise<void> {
    if (this.#isOver) return;
    let rejection: string | undefined;
    member.cause = `no answer over ${transport} in time: it hangs, is down, or needs a longer --timeout`;
    const visit = this.connections.visit(member.target, transport, args, (message) => {
      if (!this.#accept(member, transport, message as RecordMessage)) rejection = member.cause;
    });
    const isSilent = await this.connections.isSilent(visit);
    if (this.#isOver) return;
    if (isSilent) {
      member.cause = `it hangs or is down: no answer over ${transport} within ${
        Math.round(this.connections.connectSeconds)
      } s`;
      return;
    }
    member.cause = "it answered, but sent no record in time: it hangs, or needs a longer --timeout";
    await visit.channel.finished;
    if (this.#isOver) return;
    const fault = visit.fault();
    if (!fault) member.staged = visit.staged;
    member.cause = rejection ?? (fault ? withoutHostName(fault) : "it sent no record");
  }

  #accept(member: Member, via: Transport | "mpi", message: RecordMessage): boolean {
    if (this.#isOver || member.reported) return false;
    try {
      const host = validate(hostSchema, message.host, "host");
      member.reported = {
        via,
        hostname: host.hostname,
        machine: machineKey(host.hostname, host.system.boot_id),
        perCpu: message.perCpu,
      };
      this.onRecord(member, host);
    } catch (error) {
      member.cause = `its record is invalid: ${reasonOf(error)}`;
      return false;
    }
    this.settings.listener.progress("hosts done", ++this.#reported, this.members.length);
    return true;
  }
}

/** ssh's message in words that are the same for every host, so that hosts with one fault make one finding. */
function withoutHostName(message: string): string {
  return message.replace(/^\S+@\S+: (?=Permission)/, "ssh: ").replace(/connect to host \S+ /, "connect to ")
    .replace(/(resolve hostname) \S+:/, "$1:").replace(/(closed|reset) by \S+ port \d+/, "$1");
}
