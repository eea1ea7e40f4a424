import { KernelFiles } from "../host/kernel_files.ts";
import { readHost } from "../host/read_host.ts";
import { readBootId, readHostname } from "../host/system.ts";
import { blankHost } from "../model/blank_host.ts";
import type { Host, HostIdentity } from "../model/records.generated.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt, InputError, reasonOf } from "../util/errors.ts";
import { type CollectSettings, remainingMs } from "./settings.ts";

/** Enough to find out that a mount hangs, however short the timeout. */
const LEAST_TIME_MS = 5000;

export function identityOfHost({ root, hostname }: Pick<CollectSettings, "root" | "hostname">): HostIdentity {
  if (root !== undefined && !attempt(() => Deno.statSync(root).isDirectory)) {
    throw new InputError(`--root: ${root} is not a directory. Name the one that holds proc/ and sys/.`);
  }
  const files = new KernelFiles({ root });
  return { hostname: hostname ?? readHostname(files), boot_id: readBootId(files) };
}

/** This host's record. If reading fails altogether, the record says so. */
export async function collectThisHost(settings: CollectSettings): Promise<Host> {
  const { hostname, boot_id } = identityOfHost(settings);
  const { root, dataDir, serverDirs, signal } = settings;
  try {
    const time = Math.max(remainingMs(settings), LEAST_TIME_MS);
    const reading = readHost({ root, hostname, dataDir, serverDirs, signal });
    return await withDeadline(reading, time, "reading the host", signal);
  } catch (error) {
    signal?.throwIfAborted();
    const blank = blankHost(hostname);
    return { ...blank, system: { ...blank.system, boot_id }, errors: { collection: reasonOf(error) } };
  }
}
