import { busiestCpu } from "../activity/cpu.ts";
import { readingOf } from "../activity/reading.ts";
import { sampleBetween } from "../activity/samples.ts";
import { CounterReader, type Counters } from "../host/counter_reader.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { countLustreTargets } from "../host/lustre.ts";
import type { Host } from "../model/records.generated.ts";
import type { Tick } from "../model/tick.ts";
import { withoutUnknown } from "../util/collections.ts";
import { sleep } from "../util/deadline.ts";
import { round } from "../util/units.ts";
import { StrainWatch } from "./strain_watch.ts";
import { type IdleStretch, WorkloadRecord } from "./workload_record.ts";
import type { WatchOptions } from "./workload_watcher.ts";

export interface SamplerOptions extends WatchOptions {
  root?: string;
  seconds: number;
}

/** For so long before the command, the counters show what else is going on. */
const IDLE_MS = 200;
const UPTIME_STEP_MS = 11;
/** The evidence is sent at times that double up to this, so that a cached run can be told early. */
const WORKLOAD_EVERY_MS = 10_000;
/** Each Lustre target is a file to read. With many, the step grows so that sampling stays under 1% of a core. */
const TARGETS_PER_SECOND = 64, LONGEST_STEP_MS = 8000;

export function stepMsFor(seconds: number, lustreTargets: number): number {
  const neededMs = Math.min(Math.ceil(lustreTargets / TARGETS_PER_SECOND) * 1000, LONGEST_STEP_MS);
  return lustreTargets > TARGETS_PER_SECOND ? Math.max(seconds * 1000, neededMs) : seconds * 1000;
}

/** Samples on a fixed schedule until `stop` aborts, and once more then. A turn that was missed is not made up for. */
export async function* sampleHost(host: Host, options: SamplerOptions, stop: AbortSignal): AsyncGenerator<Tick> {
  const files = new KernelFiles({ root: options.root }),
    reader = new CounterReader(files, host),
    stepMs = stepMsFor(options.seconds, host.lustre?.length ? countLustreTargets(files) : 0);
  const idle = host.server_dirs ? await freshIdleStretch(reader, stop) : await idleSinceRecord(host, reader, stop);
  const first = idle.after;
  using record = new WorkloadRecord(files, host, options, idle);
  const strain = new StrainWatch(files, host, record.watcher?.tree), started = performance.now();
  yield {
    uptimeSeconds: first.uptimeSeconds,
    idle: host.server_dirs ? sampleBetween(idle.before, first, 0) : undefined,
  };
  for (let previous = first, turn = 1, sentMs = started, sampledMs = started, isLast = false; !isLast;) {
    await sleep(started + turn * stepMs - performance.now(), stop).catch(() => {});
    isLast = stop.aborted;
    // An interval in which the uptime has not moved makes no sample, and its evidence would be lost with it.
    const tooEarlyMs = sampledMs + UPTIME_STEP_MS - performance.now();
    if (isLast && tooEarlyMs > 0) await sleep(tooEarlyMs);
    // The processes and their files come first, before write-back can change what the command left.
    const ofProcesses = record.takeSample(isLast);
    const isDue = isLast || performance.now() - sentMs > Math.min(sentMs - started, WORKLOAD_EVERY_MS);
    const told = isDue && !host.server_dirs
      ? { workload: record.summary(isLast), launchedHosts: record.launchedHosts }
      : {};
    if (isDue) sentMs = performance.now();
    const current = await reader.read(), moved = sampleBetween(previous, current, 0, record.seenPlaces);
    const busy = busiestCpu(previous.perCpu, current.perCpu).percent;
    const sample = moved &&
      withoutUnknown({ ...moved, ...ofProcesses, busiest_cpu_percent: busy && round(busy, 1) });
    if (sample) Object.assign(sample, withoutUnknown(strain.look(sample, previous, current)));
    if (sample) previous = current;
    sampledMs = performance.now();
    yield { uptimeSeconds: current.uptimeSeconds, sample, ...told, isLast: isLast || undefined };
    turn = Math.max(turn + 1, Math.ceil((performance.now() - started) / stepMs));
  }
}

async function idleSinceRecord(
  host: Host,
  reader: CounterReader,
  stop: AbortSignal,
): Promise<IdleStretch & { after: Counters }> {
  const collectedMs = Date.parse(host.collection_timestamp ?? "") || Date.now();
  await sleep(Math.min(collectedMs + IDLE_MS - Date.now(), IDLE_MS), stop).catch(() => {});
  return { before: readingOf(host), after: await reader.read(), seconds: (Date.now() - collectedMs) / 1000 };
}

/** A server is judged by its links too, which since its record have carried that record. */
async function freshIdleStretch(reader: CounterReader, stop: AbortSignal): Promise<IdleStretch & { after: Counters }> {
  const before = await reader.read();
  await sleep(IDLE_MS, stop).catch(() => {});
  return { before, after: await reader.read(), seconds: IDLE_MS / 1000 };
}
