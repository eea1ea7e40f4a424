// The servers' part in a run: a record of each before and after, and samples between. No fault of theirs stops it.
import type { Problem, Servers } from "../model/records.generated.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { openConnections } from "../remote/collect_hosts.ts";
import { collectServers, type ServerScope, settingsForServers } from "../remote/collect_servers.ts";
import { agentArguments, type Connections } from "../remote/connections.ts";
import type { Member } from "../remote/member.ts";
import { RemoteSamplers } from "./remote_samplers.ts";
import { SampleLog } from "./sample_log.ts";

export class ServerWatch implements AsyncDisposable {
  readonly log: SampleLog;
  #members?: Member[];
  #samplers?: RemoteSamplers;

  constructor(
    readonly scope: ServerScope,
    readonly connections: Connections,
    readonly seconds: number,
    samplesPath: string,
  ) {
    this.log = new SampleLog(samplesPath);
  }

  static async open(
    scope: ServerScope,
    settings: CollectSettings,
    seconds: number,
    samplesPath: string,
  ): Promise<ServerWatch> {
    return new ServerWatch(scope, await openConnections(scope.plan, settings), seconds, samplesPath);
  }

  /** The first call leaves an agent on each server, and the second asks that again. */
  async collect(settings: CollectSettings): Promise<Servers> {
    const earlier = this.#members;
    const stayArgs = [`--interval=${this.seconds}`, "--await-orders"];
    const assignment = earlier ? { args: [] } : { args: ["--flush"], stayArgs };
    const session = { connections: this.connections, assignment, earlier };
    const { servers, members } = await collectServers(this.scope, settings, session);
    this.#members = members;
    return servers;
  }

  async start(settings: CollectSettings): Promise<void> {
    const { connections, seconds } = this;
    const args = [
      ...agentArguments(connections.token, settingsForServers(settings, this.scope)),
      `--interval=${seconds}`,
    ];
    this.#samplers = new RemoteSamplers(connections, this.#members ?? [], args, seconds, this.log);
    await this.#samplers.start(settings);
  }

  /** Says which servers were not watched throughout. */
  async stop(): Promise<Problem[]> {
    const problems = await this.#samplers?.stop() ?? [];
    this.#samplers = undefined;
    await this.log.finish();
    return this.log.fault ? [...problems, { hosts: [], cause: this.log.fault }] : problems;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#samplers) await this.stop();
    await this.connections[Symbol.asyncDispose]();
  }
}
