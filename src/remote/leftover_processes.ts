import { KernelFiles } from "../host/kernel_files.ts";
import { scanProcesses } from "../host/process_table.ts";
import { parsePidEnviron } from "../procfs/pid_environ.ts";
import { mapLimited } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { attempt } from "../util/errors.ts";
import { LAUNCH_MARK } from "./tether.ts";

const PATIENCE_MS = 1000;

/** Kills what a launcher has left on this host. One that is being stopped may still start an ssh, outside its process group. */
export async function killLeftovers(token: string): Promise<void> {
  const files = new KernelFiles(), stats = attempt(() => scanProcesses(files).stats) ?? [];
  const ownStart = stats.find(({ pid }) => pid === Deno.pid)?.startTicks ?? 0;
  const killing = mapLimited(stats.filter(({ startTicks }) => startTicks >= ownStart), 8, async ({ pid }) => {
    const variables = await files.parse(`/proc/${pid}/environ`, parsePidEnviron).catch(() => undefined);
    if (variables?.[LAUNCH_MARK] === token) attempt(() => Deno.kill(pid, "SIGKILL"));
  });
  await finishesWithin(killing, PATIENCE_MS);
}
