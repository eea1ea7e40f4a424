import { known } from "../model/counter.ts";
import type { HostFacts } from "../model/facts.ts";
import type { Finding, Host } from "../model/records.ts";
import { printable } from "../model/text.ts";
import { GIB, ratio } from "../model/units.ts";

type Value = string | number | bigint | null | undefined;

const COLUMNS: Record<string, (host: Host, facts: HostFacts) => Value> = {
  hostname: (host) => host.hostname,
  requested_name: (host) => host.requested_name,
  num_ranks: (host) => host.ranks.length || null,
  memory_bytes: (_, facts) => facts.memoryBytes,
  memory_gib: (_, facts) => ratio(facts.memoryBytes, GIB),
  num_cores: (_, facts) => facts.cores,
  num_logical_cores: (_, facts) => facts.logicalCores,
  num_sockets: (_, facts) => facts.sockets,
  num_numa_nodes: (host) => host.numa?.length,
  num_gpus: (_, facts) => facts.gpus,
  cpu_model: (_, facts) => facts.cpuModel,
  architecture: (_, facts) => facts.architecture,
  governor: (host) => host.cpu.governor,
  os: (_, facts) => facts.osName,
  kernel_release: (_, facts) => facts.kernel,
  chassis_model: (host) => host.system.chassis_model,
  fastest_link_mbps: ({ system }, { settings }) =>
    Number(settings["links.fastest_mbps"] ?? system.fastest_link_mbps) || null,
  memory_limit_bytes: (host) => host.limits?.memory_bytes,
  data_dir_status: (_, facts) => facts.dataDir?.status,
  data_dir_fs_type: (_, facts) => facts.dataDir?.fs_type,
  data_dir_available_bytes: (_, facts) => facts.dataDir?.available_bytes,
  load_average_1min: (_, facts) => facts.load,
  uptime_seconds: (_, facts) => facts.uptimeSeconds,
  boot_id: (_, facts) => facts.bootId,
  collection_timestamp: (host) => host.collection_timestamp,
  errors: (host) => Object.keys(host.errors).join(" "),
};

/** An apostrophe keeps a spreadsheet from running a cell. Where the separator is ";", a cell also begins after one. */
function cell(value: Value): string {
  if (typeof value !== "string") return known(value) ? String(value) : "";
  const text = printable(value).replace(/(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g, "$1'");
  return /[",;]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A host's row but for its findings, which are known only after all hosts. */
export function csvCells(host: Host, facts: HostFacts): string {
  return Object.values(COLUMNS).map((valueOf) => cell(valueOf(host, facts))).join(",");
}

/** The rules that name each host. */
export function rulesByHost(findings: Finding[]): Map<string, Set<string>> {
  const rules = new Map<string, Set<string>>();
  for (const { rule, hosts } of findings) {
    for (const name of hosts) rules.set(name, (rules.get(name) ?? new Set<string>()).add(rule));
  }
  return rules;
}

/** RFC 4180. Excel takes a file for UTF-8 only with a byte-order mark, which trips scripts, so ASCII goes without. */
export function* encodeCsv(rows: { hostname: string; cells: string }[], findings: Finding[]): Generator<string> {
  const rules = rulesByHost(findings), mark = rows.some(({ cells }) => /[^ -~]/.test(cells)) ? "\ufeff" : "";
  yield `${mark}${[...Object.keys(COLUMNS), "findings"].join(",")}\r\n`;
  for (const { hostname, cells } of rows) yield `${cells},${[...rules.get(hostname) ?? []].join(" ")}\r\n`;
}
