import { readPerCpu } from "../host/counter_reader.ts";
import { withTokenSought } from "../host/shared_token.ts";
import type { CpuTimes, Host, HostIdentity } from "../model/records.generated.ts";
import { identify, LIVE_SURROUNDINGS } from "../rank/identity.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { collectThisHost, identityOfHost } from "../rank/this_host.ts";
import { writeAll } from "../store/save_file.ts";
import { finishesWithin, sleep } from "../util/deadline.ts";
import { encodeFrames } from "./frames.ts";

/** What a host sends back to `--hosts`: a record, with what tells which of the names asked for it answers to. */
export interface RecordMessage {
  host: Host;
  machine: HostIdentity;
  perCpu: [number, CpuTimes][];
  rank?: number;
  slurmNode?: string;
}

const COPIES = 5;

/** Prints a message for the process that started this one. */
export async function sendMessage(token: string, message: object, isShared: boolean): Promise<void> {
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
export async function sendRecord(
  token: string,
  settings: CollectSettings,
  isShared: boolean,
  sought?: string,
): Promise<void> {
  const perCpu = await readPerCpu(settings.root), host = await collectThisHost(settings);
  const message: RecordMessage = {
    perCpu,
    host: sought ? await withTokenSought(host, sought, Infinity) : host,
    machine: identityOfHost({}),
    rank: identify(LIVE_SURROUNDINGS, false)?.rank,
    slurmNode: Deno.env.get("SLURMD_NODENAME"),
  };
  await sendMessage(token, message, isShared);
}

/** Flushes the unpacked runtime, or its writes would reach the disk during the benchmark and count as its own. */
export async function flushOwnFiles(): Promise<void> {
  for (const path of [Deno.execPath(), Deno.env.get("COLLECTOR_EXECUTABLE") ?? Deno.execPath()]) {
    const flushing = Deno.open(path).then((file) => file.syncData().finally(() => file.close())).catch(() => {});
    await finishesWithin(flushing, 5000);
  }
}
