import type { NfsMount } from "../model/records.generated.ts";
import { parseMountstats } from "../procfs/mountstats.ts";
import type { OnBadLine } from "../procfs/text.ts";
import type { KernelFiles } from "./kernel_files.ts";

export async function readNfs(files: KernelFiles, onBadLine?: OnBadLine): Promise<NfsMount[]> {
  return withLocalio(files, await files.parse("/proc/self/mountstats", parseMountstats, onBadLine));
}

export function withLocalio(files: KernelFiles, mounts: NfsMount[]): NfsMount[] {
  const isEnabled = mounts.length > 0 && files.valueNow("/sys/module/nfs/parameters/localio_enabled") === "Y";
  return isEnabled ? mounts.map((mount) => ({ ...mount, localio_enabled: true })) : mounts;
}
