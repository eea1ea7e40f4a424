import { findServerBottlenecks } from "../activity/bottlenecks.ts";
import { checkActivity } from "../activity/check_activity.ts";
import { Comparison } from "../activity/comparison.ts";
import { SampleHistory } from "../activity/sample_history.ts";
import type { Bottleneck } from "../activity/types.ts";
import type { HostCase } from "../audit/bounds.ts";
import { serverCasesOf, type ServersSeen } from "../audit/server_cases.ts";
import { digestOf } from "../facts/host_digest.ts";
import type { ClusterHeader } from "../model/records.generated.ts";
import { Findings } from "../rules/findings.ts";
import { reportUnwatched } from "../rules/run.ts";
import type { Result } from "../store/results.ts";
import type { Listener } from "../util/listener.ts";

/** What the servers did between two snapshots, by the same rules as the clients. Undefined without `--servers`. */
export function examineServers(
  { run, serverSamples, serverHistory }: Result,
  [earlier, later]: [ClusterHeader, ClusterHeader],
  clients: readonly HostCase[],
  findings: Findings,
  listener?: Listener,
): { seen: ServersSeen; bottlenecks: Bottleneck[] } | undefined {
  if (!earlier.servers) return undefined;
  const comparison = new Comparison(new Map(), run?.duration_seconds);
  for (const host of earlier.servers.hosts) comparison.addEarlier(host, digestOf(host));
  for (const host of later.servers?.hosts ?? []) comparison.addLater(host, digestOf(host));
  const difference = comparison.finish((rule) => findings.threshold(rule));
  const history = serverHistory ?? (serverSamples && new SampleHistory(serverSamples(listener)));
  const lost = run?.server_problems ?? [];

  const found = new Findings(findings.rulesFile);
  reportUnwatched(lost, found);
  const named = lost.flatMap(({ hosts }) => hosts);
  const disappeared_hosts = difference.disappeared_hosts.filter((name) => !named.includes(name));
  checkActivity({ ...difference, disappeared_hosts }, found, history);
  findings.addOfServers(found);
  return {
    seen: serverCasesOf(earlier.servers, difference.compared, history, lost, clients),
    bottlenecks: findServerBottlenecks(difference.compared, history),
  };
}
