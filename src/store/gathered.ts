import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { encodeWithList } from "../json/encode.ts";
import { decodeJson } from "../json/reader.ts";
import type { Cluster, Finding, Host } from "../model/records.generated.ts";
import { checkCluster, documentHead } from "../rules/check_cluster.ts";

/** A cluster whose whole records are at hand, though not in memory together. */
export interface Gathered extends Disposable {
  cluster: ClusterDigest;
  /** Each host's JSON, in the cluster's order. */
  encodedHosts(): Iterable<string>;
}

export function* hostsOf(gathered: Gathered): Generator<Host> {
  for (const text of gathered.encodedHosts()) yield decodeJson(text) as Host;
}

/** The text of `cluster_info.json`, in pieces. */
export function encodeCluster(gathered: Gathered, findings: Finding[]): Iterable<string> {
  return encodeWithList(documentHead(gathered.cluster, findings), "hosts", gathered.encodedHosts());
}

export function toCluster(gathered: Gathered): Cluster {
  const { findings } = checkCluster(gathered.cluster).conclude();
  // Through JSON, so that it equals what a saved file gives.
  const head = decodeJson([...encodeWithList(documentHead(gathered.cluster, findings), "hosts", [])].join(""));
  return { ...head as Cluster, hosts: [...hostsOf(gathered)] };
}
