import type { Gathered } from "../store/gathered.ts";
import { collectHosts, declareHosts } from "./collect_hosts.ts";
import { actAsLead } from "./lead.ts";
import type { Plan } from "./plan.ts";
import { aloneRole } from "./rank.ts";
import type { Member } from "./round.ts";
import type { CollectSettings } from "./settings.ts";

/** Where a snapshot's values come from. With neither, they come from this host. */
export interface Scope {
  plan?: Plan;
  /** Hosts that are declared, not measured. */
  declared?: string[];
}

export async function takeSnapshot(
  { plan, declared }: Scope,
  settings: CollectSettings,
  agentArgs?: string[],
): Promise<{ gathered: Gathered; members: Member[] }> {
  if (declared) return { gathered: declareHosts(declared, settings), members: [] };
  if (plan) return await collectHosts(plan, settings, agentArgs);
  return { gathered: await actAsLead(aloneRole(), settings), members: [] };
}
