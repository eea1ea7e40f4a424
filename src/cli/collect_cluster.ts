import type { Role } from "../rank/rank.ts";
import { actAsRankZero } from "../rank/rank_zero.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import type { Gathered } from "../store/gathered.ts";
import { finishesWithin } from "../util/deadline.ts";
import { InputError } from "../util/errors.ts";
import { wantsLaunch } from "./collect_flags.ts";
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
    using gathered = wantsLaunch(given) ? await launch(given, settings) : await actAsRankZero(role, settings);
    if (gathered) {
      await publish(gathered, output, given.has("json"), settings.idleMs ?? Math.max(remainingMs(settings), 5000));
    }
    return 0;
  } catch (error) {
    const looking = Deno.stat(output).then(({ isFile }) => {
      if (isFile && !(error instanceof InputError)) say(`${output} is from an earlier launch, not from this one`);
    }, () => {});
    await finishesWithin(looking, 500);
    throw error;
  }
}

async function launch(given: Given, settings: CollectSettings): Promise<Gathered | undefined> {
  const [{ readScope }, { takeSnapshot }] = await Promise.all([
    import("./scope_flags.ts"),
    import("../remote/take_snapshot.ts"),
  ]);
  const scope = await readScope(given, settings);
  return scope && (await interruptible((signal) => takeSnapshot(scope, { ...settings, signal }))).gathered;
}
