import { describeHosts } from "../model/host_ranges.ts";
import type { Finding, NotChecked, Validation } from "../model/records.generated.ts";
import { describeThreshold, RULE_IDS, type RuleDefinition, RULES } from "../rules/definitions.ts";
import type { Verification } from "../rules/findings.ts";
import { unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted, shorten } from "../util/text.ts";
import { indented, labelled, paint, paragraphs, type Screen, type Style, wrap } from "./terminal.ts";

export const STYLES: Record<Validation, Style> = { closed: "green", open: "yellow", invalid: "red" };

/** A finding that leaves the verdict closed is still no good news, so it is called a note. */
export function labelOf(validation: Validation): "note" | "open" | "invalid" {
  return validation === "closed" ? "note" : validation;
}

/** What a verdict means: "passed, with 2 warnings". */
export function meaningOf({ verdict, findings }: Verification): string {
  const deciding = findings.filter(({ validation }) => validation === verdict);
  if (verdict === "closed") return "passed";
  if (verdict === "open") return `passed, with ${counted(deciding.length, "warning")}`;
  return `failed: ${unique(deciding.map(({ rule }) => rule)).join(", ")}`;
}

export function verdictLines(screen: Screen, verdict: Validation, meaning: string): string[] {
  const plain = `Verdict: ${verdict.toUpperCase()}`;
  const painted = `${paint(screen, "bold", "Verdict:")} ${paint(screen, STYLES[verdict], verdict.toUpperCase())}`;
  return wrap(`${plain} (${meaning})`, screen.width).map((line) => line.replace(plain, painted));
}

/** What a run's file says, where that is another verdict. */
export function storedVerdictLines({ stored }: Verification): string[] {
  if (!stored) return [];
  return [
    `Release ${stored.collector_version ?? "unknown"} stored the verdict ${stored.verdict.toUpperCase()} for this run.`,
  ];
}

/** The verdict, under what others made of the same result. */
export function closingLines(screen: Screen, verification: Verification): string[] {
  return [
    ...mlperfLines(verification),
    ...storedVerdictLines(verification),
    ...verdictLines(screen, verification.verdict, meaningOf(verification)),
  ];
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
  return `${
    paint(screen, validation === "closed" ? "cyan" : STYLES[validation], `[${labelOf(validation).toUpperCase()}]`)
  } ${paint(screen, "bold", rule)}`;
}

export function findingLines(screen: Screen, findings: Finding[]): string[] {
  return paragraphs(...findings.map((finding) => [
    heading(screen, finding),
    ...indented(screen, finding.message),
    ...labelled(screen, particularsOf(finding), 2),
  ]));
}

const BRIEF_FINDINGS = 12;

/** Findings under a summary, the worst first: each in a few lines, and a note in one. */
export function briefFindingLines(
  screen: Screen,
  findings: Finding[],
  most = BRIEF_FINDINGS,
  withRemedies = false,
): string[] {
  const lines = findings.slice(0, most).flatMap((finding) => {
    const { parameter, message, remedy, validation, rule } = finding;
    if (validation === "closed") {
      const room = screen.width - `[NOTE] ${rule}: ...`.length;
      return `${heading(screen, finding)}: ${paint(screen, undefined, shorten(message, Math.max(room, 10)))}`;
    }
    // What did not report is of no use without what to check.
    const needsRemedy = withRemedies || parameter === "missing_ranks";
    return [
      heading(screen, finding),
      ...indented(screen, needsRemedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message),
    ];
  });
  const rest = findings.length - most;
  return rest > 0 ? [...lines, `... and ${counted(rest, "more finding")}; \`collector verify\` shows all`] : lines;
}

export function notCheckedLines(screen: Screen, skipped: NotChecked[]): string[] {
  const unasked = skipped.filter(({ asked_for }) => asked_for === false);
  const others = skipped.filter((each) => !unasked.includes(each));
  const names = unique(unasked.map(({ rule }) => rule));
  return paragraphs(
    others.length === 0 ? [] : [
      paint(screen, "bold", "Not checked"),
      ...labelled(screen, others.map(({ rule, reason }) => [rule, reason]), 2),
    ],
    names.length === 0
      ? []
      : [`Not asked for: ${counted(names.length, "check")}; \`collector verify --help\` has their flags.`],
  );
}

/** Says how to see the rest, if any of these lines has a list that was cut short. */
export function cutShortLines(screen: Screen, lines: string[]): string[] {
  if (!/\band\s+\d+\s+more\b(?! (?:finding|kind))/.test(lines.join(" "))) return [];
  return wrap("Some lists are cut short. --json has every host, and `collector facts` every value.", screen.width);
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
