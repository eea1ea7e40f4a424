// `--expect-shared` among ranks: rank 0 writes the token, and names it in its own file.
import { withSharing, withTokenSought, writeToken } from "../host/shared_token.ts";
import type { Host, RankFile } from "../model/records.generated.ts";
import { sleep, withDeadline } from "../util/deadline.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { randomToken } from "../util/hash.ts";
import { type CollectSettings, remainingMs } from "./settings.ts";

const PAUSE_MS = 100;

/** Rank 0's record, after it has written the token. `held` removes that when it is disposed of. */
export async function offerToken(host: Host, held: AsyncDisposableStack): Promise<Host> {
  if (host.data_dir?.status !== "ok") return host;
  const token = randomToken();
  try {
    held.use(await writeToken(host.data_dir.path, token));
    return withSharing(host, { sharing: "wrote", sharing_token: token });
  } catch (error) {
    return withSharing(host, { sharing_error: reasonOf(error) });
  }
}

/** Another rank's record, after it has waited for rank 0's file and looked for the token. */
export async function answerToken(host: Host, firstRankPath: string, settings: CollectSettings): Promise<Host> {
  const deadline = performance.now() + remainingMs(settings) / 2;
  for (; performance.now() < deadline; await sleep(PAUSE_MS)) {
    const text = await withDeadline(Deno.readTextFile(firstRankPath), remainingMs(settings) / 2, firstRankPath).catch(
      () => "",
    );
    const first = attempt(() => JSON.parse(text) as RankFile)?.host;
    if (!first) continue;
    const { sharing_token, sharing_error } = first.data_dir ?? {};
    if (sharing_token) return await withTokenSought(host, sharing_token, remainingMs(settings) / 2);
    return withSharing(host, {
      sharing_error: sharing_error ?? `the directory is of no use on ${first.hostname}, which was to write there`,
    });
  }
  return withSharing(host, { sharing_error: "rank 0 did not say in time what it had written" });
}
