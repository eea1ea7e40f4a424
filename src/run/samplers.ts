import { KernelFiles } from "../host/kernel_files.ts";
import { blankHost } from "../model/blank_host.ts";
import type { Host, Problem } from "../model/records.generated.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import type { Channel } from "../remote/channel.ts";
import { connectSeconds } from "../remote/collect_hosts.ts";
import { agentArguments, Connections } from "../remote/connections.ts";
import { readExecutable } from "../remote/executable.ts";
import type { Member } from "../remote/fan_out.ts";
import { isInAllocation, type Plan } from "../remote/plan.ts";
import { mapLimited, sumOf } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { MIB } from "../util/units.ts";
import type { SampleLog } from "./sample_log.ts";
import { sampleHost, type SamplerOptions } from "./sampler.ts";
import type { TickMessage } from "./sampling_agent.ts";
import { WorkloadWatcher } from "./workload_watcher.ts";

/** Stops sampling, and says which hosts were lost on the way. */
export type StopSampling = () => Promise<Problem[]>;

const LAST_SAMPLE_MS = 2500;
/** A launch host that moves this much is running part of the benchmark itself. */
const WORK_BYTES = 64 * MIB;

/** Samples this host from within this process. */
export async function sampleHere(host: Host, options: SamplerOptions, log: SampleLog): Promise<StopSampling> {
  const stop = new AbortController(), ticks = sampleHost(host, options, stop.signal);
  const begun = Promise.withResolvers<void>(), problems: Problem[] = [];
  const sampling = (async (): Promise<void> => {
    for await (const tick of ticks) {
      log.add(host.hostname, tick);
      begun.resolve();
    }
  })().catch((error) => void problems.push({ hosts: [host.hostname], cause: String(error) }));
  await finishesWithin(Promise.race([begun.promise, sampling]), 10_000);
  return async () => {
    stop.abort();
    await finishesWithin(sampling, LAST_SAMPLE_MS);
    return problems;
  };
}

/** Follows the command on a launch host that is not one of the cluster's, to learn where it runs. */
export function followCommand(command: string[], log: SampleLog): StopSampling {
  const name = Deno.hostname();
  const watcher = new WorkloadWatcher(new KernelFiles(), blankHost(name), {
    command,
    isParent: true,
    followsLogins: false,
  });
  return () => {
    using _ = watcher;
    watcher.scan("last");
    const places = watcher.placeIos(false).filter(({ dir }) => dir);
    const moved = sumOf(places, "asked_bytes") - sumOf(places, "presumed_bytes") + sumOf(places, "written_bytes");
    for (const each of [...watcher.launchedHosts, ...moved >= WORK_BYTES ? [name] : []]) log.launchedHosts.add(each);
    return Promise.resolve([]);
  };
}

function routeOf({ reported, staged }: Member): "srun" | "mpi" | "ssh" {
  // A connection to each host outlives the loss of another, which an MPI launch does not.
  if (reported?.via === "mpi" && staged) return "ssh";
  // As a job of their own, the samplers would hold the nodes that the benchmark's job waits for.
  return reported?.via === "srun" && !isInAllocation() ? "ssh" : reported?.via ?? "ssh";
}

/** Starts one sampler on each machine that reported, and waits until they have begun. */
export async function sampleHosts(
  plan: Plan,
  members: Member[],
  settings: CollectSettings,
  seconds: number,
  log: SampleLog,
): Promise<StopSampling> {
  const connections = new Connections(
    await readExecutable(plan.executable),
    plan.params,
    connectSeconds(remainingMs(settings)),
  );
  const args = [...agentArguments(connections.token, settings), `--interval=${seconds}`];
  const sampled = [...Map.groupBy(members, ({ reported }) => reported?.machine)].flatMap(([machine, [first]]) =>
    machine ? [first] : []
  );
  const namesakes = Map.groupBy(sampled, ({ reported }) => reported?.hostname);
  function nameOf({ reported, target }: Member): string {
    return namesakes.get(reported?.hostname)?.length === 1
      ? reported?.hostname ?? ""
      : `${reported?.hostname} (${target.host})`;
  }
  const names = new Map(sampled.map((member) => [member.reported?.machine, nameOf(member)]));
  const hostnames = [...names.values()], causes = new Map<string, string>();
  const begun = Promise.withResolvers<void>();
  let isStopping = false;
  function checkBegun(): void {
    if (hostnames.every((name) => log.lastHeard.has(name) || causes.has(name))) begun.resolve();
  }
  function onMessage(message: unknown): void {
    const { machine, ...tick } = message as TickMessage, name = names.get(machine);
    if (name) log.add(name, tick);
    if (!tick.sample) checkBegun();
  }
  function watch(channel: Channel, group: Member[], fault: () => string | undefined): void {
    channel.finished.then(() => {
      for (const member of isStopping ? [] : group) causes.set(nameOf(member), fault() || "it ended early");
      checkBegun();
    });
  }
  const { srun = [], mpi = [], ssh = [] } = Object.groupBy(sampled, routeOf);
  if (ssh.some(({ reported }) => reported?.via === "srun")) {
    settings.listener.warn(
      "outside an allocation the samplers go by ssh. Start this under salloc or sbatch to use srun.",
    );
  }
  for (const group of [srun, mpi].filter(({ length }) => length > 0)) {
    const targets = group.map(({ target }) => target);
    const channel = group === mpi && plan.mpi
      ? connections.mpiAll(plan.mpi, targets, undefined, args, onMessage)
      : connections.srunAll(targets, args, onMessage);
    watch(channel, group, () => channel.complaint("last"));
  }
  mapLimited(ssh, plan.fanout, async (member) => {
    if (isStopping) return;
    const visit = connections.visit(member.target, "ssh", args, onMessage);
    watch(visit.channel, [member], visit.fault);
    await connections.isSilent(visit);
  });
  checkBegun();
  await finishesWithin(begun.promise, remainingMs(settings), settings.signal).catch(() => {});
  return async () => {
    isStopping = true;
    const stoppedAt = performance.now();
    await connections.stopAll(LAST_SAMPLE_MS);
    for (const name of hostnames) {
      // Under ssh and srun a sampler that is alive answers the request to stop; mpirun may not pass that on.
      const due = mpi.length > 0 ? stoppedAt - 2000 * seconds - 5000 : stoppedAt;
      if (!causes.has(name) && !((log.lastHeard.get(name) ?? -Infinity) >= due)) {
        causes.set(name, "it stopped answering");
      }
    }
    return Array.from(
      Map.groupBy(causes, ([, cause]) => cause),
      ([cause, lost]) => ({ hosts: lost.map(([name]) => name), cause }),
    );
  };
}
