import { lustreName } from "../model/file_systems.ts";
import type { Counter, LustreMount, LustreStat, Mount } from "../model/records.generated.ts";
import { parseLustreStats } from "../procfs/lustre_stats.ts";
import { mapLimited, unique } from "../util/collections.ts";
import { toCounter } from "../util/counter.ts";
import { reasonOf } from "../util/errors.ts";
import { ignoreFault, type KernelFiles } from "./kernel_files.ts";
import { orElse } from "./sources.ts";

/** Newer clients keep their stats in debugfs, which only root may read unless the site opens it. */
const PROC = "/proc/fs/lustre", DEBUG = "/sys/kernel/debug/lustre", SYS = "/sys/fs/lustre";

type Stats = Record<string, LustreStat>;

/** The counters of each Lustre client. `onFault` is told of those that cannot be read. */
export function readLustre(
  files: KernelFiles,
  mounts: readonly Mount[],
  onFault?: (message: string) => void,
): Promise<LustreMount[]> {
  if (files.isLive && !mounts.some(({ fs_type }) => fs_type === "lustre")) return Promise.resolve([]);
  function instances(layer: string): string[] {
    return unique([PROC, DEBUG, SYS].flatMap((top) => files.names(`${top}/${layer}`))).sort();
  }
  function stats(path: string): Promise<Stats> {
    return orElse(
      files.parse(`${PROC}/${path}/stats`, parseLustreStats, onFault),
      () => files.parse(`${DEBUG}/${path}/stats`, parseLustreStats, onFault),
    );
  }
  return mapLimited(instances("llite"), 4, async (name) => {
    const dash = name.lastIndexOf("-"), fileSystem = name.slice(0, dash), instance = name.slice(dash);
    function targets(layer: string): Promise<(Stats | undefined)[]> {
      const own = instances(layer).filter((target) => target.startsWith(`${fileSystem}-`) && target.endsWith(instance));
      return mapLimited(own, 8, (target) => stats(`${layer}/${target}`).catch(ignoreFault));
    }
    const [client, objectTargets, metadataTargets] = await Promise.all([
      stats(`llite/${name}`).catch((error) => ignoreFault(error) ?? void onFault?.(reasonOf(error))),
      targets("osc"),
      targets("mdc"),
    ]);
    // One unread target would make the sum too small. Metadata targets hold small files' data.
    const servers = objectTargets.length > 0 && objectTargets.every(Boolean)
      ? [...objectTargets, ...metadataTargets]
      : undefined;
    return {
      name,
      mount_point: mounts.find(({ fs_type, device }) => fs_type === "lustre" && lustreName(device) === fileSystem)
        ?.mount_point,
      read_bytes: client && bytesOf([client], "read_bytes"),
      write_bytes: client && bytesOf([client], "write_bytes"),
      server_read_bytes: servers && bytesOf(servers, "read_bytes"),
      server_write_bytes: servers && bytesOf(servers, "write_bytes"),
      stats: client,
    };
  });
}

/** A row appears with its first sample, so a readable file without it has moved nothing. */
function bytesOf(targets: (Stats | undefined)[], row: string): Counter {
  return toCounter(BigInt.asUintN(64, targets.reduce((sum, stats) => sum + BigInt(stats?.[row]?.sum ?? 0), 0n)));
}
