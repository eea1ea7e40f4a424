// A difference among hosts, in the words of a finding.
import { contrast, describeDeparture, describeValue, withUnit } from "../facts/describe.ts";
import type { Difference } from "../facts/differences.ts";
import { isByName, isList } from "../facts/fact.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { besideHosts, type Dissent, valuesByHost } from "../facts/majority.ts";
import { dataMount } from "../facts/tuning.ts";
import { describeHosts } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { listSome, shellQuote } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

/** `n3: 8 GiB, the rest: 64 GiB`. Of two hosts neither is "the rest". */
export function againstTheRest<V>(
  { usual, others }: Dissent<{ hostname: string; value: V }, V>,
  hosts: HostDigest[],
  format: (value: V) => string,
): string {
  const rest = hosts.length === 2 ? namesOf(hosts).find((name) => name !== others[0].hostname) : undefined;
  return `${besideHosts(others, format)}, ${rest ?? "the rest"}: ${format(usual)}`;
}

export function reportDifference(difference: Difference, hosts: HostDigest[], findings: Findings): void {
  const { fact, names, usual, others, isHarmless } = difference;
  const odd = unique(others.map(({ value }) => value));
  const describe = contrast(fact, [usual, ...odd]);
  // Counts of cores are numbers in a finding, and every other value is text.
  const asNumbers = fact.reportedAs && typeof usual === "number";
  const mount = hosts.find(({ hostname }) => hostname === others[0].hostname)?.facts.get(dataMount);
  findings.report(fact.rule, {
    ...isHarmless && { validation: "closed", severity: "info" },
    message: messageOf(difference, hosts),
    hosts: namesOf(others),
    parameter: fact.reportedAs?.parameter ?? names[0],
    expected: fact.usual ?? (asNumbers ? usual : describe(usual)),
    actual: asNumbers && odd.length === 1 ? odd[0] : valuesByHost(others, describe),
    remedy: isHarmless ? HARMLESS_REMEDY : fact.remedy.replace("MOUNT", () => shellQuote(String(mount))),
  });
}

const HARMLESS_REMEDY = "Nothing, unless it carries the benchmark's data. With --data-dir the collector can tell.";

function messageOf(difference: Difference, hosts: HostDigest[]): string {
  const { fact, names, kind, usual, others } = difference;
  if (fact.compare === "with-none") {
    return `${fact.about}: ${besideHosts(others)}${fact.usual ? `; the usual is ${fact.usual}` : ""}`;
  }
  const departures = departuresOf(difference, hosts);
  if (departures) return `${departures} (${names[0]})`;
  const describe = contrast(fact, [usual, ...others.map(({ value }) => value)]);
  const subject = fact.reportedAs?.subject ?? listSome(names, 4) + (kind ? ` (${kind})` : "");
  return `${subject} varies across hosts; ${
    againstTheRest(difference, hosts, (value) => withUnit(fact, describe(value)))
  }`;
}

/** Of an inventory, only what differs is told. Undefined for any other kind of fact. */
function departuresOf({ fact, usual, others }: Difference, hosts: HostDigest[]): string | undefined {
  if (fact.compare !== "equal" || isByName(fact)) return undefined;
  const lists = unique(hosts.map(({ facts }) => facts.get(fact))).filter(isList);
  const byText = new Map(lists.map((items) => [describeValue(fact, items), items]));
  const usualItems = byText.get(String(usual));
  if (!usualItems) return undefined;
  const sentences = Array.from(Map.groupBy(others, ({ value }) => String(value)), ([text, same]) => {
    const departure = describeDeparture(fact, byText.get(text) ?? [], usualItems);
    const inPlural = departure.replace(/^lacks/, "lack").replace(/^(also )?has/, "$1have");
    return `${describeHosts(namesOf(same), 4)} ${same.length > 1 ? inPlural : departure}`;
  });
  return listSome(sentences, 4, "; ");
}
