// Sampling the host that the command is started on.
import { fileSystemOf } from "../activity/data_files.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { blankHost } from "../model/blank_host.ts";
import type { Host, Problem } from "../model/records.generated.ts";
import { sumOf } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { MIB } from "../util/units.ts";
import type { SampleLog } from "./sample_log.ts";
import { sampleHost, type SamplerOptions } from "./sampler.ts";
import { WorkloadWatcher } from "./workload_watcher.ts";

/** Stops sampling, and says which hosts were lost on the way. */
export type StopSampling = () => Promise<Problem[]>;

/** The last sample brings what the audit needs, and a host may be at its busiest as the benchmark ends. */
export const LAST_SAMPLE_MS = 8000;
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
    if (!await finishesWithin(sampling, LAST_SAMPLE_MS)) {
      problems.push({ hosts: [host.hostname], cause: "its last sample did not come in time" });
    }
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
    watcher.poll("last");
    const evidence = watcher.evidence(false);
    const readers = evidence.process_sets.filter((set) => fileSystemOf(set, "read", evidence));
    const writers = evidence.process_sets.filter((set) => fileSystemOf(set, "write", evidence));
    const read = Math.max(sumOf(readers, "read_call_bytes"), sumOf(readers, "read_bytes"));
    const moved = read + Math.max(sumOf(writers, "write_call_bytes"), sumOf(evidence.process_sets, "write_bytes"));
    for (const each of [...watcher.launchedHosts, ...moved >= WORK_BYTES ? [name] : []]) log.launchedHosts.add(each);
    return Promise.resolve([]);
  };
}
