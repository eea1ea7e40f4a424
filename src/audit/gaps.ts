import type { PairDifference } from "../activity/comparison.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Expectations, RunFile } from "../model/records.generated.ts";
import { namesOf } from "../rules/findings.ts";

/** Why a shortfall might be I/O on hosts that were not watched. */
export function gapIn(
  difference: PairDifference,
  clusters: ClusterDigest[],
  expected: Expectations,
  run?: RunFile,
): string | null {
  const headers = clusters.map(({ header }) => header), watched = difference.hosts.length;
  if (headers.some(({ collection_method }) => ["args", "local_fallback", "dlio_summary"].includes(collection_method))) {
    return "the cluster's hosts were not measured";
  }
  const lost = [
    ...headers.flatMap(({ missing_hosts }) => missing_hosts),
    ...difference.appeared_hosts,
    ...difference.disappeared_hosts,
    ...namesOf(difference.hosts.filter(({ rebooted }) => rebooted)),
  ];
  if (lost.length > 0) return `the counters of ${describeHosts(lost)} are missing`;
  if (headers.some(({ missing_ranks }) => missing_ranks.length > 0)) return "some ranks did not report";
  const unwatched = run?.unwatched_hosts ?? [];
  if (unwatched.length > 0) {
    const named = unwatched.filter((name) => name !== UNKNOWN_HOSTS);
    return `the command ran on hosts that were not watched${named.length > 0 ? ` (${describeHosts(named)})` : ""}`;
  }
  const wanted = Math.max(expected.host_names?.length ?? expected.host_count ?? 0, expected.claim?.num_hosts ?? 0);
  return watched < wanted ? `only ${watched} of ${wanted} hosts were watched` : null;
}
