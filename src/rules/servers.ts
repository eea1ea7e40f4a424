import { type ClusterDigest, serversOf } from "../facts/cluster_digest.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations } from "../model/records.generated.ts";
import { Findings } from "./findings.ts";
import { compareHosts } from "./uniformity.ts";

/** Servers are compared with each other, and never with the clients. */
export function checkServers({ header }: ClusterDigest, findings: Findings, { rules_file }: Expectations): void {
  const servers = serversOf(header);
  if (!servers) return;
  const found = new Findings(rules_file);
  for (const { hosts, cause } of header.servers?.problems ?? []) {
    found.report("missing-hosts", {
      message: `${describeHosts(hosts)} did not report: ${cause}`,
      hosts,
      parameter: "servers",
      remedy: "Check that `ssh HOST true` works without a password. --servers takes USER@HOST for another user.",
    });
  }
  compareHosts(servers, found, rules_file);
  findings.addOfServers(found);
}
