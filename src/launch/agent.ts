import { readPerCpu, sampleHost, type Tick } from "../host/sampler.ts";
import { finishesWithin, sleep } from "../model/deadline.ts";
import type { CpuTimes, Host, HostIdentity } from "../model/records.ts";
import { machineKey } from "../model/survey.ts";
import { writeAll } from "../store/save_file.ts";
import { encodeFrames } from "./frames.ts";
import { identify, LIVE_SURROUNDINGS } from "./identity.ts";
import type { CollectSettings } from "./settings.ts";
import { collectThisHost, identityOfHost } from "./this_host.ts";

/** What a host sends back to `--hosts`: a record, with what tells which of the names asked for it answers to. */
export interface RecordMessage {
  host: Host;
  machine: HostIdentity;
  perCpu: [number, CpuTimes][];
  rank?: number;
  slurmNode?: string;
}

export interface TickMessage extends Tick {
  /** As `machineKey` gives it. */
  machine: string;
}

const COPIES = 5;

async function send(token: string, message: RecordMessage | TickMessage, isShared: boolean): Promise<void> {
  const lines = await encodeFrames(token, message), encoder = new TextEncoder();
  if (!isShared) return await writeAll(Deno.stdout, encoder.encode(lines.join("")));
  // Open MPI cuts a line wherever its 4 kB buffer ends, and puts other ranks' output in the cut. Pauses make that rare,
  // and each copy is shuffled so that it loses other lines.
  for (let copy = 0; copy < COPIES; copy++) {
    const shuffled = lines.map((line) => ({ line, key: Math.random() })).sort((a, b) => a.key - b.key);
    for (const [index, { line }] of shuffled.entries()) {
      await writeAll(Deno.stdout, encoder.encode(`\n${line}`));
      if (index % 8 === 7) await sleep(2);
    }
  }
}

/** Collects this host and prints the record. `isShared` says that other ranks print to the same stream. */
export async function sendRecord(token: string, settings: CollectSettings, isShared: boolean): Promise<void> {
  await send(token, {
    perCpu: await readPerCpu(settings.root),
    host: await collectThisHost(settings),
    machine: identityOfHost({}),
    rank: identify(LIVE_SURROUNDINGS, false)?.rank,
    slurmNode: Deno.env.get("SLURMD_NODENAME"),
  }, isShared);
}

/** Prints a sample each interval, until `stop` aborts or nobody reads any more. */
export async function sendSamples(
  token: string,
  settings: CollectSettings,
  seconds: number,
  stop: AbortSignal,
): Promise<void> {
  const host = await collectThisHost(settings);
  for await (const tick of sampleHost(host, settings.root, seconds, stop)) {
    await send(token, { machine: machineKey(host.hostname, host.system.boot_id), ...tick }, false);
  }
}

/** Flushes the unpacked runtime, or its writes would reach the disk during the benchmark and count as its own. */
export async function flushOwnFiles(): Promise<void> {
  for (const path of [Deno.execPath(), Deno.env.get("COLLECTOR_EXECUTABLE") ?? Deno.execPath()]) {
    const flushing = Deno.open(path).then((file) => file.syncData().finally(() => file.close())).catch(() => {});
    await finishesWithin(flushing, 5000);
  }
}
