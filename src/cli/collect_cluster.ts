import type { Servers } from "../model/records.generated.ts";
import type { Role } from "../rank/rank.ts";
import { actAsRankZero } from "../rank/rank_zero.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import type { ServerScope } from "../remote/collect_servers.ts";
import type { Scope } from "../remote/take_snapshot.ts";
import type { Gathered } from "../store/gathered.ts";
import { finishesWithin } from "../util/deadline.ts";
import { InputError } from "../util/errors.ts";
import { timeoutSeconds, wantsLaunch } from "./collect_flags.ts";
import type { Given } from "./flags.ts";
import { interruptible } from "./interrupt.ts";
import { say } from "./output.ts";
import { warnIfUnderTest } from "./output_place.ts";
import { publish } from "./publish.ts";

/** The part of `collect` that only the aggregating process loads. */
export async function collectCluster(
  given: Given,
  role: Role,
  settings: CollectSettings & { dir: string },
): Promise<number> {
  const output = given.text("output") ?? `${settings.dir === "." ? "" : `${settings.dir}/`}cluster_info.json`;
  await warnIfUnderTest(settings);
  try {
    // A rank that only merges files must not pay for loading what reaches other hosts.
    const reachesOut = wantsLaunch(given) || given.has("servers");
    const scope = reachesOut ? await (await import("./scope_flags.ts")).readScope(given, settings) : {};
    if (!scope) return 0;
    using gathered = wantsLaunch(given) ? await launch(scope, settings) : await actAsRankZero(role, settings);
    if (scope.servers) gathered.cluster.header.servers = await visitServers(scope.servers, given, settings);
    await publish(gathered, output, given.has("json"), settings.idleMs ?? Math.max(remainingMs(settings), 5000));
    return 0;
  } catch (error) {
    const looking = Deno.stat(output).then(({ isFile }) => {
      if (isFile && !(error instanceof InputError)) say(`${output} is from an earlier launch, not from this one`);
    }, () => {});
    await finishesWithin(looking, 500);
    throw error;
  }
}

async function launch(scope: Scope, settings: CollectSettings): Promise<Gathered> {
  const { takeSnapshot } = await import("../remote/take_snapshot.ts");
  return (await interruptible((signal) => takeSnapshot(scope, { ...settings, signal }))).gathered;
}

/** The servers have a timeout of their own, as a client that hangs may have used up the first. */
async function visitServers(scope: ServerScope, given: Given, settings: CollectSettings): Promise<Servers> {
  const { collectServers } = await import("../remote/collect_servers.ts");
  const deadline = performance.now() + timeoutSeconds(given) * 1000;
  return (await interruptible((signal) => collectServers(scope, { ...settings, deadline, signal }))).servers;
}
