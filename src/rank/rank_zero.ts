import { newHeader } from "../model/header.ts";
import type { Gathered } from "../store/gathered.ts";
import { CLOSED_MARKER, launchDirectory } from "../store/rank_files.ts";
import { extremes } from "../util/collections.ts";
import { finishesWithin } from "../util/deadline.ts";
import { OutputError } from "../util/errors.ts";
import { round } from "../util/units.ts";
import type { Arrivals } from "./await_ranks.ts";
import { Merger, missingRanks, NO_SIZE } from "./merger.ts";
import { actAsRank, isUnnamed, type Role } from "./rank.ts";
import type { CollectSettings } from "./settings.ts";

/** Acts as rank 0: writes its own file, waits for the others and merges them. */
export async function actAsRankZero(role: Role, settings: CollectSettings): Promise<Gathered> {
  const { dir, listener, expectations } = settings, started = performance.now();
  const timestamp = new Date().toISOString();
  await using held = new AsyncDisposableStack();
  const { file, fault } = await actAsRank(role, settings, held), merger = new Merger();
  if (fault && role.size !== 1) {
    throw new OutputError(`${fault}. Give --dir a directory that every rank can write.`);
  }
  merger.addRank(file);
  let arrivals: Arrivals = { ranks: new Set([0]), faults: [], excuses: [], spreadSeconds: 0 };
  if (role.size !== 1 && dir !== undefined) {
    if (isUnnamed(role)) {
      listener.warn("the launcher gives no launch id, so launches are told apart only by time. Give --launch-id.");
    }
    const { awaitRanks } = await import("./await_ranks.ts");
    arrivals = await awaitRanks(dir, file, merger, settings);
    for (const skipped of arrivals.faults.slice(0, 20)) listener.warn(skipped);
    const marker = `${launchDirectory(dir, file.launch_id)}/${CLOSED_MARKER}`;
    if (isUnnamed(role)) await finishesWithin(Deno.writeTextFile(marker, "").catch(() => {}), 3000);
  }
  const causes = [...role.size === null ? [NO_SIZE] : [], ...arrivals.faults.slice(0, 100)];
  const problems = [...causes.map((cause) => ({ hosts: [], cause })), ...arrivals.excuses];
  const gathered = merger.finish(newHeader(file.collection_method, {
    launcher: file.launcher,
    launch_id: file.launch_id,
    collection_timestamp: timestamp,
    // Ranks may have started well before this one.
    collection_duration_seconds: round(Math.max((performance.now() - started) / 1000, arrivals.spreadSeconds), 3),
    num_ranks: role.size,
    missing_ranks: missingRanks(role.size ?? extremes(arrivals.ranks).max ?? 0, arrivals.ranks),
    problems: problems.length > 0 ? problems : undefined,
    expectations,
  }));
  const { hosts } = gathered.cluster;
  if (
    !hosts.some((host) => host.memoryBytes ?? host.logicalCores ?? host.kernel ?? host.osName ?? host.uptimeSeconds)
  ) {
    const isEmpty = !file.host?.disks && !file.host?.network && !file.host?.mounts && !file.host?.lustre?.length;
    if (isEmpty) {
      throw new OutputError(`nothing could be collected: ${hosts[0].unreadable[0]?.[1]}. Check --root and /proc.`);
    }
  }
  if (fault) listener.warn(fault);
  return gathered;
}
