import { clientOf } from "../clients/catalogue.ts";
import { nfs } from "../clients/nfs.ts";
import type { Mount, NfsMount } from "../model/records.generated.ts";
import { parseMountstats } from "../procfs/mountstats.ts";
import { integer, type OnBadLine } from "../procfs/text.ts";
import { KIB } from "../util/units.ts";
import type { KernelFiles } from "./kernel_files.ts";

export async function readNfs(files: KernelFiles, onBadLine?: OnBadLine): Promise<NfsMount[]> {
  return withLocalio(files, await files.parse("/proc/self/mountstats", parseMountstats, onBadLine));
}

export function withLocalio(files: KernelFiles, mounts: NfsMount[]): NfsMount[] {
  const isEnabled = mounts.length > 0 && files.valueNow("/sys/module/nfs/parameters/localio_enabled") === "Y";
  return isEnabled ? mounts.map((mount) => ({ ...mount, localio_enabled: true })) : mounts;
}

/** It does not follow `rsize`, shows in no option, and is lost on mounting again. */
export function addNfsReadAhead(files: KernelFiles, mounts: readonly Mount[]): void {
  for (const mount of mounts.filter((each) => clientOf(each) === nfs)) {
    const bytes = files.valueNow(
      `/sys/class/bdi/${mount.device_number}/read_ahead_kb`,
      (size) => integer(size, "kB") * KIB,
    );
    if (Number.isSafeInteger(bytes)) mount.read_ahead_bytes = bytes;
  }
}
