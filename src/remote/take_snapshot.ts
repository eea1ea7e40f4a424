import { aloneRole } from "../rank/rank.ts";
import { actAsRankZero } from "../rank/rank_zero.ts";
import type { CollectSettings } from "../rank/settings.ts";
import type { Gathered } from "../store/gathered.ts";
import { collectHosts, declareHosts, type Session } from "./collect_hosts.ts";
import type { ServerScope } from "./collect_servers.ts";
import type { Member } from "./member.ts";
import type { Plan } from "./plan.ts";

/** Where a snapshot's values come from. With neither, they come from this host. */
export interface Scope {
  plan?: Plan;
  /** Hosts that are declared, not measured. */
  declared?: string[];
  servers?: ServerScope;
}

export async function takeSnapshot(
  { plan, declared }: Scope,
  settings: CollectSettings,
  session?: Session,
): Promise<{ gathered: Gathered; members: Member[] }> {
  if (declared) return { gathered: declareHosts(declared, settings), members: [] };
  if (plan) return await collectHosts(plan, settings, session);
  return { gathered: await actAsRankZero(aloneRole(), settings), members: [] };
}
