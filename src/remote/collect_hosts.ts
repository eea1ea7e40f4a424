import { blankHost } from "../model/blank_host.ts";
import { newHeader } from "../model/header.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { ClusterHeader, Host, Problem } from "../model/records.generated.ts";
import { Merger } from "../rank/merger.ts";
import { freshLaunchId } from "../rank/rank.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { collectThisHost } from "../rank/this_host.ts";
import { type Gathered, hostsOf } from "../store/gathered.ts";
import { newRankFile, shareRanksDirectory, writeRankFile } from "../store/rank_files.ts";
import { mapLimited } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { finishesBy, finishesWithin } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import { round } from "../util/units.ts";
import { collectByMpi } from "./by_mpi.ts";
import { collectBySrun } from "./by_srun.ts";
import { agentArguments, Connections, connectSeconds } from "./connections.ts";
import { readExecutable } from "./executable.ts";
import { type Assignment, FanOut } from "./fan_out.ts";
import { causeOf, isStanding, isWaiting, type Member } from "./member.ts";
import type { Plan } from "./plan.ts";
import { Progress } from "./progress.ts";
import { placeToken } from "./sharing.ts";

/** What `run` keeps from one snapshot to the next. */
export interface Session {
  connections: Connections;
  assignment: Assignment;
  /** Of the earlier snapshot. */
  earlier?: readonly Member[];
}

export async function openConnections(plan: Plan, settings: CollectSettings): Promise<Connections> {
  return new Connections(
    await readExecutable(plan.executable),
    plan,
    connectSeconds(settings.idleMs ?? remainingMs(settings)),
  );
}

/** Collects the plan's hosts. If none answers, the result holds the declared values, or else describes this host. */
export async function collectHosts(
  plan: Plan,
  settings: CollectSettings,
  session?: Session,
): Promise<{ gathered: Gathered; members: Member[] }> {
  const started = performance.now(), timestamp = new Date().toISOString(), merger = new Merger();
  const members = await gatherRecords(plan, settings, (host, rank) => merger.addHost(host, rank), session);
  if (settings.idleMs) settings = { ...settings, deadline: performance.now() + settings.idleMs };
  const missing = members.filter(({ reported }) => !reported);
  const problems = problemsAmong(members);
  const common: Partial<ClusterHeader> = {
    collection_timestamp: timestamp,
    requested_hosts: members.map(({ target }) => target.name),
    missing_hosts: missing.map(({ target }) => target.name),
    problems: problems.length > 0 ? problems : undefined,
    expectations: settings.expectations,
  };
  if (missing.length === members.length) return { gathered: await fallBack(plan, settings, common), members };
  const isSsh = members.filter(({ reported }) => reported?.via === "ssh").length * 2 > members.length - missing.length;
  const gathered = merger.finish(newHeader(isSsh ? "ssh" : "mpi", {
    ...common,
    launcher: isSsh ? "ssh" : plan.mpi?.family ?? "slurm",
    launch_id: freshLaunchId("hosts"),
    collection_duration_seconds: round((performance.now() - started) / 1000, 3),
    num_ranks: members.length,
    missing_ranks: missing.map(({ rank }) => rank),
  }));
  if (gathered.cluster.hosts.length < members.length - missing.length) {
    settings.listener.note("some of the names lead to the same machine, which is counted once");
  }
  if (settings.dir !== undefined) await keepRankFiles(settings.dir, gathered, settings);
  return { gathered, members };
}

/** Why hosts did not report, with those of one cause together. */
export function problemsAmong(members: readonly Member[]): Problem[] {
  const byCause = Map.groupBy(members.filter(({ reported }) => !reported), ({ cause }) => cause ?? "");
  return Array.from(byCause, ([cause, group]) => ({ hosts: group.map(({ target }) => target.name), cause }));
}

