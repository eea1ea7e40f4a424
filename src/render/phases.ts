import { DIRECTIONS } from "../activity/evidence.ts";
import type { IoAudit, MetadataPhase } from "../audit/types.ts";
import { known } from "../util/counter.ts";
import { counted, listSome } from "../util/text.ts";
import { formatRate } from "../util/units.ts";
import { drawTable } from "./table.ts";
import { type Screen, wrap } from "./terminal.ts";

export const PHASE_HEADINGS = ["PHASE", "I/O", ">CLAIMED", ">REACHED STORAGE", "VERDICT"];
const VERDICT_COLUMN = PHASE_HEADINGS.indexOf("VERDICT");
const WORST_FIRST = ["cache", "unverified", "storage"];

/** In the order in which they ran. One phase in a direction is that direction, and needs no table. */
export function phaseRows(audit: IoAudit): string[][] {
  if (DIRECTIONS.every((direction) => (audit[direction].phases?.length ?? 0) < 2)) return [];
  const phases = DIRECTIONS.toReversed().flatMap((direction) =>
    (audit[direction].phases ?? []).map((phase) => ({ ...phase, direction }))
  );
  return phases.sort((a, b) => a.start_seconds - b.start_seconds).map((phase) => [
    phase.name,
    phase.direction,
    formatRate(phase.claimed_bytes_per_second),
    formatRate(phase.storage_bytes_per_second),
    phase.verdict,
  ]);
}

function metadataRow({ name, operations, requests }: MetadataPhase): string[] {
  const sent = known(requests) ? counted(requests, "request") : "-";
  return [name, "metadata", known(operations) ? counted(operations, "operation") : "-", sent, "not audited"];
}

export function allPhaseRows(audit: IoAudit): string[][] {
  return [...phaseRows(audit), ...audit.metadata?.phases.map(metadataRow) ?? []];
}

/** At most `most` rows, which are then the worst. What is left out is counted. */
export function briefPhaseLines(screen: Screen, audit: IoAudit, most: number): string[] {
  const all = allPhaseRows(audit);
  if (all.length <= most) return drawTable(screen, PHASE_HEADINGS, all);
  const rows = phaseRows(audit);
  const worst = rows.toSorted((a, b) => WORST_FIRST.indexOf(a[VERDICT_COLUMN]) - WORST_FIRST.indexOf(b[VERDICT_COLUMN]))
    .slice(0, most);
  const others = Map.groupBy(rows.filter((row) => !worst.includes(row)), (row) => row[VERDICT_COLUMN]);
  const counts = Array.from(others, ([verdict, { length }]) => `${length} ${verdict}`);
  const metadata = audit.metadata?.phases.map(({ name }) => name) ?? [];
  const rest = [
    counts.length > 0 && `The other phases: ${counts.join(", ")}.`,
    metadata.length > 0 && `Not audited: ${listSome(metadata, 2)}.`,
  ];
  const table = drawTable(screen, PHASE_HEADINGS, rows.filter((row) => worst.includes(row)));
  return [...table, ...wrap(rest.filter(Boolean).join(" "), screen.width)];
}
