import { writeToken } from "../host/shared_token.ts";
import { machineKey } from "../model/host_names.ts";
import { listenFor } from "../process/signals.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { identityOfHost } from "../rank/this_host.ts";
import { sleep } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import { type AgentMessage, type Outlet, sendMessage } from "./agent.ts";

/** On a host: writes the token of `--expect-shared`, says so, and removes it on SIGTERM. */
export async function holdToken(outlet: Outlet, name: string, settings: CollectSettings): Promise<void> {
  const stop = new AbortController(), { hostname, boot_id } = identityOfHost(settings);
  using _ = listenFor(["SIGTERM"], () => stop.abort());
  const token: AgentMessage["token"] = { machine: machineKey(hostname, boot_id) };
  await using held = await writeToken(settings.dataDir ?? "", name).catch((error) =>
    void (token.fault = reasonOf(error))
  );
  await sendMessage(outlet, { token });
  if (held) await sleep(Infinity, stop.signal).catch(() => {});
}
