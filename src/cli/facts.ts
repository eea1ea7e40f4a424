import { CATALOGUE, factNamed } from "../facts/catalogue.ts";
import { serversOf } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { toleranceOf } from "../facts/likeness.ts";
import { type FactTable, tabulateFacts, type ValueGroup } from "../facts/tabulate.ts";
import { encodeEach, encodeWithList } from "../json/encode.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { factLines } from "../render/facts.ts";
import { paint, paragraphs } from "../render/terminal.ts";
import { Findings, namesOf } from "../rules/findings.ts";
import { digestSnapshot } from "../store/digest_snapshot.ts";
import { openOnlyResult } from "../store/results.ts";
import { InputError } from "../util/errors.ts";
import { nearest } from "../util/suggest.ts";
import { matchesPattern } from "../util/text.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { pickHosts } from "./host_flag.ts";
import { print, printLines, screen, TERMINAL } from "./output.ts";

export const command: Command = {
  usage: "[PATH] [PATTERN...] [flags]",
  about:
    "Groups the hosts by their value of each fact. A PATTERN keeps the facts whose names contain it, and may hold a *.",
  flags: [
    { name: "differing", help: "only the facts in which hosts differ" },
    { name: "host", value: "NAME", help: "this host against the rest; without a PATTERN, only where it stands out" },
    JSON_FLAG,
  ],
  examples: ["./collector facts . firmware", "./collector facts . --differing", "./collector facts . --host node07"],
  operands: [0, Infinity],
  inputs: 1,
  isLaterOperand: speaksOfFacts,
  run: facts,
};

/** It takes whole words of a name, so that a mistyped path is still reported as one. */
function speaksOfFacts(typed: string): boolean {
  if (typed.includes("/")) return false;
  const words = wordsOf(typed.toLowerCase());
  return factNamed(typed) !== undefined ||
    CATALOGUE.some(({ name }) => words.length > 0 && words.every((word) => wordsOf(name).includes(word)));
}

function wordsOf(name: string): string[] {
  return name.split(/[._*]/).filter(Boolean);
}

function facts(given: Given): number {
  const [path, ...patterns] = given.operands, result = openOnlyResult(path, TERMINAL);
  const cluster = digestSnapshot(result.snapshot, { listener: TERMINAL }), findings = new Findings();
  if (cluster.hosts.length === 0) {
    throw new InputError(`${result.snapshot.name} has totals only, and no host's own values.`);
  }
  const servers = serversOf(cluster.header)?.hosts;
  const chosen = new Set(
    namesOf(pickHosts(given, result, { ...cluster, hosts: [...cluster.hosts, ...servers ?? []] })),
  );
  function tabulate(hosts: HostDigest[]): FactTable[] {
    const isWanted = chosen.size === 0 || hosts.some(({ hostname }) => chosen.has(hostname));
    return isWanted ? tabulateFacts(hosts, (fact) => toleranceOf(fact, (rule) => findings.threshold(rule))) : [];
  }
  const groups = [tabulate(cluster.hosts), tabulate(servers ?? [])];
  const picked = new Set(matching(groups.flat(), patterns));
  const isNarrowed = given.has("differing") || (chosen.size > 0 && patterns.length === 0);
  const [ofClients, ofServers] = groups.map((tables) =>
    tables.filter((table) => picked.has(table) && (!isNarrowed || (table.differs && standsOut(table, chosen))))
      .map((table) => ({
        ...table,
        values: table.values.toSorted((a, b) => Number(hasAny(b, chosen)) - Number(hasAny(a, chosen))),
      }))
  );
  const page = screen();
  const lines = paragraphs(
    ofClients.length > 0 ? factLines(page, ofClients) : [],
    ofServers.length > 0 ? [paint(page, "bold", "Servers"), ...factLines(page, ofServers)] : [],
  );
  if (given.has("json")) {
    print(encodeWithList(servers ? { servers: { facts: ofServers } } : {}, "facts", encodeEach(ofClients)));
  } else if (lines.length > 0) printLines(lines);
  else if (chosen.size > 0) printLines([`${describeHosts(chosen)} stands out in no fact.`]);
  else printLines(["The hosts differ in no fact."]);
  return 0;
}

function hasAny({ hosts }: ValueGroup, chosen: Set<string>): boolean {
  return hosts.some((name) => chosen.has(name));
}

/** Of two equally common values, neither is the usual one. */
function standsOut({ values }: FactTable, chosen: Set<string>): boolean {
  const measured = values.filter(({ value }) => value !== null);
  const isTie = measured[0].hosts.length === measured[1]?.hosts.length;
  return chosen.size === 0 ||
    measured.slice(isTie || measured.length === 1 ? 0 : 1).some((group) => hasAny(group, chosen));
}

/** A word that is in no name may be in a fact's meaning, or be its rule. */
function matching(tables: FactTable[], patterns: string[]): FactTable[] {
  const picked = new Set(patterns.flatMap((typed) => {
    const pattern = `*${typed.toLowerCase()}*`,
      byName = tables.filter(({ name }) => matchesPattern(name.toLowerCase(), pattern));
    const found = byName.length > 0 ? byName : tables.filter(({ name, about }) => {
      const fact = factNamed(name);
      return matchesPattern(about.toLowerCase(), pattern) || (fact?.compare !== "never" && fact?.rule === typed);
    });
    if (found.length > 0) return found;
    const match = nearest(typed, tables.flatMap(({ name }) => [name, ...name.split(".")]));
    throw new InputError(
      `no fact of these hosts matches "${typed}". ${
        match ? `Did you mean "${match}"?` : "Leave it out to see them all."
      }`,
    );
  }));
  return patterns.length === 0 ? tables : tables.filter((table) => picked.has(table));
}
