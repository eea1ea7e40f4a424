import { checkHost } from "../model/checks.generated.ts";
import { machineKey } from "../model/host_names.ts";
import type { Host } from "../model/records.generated.ts";
import { validate } from "../model/validate.ts";
import { finishesBy } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import type { AgentMessage } from "./agent.ts";
import { isInAllocation } from "./allocation.ts";
import type { Connections, Visit } from "./connections.ts";
import { Launch, type LaunchSpec } from "./launch.ts";
import { type Line, sendOrder, type Transport } from "./line.ts";
import { isStanding, type Member } from "./member.ts";
import type { Progress } from "./progress.ts";

/** What the agents are started with. */
export interface Assignment {
  args: string[];
  /** Added where an agent can stay and take orders. */
  stayArgs?: string[];
}

/** An agent that has stayed has only to read its host again. */
const STANDING_PATIENCE_MS = 15_000;

/** One attempt to get a record from every host. It has the steps, and `by_mpi.ts` and `by_srun.ts` their order. */
export class FanOut {
  readonly members: Member[];
  isOver = false;

  constructor(
    readonly connections: Connections,
    readonly assignment: Assignment,
    readonly progress: Progress,
    readonly listener: Listener,
    readonly onRecord: (member: Member, host: Host) => void,
  ) {
    this.members = connections.plan.targets.map((target, rank) => ({ target, rank, faults: [] }));
  }

  /** Asks the agents that stayed from an earlier attempt. */
  async askAgain(earlier: readonly Member[]): Promise<void> {
    const lines = earlier.filter(isStanding).map(({ rank, line }) => ({
      member: this.members[rank],
      line: line as Line,
    }));
    const answers = Promise.all(lines.map(({ member, line }) => this.#follow(member, line)));
    sendOrder(lines.map(({ line }) => line), "record");
    const askedMs = performance.now(), stepDeadline = this.progress.deadlineOfStep();
    await finishesBy(
      answers,
      () =>
        Math.min(
          lines.reduce((last, { line }) => Math.max(last, line.heardMs), askedMs) + STANDING_PATIENCE_MS,
          stepDeadline,
        ),
    );
  }

  /** Starts one job on some hosts, and waits until each has answered or the job hangs. `between` supplies the executable. */
  async launch(
    members: Member[],
    spec: Pick<LaunchSpec, "mpi" | "supply" | "component">,
    canStay: boolean,
    between?: (launch: Launch) => Promise<void>,
  ): Promise<Launch> {
    const { args, stayArgs } = this.assignment,
      takesOrders = canStay && Boolean(stayArgs),
      targets = members.map(({ target }) => target);
    const whole = { ...spec, targets, takesOrders, args: [...args, ...takesOrders ? stayArgs ?? [] : []] };
    const launch = new Launch(
      this.connections,
      whole,
      this.progress,
      (index, line) => this.#follow(members[index], line),
    );
    await launch.settle();
    if (between && !this.isOver) {
      await between(launch);
      launch.proceed();
      await launch.settle();
    }
    if (members.some((member) => isStanding(member) && member.line?.channel === launch.channel)) return launch;

    const isAnswered = members.every(({ reported, line }) => reported || line?.isEnded || line?.lacks);
    await this.connections.dismiss(launch.channel, isAnswered ? Math.min(2000, this.progress.remainingMs / 2) : 0);
    return launch;
  }

  /** Gets each host's record over a connection of its own, which brings the executable where that is lacking. */
  async visitEach(members: Member[], transport: Transport): Promise<void> {
    const { args, stayArgs } = this.assignment;
    // As jobs of their own, agents that stayed would hold the nodes that the benchmark's job waits for.
    const visit = {
      args,
      stayArgs: transport === "ssh" || isInAllocation() ? stayArgs : undefined,
      supply: "stream",
    } as const;
    await Promise.all(members.map((member) => this.visit(member, transport, visit)));
  }

  /** Resolves when the host has reported or the visit has ended. */
  async visit(member: Member, transport: Transport, visit: Visit): Promise<void> {
    const isWanted = (): boolean => !this.isOver && !member.reported;
    const line = await this.connections.visit(member.target, transport, { ...visit, isWanted }, this.progress);
    if (isWanted()) await this.#follow(member, line);
  }

  #follow(member: Member, line: Line): Promise<void> {
    if (member.reported || this.isOver) return Promise.resolve();
    const answered = Promise.withResolvers<void>();
    member.line = line;
    line.listen((message) => {
      if (!message.host) return;
      this.#accept(member, line, message);
      answered.resolve();
    });
    line.ended.then(() => {
      if (line.fault && !this.isOver) member.faults.push(line.fault);
      answered.resolve();
    });
    return answered.promise;
  }

  #accept(member: Member, line: Line, message: AgentMessage): void {
    if (this.isOver || member.reported) return;
    try {
      const host = validate(checkHost, message.host, "host"), { hostname, system } = host;
      member.line = line;
      member.reported = {
        via: line.via,
        hostname,
        machine: machineKey(hostname, system.boot_id),
        perCpu: message.perCpu,
      };
      this.onRecord(member, host);
      this.progress.noteHostDone();
    } catch (error) {
      member.reported = undefined;
      line.end(`its record is invalid: ${reasonOf(error)}`);
    }
  }
}
