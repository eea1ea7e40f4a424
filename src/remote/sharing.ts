// `--expect-shared` under `--hosts`: one host writes the token first, and keeps it until its connection ends.
import { withSharing } from "../host/shared_token.ts";
import { machineKey } from "../model/host_names.ts";
import type { Host } from "../model/records.generated.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { finishesBy } from "../util/deadline.ts";
import { randomToken } from "../util/hash.ts";
import type { AgentMessage } from "./agent.ts";
import { agentArguments, type Connections } from "./connections.ts";
import type { Plan } from "./plan.ts";
import type { Progress } from "./progress.ts";

export interface SharingProbe {
  /** For each host's agent. */
  args: string[];
  /** Completes a host's record. */
  mark(host: Host): Host;
  remove(): Promise<void>;
}

const MOST_TRIES = 3;

/** The launch host may not mount the data, so the first of the cluster's hosts that can write there does. */
export async function placeToken(
  plan: Plan,
  connections: Connections,
  settings: CollectSettings,
  progress: Progress,
): Promise<SharingProbe> {
  const name = randomToken(), args = [...agentArguments(connections.token, settings), `--write-token=${name}`];
  let fault = "no host could be reached to write the token";
  for (const target of plan.targets.slice(0, MOST_TRIES)) {
    const line = await connections.visit(
      target,
      plan.launcher === "srun" ? "srun" : "ssh",
      { args, supply: "stream" },
      progress,
    );
    const answer = Promise.withResolvers<AgentMessage["token"]>(), patienceMs = progress.remainingMs / (MOST_TRIES + 2);
    line.listen(({ token }) => answer.resolve(token));
    line.ended.then(() => answer.resolve(undefined));
    const hasAnswered = await finishesBy(
      answer.promise,
      () => Math.min(line.heardMs + patienceMs, progress.deadline),
      settings.signal,
    );
    const token = hasAnswered ? await answer.promise : undefined;
    if (token && !token.fault) {
      return {
        args: [`--seek-token=${name}`],
        mark: (host) =>
          machineKey(host.hostname, host.system.boot_id) === token.machine
            ? withSharing(host, { sharing: "wrote" })
            : host,
        remove: () => line.channel.stop(1000),
      };
    }
    fault = token?.fault ?? fault;
    await line.channel.stop();
  }
  return { args: [], mark: (host) => withSharing(host, { sharing_error: fault }), remove: () => Promise.resolve() };
}
