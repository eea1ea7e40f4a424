// The parts of the report that need no script.
import type { AuditResult } from "../../audit/types.ts";
import type { Examination } from "../../examine/examination.ts";
import { usedDirections } from "../../examine/run_figures.ts";
import { factNamed } from "../../facts/catalogue.ts";
import { describeValue } from "../../facts/describe.ts";
import { namedValues } from "../../facts/fact.ts";
import type { HostDigest } from "../../facts/host_digest.ts";
import { describeHosts } from "../../model/host_ranges.ts";
import type { Finding, Validation } from "../../model/records.generated.ts";
import { isAboutLikeness } from "../../rules/check_cluster.ts";
import { CONSISTENCY_RULES } from "../../rules/definitions.ts";
import { namesOf, TURNED_OFF } from "../../rules/findings.ts";
import { counted } from "../../util/text.ts";
import { formatBytes, formatDuration, formatNumber } from "../../util/units.ts";
import { equipmentOf } from "../equipment.ts";
import { labelOf, meaningOf, mlperfLines, particularsOf, storedVerdictLines } from "../findings.ts";
import { groupHosts, isAboutFurtherFact, mainTraits, type Trait } from "../groups.ts";
import { type Markup, markup, prose } from "../markup.ts";

export const SIGNS: Record<Validation | AuditResult["verdict"] | "note", string> = {
  note: "•",
  closed: "✓",
  storage: "✓",
  open: "!",
  unverified: "?",
  invalid: "✕",
  cache: "✕",
};
const MOST_GROUPS = 100, MOST_SETTINGS = 6, MOST_EQUIPMENT = 12;

export function badge(tone: keyof typeof SIGNS, text: string = tone): Markup {
  return markup`<span class="badge ${tone}">${SIGNS[tone]} ${text}</span>`;
}

export function definitionList(rows: [string, string | Markup | false][]): Markup {
  return markup`<dl class="facts">${
    rows.map(([label, value]) => value && markup`<dt>${label}</dt><dd>${value}</dd>`)
  }</dl>`;
}

function uniformity({ cluster: { hosts, header }, verification: { findings, not_checked } }: Examination): Markup {
  const differences = findings.filter(isAboutLikeness);
  const odd = new Set(differences.flatMap((finding) => finding.hosts));
  if (odd.size > 0) {
    return markup`${badge("open", "Mixed")} ${describeHosts(odd, 3, 60)} ${
      odd.size === 1 ? "differs" : "differ"
    } from the rest`;
  }
  if (differences.length > 0) return markup`${badge("open", "Mixed")} the hosts differ`;
  const isCompared = header.collection_method !== "local_fallback" && hosts.length > 0 &&
    hosts.every((host) => host.kernel && host.memoryBytes && host.logicalCores) &&
    !not_checked.some(({ rule, reason }) => CONSISTENCY_RULES.includes(rule) && reason === TURNED_OFF);
  if (!isCompared) return markup`${badge("unverified", "Unknown")} the hosts were not compared in full`;
  return markup`${badge("closed", "Uniform")} ${
    hosts.length === 1 ? "there is one host" : `all ${hosts.length} hosts are alike`
  }`;
}

/** The verdict, with the two answers that a reviewer came for. */
export function banner(examination: Examination): Markup {
  const { verification: { verdict }, audit } = examination;
  const judged = audit && usedDirections(examination);
  const words = { storage: "reached storage", cache: "did not all reach storage", unverified: "could not be verified" };
  const io = judged?.length === 0
    ? markup`<p>${badge("unverified")} no I/O could be judged</p>`
    : audit && judged?.map((direction) =>
      markup`<p>${badge(audit[direction].verdict)} the ${direction}s ${words[audit[direction].verdict]}</p>`
    );
  return markup`<header class="${verdict}">
<div><h1>${SIGNS[verdict]} Verdict: ${verdict}</h1><p class="faint">${meaningOf(examination.verification)}</p>${
    [...mlperfLines(examination.verification), ...storedVerdictLines(examination.verification)].map((line) =>
      markup`<p class="faint">${prose(line)}</p>`
    )
  }</div>
<div><p>${uniformity(examination)}</p>${io}</div>
</header>`;
}

