// The pages of the manual that list the rules and the facts.
import { CATALOGUE } from "../src/facts/catalogue.ts";
import type { Fact } from "../src/facts/fact.ts";
import { memoryTotal } from "../src/facts/memory.ts";
import { NOT_COMPARED } from "../src/facts/not_compared.ts";
import {
  describeThreshold,
  RULE_IDS,
  type RuleDefinition,
  type RuleId,
  RULES,
  rulesFor,
} from "../src/rules/definitions.ts";

export function markdownTable(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function ruleTable(ids: readonly RuleId[]): string {
  return markdownTable(
    ["rule", "fires when", "verdict", "threshold"],
    ids.map((id) => {
      const { firesWhen, validation, threshold }: RuleDefinition = RULES[id];
      return [`\`${id}\``, firesWhen.replace(/--[a-z-]+/g, "`$&`"), validation, describeThreshold(threshold)];
    }),
  );
}

export function rulesPage(): string {
  return `<!-- Generated from src/rules/definitions.ts by \`deno task generate\`. Do not edit. -->

# Rules

\`./collector verify --list-rules\` prints the same list. [Verify](verify.md) explains the verdicts, and how a rules file
changes a rule's threshold or verdict, or turns it off. [Facts](facts.md) lists what is compared between hosts.

## Rules for any result

${ruleTable(rulesFor(false, false))}

## Rules for a run

These need two snapshots, as [\`collector run\`](run.md) takes.

${ruleTable(RULE_IDS.filter((id) => "needsPair" in RULES[id]))}

## MLPerf Storage's results

${ruleTable(RULE_IDS.filter((id) => "needsMlperf" in RULES[id]))}
`;
}

function describeComparison(fact: Fact): string {
  if (fact.compare === "never") return fact.inChanges === "only" ? "only over time" : "never";
  if (fact.compare === "as-a-set") return "as a set";
  if (fact.tolerance === "threshold" || fact === memoryTotal) return "within the rule's threshold";
  return fact.tolerance ? `within ${fact.tolerance}%` : "equal";
}

export function factsPage(): string {
  const rows = CATALOGUE.map((fact) => [
    `\`${fact.name}\``,
    fact.about + (fact.unit && fact.unit !== "options" ? `, in ${fact.unit}` : ""),
    describeComparison(fact),
    fact.compare === "never" ? "" : `\`${fact.rule}\``,
  ]);
  const excuses = Object.entries(NOT_COMPARED).map(([why, fields]) => [
    `It ${why}.`,
    fields.map((field) => `\`${field}\``).join(", "),
  ]);
  return `<!-- Generated from src/facts/ by \`deno task generate\`. Do not edit. -->

# Facts

A fact is something that is known of a host. Its name is the same in a finding, in the changes that \`diff\` lists, in
the CSV and in a [rules file](verify.md#a-rules-file). A \`*\` in a name stands for a device or a mount, as in
\`link.eth0.mtu\`.

Facts that are compared as a set may have other device names and another order on each host. Those that are compared
only over time appear in the changes between two snapshots of one host, and nowhere else.

${markdownTable(["fact", "meaning", "compared", "rule"], rows)}

## What is recorded and not compared

[Fields](fields.md) describes each of these.

${markdownTable(["why", "fields"], excuses)}
`;
}
