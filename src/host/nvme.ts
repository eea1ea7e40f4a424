import { namespaceOfPath } from "../model/device_kinds.ts";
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
    if (state === "live") return lostPathsOf(files, name);
    // A discovery controller carries no I/O.
    return files.valueNow(`${CONTROLLERS}/${name}/subsysnqn`)?.endsWith(".discovery") ? [] : [[name, state]];
  });
  return { io_policies: unique(policies).sort(), dead_paths: Object.fromEntries(dead) };
}

/** A target can close a namespace's path although its controller stays connected. */
function lostPathsOf(files: KernelFiles, controller: string): string[][] {
  return files.names(`${CONTROLLERS}/${controller}`).filter(namespaceOfPath).sort(naturalCompare).flatMap((path) => {
    const state = files.valueNow(`${CONTROLLERS}/${controller}/${path}/ana_state`);
    return state === "inaccessible" || state === "persistent-loss" ? [[path, state]] : [];
  });
}
