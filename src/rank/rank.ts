import type { Host, HostIdentity, RankFile } from "../model/records.generated.ts";
import {
  launchDirectory,
  launchName,
  newRankFile,
  rankPath,
  shareRanksDirectory,
  writeRankFile,
} from "../store/rank_files.ts";
import { mapLimited } from "../util/collections.ts";
import { withDeadline } from "../util/deadline.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { randomToken, shortHash } from "../util/hash.ts";
import type { Identity } from "./identity.ts";
import { joinNamedLaunch, joinUnnamedLaunch } from "./join_launch.ts";
import { type CollectSettings, remainingMs } from "./settings.ts";
import { closeSheetOnSignal, takeSiblings } from "./siblings.ts";
import { collectThisHost, identityOfHost } from "./this_host.ts";

/** Two ranks of a host collect it, so that losing one does not lose the host. In a small launch each file stands alone. */
const COLLECTING_RANKS = 2, SMALL_LAUNCH = 8;
const LEAST_PATIENCE_MS = 3000;
const RECENT_MS = 60_000;
const WRITES_AT_ONCE = 16;

/** A launch's identity, with the id that the user gave it. */
export interface Role extends Identity {
  launchId?: string;
}

/** What a rank wrote, and where; or why it could not. */
export interface RankOutcome {
  file: RankFile;
  path?: string;
  fault?: string;
}

/** An id for a launch that this process starts, which sorts by time. */
export function freshLaunchId(kind: string): string {
  return `${kind}-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}-${randomToken().slice(0, 6)}`;
}

/** The role of a process without a launcher. */
export function aloneRole(launchId = freshLaunchId("local")): Role {
  return { launcher: "none", rank: 0, size: 1, localRank: null, launchKey: null, launchId };
}

export function isUnnamed({ launchId, launchKey }: Role): boolean {
  return launchId === undefined && launchKey === null;
}

/** Collects this host and writes the rank's file. Rank 0 gives `held`, for what must last until the others have reported. */
export async function actAsRank(
  role: Role,
  settings: CollectSettings,
  held?: AsyncDisposableStack,
): Promise<RankOutcome> {
  const { dir } = settings, { launcher, rank, size, launchId, launchKey } = role;
  const name = launchId
    ? launchName(launchId)
    : `${launcher}-${launchKey ? shortHash(launchKey) : `of-${size ?? "some"}`}`;
  function patience(): number {
    return Math.max(remainingMs(settings), LEAST_PATIENCE_MS);
  }
  const machine = identityOfHost(settings);
  let fault: string | undefined;
  const joining = dir === undefined ? name : withDeadline(
    isUnnamed(role)
      ? joinUnnamedLaunch(dir, name, rank, Math.max(patience(), RECENT_MS))
      : joinNamedLaunch(dir, name, rank),
    patience(),
    "the file system",
  ).catch((error) => {
    fault = reasonOf(error);
    return name;
  });
  // Made while the host is read, the directory is there when the ranks come to write. They make it if this fails.
  if (rank === 0 && dir !== undefined) {
    Promise.resolve(joining).then((id) => Deno.mkdir(launchDirectory(dir, id), { recursive: true }))
      .then(() => shareRanksDirectory(dir)).catch(() => {});
  }
  using _siblings = closeSheetOnSignal();
  const isCovered = settings.root === undefined && settings.hostname === undefined &&
    isCollectedByAnother(role, machine, `${dir} ${name} ${settings.dataDir}`);
  let host: Host | undefined = isCovered ? undefined : { ...await collectThisHost(settings), ranks: [rank] };
  if (host && settings.expectations?.shared) {
    const { offerToken, answerToken } = await import("./sharing.ts");
    if (held) host = await offerToken(host, held);
    else if (dir !== undefined) host = await answerToken(host, rankPath(dir, await joining, 0), settings);
  }
  const file = newRankFile({
    launch_id: await joining,
    rank,
    size,
    launcher,
    collection_method: launcher === "none" ? "local" : "mpi",
    same_host_as: host ? undefined : machine,
    host,
  });
  if (dir === undefined) return { file };
  const siblings = takeSiblings(role).map((rank) => ({ ...file, rank, host: undefined, same_host_as: machine }));
  const [path] = fault ? [] : await mapLimited(
    [file, ...siblings],
    WRITES_AT_ONCE,
    (each) => writeRankFile(dir, each, patience()),
  ).catch((error) => {
    fault = reasonOf(error);
    return [];
  });
  return { file, path, fault: fault && `cannot write to ${launchDirectory(dir, file.launch_id)}: ${fault}` };
}

/** The local rank alone does not tell, since each rank may be in a container with a host name of its own. */
function isCollectedByAnother({ localRank, launchKey, size }: Role, machine: HostIdentity, launch: string): boolean {
  const directory = Deno.env.get("COLLECTOR_PRIVATE_DIR");
  if (!directory || localRank === null || launchKey === null || (size ?? 0) <= SMALL_LAUNCH) return false;
  const path = `${directory}/claim-${shortHash(`${machine.hostname} ${machine.boot_id}`)}`;
  const claim = shortHash(`${launch} ${launchKey}`);
  if (attempt(() => Deno.readTextFileSync(path)) === claim) return localRank >= COLLECTING_RANKS;
  attempt(() => Deno.writeTextFileSync(path, claim));
  return false;
}
