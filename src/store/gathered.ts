import { encodeWithList } from "../model/json.ts";
import { decodeJson } from "../model/json_reader.ts";
import type { Cluster, Finding, Host } from "../model/records.ts";
import type { Survey } from "../model/survey.ts";
import { checkCluster, documentHead } from "../rules/check_cluster.ts";

/** A cluster whose whole records are at hand, though not in memory together. */
export interface Gathered extends Disposable {
  survey: Survey;
  /** Each host's JSON, in the survey's order. */
  encodedHosts(): Iterable<string>;
}

export function* hostsOf(gathered: Gathered): Generator<Host> {
  for (const text of gathered.encodedHosts()) yield decodeJson(text) as Host;
}

/** The text of `cluster_info.json`, in pieces. */
export function encodeCluster(gathered: Gathered, findings: Finding[]): Iterable<string> {
  return encodeWithList(documentHead(gathered.survey, findings), "hosts", gathered.encodedHosts());
}

export function toCluster(gathered: Gathered): Cluster {
  const { findings } = checkCluster(gathered.survey).conclude();
  // Through JSON, so that it equals what a saved file gives.
  const head = decodeJson([...encodeWithList(documentHead(gathered.survey, findings), "hosts", [])].join(""));
  return { ...head as Cluster, hosts: [...hostsOf(gathered)] };
}
