// What `collect` prints. It imports nothing about runs, since rank 0 pays for all the code that it loads.
import { type ClusterDigest, serversOf } from "../facts/cluster_digest.ts";
import type { Finding } from "../model/records.generated.ts";
import type { Verification } from "../rules/findings.ts";
import { briefFindingLines, closingLines, cutShortLines } from "./findings.ts";
import { summaryLines } from "./summary.ts";
import { paint, paragraphs, type Screen } from "./terminal.ts";

/** The clients, and then the servers under a heading of their own. */
export function inventoryLines(screen: Screen, cluster: ClusterDigest, findings: Finding[]): string[] {
  const clients = summaryLines(screen, cluster, findings.filter(({ group }) => !group));
  const servers = serversOf(cluster.header);
  if (!servers?.hosts.length) return clients;
  const ofServers = summaryLines(screen, servers, findings.filter(({ group }) => group));
  return paragraphs(clients, [paint(screen, "bold", "Servers"), ...ofServers]);
}

export function snapshotLines(screen: Screen, cluster: ClusterDigest, verification: Verification): string[] {
  const { findings } = verification;
  const body = paragraphs(inventoryLines(screen, cluster, findings), briefFindingLines(screen, findings));
  return paragraphs(body, cutShortLines(screen, body), closingLines(screen, verification));
}
