import { surveyPageCache } from "../host/page_cache.ts";
import type { CollectSettings } from "../rank/settings.ts";
import { collectThisHost } from "../rank/this_host.ts";
import { type Outlet, sendMessage } from "./agent.ts";

/** On a host: sends its record, with how much of the data directory is in its page cache. */
export async function sendCacheSurvey(outlet: Outlet, settings: CollectSettings, evicts: boolean): Promise<void> {
  const host = await collectThisHost(settings), encoder = new TextEncoder();
  const page_cache = surveyPageCache(
    host,
    evicts,
    (files) => Deno.stdout.writeSync(encoder.encode(`\n${outlet.token} BUSY ${outlet.from} ${files}\n`)),
  );
  await sendMessage(outlet, { host: { ...host, page_cache } });
}
