// A vector database's own service does its I/O, so its benchmark states queries and no bytes.
import type { Findings } from "../rules/findings.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes, SECTOR_BYTES } from "../util/units.ts";
import type { HostCase } from "./bounds.ts";

/** Notes what the watched hosts read for each query, and returns that. */
export function noteQueries(queries: number, cases: readonly HostCase[], findings: Findings): number | null {
  // Links also carry the queries and their answers, so they count only where they are known to lead to the data.
  const bytes = sumKnown(
    cases.map(({ activity: { evidence, totals } }) =>
      evidence.read.blind_spot ? totals.disk_read_bytes : evidence.read.bytes
    ),
  );
  if (!known(bytes)) return null;
  const perQuery = Math.round(bytes / queries);
  if (perQuery >= SECTOR_BYTES) return perQuery;
  findings.report("io-audit", {
    validation: "closed",
    severity: "info",
    message: `The queries touched no storage on the watched hosts: ${counted(queries, "query", "queries")} read ${
      formatBytes(bytes)
    } there`,
    parameter: "bytes_per_query",
    actual: perQuery,
    remedy:
      "The database answered from its memory, or runs on other hosts. Name those to `collector run` with --servers.",
  });
  return perQuery;
}
