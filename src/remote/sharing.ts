// `--expect-shared` under `--hosts`: one host writes the token first, and keeps it until its connection ends.
import { withSharing, writeToken } from "../host/shared_token.ts";
import { machineKey } from "../model/host_names.ts";
import type { Host } from "../model/records.generated.ts";
import { type CollectSettings, remainingMs } from "../rank/settings.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { finishesWithin, sleep } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import { randomToken } from "../util/hash.ts";
import { sendMessage } from "./agent.ts";
import { agentArguments, type Connections } from "./connections.ts";
import type { Plan } from "./plan.ts";

/** What the host that writes the token sends back. */
export interface TokenMessage {
  machine: string;
  fault?: string;
}

export interface SharingProbe {
  /** For each host's agent. */
  args: string[];
  /** Completes a host's record. */
  mark(host: Host): Host;
}

const MOST_TRIES = 3;

/** The launch host may not mount the data, so the first of the cluster's hosts that can write there does. */
export async function placeToken(
  plan: Plan,
  connections: Connections,
  settings: CollectSettings,
): Promise<SharingProbe> {
  const token = randomToken(), args = [...agentArguments(connections.token, settings), `--write-token=${token}`];
  let fault = "no host could be reached to write the token";
  for (const target of plan.targets.slice(0, MOST_TRIES)) {
    const answer = Promise.withResolvers<TokenMessage | undefined>();
    const visit = connections.visit(
      target,
      plan.launcher === "srun" ? "srun" : "ssh",
      args,
      (message) => answer.resolve(message as TokenMessage),
    );
    visit.channel.finished.then(() => answer.resolve(undefined));
    const hasAnswered = await finishesWithin(answer.promise, remainingMs(settings) / (MOST_TRIES + 2), settings.signal);
    const message = hasAnswered ? await answer.promise : undefined;
    if (message && !message.fault) {
      return {
        args: [`--seek-token=${token}`],
        mark: (host) =>
          machineKey(host.hostname, host.system.boot_id) === message.machine
            ? withSharing(host, { sharing: "wrote" })
            : host,
      };
    }
    fault = message?.fault ?? fault;
    await visit.channel.stop();
  }
  return { args: [], mark: (host) => withSharing(host, { sharing_error: fault }) };
}

/** On the host: writes the token, says so, and removes it when `stop` aborts. */
export async function holdToken(
  frameToken: string,
  token: string,
  settings: CollectSettings,
  stop: AbortSignal,
): Promise<void> {
  const { hostname, boot_id } = identityOfHost(settings),
    message: TokenMessage = { machine: machineKey(hostname, boot_id) };
  await using held = await writeToken(settings.dataDir ?? "", token).catch((error) =>
    void (message.fault = reasonOf(error))
  );
  await sendMessage(frameToken, message, false);
  if (held) await sleep(Infinity, stop).catch(() => {});
}
