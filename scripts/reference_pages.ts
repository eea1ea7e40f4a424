// The pages of the manual that list the rules, the facts and the storage clients.
import { CLIENTS } from "../src/clients/catalogue.ts";
import { type Client, type ReadBytes, UNKNOWN_CLIENT } from "../src/clients/client.ts";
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

const READ_BYTES: Record<ReadBytes, string> = {
  device: "all fetches",
  fetched: "all fetches",
  part: "a part of the fetches",
  asked: "cache hits too",
  unknown: "unknown",
};
const CACHES: Record<Client["cache"], string> = {
  "page-cache": "page cache",
  "daemon": "page cache and a daemon's",
  "own": "its own",
  "unknown": "unknown",
};
const TESTED: Record<Client["tested"], string> = {
  real: "for real",
  captures: "on captured files",
  written: "on written files only",
};

function judgedBy({ counters, keepsDataIn, usesKernelLinks, readBytes }: Client): string {
  if (counters) return counters.about;
  if (keepsDataIn === "memory") return "nothing reaches storage";
  if (readBytes === "device") return "the processes, and the block devices";
  if (usesKernelLinks) return "the links";
  return `the ${keepsDataIn === "local-drives" ? "drives" : "links"}, which can pass a run but not fail one`;
}

function cachesOf({ cache, cachesOnDrive }: Client): string {
  if (typeof cachesOnDrive === "object") return `${CACHES[cache]}; a local drive with \`${cachesOnDrive.option}\``;
  return CACHES[cache] + (cachesOnDrive ? "; a local drive" : "");
}

export function clientsPage(): string {
  const rows = [...CLIENTS.filter(({ keepsDataIn }) => keepsDataIn !== "nowhere"), UNKNOWN_CLIENT].map((client) => [
    client.name,
    judgedBy(client),
    [READ_BYTES[client.readBytes], client.otherReadBytes?.when].filter(Boolean).join("; "),
    cachesOf(client),
    TESTED[client.tested],
  ]);
  return `<!-- Generated from src/clients/ by \`deno task generate\`. Do not edit. -->

# Storage clients

What the [audit](audit.md) can say depends on what the storage client counts. This table gives, for each kind, the
counters that a verdict rests on, what a process's \`read_bytes\` in /proc/PID/io means there, and where the client may
keep data. "For real" means that the tests run the client itself, on a stock kernel.

${markdownTable(["client", "judged by", "`read_bytes` counts", "caches", "tested"], rows)}

A client that is not listed gets the last row. Its links can confirm a run if they were quiet before it and carried
about as much as was asked for. They never fail one, because the client may have a path that they do not count. A local
drive confirms nothing for such a client, because it may be the client's cache.

Data that has no mount is named by its URL, as in \`--data-dir s3://bucket/set\` or \`--data-dir daos://pool/container\`.
\`run\` takes the container from an IOR command that has \`-a DFS\`.

From Lustre 2.17, a user cannot read the client's \`stats\` files. The collector then asks \`lctl get_param\`, if that is
installed, and waits two seconds for it. With NFS LOCALIO, the server is the host itself, and only the host's drives can
show that the bytes reached storage.
`;
}
