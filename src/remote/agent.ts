import { readPerCpu } from "../host/counter_reader.ts";
import { withTokenSought } from "../host/shared_token.ts";
import type { CpuTimes, Host } from "../model/records.generated.ts";
import type { Tick } from "../model/tick.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { collectThisHost } from "../rank/this_host.ts";
import { writeAll } from "../store/save_file.ts";
import { withDeadline } from "../util/deadline.ts";
import { encodeFrames } from "./frames.ts";

/** What a host sends back to `--hosts`. */
export interface AgentMessage {
  /** As the bootstrap script gave it. */
  from: string;
  host?: Host;
  perCpu?: [number, CpuTimes][];
  tick?: Tick;
  /** From the host that writes the token of `--expect-shared`. */
  token?: { machine: string; fault?: string };
}

/** Where an agent's messages go. */
export interface Outlet {
  token: string;
  from: string;
  /** Whether other ranks print to the same stream, by a launcher that may cut lines. */
  isShared: boolean;
}

const COPIES = 5, LINES_AT_ONCE = 8;

/** Prints a message for the process that started this one. */
export async function sendMessage(
  { token, from, isShared }: Outlet,
  content: Omit<AgentMessage, "from">,
): Promise<void> {
  const lines = await encodeFrames(token, { from, ...content }, isShared), encoder = new TextEncoder();
  const isSample = content.tick?.sample && !content.tick.workload;
  if (!isShared || isSample || lines.length === 1) {
    return await writeAll(Deno.stdout, encoder.encode(`\n${lines.join("")}`));
  }
  // Open MPI cuts a line wherever its 4 kB buffer ends, and puts other ranks' output in the cut. Pauses make that rare,
  // and each copy is shuffled so that it loses other lines.
  for (let copy = 0; copy < COPIES; copy++) {
    const shuffled = lines.map((line) => ({ line, key: Math.random() })).sort((a, b) => a.key - b.key);
    for (let first = 0; first < shuffled.length; first += LINES_AT_ONCE) {
      await writeAll(
        Deno.stdout,
        encoder.encode(shuffled.slice(first, first + LINES_AT_ONCE).map(({ line }) => `\n${line}`).join("")),
      );
      // Unlike a timer, this loads nothing.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Collects this host, and prints and returns the record. `sought` is the token of `--expect-shared`. */
export async function sendRecord(outlet: Outlet, settings: CollectSettings, sought?: string): Promise<Host> {
  const perCpu = await readPerCpu(settings.root), host = await collectThisHost(settings);
  await sendMessage(outlet, { perCpu, host: sought ? await withTokenSought(host, sought, Infinity) : host });
  return host;
}

/** Flushes the unpacked runtime, or its writes would reach the disk during the benchmark and count as its own. */
export async function flushOwnFiles(): Promise<void> {
  for (const path of [Deno.execPath(), Deno.env.get("COLLECTOR_EXECUTABLE") ?? Deno.execPath()]) {
    const flushing = Deno.open(path).then((file) => file.syncData().finally(() => file.close())).catch(() => {});
    await withDeadline(flushing, 5000, path).catch(() => {});
  }
}
