// An agent that stays on its host for a whole run, so that one login serves both snapshots and the samples.
import { machineKey } from "../model/host_names.ts";
import { listenFor } from "../process/signals.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { type Outlet, sendMessage, sendRecord } from "../remote/agent.ts";
import { ORDERS } from "../remote/tether.ts";
import { sleep } from "../util/deadline.ts";
import { shortHash } from "../util/hash.ts";
import { sampleHost } from "./sampler.ts";

export interface StayOptions {
  seconds: number;
  /** Sample without waiting for the order, as under a launcher that passes none on. */
  startsAtOnce: boolean;
  /** A hash of the machine that the driver samples itself. */
  unsampled?: string;
  sought?: string;
}

/** Sends a record, samples from one order `sample` to the next, and sends another record when told to. SIGTERM ends it. */
export async function stayOnHost(outlet: Outlet, settings: CollectSettings, options: StayOptions): Promise<void> {
  const [begin, stop, end] = [1, 2, 3].map(() => new AbortController());
  let isRecordWanted = false;
  if (options.startsAtOnce) begin.abort();
  using _ = listenFor([ORDERS.sample, ORDERS.record, "SIGTERM"], (signal) => {
    isRecordWanted ||= signal === ORDERS.record;
    const steps = signal !== ORDERS.sample ? [stop, begin, end] : [begin.signal.aborted ? stop : begin];
    for (const step of steps) step.abort();
  });
  // A scheduler's warning is meant for the benchmark.
  using _warnings = listenFor(["SIGUSR2"], () => {});
  const host = await sendRecord(outlet, settings, options.sought);
  await aborted(begin.signal);
  if (!stop.signal.aborted && shortHash(machineKey(host.hostname, host.system.boot_id)) !== options.unsampled) {
    const sampling = { root: settings.root, seconds: options.seconds, isParent: false, followsLogins: true };
    for await (const tick of sampleHost(host, sampling, stop.signal)) await sendMessage(outlet, { tick });
  }
  await aborted(end.signal);
  if (isRecordWanted) await sendRecord(outlet, { ...settings, deadline: performance.now() + settings.deadline });
}

function aborted(signal: AbortSignal): Promise<void> {
  return sleep(Infinity, signal).then(() => aborted(signal), () => {});
}
