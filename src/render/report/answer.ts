// The top of a run's page: how fast it was, and whether its I/O was real.
import type { Direction } from "../../activity/evidence.ts";
import type { Timeline } from "../../activity/timeline.ts";
import type { DiskActivity } from "../../activity/types.ts";
import type { AuditResult } from "../../audit/types.ts";
import { directionTitle } from "../../audit/wording.ts";
import type { Examination } from "../../examine/examination.ts";
import { rateOf, usedDirections } from "../../examine/run_figures.ts";
import { extremes, sumKnown, sumOf } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { formatBytes, formatNumber, formatRate, ratio } from "../../util/units.ts";
import { headlineOf, particularsOfAudit, remedyOf } from "../audit.ts";
import { type Markup, markup, prose } from "../markup.ts";
import { allPhaseRows, PHASE_HEADINGS } from "../phases.ts";
import { SERVER_HEADINGS, serverRows } from "../servers.ts";
import { badge, type Tile, tileList } from "./overview.ts";
import { plainTable } from "./page.ts";

function formatMs(ms: number | null | undefined): string {
  return known(ms) ? `${Number(ms.toPrecision(ms < 100 ? 2 : 4))} ms` : "-";
}

function meanOf(values: (number | null)[] = []): number | null {
  return ratio(sumKnown(values), values.filter(known).length);
}

function dataDisksOf({ activity }: Examination, direction: Direction): DiskActivity[] {
  return (activity?.hosts ?? []).flatMap(({ disks, evidence }) =>
    disks.filter(({ device_name }) => evidence[direction].devices?.includes(device_name))
  );
}

/** What the data's devices saw, or else what its mount did. A mount's figures are for both directions together. */
function measuredRequests(
  examination: Examination,
  direction: Direction,
  timeline: Timeline | undefined,
): { iops: number | null; ms: number | null; where: string } {
  const disks = dataDisksOf(examination, direction);
  if (disks.length === 0) {
    const { nfs_requests, server_latency_ms } = timeline?.series ?? {};
    return { iops: meanOf(nfs_requests), ms: meanOf(server_latency_ms), where: "all the mount's requests" };
  }
  const iops = sumOf(disks, `${direction}_iops`);
  const waited = sumKnown(
    disks.map((disk) => (disk[`${direction}_latency_ms`] ?? 0) * (disk[`${direction}_iops`] ?? 0)),
  );
  return { iops, ms: ratio(waited, iops), where: "on the data's devices" };
}

function tilesOf(examination: Examination, direction: Direction, timeline: Timeline | undefined): Tile[] {
  const claim = examination.cluster.header.expectations?.claim;
  const phases = claim?.phases?.filter((phase) => phase.direction === direction) ?? [];
  const { iops, ms, where } = measuredRequests(examination, direction, timeline);
  const ownIops = ratio(sumKnown(phases.map(({ operations }) => operations)), claim?.[`${direction}_seconds`]);
  const [p50, p99] = (["latency_p50_ms", "latency_p99_ms"] as const).map((key) =>
    extremes(phases.map((phase) => phase[key])).max
  );
  const title = direction === "read" ? "Read" : "Write";
  const isClaimed = known(examination.audit?.[direction].claimed_bytes_per_second);
  return [
    [
      `${title} throughput`,
      formatRate(rateOf(examination, direction)),
      isClaimed ? `by ${claim?.benchmark}` : "over the whole run",
    ],
    [
      `${title} IOPS`,
      formatNumber(iops),
      known(ownIops) ? `${where}; ${claim?.benchmark}: ${formatNumber(ownIops)}` : where,
    ],
    [
      `${title} latency`,
      formatMs(ms),
      known(p99)
        ? `mean, ${where}; ${claim?.benchmark}: median ${formatMs(p50)}, p99 ${formatMs(p99)}`
        : `mean, ${where}`,
    ],
  ];
}

/** The way of the bytes: what was asked for, what left the clients, and what the servers' drives saw of it. */
function barsOf(result: AuditResult, direction: Direction): Markup {
  const { expected_bytes, asked_bytes, observed_bytes, foreign_bytes, servers } = result;
  const amounts: [label: string, bytes: number | null | undefined, style: string][] = [
    ["expected", expected_bytes, ""],
    ["asked for", asked_bytes, ""],
    [servers ? "left the clients" : "observed", observed_bytes, "seen"],
    [direction === "read" ? "read from the drives" : "written to the drives", servers?.drive_bytes, "seen"],
    ["others'", foreign_bytes || null, ""],
  ];
  const longest = extremes(amounts.map(([, bytes]) => bytes)).max || 1;
  const bars = amounts.map(([label, bytes, style]) => {
    if (!known(bytes)) return false;
    const width = (bytes / longest * 100).toFixed(1);
    return markup`<span>${label}</span><i class="${style}" style="width: ${width}%"></i><span class="number">${
      formatBytes(bytes)
    }</span>`;
  });
  return markup`<div class="bars">${bars}</div>`;
}

export function answerSection(examination: Examination, timeline: Timeline | undefined): Markup | false {
  const { audit } = examination;
  const directions = usedDirections(examination);
  if (!audit || directions.length === 0) return false;
  const cards = directions.map((direction) => {
    const result = audit[direction];
    const remedy = remedyOf(examination, direction);
    return markup`<div class="audit ${result.verdict}"><h3>${directionTitle(direction)} ${badge(result.verdict)}</h3>
${barsOf(result, direction)}<p class="faint">${prose(headlineOf(result, direction))}. ${
      particularsOfAudit(examination, direction).join(" ")
    }</p>
${remedy && markup`<p>${prose(remedy)}</p>`}</div>`;
  });
  return markup`${tileList(directions.flatMap((direction) => tilesOf(examination, direction, timeline)))}
<h2>I/O audit</h2><div class="pair">${cards}</div>
${plainTable("phases", PHASE_HEADINGS, allPhaseRows(audit))}
${plainTable("shares", SERVER_HEADINGS, serverRows(audit, directions))}`;
}
