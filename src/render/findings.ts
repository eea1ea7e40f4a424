import { describeHosts } from "../model/host_ranges.ts";
import type { Finding, NotChecked, Validation } from "../model/records.generated.ts";
import { describeThreshold, RULE_IDS, type RuleDefinition, RULES } from "../rules/definitions.ts";
import type { Verification } from "../rules/findings.ts";
import { known } from "../util/counter.ts";
import { counted, shorten } from "../util/text.ts";
import { indented, labelled, paint, paragraphs, type Screen, type Style } from "./terminal.ts";

export const STYLES: Record<Validation, Style> = { closed: "green", open: "yellow", invalid: "red" };

/** "1 invalid, 2 open findings". */
export function tallyOf(findings: Finding[]): string {
  if (findings.length === 0) return "no findings";
  const counts = Array.from(
    Map.groupBy(findings, ({ validation }) => validation),
    ([validation, { length }]) => `${length} ${validation}`,
  );
  return `${counted(findings.length, "finding")}: ${counts.join(", ")}`;
}

export function verdictLine(screen: Screen, { verdict, findings }: Verification): string {
  return `${paint(screen, "bold", "Verdict:")} ${paint(screen, STYLES[verdict], verdict.toUpperCase())} (${
    tallyOf(findings)
  })`;
}

export const NOT_THE_CHECKER = "This does not replace MLPerf's submission checker (`mlpstorage validate`).";

/** What stands under the verdict of one of MLPerf Storage's runs. */
export function mlperfLines({ mlperf_verdict: stored }: Verification): string[] {
  if (stored === undefined) return [];
  return [...stored ? [`mlpstorage's own verdict: ${stored.toUpperCase()}`] : [], NOT_THE_CHECKER];
}

/** What a finding says besides its message. */
export function particularsOf({ message, hosts, expected, actual, remedy }: Finding): [string, string | false][] {
  const names = describeHosts(hosts);
  return [
    ["hosts", !message.includes(names) && names],
    ["expected", known(expected) && shorten(String(expected), 400)],
    ["actual", known(actual) && shorten(String(actual), 400)],
    ["remedy", remedy],
  ];
}

function heading(screen: Screen, { validation, rule }: Finding): string {
  return `${paint(screen, validation === "closed" ? "cyan" : STYLES[validation], `[${validation.toUpperCase()}]`)} ${
    paint(screen, "bold", rule)
  }`;
}

export function findingLines(screen: Screen, findings: Finding[]): string[] {
  return paragraphs(...findings.map((finding) => [
    heading(screen, finding),
    ...indented(screen, finding.message),
    ...labelled(screen, particularsOf(finding), 2),
  ]));
}

const BRIEF_FINDINGS = 12;

/** Findings under a summary: each in a few lines, and no more than fit a glance. */
export function briefFindingLines(screen: Screen, findings: Finding[]): string[] {
  const lines = findings.slice(0, BRIEF_FINDINGS).flatMap((finding) => {
    const { parameter, message, remedy } = finding;
    // What did not report is of no use without what to check.
    return [
      heading(screen, finding),
      ...indented(screen, parameter === "missing_ranks" ? `${message}. ${remedy}` : message),
    ];
  });
  return findings.length > BRIEF_FINDINGS ? [...lines, `... and ${findings.length - BRIEF_FINDINGS} more`] : lines;
}

export function notCheckedLines(screen: Screen, skipped: NotChecked[]): string[] {
  if (skipped.length === 0) return [];
  return [
    paint(screen, "bold", "Not checked"),
    ...labelled(screen, skipped.map(({ rule, reason }) => [rule, reason]), 2),
  ];
}

export function ruleLines(screen: Screen): string[] {
  return RULE_IDS.flatMap((id) => {
    const { validation, severity, firesWhen, threshold }: RuleDefinition = RULES[id];
    const limit = threshold && `; threshold: ${describeThreshold(threshold)}`;
    return [
      `${paint(screen, "bold", id)} (${validation}, ${severity}${limit ?? ""})`,
      ...indented(screen, `Fires when ${firesWhen}.`),
    ];
  });
}
