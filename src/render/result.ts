import type { Examination } from "../examine/examination.ts";
import { activityLines, runRows } from "./activity.ts";
import { auditLines, auditTableLines } from "./audit.ts";
import { bottleneckLines } from "./bottlenecks.ts";
import {
  briefFindingLines,
  closingLines,
  cutShortLines,
  findingLines,
  meaningOf,
  mlperfLines,
  notCheckedLines,
  storedVerdictLines,
  verdictLines,
} from "./findings.ts";
import { inventoryLines } from "./inventory.ts";
import { answerLines, runScreenLines, tellsAudit, untoldFindings } from "./run_screen.ts";
import { labelled, paragraphs, type Screen } from "./terminal.ts";

function tableLines(screen: Screen, { cluster, run, activity, verification: { findings } }: Examination): string[] {
  return paragraphs(
    inventoryLines(screen, cluster, findings),
    run ? labelled(screen, runRows(run)) : [],
    activity ? activityLines(screen, activity) : [],
  );
}

/** What `show` and `run` print. A run takes one screen, unless all of it is asked for. */
export function resultLines(screen: Screen, examination: Examination, showsAll = false): string[] {
  const { verification, run } = examination;
  if (run && !showsAll) return runScreenLines(screen, examination, run);
  const findings = untoldFindings(examination);
  const body = paragraphs(
    answerLines(screen, examination),
    auditTableLines(screen, examination),
    bottleneckLines(screen, examination),
    tableLines(screen, examination),
    run || showsAll ? findingLines(screen, findings) : briefFindingLines(screen, findings),
  );
  return paragraphs(body, cutShortLines(screen, body), closingLines(screen, verification));
}

/** What `verify` prints: the verdict first, and the findings in full. */
export function verificationLines(screen: Screen, examination: Examination): string[] {
  const { verification } = examination;
  const verdict = verdictLines(screen, verification.verdict, meaningOf(verification));
  const body = paragraphs(
    [...verdict, ...storedVerdictLines(verification), ...mlperfLines(verification)],
    findingLines(screen, verification.findings),
    tellsAudit(examination) ? auditLines(screen, examination, false) : [],
    auditTableLines(screen, examination),
    bottleneckLines(screen, examination),
    tableLines(screen, examination),
    notCheckedLines(screen, verification.not_checked),
  );
  return paragraphs(body, cutShortLines(screen, body));
}
