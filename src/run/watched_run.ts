import { busiestCpu } from "../activity/cpu.ts";
import type { Examination } from "../examine/examination.ts";
import { readPerCpu } from "../host/counter_reader.ts";
import { launchedHosts } from "../model/command_hosts.ts";
import { machineKey } from "../model/host_names.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { CpuTimes, Finding, HostCache, Problem, RunFile } from "../model/records.generated.ts";
import { VERSION } from "../model/version.ts";
import { scrubCommand } from "../privacy/secrets.ts";
import { listenFor } from "../process/signals.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { flushOwnFiles } from "../remote/agent.ts";
import { openConnections, type Session } from "../remote/collect_hosts.ts";
import { agentArguments, type Connections } from "../remote/connections.ts";
import type { Member } from "../remote/member.ts";
import { type Scope, takeSnapshot } from "../remote/take_snapshot.ts";
import { checkCluster } from "../rules/check_cluster.ts";
import { encodeCluster, type Gathered, hostsOf } from "../store/gathered.ts";
import { encodeRun, RUN_FILES } from "../store/run_files.ts";
import { saveFile } from "../store/save_file.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import { shortHash } from "../util/hash.ts";
import { round } from "../util/units.ts";
import { encodeRunResult, examineRun, type RunEvidence, withDigests } from "./conclusion.ts";
import { watchLive } from "./live_watch.ts";
import { followCommand, sampleHere, type StopSampling } from "./local_sampling.ts";
import { RemoteSamplers } from "./remote_samplers.ts";
import { SampleLog } from "./sample_log.ts";
import { ServerWatch } from "./server_watch.ts";
import { unwatchedAmong } from "./unwatched_hosts.ts";
import { FORWARDED, runUserCommand } from "./user_command.ts";

export interface RunSettings extends Omit<CollectSettings, "deadline" | "signal"> {
  dir: string;
  scope: Scope;
  /** For each snapshot. */
  timeoutSeconds: number;
  intervalSeconds: number;
  allowInvalid: boolean;
  /** What `--evict` has just done. */
  evictions?: HostCache[];
  outputToStderr: boolean;
  showsProgress: boolean;
  /** Reads the benchmark's own results once it has ended. It does not throw. */
  readClaim?(run: RunFile): Promise<Pick<RunFile, "claim" | "claim_error">>;
  /** Runs a step that Ctrl-C should abandon. While the command runs, signals are the command's. */
  interruptible<T>(step: (signal: AbortSignal) => Promise<T>): Promise<T>;
}

export interface RunOutcome {
  run: RunFile;
  /** Absent if not even the first snapshot could be taken. */
  examination?: Examination;
  /** Whether the verdict is a reason to fail, rather than allowed or the result of a failure to collect. */
  hasFailed: boolean;
}

interface Moment {
  gathered: Gathered;
  members: Member[];
  findings: Finding[];
  /** By host. */
  perCpu: Map<string, [number, CpuTimes][]>;
}

