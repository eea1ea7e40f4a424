import type { BeegfsMount, Mount } from "../model/records.generated.ts";
import type { KernelFiles } from "./kernel_files.ts";

const CLIENTS = "/proc/fs/beegfs";

export function readBeegfs(files: KernelFiles, mounts: readonly Mount[]): BeegfsMount[] | undefined {
  if (!mounts.some(({ fs_type }) => fs_type === "beegfs")) return undefined;
  return files.names(CLIENTS).sort().map((name) => ({
    name,
    // Comments follow the first line.
    netbench_mode: files.valueNow(`${CLIENTS}/${name}/netbench_mode`, (text) => text.startsWith("1")) ?? null,
  }));
}
