// The counters of the storage clients that keep them in a file of their own.
import { clientOf } from "../clients/catalogue.ts";
import type { CounterFile } from "../clients/client.ts";
import type { ClientCounters, Mount } from "../model/records.generated.ts";
import { mapLimited } from "../util/collections.ts";
import { reasonOf } from "../util/errors.ts";
import { findProgram, outputOf } from "./children.ts";
import { ignoreFault, type KernelFiles } from "./kernel_files.ts";

/** Undefined if no mount has such a file. `onFault` is told of one that did not answer. */
export async function readClientCounters(
  files: KernelFiles,
  mounts: readonly Mount[],
  onFault?: (message: string) => void,
): Promise<ClientCounters[] | undefined> {
  const counted = mounts.flatMap((mount) => {
    const file = clientOf(mount).counters?.file;
    return file ? { mount, file } : [];
  });
  if (counted.length === 0) return undefined;
  const all = await mapLimited(counted, 8, async ({ mount, file }) => {
    const text = await textOf(files, file, mount).catch((error) => ignoreFault(error) ?? onFault?.(reasonOf(error)));
    const counters = text && file.parse(text, mount);
    return counters ? [{ mount_point: mount.mount_point, device: mount.device, ...counters }] : [];
  });
  return all.flat();
}

async function textOf(files: KernelFiles, file: CounterFile, { mount_point }: Mount): Promise<string | undefined> {
  for (const path of file.paths(mount_point)) {
    const text = file.mayHang
      ? await outputOf([findProgram("cat") ?? "/bin/cat", files.outsidePath(path)], files.signal)
      : files.valueNow(path);
    if (text) return text;
  }
  return undefined;
}
