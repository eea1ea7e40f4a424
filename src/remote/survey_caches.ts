import { unknownCache } from "../host/page_cache.ts";
import { machineKey } from "../model/host_names.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { HostCache } from "../model/records.generated.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { gatherRecords, openConnections } from "./collect_hosts.ts";
import type { Plan } from "./plan.ts";

/** Asks each host how much of `dir` it has cached. This host is asked the same way, so that a mount that hangs costs only an agent. */
export async function surveyCaches(
  planned: Plan | undefined,
  settings: CollectSettings,
  dir: string,
  evicts: boolean,
): Promise<HostCache[]> {
  const plan = planned ??
    { targets: [{ name: Deno.hostname(), host: "localhost" }], launcher: "ssh", params: [], fanout: 1 };
  await using connections = await openConnections(plan, settings);
  const found = new Map<string, HostCache>(),
    session = { connections, assignment: { args: [evicts ? "--cache=evict" : "--cache=measure"] } };
  const members = await gatherRecords(
    plan,
    { ...settings, dataDir: dir, root: undefined, expectations: undefined },
    ({ hostname, system, page_cache }) => {
      found.set(machineKey(hostname, system.boot_id), { hostname, ...page_cache ?? unknownCache("it sent no answer") });
    },
    session,
  );
  const missing = members.filter(({ reported }) => !reported).map(({ target, cause }) => ({
    hostname: target.name,
    ...unknownCache(cause ?? ""),
  }));
  return [...found.values(), ...missing].sort((a, b) => naturalCompare(a.hostname, b.hostname));
}
