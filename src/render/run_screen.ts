// What `run` and `show RUN` print: the answer first, on one screen.
import { DIRECTIONS } from "../activity/evidence.ts";
import { describeSoFar } from "../activity/so_far.ts";
import type { Examination } from "../examine/examination.ts";
import { isAboutAudit } from "../examine/run_figures.ts";
import type { Finding, RunFile } from "../model/records.generated.ts";
import { counted, shellCommand, shorten } from "../util/text.ts";
import { formatDuration } from "../util/units.ts";
import { auditLines } from "./audit.ts";
import { bottleneckLines, stragglersOf } from "./bottlenecks.ts";
import { briefFindingLines, closingLines } from "./findings.ts";
import { briefPhaseLines } from "./phases.ts";
import { paint, paragraphs, type Screen, wrap } from "./terminal.ts";

/** `run` adds a line above and one below, which makes 30. */
const MOST_LINES = 28;

/** How much is shown, from the most to the least. The first that fits is taken. */
const LAYOUTS = [
  { phases: 14, bottlenecks: 4, findings: 12, withRemedies: true },
  { phases: 8, bottlenecks: 3, findings: 6, withRemedies: true },
  { phases: 8, bottlenecks: 2, findings: 6, withRemedies: false },
  { phases: 6, bottlenecks: 2, findings: 4, withRemedies: false },
  { phases: 5, bottlenecks: 1, findings: 2, withRemedies: false },
  { phases: 3, bottlenecks: 1, findings: 1, withRemedies: false },
];

/** The findings that neither the audit's lines nor the bottlenecks have told. */
export function untoldFindings(examination: Examination): Finding[] {
  const stragglers = stragglersOf(examination);
  const hasAudit = tellsAudit(examination);
  return examination.verification.findings.filter((finding) => {
    const isOfAudit = DIRECTIONS.some((direction) => isAboutAudit(finding, direction));
    const isServersNote = finding.rule === "server-cache" && finding.validation === "closed";
    return !stragglers.includes(finding) && !(hasAudit && (isOfAudit || isServersNote));
  });
}

/** A command that never started, or has not ended, has no audit to tell. */
export function tellsAudit({ run, audit }: Examination): boolean {
  return Boolean(audit) && (!run || (run.state === "finished" && run.command_started !== false));
}

export function answerLines(screen: Screen, examination: Examination): string[] {
  const { soFar } = examination;
  if (soFar) return wrap(`So far, ${describeSoFar(soFar)}.`, screen.width);
  return tellsAudit(examination) ? auditLines(screen, examination, true) : [];
}

function contextLine(screen: Screen, { command, duration_seconds }: RunFile, hosts: number): string {
  const time = duration_seconds ? `${formatDuration(duration_seconds)} on ` : "";
  const ending = ` (${time}${counted(hosts, "host")}; --all shows more)`;
  const room = Math.max(screen.width - ending.length - "...".length, 8);
  return paint(screen, "dim", shorten(shellCommand(command).replace(/\s+/g, " "), room) + ending);
}

export function runScreenLines(screen: Screen, examination: Examination, run: RunFile): string[] {
  const { audit, verification, cluster } = examination;
  const findings = untoldFindings(examination).filter(({ rule }) => !examination.soFar || rule !== "not-verified");
  let lines: string[] = [];
  for (const layout of LAYOUTS) {
    lines = paragraphs(
      answerLines(screen, examination),
      audit ? briefPhaseLines(screen, audit, layout.phases) : [],
      bottleneckLines(screen, examination, layout.bottlenecks),
      briefFindingLines(screen, findings, layout.findings, layout.withRemedies),
      [contextLine(screen, run, cluster.header.num_hosts ?? 0), ...closingLines(screen, verification)],
    );
    if (lines.length <= MOST_LINES) break;
  }
  return lines;
}
