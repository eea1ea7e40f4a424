// Bounds from the servers' links, for clients that have no counter of their own.
import { clientOf } from "../clients/catalogue.ts";
import { sumOf } from "../util/collections.ts";
import { ABOUT_AS_MUCH, beyond, type Bounds, LEAST_SHORTFALL_BYTES } from "./bounds.ts";
import { type Judged, type Terms, toleratedBy } from "./judge.ts";
import { carriedBy, mayBypassLinks, noiseBefore, type ServersSeen } from "./server_cases.ts";

/** All clients' bounds as one, since a server does not say whom it served. Undefined if the servers add nothing. */
export function boundsFromServers(judged: readonly Judged[], servers: ServersSeen, terms: Terms): Bounds | undefined {
  const { direction, stated, oppositeStated } = terms;
  const all = judged.map(({ bounds }) => bounds);
  const isPossible = all.length > 0 && all.every(({ basis }) => basis === "network") &&
    judged.every(({ host }) => host.activity.evidence[direction].can_confirm);
  if (!isPossible || terms.gap || servers.gap || servers.cases.some(({ client }) => client)) return undefined;

  const askedOfFiles = Math.max(sumOf(all, "askedOfFiles"), stated ?? 0);
  const ofClients = all.map(({ asked }) => asked);
  const asked = {
    least: Math.max(sumOf(ofClients, "least"), stated ?? 0),
    most: stated ? askedOfFiles : sumOf(ofClients, "most"),
  };
  const notable = askedOfFiles * toleratedBy(terms);
  const carried = carriedBy(servers.cases, direction, oppositeStated ?? 0);
  const isOurs = !noiseBefore(servers.cases, direction, notable) && carried.least <= askedOfFiles * ABOUT_AS_MUCH;
  const isCovered = isPathCovered(judged, servers, terms, carried.most, notable);
  const reached = { least: isOurs ? carried.least : 0, most: isCovered ? carried.most : Infinity };
  return {
    ...all[0],
    asked,
    askedOfFiles,
    reached,
    reachedInAll: reached,
    causes: {},
    source: "the servers' links",
    observed: carried.most,
    storage: "the servers",
    foreign: null,
    doubt: undefined,
    caveat: "this rests on the servers' links, which were quiet before and saw about as much",
  };
}

/** Whether the data can have taken no other way than through these servers' links. */
function isPathCovered(
  judged: readonly Judged[],
  { cases }: ServersSeen,
  { direction }: Terms,
  carriedBytes: number,
  notableBytes: number,
): boolean {
  const dirs = judged.map(({ host }) => host.dataDir ?? host.workload?.places[0]?.dir);
  const clients = dirs.map((dir) => dir && clientOf(dir));
  if (clients.some((client) => !client || client.compresses === "always") || cases.some(mayBypassLinks)) return false;
  // More on the clients' links means a server that was not named, and more on their disks a SAN or a local cache.
  const onLinks = sumOf(judged.map(({ bounds }) => bounds), "observed");
  const onDisks = sumOf(judged.map(({ host }) => host.activity.totals), `disk_${direction}_bytes`);
  if (beyond(onLinks, carriedBytes) + onDisks > notableBytes) return false;
  // Some cards let a program drive them beside the kernel. Then only bytes that were seen show that the links count.
  const mayUseDpdk = clients.some((client) => client?.mayUseDpdk);
  return !mayUseDpdk || carriedBytes >= Math.max(notableBytes, LEAST_SHORTFALL_BYTES);
}
