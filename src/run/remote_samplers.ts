// Keeps a sampler on each of the other hosts for as long as a command runs.
import { machineKey } from "../model/host_names.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Host, Problem } from "../model/records.generated.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { isInAllocation } from "../remote/allocation.ts";
import type { Connections } from "../remote/connections.ts";
import { Launch } from "../remote/launch.ts";
import { type Line, sendOrder } from "../remote/line.ts";
import { isStanding, type Member } from "../remote/member.ts";
import { Progress } from "../remote/progress.ts";
import { finishesBy, sleep } from "../util/deadline.ts";
import { SILENT } from "../util/listener.ts";
import { LAST_SAMPLE_MS } from "./local_sampling.ts";
import type { SampleLog } from "./sample_log.ts";

/** A sampler that has said nothing for so many intervals, and at least so long, gets another beside it. */
const STALL_INTERVALS = 3, LEAST_STALL_MS = 10_000;
/** Between tries at a host, doubling. */
const FIRST_PAUSE_MS = 1000, LONGEST_PAUSE_MS = 15_000;
/** To try again after these could get the user locked out, or would only fail again. */
const LASTING_FAULT = /Permission denied|Host key|ulimit|resolve hostname|cannot start/;

/** One host to sample. */
interface Post {
  member: Member;
  /** What its samples go under, once it has sent a record. */
  name?: string;
  /** The line whose ticks count, and one that is being opened in its place. */
  line?: Line;
  spare?: Line;
  tickMs?: number;
  hasLastTick?: boolean;
  /** Why it has no sampler now, and what it missed earlier. */
  fault?: string;
  gap?: string;
}

export class RemoteSamplers {
  readonly #posts: Post[];
  readonly #machines: Set<string | undefined>;
  readonly #stopping = new AbortController();
  /** Settles when any post has changed. */
  #news = Promise.withResolvers<void>();
  #hasBegun = false;

