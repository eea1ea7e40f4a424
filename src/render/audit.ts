import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import type { AuditResult, IoAudit } from "../audit/types.ts";
import { directionTitle } from "../audit/wording.ts";
import type { Examination } from "../examine/examination.ts";
import { isAboutAudit, rateOf, usedDirections } from "../examine/run_figures.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import { sumKnown, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { formatBytes, formatRate } from "../util/units.ts";
import { allPhaseRows, PHASE_HEADINGS } from "./phases.ts";
import { describeShares, SERVER_HEADINGS, serverRows } from "./servers.ts";
import { drawTable } from "./table.ts";
import { indented, paint, paragraphs, type Screen, type Style, wrap } from "./terminal.ts";

const AUDIT_STYLES: Record<AuditResult["verdict"], Style> = { storage: "green", cache: "red", unverified: "yellow" };

export const NOTHING_JUDGED = "No I/O was seen that could be judged.";

/** With servers in view, storage is more than one place. */
export function headlineOf({ reason, servers }: AuditResult, direction: Direction): string {
  return `${directionTitle(direction)}: ${servers ? reason.replace("reached storage", "left the clients") : reason}`;
}

/** The sentences under a direction's headline: its rate, and how far the bytes went on the servers. */
export function particularsOfAudit(examination: Examination, direction: Direction): string[] {
  const { servers, claimed_bytes_per_second: claimed, storage_bytes_per_second: reached, cache_percent } = examination
    .audit?.[direction] as AuditResult;
  const rate = rateOf(examination, direction);
  const sentences: string[] = [];
  if (known(claimed)) {
    const part = known(reached) && Math.round(cache_percent ?? 0) > 0
      ? `, of which ${formatRate(reached)} reached storage`
      : "";
    sentences.push(`The benchmark claims ${formatRate(claimed)}${part}.`);
  } else if (rate) sentences.push(`The rate was ${formatRate(rate)}.`);
  if (!servers) return sentences;
  const hasNote = direction === "read" && examination.verification.findings.some(({ rule }) => rule === "server-cache");
  sentences.push(`${servers.reason}.${hasNote ? ` They have ${formatBytes(servers.memory_bytes)} of memory.` : ""}`);
  const shares = describeShares(servers);
  return shares ? [...sentences, shares] : sentences;
}

/** What to do about a direction that did not pass. */
export function remedyOf({ verification }: Examination, direction: Direction): string | undefined {
  return verification.findings.find((finding) => isAboutAudit(finding, direction))?.remedy;
}

/** Whether the I/O was real, in the directions that the benchmark used. */
export function auditLines(screen: Screen, examination: Examination, withRemedies: boolean): string[] {
  const { audit } = examination;
  if (!audit) return [];
  const directions = usedDirections(examination);
  const lines = directions.flatMap((direction) => [
    ...wrap(headlineOf(audit[direction], direction), screen.width)
      .map((line) => paint(screen, AUDIT_STYLES[audit[direction].verdict], line)),
    ...particularsOfAudit(examination, direction).flatMap((sentence) => indented(screen, sentence)),
  ]);
  const remedies = withRemedies
    ? unique(directions.flatMap((direction) => remedyOf(examination, direction) ?? []))
    : [];
  const perQuery = audit.read.bytes_per_query;
  if (known(perQuery)) lines.push(`A query read ${formatBytes(perQuery)} on the watched hosts.`);
  if (lines.length === 0) return [paint(screen, "yellow", NOTHING_JUDGED)];
  return [...lines, ...remedies.flatMap((remedy) => wrap(`Remedy: ${remedy}`, screen.width))];
}

export function auditTableLines(screen: Screen, examination: Examination): string[] {
  const { audit } = examination;
  if (!audit) return [];
  const directions = usedDirections(examination);
  return paragraphs(
    drawTable(screen, PHASE_HEADINGS, allPhaseRows(audit)),
    drawTable(screen, AUDIT_HEADINGS, auditRows(audit)),
    drawTable(screen, SERVER_HEADINGS, serverRows(audit, directions)),
  );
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
