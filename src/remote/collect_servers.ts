import { naturalCompare } from "../model/host_ranges.ts";
import { machineKey } from "../model/host_names.ts";
import type { Host, Servers } from "../model/records.generated.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { reasonOf } from "../util/errors.ts";
import { gatherRecords, problemsAmong, type Session } from "./collect_hosts.ts";
import type { Member } from "./member.ts";
import type { Plan } from "./plan.ts";

/** The hosts of `--servers`, and where they keep the data. */
export interface ServerScope {
  plan: Plan;
  dirs: string[];
}

/** What is expected of the clients is not asked of servers. */
export function settingsForServers(settings: CollectSettings, { dirs }: ServerScope): CollectSettings {
  const { deadline, idleMs, root, signal, listener } = settings;
  return { deadline, idleMs, root, signal, listener, serverDirs: dirs };
}

/** A fault is recorded, and never stops what follows. */
export async function collectServers(
  scope: ServerScope,
  settings: CollectSettings,
  session?: Session,
): Promise<{ servers: Servers; members: Member[] }> {
  const machines = new Map<string, Host>();
  function keep(host: Host): void {
    machines.set(machineKey(host.hostname, host.system.boot_id), host);
  }
  try {
    const members = await gatherRecords(scope.plan, settingsForServers(settings, scope), keep, session);
    const problems = problemsAmong(members);
    const hosts = [...machines.values()].sort((a, b) => naturalCompare(a.hostname, b.hostname));
    return { servers: { missing_hosts: problems.flatMap(({ hosts }) => hosts), problems, hosts }, members };
  } catch (error) {
    settings.signal?.throwIfAborted();
    const names = scope.plan.targets.map(({ name }) => name);
    const problems = [{ hosts: names, cause: reasonOf(error) }];
    return { servers: { missing_hosts: names, problems, hosts: [] }, members: [] };
  }
}
