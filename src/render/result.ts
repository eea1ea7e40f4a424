import type { Examination } from "../examine/examination.ts";
import { activityLines, runRows } from "./activity.ts";
import { auditLines } from "./audit.ts";
import { bottleneckLines } from "./bottlenecks.ts";
import {
  briefFindingLines,
  cutShortLines,
  findingLines,
  meaningOf,
  mlperfLines,
  notCheckedLines,
  verdictLines,
} from "./findings.ts";
import { serverSummaryLines } from "./servers.ts";
import { summaryLines } from "./summary.ts";
import { labelled, paragraphs, type Screen } from "./terminal.ts";

function measuredLines(screen: Screen, { cluster, run, activity, audit, verification }: Examination): string[] {
  return paragraphs(
    activity ? bottleneckLines(screen, activity) : [],
    summaryLines(screen, cluster, verification.findings.filter(({ group }) => !group)),
    serverSummaryLines(screen, cluster, verification.findings),
    run ? labelled(screen, runRows(run)) : [],
    activity ? activityLines(screen, activity) : [],
    audit ? auditLines(screen, audit) : [],
  );
}

/** What `collect`, `show` and `run` print: the tables, then the findings and the verdict. */
export function resultLines(screen: Screen, examination: Examination): string[] {
  const { verification, run } = examination;
  const body = paragraphs(
    measuredLines(screen, examination),
    (run ? findingLines : briefFindingLines)(screen, verification.findings),
  );
  return paragraphs(body, cutShortLines(screen, body), [
    ...mlperfLines(verification),
    ...verdictLines(screen, verification.verdict, meaningOf(verification)),
  ]);
}

/** What `verify` prints: the verdict first, and the findings in full. */
export function verificationLines(screen: Screen, examination: Examination): string[] {
  const { verification } = examination;
  const body = paragraphs(
    [...verdictLines(screen, verification.verdict, meaningOf(verification)), ...mlperfLines(verification)],
    findingLines(screen, verification.findings),
    measuredLines(screen, examination),
    notCheckedLines(screen, verification.not_checked),
  );
  return paragraphs(body, cutShortLines(screen, body));
}
