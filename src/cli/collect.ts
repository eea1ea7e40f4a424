import { encodeJson } from "../json/encode.ts";
import { identify, LIVE_SURROUNDINGS } from "../rank/identity.ts";
import { actAsRank, aloneRole, type Role } from "../rank/rank.ts";
import { InputError, OutputError, reasonOf } from "../util/errors.ts";
import { printable } from "../util/text.ts";
import { COLLECT_FLAGS, LAUNCHING_FLAG_NAMES, readSettings, wantsLaunch } from "./collect_flags.ts";
import type { Command, Given } from "./flags.ts";
import { distrustTerminal, printLines, say } from "./output.ts";

export const command: Command = {
  usage: "[flags]",
  about: "Records what a cluster really is. Under mpirun, srun or another launcher, each rank writes a file to the " +
    "shared directory, and rank 0 merges them into cluster_info.json. With --hosts it starts the ranks itself. " +
    "With neither, it collects this host.",
  flags: [
    { name: "dir", value: "DIR", help: "the shared directory; default: the current one" },
    { name: "output", aliases: ["-o"], value: "FILE", help: "default: DIR/cluster_info.json" },
    ...COLLECT_FLAGS,
    { name: "rank", value: "R", help: "this rank, for a launcher that does not say" },
    { name: "size", value: "N", help: "the number of ranks" },
    { name: "launch-id", value: "ID", help: "the same on all ranks, and new for each launch" },
    { name: "no-aggregate", help: "write the rank file and stop" },
  ],
  examples: ["mpirun -np 4 ./collector", "./collector --hosts 'node[01-64]' --data-dir /mnt/data"],
  operands: [0, 0],
  run: collect,
};

async function collect(given: Given): Promise<number> {
  for (const name of LAUNCHING_FLAG_NAMES) {
    given.forbid(
      name,
      ["rank", "size", "launch-id", "no-aggregate"],
      "the second is for a rank that something else started",
    );
  }
  given.forbid("no-aggregate", ["output", "servers"], "only a rank file is written");
  const role = readRole(given), settings = await readSettings(given, role.rank);
  if (role.launcher !== "none") distrustTerminal();
  if (role.rank === 0 && !given.has("no-aggregate")) {
    return await (await import("./collect_cluster.ts")).collectCluster(given, role, settings);
  }
  if (wantsLaunch(given)) return 0;
  try {
    const { file, path, fault } = await actAsRank(role, settings);
    if (fault) throw new OutputError(`${fault}. Give --dir a directory that every rank can write.`);
    if (role.rank === 0) printLines([given.has("json") ? encodeJson(file) : `Wrote ${printable(path ?? "")}`]);
  } catch (error) {
    // No rank of this launch aggregates, so none may fail the job.
    if (role.launcher === "none" || (role.rank === 0 && !(error instanceof OutputError))) throw error;
    say(`rank ${role.rank}: ${reasonOf(error)}`);
  }
  return 0;
}

function readRole(given: Given): Role {
  const launchId = given.text("launch-id");
  const statedRank = given.number("rank", 0, 9_999_999, true), statedSize = given.number("size", 1, 10_000_000, true);
  const found = identify(LIVE_SURROUNDINGS, !wantsLaunch(given) && launchId === undefined);
  const rank = statedRank ?? found?.rank, size = statedSize ?? found?.size ?? null;
  if (rank === undefined) {
    if (size !== null && size > 1) throw new InputError("--size needs --rank, as no launcher says which rank this is.");
    return aloneRole(launchId);
  }
  if (size !== null && rank >= size) {
    throw new InputError(`--rank ${rank} is not below --size ${size}. Ranks count from 0.`);
  }
  // A launcher's id holds only for the ranks as that launcher counts them.
  if (found && found.rank === rank && (found.size ?? size) === size) return { ...found, size, launchId };
  if (size === 1) return { ...aloneRole(launchId), launcher: "flags" };
  return { launcher: "flags", rank, size: statedSize ?? null, localRank: null, launchKey: null, launchId };
}
