import { machineKey } from "../model/host_names.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { collectThisHost } from "../rank/this_host.ts";
import { sendMessage } from "../remote/agent.ts";
import { sampleHost, type Tick } from "./sampler.ts";

export interface TickMessage extends Tick {
  /** As `machineKey` gives it. */
  machine: string;
}

/** Prints a sample each interval, until `stop` aborts or nobody reads any more. */
export async function sendSamples(
  token: string,
  settings: CollectSettings,
  seconds: number,
  stop: AbortSignal,
): Promise<void> {
  const host = await collectThisHost(settings);
  for await (
    const tick of sampleHost(host, { root: settings.root, seconds, isParent: false, followsLogins: true }, stop)
  ) {
    await sendMessage(token, { machine: machineKey(host.hostname, host.system.boot_id), ...tick }, false);
  }
}