/** Takes a snapshot, samples while the command runs, takes another and audits. No fault of its own stops the command. */
export async function watchRun(command: string[], settings: RunSettings): Promise<RunOutcome> {
  const { dir, intervalSeconds, listener } = settings;
  const run: RunFile = {
    format: "collector/run",
    format_version: 1,
    collector_version: VERSION,
    command: scrubCommand(command),
    exit_code: null,
    state: "running",
    started_at: new Date().toISOString(),
    utc_offset_minutes: -new Date().getTimezoneOffset() || 0,
    interval_seconds: intervalSeconds,
    evictions: settings.evictions,
  };
  await flushOwnFiles();
  await using connections = settings.scope.plan && await openConnections(settings.scope.plan, timed(settings));
  const serverSamples = `${dir}/${RUN_FILES.serverSamples}`;
  await using servers = settings.scope.servers &&
    await ServerWatch.open(settings.scope.servers, timed(settings), intervalSeconds, serverSamples);
  const stayArgs = [
    `--interval=${intervalSeconds}`,
    "--await-orders",
    `--unsampled=${shortHash(machineHere(settings) ?? "")}`,
  ];
  const before = await snapshot(
    "before",
    settings,
    connections && { connections, assignment: { args: ["--flush"], stayArgs } },
    servers,
  );
  using _first = before?.gathered;
  const isExcused = settings.allowInvalid || before?.gathered.cluster.header.collection_method === "local_fallback";
  // Nobody asked for a check of a data directory that was only read from the command.
  const objections = before?.findings.filter(({ rule, group }) =>
    !group && (rule !== "data-dir" || !settings.expectations?.data_dir_is_inferred)
  );
  if (!isExcused && before && objections?.some(({ validation }) => validation === "invalid")) {
    return { ...await conclude({ ...run, state: "refused" }, { before: before.gathered }, settings), hasFailed: true };
  }
  await save(RUN_FILES.run, () => encodeRun(run, undefined), settings);
  const log = new SampleLog(`${dir}/${RUN_FILES.samples}`), problems: Problem[] = [];
  const stop = before && await settings.interruptible(async (signal) => {
    const startingServers = servers?.start(timed(settings, signal));
    const stopSampling = await startSampling(
      before,
      command,
      log,
      { ...settings, ...timed(settings, signal) },
      connections,
    )
      .catch((error) => void problems.push({ hosts: [], cause: reasonOf(error) }));
    await startingServers;
    if (signal.aborted) await stopSampling?.();
    return stopSampling;
  });

  log.start();
  servers?.log.start();
  run.started_at = new Date().toISOString();
  const started = performance.now();
  const stopWatching = watchLive(log, { ...settings, hasClaim: Boolean(settings.readClaim) });
  const { code, hasStarted } = await runUserCommand(command, settings.outputToStderr, listener).finally(stopWatching);
  run.exit_code = code;
  if (!hasStarted) run.command_started = false;
  run.duration_seconds = round((performance.now() - started) / 1000, 3);
  run.state = "finished";
  // From here a signal may cut the second snapshot short, but not cost the command its status.
  using _signals = listenFor(FORWARDED, () => {});

  const [ofClients = [], ofServers] = await Promise.all([stop?.(), servers?.stop()]);
  problems.push(...ofClients);
  if (ofServers?.length) run.server_problems = ofServers;
  await log.finish();
  if (log.fault) problems.push({ hosts: [], cause: log.fault });
  if (problems.length > 0) run.problems = problems;
  run.workloads = [...log.workloads.values()].sort((a, b) => naturalCompare(a.host, b.host));
  const used = [...launchedHosts(command), ...log.launchedHosts];
  run.unwatched_hosts = unwatchedAmong(used, before ? hostsOf(before.gathered) : []);
  Object.assign(run, await settings.readClaim?.(run));
  const evidence = { before: before?.gathered, log, serverLog: servers?.log };
  await save(RUN_FILES.run, () => encodeRun(withDigests(run, evidence), undefined), settings);
  const end = before &&
    await snapshot(
      "after",
      settings,
      connections && { connections, assignment: { args: [] }, earlier: before.members },
      servers,
    )
      .catch(() => void listener.warn("interrupted before the second snapshot"));
  using after = end?.gathered;
  const namesakes = Map.groupBy(after?.cluster.hosts ?? [], ({ hostname }) => hostname);
  run.busiest_cpus = Object.fromEntries(
    [...end?.perCpu ?? []].filter(([name]) => namesakes.get(name)?.length === 1).map((
      [name, times],
    ) => [name, busiestCpu(new Map(before?.perCpu.get(name)), new Map(times))]),
  );
  const outcome = await conclude(run, { ...evidence, after }, settings);
  const invalid = outcome.examination?.verification.findings.filter(({ validation }) => validation === "invalid") ?? [];
  const beforehand = new Set(before?.findings.map(({ message }) => message));
  return { ...outcome, hasFailed: invalid.some(({ message }) => !beforehand.has(message)) };
}

/** This machine, which is sampled from this process. Under `--root` the hosts' files are not this machine's. */
function machineHere({ root }: Pick<RunSettings, "root">): string | undefined {
  const { hostname, boot_id } = identityOfHost({});
  return root === undefined ? machineKey(hostname, boot_id) : undefined;
}

