import type { IoAudit } from "../activity/types.ts";
import type { ClusterHeader, Validation } from "../model/records.generated.ts";
import type { Verification } from "../rules/findings.ts";
import { unique } from "../util/collections.ts";
import { formatBytes, formatNumber } from "../util/units.ts";
import { STYLES } from "./findings.ts";
import { type Cell, drawTable } from "./table.ts";
import { paint, paragraphs, type Screen } from "./terminal.ts";

/** One result of a tree. With neither `verification` nor `error`, it describes no hosts. */
export interface Verified {
  path: string;
  source?: string;
  header?: ClusterHeader;
  verification?: Verification;
  audit?: IoAudit;
  /** Whether the rules about two snapshots were applied. */
  hasActivity?: boolean;
  /** Why it could not be read. */
  error?: string;
}

export function verifiedLines(screen: Screen, runs: Verified[], verdict: Validation): string[] {
  const rows = runs.map(({ path, source, header, verification, error }): Cell[] => [
    verification
      ? { text: verification.verdict, style: STYLES[verification.verdict] }
      : error
      ? { text: "unreadable", style: "red" }
      : "skipped",
    formatNumber(header?.num_hosts),
    formatBytes(header?.total_memory_bytes),
    source ?? path,
    verification
      ? unique(verification.findings.map(({ rule }) => rule)).join(", ")
      : error
      ? ""
      : "it describes no hosts",
  ]);
  return paragraphs(
    [`${paint(screen, "bold", "Verdict:")} ${
      paint(screen, STYLES[verdict], verdict.toUpperCase())
    } (the worst of ${runs.length} results)`],
    // Paths are long, and a row is of most use on one line.
    drawTable({ ...screen, width: 1000 }, ["VERDICT", ">HOSTS", ">MEMORY", "RESULT", "FINDINGS"], rows),
    ["Verify one result to see its findings in full."],
  );
}
