/**
 * Reads Linux hosts and their processes, and collects, checks and compares whole clusters. Importing it does no I/O.
 * Deno reads /proc and /sys only with `--allow-all`.
 *
 * ```ts
 * import { collect, memory, verify } from "./mod.ts";
 * console.log((await memory()).available);
 * console.log((await verify(await collect())).verdict);
 * ```
 *
 * @module
 */

export { collect, type CollectOptions } from "./src/launch/library.ts";
export { aggregate, type ClusterOptions, diff, load, verify } from "./src/store/library.ts";
export {
  type ByCpu,
  cpuInfo,
  cpuPercent,
  cpuTimes,
  disks,
  diskUsage,
  hostInfo,
  loadAverage,
  memory,
  network,
  partitions,
  sockets,
  swap,
  users,
} from "./src/host/machine.ts";
export { listProcesses, openProcess } from "./src/host/process.ts";
export {
  CollectorError,
  InputError,
  NotSupportedError,
  OutputError,
  ParseError,
  PermissionDeniedError,
  ProcessNotRunningError,
  TimedOutError,
} from "./src/model/errors.ts";
export { encodeJson } from "./src/model/json.ts";

export type * from "./src/activity/types.ts";
export type * from "./src/host/process_types.ts";
export type * from "./src/model/records.ts";
export type { ReadOptions } from "./src/host/kernel_files.ts";
export type { Socket } from "./src/host/sockets.ts";
export type { Space } from "./src/host/space.ts";
export type { Load } from "./src/procfs/loadavg.ts";
export type { ProcessIo } from "./src/procfs/pid_io.ts";
export type { LoggedInUser } from "./src/procfs/utmp.ts";
export type { Verification } from "./src/rules/findings.ts";