export function tiles({ cluster: { header }, activity, run }: Examination): Markup {
  const [min, max] = [header.min_memory_bytes, header.max_memory_bytes].map(formatBytes), totals = activity?.totals;
  const missing = header.missing_hosts.length > 0
    ? `${header.missing_hosts.length} missing`
    : header.missing_ranks.length > 0 && `${counted(header.missing_ranks.length, "rank")} missing`;
  const rows: Tile[] = [
    ["Hosts", formatNumber(header.num_hosts), missing],
    [
      "Memory",
      formatBytes(header.total_memory_bytes),
      min !== "-" && `${min === max ? min : `${min} to ${max}`} a host`,
    ],
    ["Cores", formatNumber(header.total_cores), `${formatNumber(header.total_logical_cores)} logical`],
  ];
  if (totals) {
    rows.push(
      ["Duration", formatDuration(run?.duration_seconds ?? totals.elapsed_seconds), false],
      ["Read from disks", formatBytes(totals.disk_read_bytes), `${formatBytes(totals.disk_write_bytes)} written`],
      ["Received", formatBytes(totals.network_rx_bytes), `${formatBytes(totals.network_tx_bytes)} sent`],
    );
  }
  return tileList(rows);
}

export type Tile = [label: string, value: string, note: string | false];

export function tileList(rows: Tile[]): Markup {
  return markup`<dl class="tiles">${
    rows.map(([label, value, note]) => markup`<div><dt>${label}</dt><dd>${value}<small>${note}</small></dd></div>`)
  }</dl>`;
}

export function findingList(findings: Finding[]): Markup | false {
  const cards = findings.map((finding) => {
    const tone = labelOf(finding.validation);
    return markup`<div class="finding ${tone}"><p>${badge(tone)} <code>${finding.rule}</code></p>
<p><b>${prose(finding.message)}</b></p>${
      definitionList(particularsOf(finding).map(([label, text]) => [label, text && prose(text)]))
    }</div>`;
  });
  return cards.length > 0 && markup`<h2>Findings</h2>${cards}`;
}

/** The facts that the findings name, as traits: a host has the usual value unless a finding picked it out. */
function differingTraits(findings: Finding[]): Trait[] {
  return findings.filter(isAboutFurtherFact).slice(0, MOST_SETTINGS).map(({ parameter, hosts, expected, actual }) => {
    const odd = new Set(hosts), label = parameter ?? "", fact = factNamed(label);
    function valueOf({ hostname, facts }: HostDigest): string {
      if (!odd.has(hostname)) return String(expected);
      const value = fact && new Map(namedValues(fact, facts.get(fact))).get(label);
      return fact && value !== undefined && fact.unit !== "options" ? describeValue(fact, value) : String(actual);
    }
    return { label, valueOf };
  });
}

export function groupTable(hosts: HostDigest[], findings: Finding[], noun: "host" | "server"): Markup | false {
  const { traits, groups, usual } = groupHosts(hosts, [...mainTraits(hosts), ...differingTraits(findings)]);
  const rows = groups.slice(0, MOST_GROUPS).map(({ hosts, values }) =>
    markup`<tr><td><b>${
      describeHosts(namesOf(hosts), 4, 80).replaceAll(/,(?! )/g, ",\u200b")
    }</b></td><td class="number" data-label="Count">${hosts.length}</td>${
      values.map((value, index) =>
        markup`<td class="${traits[index].sizeOf && "number"}" data-label="${traits[index].label}">${
          value === usual[index] ? value : markup`<mark>${value}</mark>`
        }</td>`
      )
    }</tr>`
  );
  return groups.length > 0 &&
    markup`<h2>${counted(groups.length, "kind")} of ${noun}</h2><div class="scroll"><table id="${
      noun === "host" ? "groups" : "servers"
    }">
<tr><th>Hosts</th><th class="number">Count</th>${
      traits.map(({ label, sizeOf }) => markup`<th class="${sizeOf && "number"}">${label}</th>`)
    }</tr>
${rows}</table></div>${
      groups.length > MOST_GROUPS && markup`<p class="faint">The ${MOST_GROUPS} largest are shown.</p>`
    }`;
}

export function equipmentList(hosts: readonly HostDigest[]): Markup | false {
  const kinds = equipmentOf(hosts).filter(({ rows }) => rows.length > 0), shown = kinds.slice(0, MOST_EQUIPMENT);
  const cards = shown.map(({ hosts, rows }) =>
    markup`<div><h3>${describeHosts(namesOf(hosts), 4, 80)}</h3>${definitionList(rows)}</div>`
  );
  const more = kinds.length > shown.length &&
    markup`<p class="faint">The ${shown.length} largest kinds are shown. The host table has every host.</p>`;
  return cards.length > 0 && markup`<h2>Storage and network</h2><div class="pair">${cards}</div>${more}`;
}
