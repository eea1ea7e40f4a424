import { blankHost } from "../model/blank_host.ts";
import { newHeader } from "../model/header.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { ClusterHeader, Problem } from "../model/records.generated.ts";
import { Merger } from "../rank/merger.ts";
import { freshLaunchId } from "../rank/rank.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { collectThisHost } from "../rank/this_host.ts";
import { type Gathered, hostsOf } from "../store/gathered.ts";
import { newRankFile, writeRankFile } from "../store/rank_files.ts";
import { mapLimited } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { finishesWithin } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import { round } from "../util/units.ts";
import { Connections } from "./connections.ts";
import { readExecutable } from "./executable.ts";
import { FanOut, type Member } from "./fan_out.ts";
import type { Plan } from "./plan.ts";
import { placeToken } from "./sharing.ts";

/** How long a login may take, out of the time that there is. */
export function connectSeconds(timeMs: number): number {
  return Math.max(timeMs / 3, Math.min(10_000, timeMs * 0.8), 500) / 1000;
}

/** Collects the plan's hosts. If none answers, the result holds the declared values, or else describes this host. */
export async function collectHosts(
  plan: Plan,
  settings: CollectSettings,
  agentArgs: string[] = [],
): Promise<{ gathered: Gathered; members: Member[] }> {
  const started = performance.now(), timestamp = new Date().toISOString(), merger = new Merger();
  const members = await gatherRecords(plan, settings, agentArgs, merger);
  const missing = members.filter(({ reported }) => !reported);
  const problems: Problem[] = Array.from(
    Map.groupBy(missing, ({ cause }) => cause ?? ""),
    ([cause, group]) => ({ hosts: group.map(({ target }) => target.name), cause }),
  );
  const common: Partial<ClusterHeader> = {
    collection_timestamp: timestamp,
    requested_hosts: members.map(({ target }) => target.name),
    missing_hosts: missing.map(({ target }) => target.name),
    problems: problems.length > 0 ? problems : undefined,
    expectations: settings.expectations,
  };
  if (missing.length === members.length) return { gathered: await fallBack(plan, settings, common), members };
  const isSsh = members.every(({ reported }) => (reported?.via ?? "ssh") === "ssh");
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

async function gatherRecords(
  plan: Plan,
  settings: CollectSettings,
  agentArgs: string[],
  merger: Merger,
): Promise<Member[]> {
  const executable = await readExecutable(plan.executable);
  // Ending what was started, and saving the result, have to fit in the timeout too.
  const time = remainingMs(settings), deadline = settings.deadline - Math.min(time * 0.15, 2000);
  await using connections = new Connections(executable, plan.params, connectSeconds(time));
  const probe = settings.expectations?.shared
    ? await placeToken(plan, connections, { ...settings, deadline })
    : undefined;
  const fanOut = new FanOut(
    plan,
    connections,
    { ...settings, deadline },
    [...agentArgs, ...probe?.args ?? []],
    ({ target, rank }, host) => {
      merger.addHost({ ...probe?.mark(host) ?? host, requested_name: target.name }, rank);
    },
  );
  settings.listener.progress("hosts done", 0, plan.targets.length);
  await fanOut.run();
  return fanOut.members;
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
  }).catch((error) => settings.listener.warn(`cannot write the rank files to ${dir}: ${reasonOf(error)}`));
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
