import { LISTED_FACTS } from "../facts/catalogue.ts";
import { cpuArchitecture, cpuCores, cpuGovernor, cpuModel, cpuSockets, logicalCores } from "../facts/cpu.ts";
import { describeValue } from "../facts/describe.ts";
import { type Fact, type FactValue, type HostFacts, isByName, isList, namedValues } from "../facts/fact.ts";
import { gpuCount } from "../facts/gpus.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { memoryLimit } from "../facts/limits.ts";
import { fastestLink } from "../facts/links.ts";
import { memoryTotal } from "../facts/memory.ts";
import { chassisModel, kernelRelease, osName } from "../facts/system.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Finding, Host } from "../model/records.generated.ts";
import { memoized, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { printable } from "../util/text.ts";
import { GIB, ratio } from "../util/units.ts";

const FACTS_BY_RELEASE = LISTED_FACTS.toSorted((a, b) => naturalCompare(a.since ?? "", b.since ?? ""));

type Value = string | number | bigint | null | undefined;

const COLUMNS: Record<string, (host: Host, digest: HostDigest) => Value> = {
  hostname: (host) => host.hostname,
  requested_name: (host) => host.requested_name,
  num_ranks: (host) => host.ranks.length || null,
  memory_bytes: memoryTotal.of,
  memory_gib: (host) => ratio(memoryTotal.of(host), GIB),
  num_cores: cpuCores.of,
  num_logical_cores: logicalCores.of,
  num_sockets: cpuSockets.of,
  num_numa_nodes: (host) => host.numa?.length,
  num_gpus: gpuCount.of,
  cpu_model: cpuModel.of,
  architecture: cpuArchitecture.of,
  governor: cpuGovernor.of,
  os: osName.of,
  kernel_release: kernelRelease.of,
  chassis_model: chassisModel.of,
  fastest_link_mbps: fastestLink.of,
  memory_limit_bytes: memoryLimit.of,
  data_dir_status: (_, digest) => digest.dataDir?.status,
  data_dir_fs_type: (_, digest) => digest.dataDir?.fs_type,
  data_dir_available_bytes: (_, digest) => digest.dataDir?.available_bytes,
  load_average_1min: (_, digest) => digest.load,
  uptime_seconds: (_, digest) => digest.uptimeSeconds,
  boot_id: (_, digest) => digest.bootId,
  collection_timestamp: (host) => host.collection_timestamp,
  errors: (host) => Object.keys(host.errors).join(" "),
};

/** An apostrophe keeps a spreadsheet from running a cell. Where the separator is ";", a cell also begins after one. */
export function csvCell(value: Value): string {
  if (typeof value !== "string") return known(value) ? String(value) : "";
  const text = printable(value).replace(/(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g, "$1'");
  return /[",;]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A host's row but for its findings, which are known only after all hosts. */
export function csvCells(host: Host, digest: HostDigest): string {
  return Object.values(COLUMNS).map((valueOf) => csvCell(valueOf(host, digest))).join(",");
}

/** The rules that name each host. */
export function rulesByHost(findings: Finding[]): Map<string, Set<string>> {
  const rules = new Map<string, Set<string>>();
  for (const { rule, hosts } of findings) {
    for (const name of hosts) rules.set(name, (rules.get(name) ?? new Set<string>()).add(rule));
  }
  return rules;
}

export function encodeCsv(rows: { digest: HostDigest; cells: string }[], findings: Finding[]): Iterable<string> {
  const rules = rulesByHost(findings), lists = rows.map(({ digest }) => digest.facts);
  const columns = FACTS_BY_RELEASE.flatMap((fact) => factColumns(fact, lists)).filter(({ name }) =>
    !Object.hasOwn(COLUMNS, name)
  );
  const heading = [...Object.keys(COLUMNS), "findings", ...columns.map(({ name }) => csvCell(name))].join(",");
  const lines = rows.map(({ digest: { hostname, facts }, cells }) =>
    [cells, [...rules.get(hostname) ?? []].join(" "), ...columns.map(({ cellOf }) => cellOf(facts))].join(",")
  );
  return csvFile([heading, ...lines]);
}

/** RFC 4180. Excel takes a file for UTF-8 only with a byte-order mark, which trips scripts, so ASCII goes without. */
export function* csvFile(lines: string[]): Generator<string> {
  if (lines.some((line) => /[^ -~]/.test(line))) yield "\ufeff";
  for (const line of lines) yield `${line}\r\n`;
}

/** A fact's column, or one for each device that any host has. Numbers are exact, in the fact's unit. */
function factColumns(fact: Fact, hosts: HostFacts[]): { name: string; cellOf(facts: HostFacts): string }[] {
  const cellsOf = memoized((whole: FactValue | undefined) =>
    new Map(
      namedValues(fact, whole).map(([name, value]) => {
        const values = isList(value) && fact.compare === "as-a-set" ? unique(value.map((item) => item.value)) : [];
        return [name, csvCell(!isList(value) ? value : values.length === 1 ? values[0] : describeValue(fact, value))];
      }),
    )
  );
  const names = isByName(fact)
    ? unique(unique(hosts.map((facts) => facts.get(fact))).flatMap((whole) => [...cellsOf(whole).keys()]))
    : [fact.name];
  return names.sort(naturalCompare).map((name) => ({
    name,
    cellOf: (facts) => cellsOf(facts.get(fact)).get(name) ?? "",
  }));
}