export async function gatherRecords(
  plan: Plan,
  settings: CollectSettings,
  onRecord: (host: Host, rank: number) => void,
  session?: Session,
): Promise<Member[]> {
  await using own = session ? undefined : await openConnections(plan, settings);
  const connections = session?.connections ?? own as Connections;
  // Ending what was started, and saving the result, have to fit in the timeout too.
  const deadline = settings.deadline - Math.min(remainingMs(settings) * 0.15, 2000);
  using progress = new Progress({ ...settings, deadline }, plan.targets.length);
  const probe = settings.expectations?.shared ? await placeToken(plan, connections, settings, progress) : undefined;
  const args = [
    ...agentArguments(connections.token, settings),
    ...session?.assignment.args ?? [],
    ...probe?.args ?? [],
  ];
  const fanOut = new FanOut(
    connections,
    { ...session?.assignment, args },
    progress,
    settings.listener,
    ({ target, rank }, host) => {
      onRecord({ ...probe?.mark(host) ?? host, requested_name: target.name }, rank);
    },
  );
  try {
    await finishesBy(reachAll(fanOut, plan, session?.earlier), () => progress.deadline, settings.signal);
  } finally {
    fanOut.isOver = true;
  }
  // What is said of each host must not change as its connection is ended.
  const members = fanOut.members.map((member) => member.reported ? member : { ...member, cause: causeOf(member) });
  await probe?.remove();
  await connections.stopAll(new Set(members.filter(isStanding).flatMap(({ line }) => line?.channel ?? [])));
  return members;
}

async function reachAll(fanOut: FanOut, { mpi, launcher }: Plan, earlier: readonly Member[] = []): Promise<void> {
  if (earlier.some(isStanding)) {
    const { standing = [], others = [] } = Object.groupBy(
      earlier,
      (member) => isStanding(member) ? "standing" : "others",
    );
    await Promise.all([visitAgain(fanOut, others), fanOut.askAgain(earlier).then(() => visitAgain(fanOut, standing))]);
  } else if (mpi) await collectByMpi(fanOut, mpi);
  else if (launcher === "srun") await collectBySrun(fanOut);
  else await fanOut.visitEach(fanOut.members, "ssh");
}

/** Each by the way that worked before. */
async function visitAgain(fanOut: FanOut, earlier: Member[]): Promise<void> {
  await Promise.all(
    earlier.filter(({ rank }) => isWaiting(fanOut.members[rank])).map(({ rank, reported }) =>
      fanOut.visitEach([fanOut.members[rank]], reported?.via === "srun" ? "srun" : "ssh")
    ),
  );
}

/** The same files as the ranks would have written to a shared directory, so that `aggregate` works on them too. */
async function keepRankFiles(dir: string, gathered: Gathered, settings: CollectSettings): Promise<void> {
  const { launch_id, launcher, collection_method, num_ranks } = gathered.cluster.header;
  const launch = { launch_id: launch_id ?? "", launcher: launcher ?? "", collection_method, size: num_ranks ?? null };
  const hosts = hostsOf(gathered), patienceMs = Math.max(remainingMs(settings), 3000);
  let isAbandoned = false;
  const writing = mapLimited(gathered.cluster.hosts, 16, async () => {
    const { value: host } = isAbandoned ? { value: undefined } : hosts.next();
    for (const rank of host?.ranks ?? []) {
      await writeRankFile(dir, newRankFile({ ...launch, rank, host: { ...host, ranks: [rank] } }), patienceMs);
    }
  }).then(
    () => shareRanksDirectory(dir).catch(() => {}),
    (error) => settings.listener.warn(`cannot write the rank files to ${dir}: ${reasonOf(error)}`),
  );
  await finishesWithin(writing, patienceMs);
  isAbandoned = true;
}

async function fallBack(plan: Plan, settings: CollectSettings, common: Partial<ClusterHeader>): Promise<Gathered> {
  const names = plan.targets.map(({ host }) => host), failure = `no record came from ${describeHosts(names)}`;
  if (known(settings.expectations?.declared_memory_bytes)) {
    settings.listener.warn(`${failure}; using the declared memory.`);
    return declareHosts(names, settings, common);
  }
  settings.listener.warn(`${failure}. The result describes this host, NOT the cluster.`);
  const merger = new Merger();
  merger.addHost(await collectThisHost({ ...settings, root: undefined }));
  return merger.finish(newHeader("local_fallback", common));
}

/** A cluster as it was declared on the command line. */
export function declareHosts(
  names: string[],
  { expectations }: CollectSettings,
  fields: Partial<ClusterHeader> = {},
): Gathered {
  const total = expectations?.declared_memory_bytes ?? null, merger = new Merger();
  for (const name of names) merger.addHost({ ...blankHost(name), memory: { total } });
  return merger.finish(newHeader("args", { collection_timestamp: new Date().toISOString(), expectations, ...fields }));
}
