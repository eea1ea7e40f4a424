import { naturalCompare } from "../model/host_ranges.ts";
import type { Nvme } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import type { KernelFiles } from "./kernel_files.ts";

const CONTROLLERS = "/sys/class/nvme", SUBSYSTEMS = "/sys/class/nvme-subsystem";

export function readNvme(files: KernelFiles): Nvme | undefined {
  if (!files.exists(CONTROLLERS) && !files.exists(SUBSYSTEMS)) return undefined;
  const policies = files.names(SUBSYSTEMS).flatMap((name) => files.valueNow(`${SUBSYSTEMS}/${name}/iopolicy`) ?? []);
  const dead = files.names(CONTROLLERS).sort(naturalCompare).flatMap((name) => {
    const state = files.valueNow(`${CONTROLLERS}/${name}/state`) ?? "live";
    // A discovery controller carries no I/O.
    const isDead = state !== "live" && !files.valueNow(`${CONTROLLERS}/${name}/subsysnqn`)?.endsWith(".discovery");
    return isDead ? [[name, state]] : [];
  });
  return { io_policies: unique(policies).sort(), dead_paths: Object.fromEntries(dead) };
}
