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

export { collect, type CollectOptions } from "./src/library/collect.ts";
export { aggregate, type ClusterOptions, diff, load, verify } from "./src/library/results.ts";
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
} from "./src/library/machine.ts";
export { listProcesses, openProcess } from "./src/process/process.ts";
export {
  CollectorError,
  InputError,
  NotSupportedError,
  OutputError,
  ParseError,
  PermissionDeniedError,
  ProcessNotRunningError,
  TimedOutError,
} from "./src/util/errors.ts";
export { encodeJson } from "./src/json/encode.ts";

export type * from "./src/activity/types.ts";
export type * from "./src/audit/types.ts";
export type * from "./src/process/types.ts";
export type * from "./src/model/records.generated.ts";
export type { ReadOptions } from "./src/host/kernel_files.ts";
export type { Socket } from "./src/process/sockets.ts";
export type { Space } from "./src/host/space.ts";
export type { Load } from "./src/procfs/loadavg.ts";
export type { ProcessIo } from "./src/procfs/pid_io.ts";
export type { LoggedInUser } from "./src/procfs/utmp.ts";
export type { Verification } from "./src/rules/findings.ts";
