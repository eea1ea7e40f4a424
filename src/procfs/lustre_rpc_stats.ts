// Format: https://doc.lustre.org/lustre_manual.xhtml#MonitoringClientRCPStream
import { fields, integer, malformed } from "./text.ts";

/** The requests of one direction to one target, since mounting. */
export interface RequestTally {
  requests: number;
  /** Bucket N holds requests of more than N/2 and at most N pages. */
  leastPages: number;
  mostPages: number;
}

/** The table `pages per rpc` of an osc's or mdc's `rpc_stats`. The later tables have rows of the same shape. */
export function parseLustreRpcStats(text: string): { read: RequestTally; write: RequestTally } {
  const lines = text.split("\n"), heading = lines.findIndex((line) => line.startsWith("pages per rpc"));
  if (heading < 0) throw malformed('a table "pages per rpc"', text.trim());
  const [read, write] = [0, 1].map((): RequestTally => ({ requests: 0, leastPages: 0, mostPages: 0 }));
  for (const line of lines.slice(heading + 1)) {
    if (!line.trim()) break;
    const [reads, writes] = line.replace(":", " ").split("|").map(fields), pages = integer(reads[0], "pages");
    for (const [tally, count] of [[read, reads[1]], [write, writes?.[0]]] as const) {
      const requests = integer(count, "a count of requests");
      tally.requests += requests;
      tally.leastPages += requests * Math.floor(pages / 2);
      tally.mostPages += requests * pages;
    }
  }
  return { read, write };
}
