// What `collector top` shows, under the keys of its JSON.
import type { HostActivity } from "../activity/types.ts";
import type { Memory, Swap } from "../model/records.generated.ts";
import type { Load } from "../procfs/loadavg.ts";
import { sumKnown } from "../util/collections.ts";

export const SORT_KEYS = ["cpu", "memory", "io"] as const;
export type SortKey = typeof SORT_KEYS[number];

export interface ProcessRow {
  pid: number;
  name: string;
  user: string | null;
  state: string;
  num_threads: number;
  cpu_percent: number | null;
  memory_bytes: number | null;
  read_bytes_per_second: number | null;
  write_bytes_per_second: number | null;
}

export interface Sleeper {
  pid: number;
  thread_id: number;
  name: string;
  wait_channel: string | null;
}

export interface DeletedFile {
  path: string;
  size_bytes: number | null;
  /** What closing it would free. */
  disk_bytes: number | null;
  holders: { pid: number; name: string }[];
}

export interface Holder {
  pid: number;
  name: string;
  use: string;
  path: string;
}

export interface Overview
  extends Pick<HostActivity, "hostname" | "cpu" | "pressure" | "disks" | "network" | "infiniband" | "nfs" | "lustre"> {
  uptime_seconds: number | null;
  interval_seconds: number;
  num_cpus: number | null;
  load: Load | null;
  memory: Memory;
  swap: Swap;
  num_processes: number;
  /** Whether some processes are hidden or unreadable. */
  partial: boolean;
  processes: ProcessRow[];
  uninterruptible: Sleeper[];
  deleted_files: DeletedFile[];
  deleted_bytes: number | null;
  /** Processes whose open files this user may not see. */
  num_processes_unseen: number;
}

/** The space held by those of the files whose size is known; null if that is none of them. */
export function heldBytes(files: DeletedFile[]): number | null {
  return files.length === 0 ? 0 : sumKnown(files.map((file) => file.disk_bytes));
}