  /** `args` start an agent that samples at once. The machine `unsampled` is this one. */
  constructor(
    readonly connections: Connections,
    members: Member[],
    readonly args: string[],
    readonly seconds: number,
    readonly log: SampleLog,
    unsampled?: string,
  ) {
    const machines = [...Map.groupBy(members, (member) => member.reported?.machine ?? member)].filter(([key]) =>
      key !== unsampled
    );
    const distinct = machines.map(([, same]) => same.find(isStanding) ?? same[0]).filter(({ line }) => !line?.isUnfit);
    const namesakes = Map.groupBy(distinct, ({ reported }) => reported?.hostname);
    this.#machines = new Set([unsampled, ...members.map(({ reported }) => reported?.machine)]);
    this.#posts = distinct.map((member) => {
      const { reported, target, cause } = member, isUnique = namesakes.get(reported?.hostname)?.length === 1;
      return {
        member,
        name: reported && (isUnique ? reported.hostname : `${reported.hostname} (${target.host})`),
        fault: cause,
      };
    });
  }

  /** Waits until each host that reported is being sampled, or is known not to be, and says which are not. */
  async start(settings: CollectSettings): Promise<void> {
    const known = this.#posts.filter(({ name }) => name), { mpi } = this.connections.plan;
    const { standing = [], byMpi = [], others = [] } = Object.groupBy(
      known,
      ({ member }) =>
        isStanding(member)
          ? "standing"
          : member.reported?.via === "mpi" && mpi?.family !== "openmpi"
          ? "byMpi"
          : "others",
    );
    for (const post of standing) this.#adopt(post, post.member.line as Line);
    sendOrder(standing.map(({ member }) => member.line as Line), "sample");
    if (others.some(({ member }) => member.reported?.via === "srun") && !isInAllocation()) {
      settings.listener.warn(
        "outside an allocation the samplers go by ssh. Start this under salloc or sbatch to use srun.",
      );
    }
    using progress = new Progress({ ...settings, listener: SILENT }, known.length);
    if (byMpi.length > 0) this.#launch(byMpi, progress);
    for (const post of this.#posts) this.#keepWatch(post, others.includes(post));
    await this.#waitUntil(
      () => known.every(({ tickMs, fault }) => tickMs || fault),
      () => progress.deadline,
      () => progress.note(),
      settings.signal,
    ).catch(() => {});
    for (const post of known.filter(({ tickMs }) => !tickMs)) post.fault ??= "its sampler did not start in time";
    for (const { hosts, cause } of problemsOf(known, ({ fault }) => fault)) {
      settings.listener.warn(`${describeHosts(hosts)} will not be watched from the start: ${cause}`);
    }
    this.#hasBegun = true;
  }

  /** Asks each sampler for its last tick, and says which hosts were not watched throughout. */
  async stop(): Promise<Problem[]> {
    this.#stopping.abort();
    const sampling = this.#posts.filter(({ line, tickMs }) => tickMs && line && !line.isEnded),
      lines = sampling.map(({ line }) => line as Line);
    sendOrder(lines.filter(({ takesOrders }) => takesOrders), "sample");
    for (const { channel } of lines.filter(({ takesOrders }) => !takesOrders)) channel.stop(LAST_SAMPLE_MS);
    const askedMs = performance.now(), awaited = sampling.filter((post) => this.#isAlive(post));
    let heardMs = askedMs;
    await this.#waitUntil(
      () => awaited.every(({ hasLastTick, line }) => hasLastTick || line?.isEnded),
      () => heardMs + LAST_SAMPLE_MS,
      () => heardMs = performance.now(),
    );
    for (const post of sampling.filter(({ hasLastTick }) => !hasLastTick)) {
      // A launcher that passes no orders on may end its ranks before their last words.
      const isExcused = !post.line?.takesOrders && askedMs - (post.tickMs ?? 0) < this.#stallMs;
      post.fault = isExcused ? undefined : "it stopped answering";
      if (!isExcused) post.line?.end();
    }
    // The second snapshot asks the agents that are there now.
    for (const { member, line } of sampling) member.line = line;
    return problemsOf(this.#posts.filter(({ name }) => name), ({ fault, gap }) => fault ?? gap);
  }

  get #stallMs(): number {
    return Math.max(STALL_INTERVALS * this.seconds * 1000, LEAST_STALL_MS);
  }

  async #waitUntil(
    isDone: () => boolean,
    deadline: () => number,
    onNews: () => void,
    signal?: AbortSignal,
  ): Promise<void> {
    while (!isDone() && await finishesBy(this.#news.promise, deadline, signal)) {
      this.#news = Promise.withResolvers();
      onNews();
      // News of a thousand hosts comes in bursts, and each look goes through them all.
      await sleep(5);
    }
  }

  #launch(posts: Post[], progress: Progress): void {
    const spec = {
      targets: posts.map(({ member }) => member.target),
      mpi: this.connections.plan.mpi,
      args: this.args,
      supply: "none",
    } as const;
    const launch = new Launch(this.connections, spec, progress, (index, line) => this.#adopt(posts[index], line));
    launch.settle().then(() => {
      for (const post of posts.filter(({ line }) => !line)) {
        post.fault = launch.channel.complaint("first") || "mpirun did not start its sampler";
      }
      this.#news.resolve();
    });
  }

  /** Listens to a line. It takes the place of the post's own with its first tick, unless that has come back to life. */
  #adopt(post: Post, line: Line): void {
    if (!post.line || post.line.isEnded) post.line = line;
    line.listen(({ host, tick }) => {
      if (host && !post.name) this.#nameLateHost(post, host, line);
      if (!tick || !post.name || (line !== post.line && (line !== post.spare || this.#isAlive(post)))) return;
      if (!tick.sample && this.#hasBegun) {
        post.gap = post.tickMs
          ? "it was reconnected, and the samples between are missing"
          : "it came late, and the first samples are missing";
      }
      if (!post.tickMs || tick.isLast) this.#news.resolve();
      Object.assign(post, { line, tickMs: performance.now(), hasLastTick: tick.isLast, fault: undefined });
      this.log.add(post.name, tick);
    });
    line.ended.then(() => {
      if (line !== post.line || post.hasLastTick) return;
      if (!this.#stopping.signal.aborted) post.fault = line.fault ?? "it ended early";
      this.#news.resolve();
    });
  }

  #nameLateHost(post: Post, { hostname, system }: Host, line: Line): void {
    const machine = machineKey(hostname, system.boot_id);
    if (this.#machines.has(machine)) line.isUnfit = true;
    else {post.name = this.#posts.some(({ name }) => name === hostname)
        ? `${hostname} (${post.member.target.host})`
        : hostname;}
    this.#machines.add(machine);
  }

  #isAlive({ line, tickMs }: Post): boolean {
    return Boolean(line && !line.isEnded && performance.now() - Math.max(tickMs ?? 0, line.heardMs) < this.#stallMs);
  }

  /** Opens a connection of its own to a host whenever that has no live sampler. */
  async #keepWatch(post: Post, isDueNow: boolean): Promise<void> {
    const { signal } = this.#stopping, { connections, args } = this, { target, reported } = post.member;
    const transport = reported?.via === "srun" && isInAllocation() ? "srun" : "ssh";
    for (let pauseMs = isDueNow ? 0 : FIRST_PAUSE_MS; !signal.aborted;) {
      await sleep(pauseMs, signal).catch(() => {});
      const isOpening = post.spare && !post.spare.isEnded && post.spare !== post.line;
      if (signal.aborted || post.line?.isUnfit || LASTING_FAULT.test(post.fault ?? "")) return;
      if (this.#isAlive(post) && isOpening) await post.spare?.channel.stop();
      if (this.#isAlive(post) || isOpening || (!isDueNow && !this.#hasBegun)) {
        pauseMs = FIRST_PAUSE_MS;
        continue;
      }
      pauseMs = Math.min(Math.max(pauseMs * 2, FIRST_PAUSE_MS), LONGEST_PAUSE_MS);
      const line = connections.hasRoomToStay
        ? await connections.visit(target, transport, {
          args,
          stayArgs: [],
          supply: "stream",
          isWanted: () => !signal.aborted && connections.hasRoomToStay,
        })
        : undefined;
      if (line?.takesOrders) this.#adopt(post, post.spare = line);
      else if (!signal.aborted) {
        post.fault =
          `there is no room for its connection, as ${connections.capacity.limit}. Raise that, or use Open MPI or srun, which need only one`;
        return this.#news.resolve();
      }
    }
  }
}

function problemsOf(posts: Post[], causeOf: (post: Post) => string | undefined): Problem[] {
  return [...Map.groupBy(posts, causeOf)].flatMap(([cause, same]) =>
    cause ? { hosts: same.map(({ name }) => name ?? ""), cause } : []
  );
}
