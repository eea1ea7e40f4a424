import type { Direction } from "../activity/evidence.ts";
import { lustreName } from "../clients/lustre.ts";
import type { Counter, LustreMount, LustreRequests, LustreStat, Mount } from "../model/records.generated.ts";
import { type LustreImport, parseLustreImport } from "../procfs/lustre_import.ts";
import { parseLustreRpcStats, type RequestTally } from "../procfs/lustre_rpc_stats.ts";
import { parseLustreStats } from "../procfs/lustre_stats.ts";
import { mapLimited, sumAll, unique } from "../util/collections.ts";
import { toCounter } from "../util/counter.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { KIB } from "../util/units.ts";
import { ignoreFault, type KernelFiles } from "./kernel_files.ts";
import { askLctl } from "./lctl.ts";
import { pageBytes } from "./process_table.ts";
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
  const [allObjectTargets, allMetadataTargets] = ["osc", "mdc"].map((layer) =>
    instances(layer).map((target) => `${layer}/${target}`)
  );
  return mapLimited(instances("llite"), 4, async (name) => {
    const dash = name.lastIndexOf("-"), fileSystem = name.slice(0, dash), instance = name.slice(dash);
    const [objectTargets, metadataTargets] = [allObjectTargets, allMetadataTargets].map((all) =>
      all.filter((target) => target.includes(`/${fileSystem}-`) && target.endsWith(instance))
    );
    function statsOf(targets: string[]): (Stats | undefined)[] {
      return targets.map((target) => targetBytes(files, target));
    }
    let fault: string | undefined;
    let client = await stats(`llite/${name}`).catch((error) => ignoreFault(error) ?? void (fault = reasonOf(error)));
    const [first] = statsOf(objectTargets.slice(0, 1));
    const ofObjects = first ? [first, ...statsOf(objectTargets.slice(1))] : [];
    // One unread target would make the sum too small. Metadata targets hold small files' data.
    let servers = first && ofObjects.every(Boolean) ? [...ofObjects, ...statsOf(metadataTargets)] : undefined;
    const requests = servers ? undefined : readRequests(files, objectTargets, metadataTargets);
    if (!servers && !requests) {
      const served = await askLctl(files, name, objectTargets, metadataTargets).catch((error) =>
        ignoreFault(error) ?? void (fault = reasonOf(error))
      );
      client ??= served?.client;
      servers = served?.servers;
    }
    if (fault && !requests && !(client && servers)) onFault?.(fault);
    return {
      name,
      mount_point: mounts.find(({ fs_type, device }) => fs_type === "lustre" && lustreName(device) === fileSystem)
        ?.mount_point,
      read_bytes: client && bytesOf([client], "read_bytes"),
      write_bytes: client && bytesOf([client], "write_bytes"),
      server_read_bytes: servers && bytesOf(servers, "read_bytes"),
      server_write_bytes: servers && bytesOf(servers, "write_bytes"),
      read_requests: requests?.read,
      write_requests: requests?.write,
      networks: files.valueNow("/sys/module/lnet/parameters/networks"),
      stats: client,
    };
  });
}

/** There may be a thousand targets, so only their two rows of bytes are parsed. No server is asked for these. */
function targetBytes(files: KernelFiles, target: string): Stats | undefined {
  function parse(text: string): Stats {
    const rows = text.match(/^(?:read|write)_bytes\s.*/gm);
    return parseLustreStats(rows ? rows.join("\n") : text);
  }
  return attempt(() => files.parseNow(`${PROC}/${target}/stats`, parse)) ??
    attempt(() => files.parseNow(`${DEBUG}/${target}/stats`, parse));
}

export function countLustreTargets(files: KernelFiles): number {
  return Math.max(...[PROC, SYS].map((top) => files.names(`${top}/osc`).length));
}

/** A row appears with its first sample, so a readable file without it has moved nothing. */
function bytesOf(targets: (Stats | undefined)[], row: string): Counter {
  return toCounter(BigInt.asUintN(64, targets.reduce((sum, stats) => sum + BigInt(stats?.[row]?.sum ?? 0), 0n)));
}

/** What `rpc_stats` and `import`, which anyone may read up to Lustre 2.16, say of the bytes to and from the servers. */
function readRequests(
  files: KernelFiles,
  objectTargets: string[],
  metadataTargets: string[],
): Record<"read" | "write", LustreRequests> | undefined {
  const targets: { tallies: Record<Direction, RequestTally>; means?: LustreImport }[] = [];
  for (const target of [...objectTargets, ...metadataTargets]) {
    const tallies = files.valueNow(`${PROC}/${target}/rpc_stats`, parseLustreRpcStats);
    if (!tallies && target.startsWith("osc/")) return undefined;
    const isUsed = tallies && tallies.read.requests + tallies.write.requests > 0;
    if (isUsed) targets.push({ tallies, means: files.valueNow(`${PROC}/${target}/import`, parseLustreImport) });
  }
  if (objectTargets.length === 0) return undefined;
  const [read, write] = (["read", "write"] as const).map((direction) =>
    addRequests(files, targets.map(({ tallies, means }) => ({ ...tallies[direction], ...means?.[direction] })))
  );
  return { read, write };
}

function addRequests(files: KernelFiles, all: (RequestTally & Partial<LustreImport["read"]>)[]): LustreRequests {
  const targets = all.filter(({ requests }) => requests > 0);
  function total(valueOf: (target: typeof targets[number]) => number | undefined): number | null {
    return sumAll(targets.map(valueOf));
  }
  const estimate = total(({ requests, bytesPerRequest }) => bytesPerRequest && requests * bytesPerRequest);
  const mostPages = total((target) => target.mostPages) ?? 0;
  // A captured tree does not give its page size, but requests that are too large for small pages do.
  const hasLargePages = !files.isLive && (estimate ?? 0) > 2 * mostPages * pageBytes(files);
  const page = hasLargePages ? 64 * KIB : pageBytes(files);
  return {
    least_bytes: (total((target) => target.leastPages) ?? 0) * page,
    most_bytes: mostPages * page,
    estimated_bytes: estimate,
    requests: total((target) => target.requests),
    total_ms: total(({ requests, microseconds }) => microseconds && Math.round(requests * microseconds / 1000)),
  };
}