function timed(settings: RunSettings, signal?: AbortSignal): CollectSettings {
  return { ...settings, dir: undefined, signal, deadline: performance.now() + settings.timeoutSeconds * 1000 };
}

/** Whether the directory is shared is found out once. */
function withoutProbe(settings: CollectSettings): CollectSettings {
  return { ...settings, expectations: settings.expectations && { ...settings.expectations, shared: undefined } };
}

function snapshot(
  moment: "before" | "after",
  settings: RunSettings,
  session: Session | undefined,
  watch: ServerWatch | undefined,
): Promise<Moment | undefined> {
  return settings.interruptible(async (signal) => {
    try {
      // The servers are visited outside the clients' two snapshots, whose counters would hold that traffic.
      const serversFirst = moment === "before" ? await watch?.collect(timed(settings, signal)) : undefined;
      const here = settings.scope.plan ? [] : await readPerCpu(settings.root);
      const { gathered, members } = await takeSnapshot(
        settings.scope,
        moment === "before" ? timed(settings, signal) : withoutProbe(timed(settings, signal)),
        session,
      );
      if (watch) gathered.cluster.header.servers = serversFirst ?? await watch.collect(timed(settings, signal));
      if (moment === "after") gathered.cluster.header.taken_after_benchmark = true;
      const { findings } = checkCluster(gathered.cluster).conclude();
      await save(RUN_FILES[moment], () => encodeCluster(gathered, findings), settings, signal);
      const perCpu = new Map(
        members.flatMap(({ reported }) => reported ? [[reported.hostname, reported.perCpu ?? []]] : []),
      );
      if (here.length > 0) perCpu.set(gathered.cluster.hosts[0].hostname, here);
      return { gathered, members, findings, perCpu };
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof InputError && moment === "before") throw error;
      settings.listener.warn(`no snapshot could be taken ${moment} the command: ${reasonOf(error)}`);
      return undefined;
    }
  });
}

async function startSampling(
  { gathered, members }: Moment,
  command: string[],
  log: SampleLog,
  settings: Omit<RunSettings, "dir"> & CollectSettings,
  connections: Connections | undefined,
): Promise<StopSampling | undefined> {
  const { root, intervalSeconds: seconds } = settings,
    method = gathered.cluster.header.collection_method;
  if (method === "args") return undefined;
  const local = { command, seconds, isParent: true, followsLogins: false };
  if (!connections || method === "local_fallback") {
    const [host] = hostsOf(gathered);
    return await sampleHere(host, { ...local, root: connections ? undefined : root }, log);
  }
  // Only the command's parent can count all of its processes, so this host is sampled from here.
  const machine = machineHere(settings),
    isHere = members.some(({ reported }) => machine && reported?.machine === machine);
  const here = isHere && hostsOf(gathered).find((host) => machineKey(host.hostname, host.system.boot_id) === machine);
  const args = [...agentArguments(connections.token, settings), `--interval=${seconds}`];
  const others = new RemoteSamplers(connections, members, args, seconds, log, machine);
  await others.start(settings);
  const stopHere = here ? await sampleHere(here, { ...local, followsLogins: true }, log) : followCommand(command, log);
  return async () => (await Promise.all([stopHere(), others.stop()])).flat();
}

async function save(
  name: string,
  content: () => Iterable<string>,
  settings: RunSettings,
  signal?: AbortSignal,
): Promise<void> {
  await saveFile(`${settings.dir}/${name}`, content, {
    signal,
    patienceMs: Math.max(settings.timeoutSeconds * 1000, 3000),
  })
    .catch((error) => {
      signal?.throwIfAborted();
      settings.listener.warn(reasonOf(error));
    });
}

async function conclude(
  unsealed: RunFile,
  evidence: RunEvidence,
  settings: RunSettings,
): Promise<Omit<RunOutcome, "hasFailed">> {
  const run = withDigests(unsealed, evidence);
  const examination = examineRun(run, evidence, settings.listener);
  await save(RUN_FILES.run, () => encodeRunResult(run, examination), settings);
  return { run, examination };
}
