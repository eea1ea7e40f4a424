import { DIRECTIONS } from "../activity/evidence.ts";
import type { AuditResult, IoAudit } from "../audit/types.ts";
import { directionTitle } from "../audit/wording.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import { sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes, formatRate } from "../util/units.ts";
import { describeShares, SERVER_HEADINGS, serverRows } from "./servers.ts";
import { drawTable } from "./table.ts";
import { indented, paint, paragraphs, type Screen, type Style, wrap } from "./terminal.ts";

const AUDIT_STYLES: Record<AuditResult["verdict"], Style> = { storage: "green", cache: "red", unverified: "yellow" };

export function auditLines(screen: Screen, audit: IoAudit): string[] {
  const verdicts = DIRECTIONS.flatMap((direction) => {
    const { verdict, reason } = audit[direction], claim = describeClaim(audit[direction]);
    const lines = wrap(`${directionTitle(direction)}: ${reason}`, screen.width).map((line) =>
      paint(screen, AUDIT_STYLES[verdict], line)
    );
    return [
      ...lines,
      ...[claim, describePhases(audit[direction]), ...serverSentences(audit[direction])].flatMap((text) =>
        text ? indented(screen, text) : []
      ),
    ];
  });
  return paragraphs(
    [paint(screen, "bold", "I/O audit"), ...verdicts],
    drawTable(screen, AUDIT_HEADINGS, auditRows(audit)),
    drawTable(screen, SERVER_HEADINGS, serverRows(audit)),
  );
}

export function serverSentences({ servers, asked_bytes, expected_bytes }: AuditResult): string[] {
  if (!servers || !(asked_bytes || expected_bytes || known(servers.cache_percent))) return [];
  return [`${servers.reason}.`, describeShares(servers) || []].flat();
}

export const AUDIT_HEADINGS = ["I/O", "HOSTS", "VERDICT", ">ASKED", ">REACHED", ">OTHERS'", "BASIS"];

/** A row for each direction that moved anything, and for each verdict that some hosts have in it. */
export function auditRows(audit: IoAudit): string[][] {
  return DIRECTIONS.filter((direction) => audit[direction].expected_bytes || audit[direction].asked_bytes).flatMap((
    direction,
  ) =>
    Array.from(Map.groupBy(audit[direction].hosts, ({ verdict }) => verdict), ([verdict, hosts]) => [
      direction,
      describeHosts(namesOf(hosts), 3, 60),
      verdict,
      ...(["asked_bytes", "observed_bytes", "foreign_bytes"] as const).map((key) =>
        formatBytes(sumKnown(hosts.map((host) => host[key])))
      ),
      unique(hosts.map(({ basis }) => basis ?? "-")).join(", "),
    ])
  );
}

export function describePhases({ phases }: AuditResult): string | false {
  if (!phases) return false;
  const words = { storage: "reached storage", cache: "did not reach it", unverified: "could not be judged alone" };
  const counts = Object.entries(words).flatMap(([verdict, text]) => {
    const { length } = phases.filter((phase) => phase.verdict === verdict);
    return length > 0 || verdict === "storage" ? `${length} ${text}` : [];
  });
  return `Of ${counted(phases.length, phases[0].name.split(" ")[0])}, ${counts.join(", ")}.`;
}

export function describeClaim(
  { claimed_bytes_per_second: claimed, storage_bytes_per_second: reached }: AuditResult,
): string | false {
  if (!known(claimed)) return false;
  return `The benchmark claims ${formatRate(claimed)}${
    known(reached) ? `; ${formatRate(reached)} reached storage` : ""
  }.`;
}
