import type { ClusterDigest } from "../facts/cluster_digest.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { memoryWithoutCpus } from "../facts/memory.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { ClusterHeader, CollectionMethod, Finding } from "../model/records.generated.ts";
import { namesOf } from "../rules/findings.ts";
import { sumKnown } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { equipmentLines } from "./equipment.ts";
import { furtherTrait, groupHosts, mainTraits } from "./groups.ts";
import { type Cell, drawTable } from "./table.ts";
import { labelled, paint, paragraphs, type Screen } from "./terminal.ts";

const MOST_GROUPS = 16;

const METHODS: Record<CollectionMethod, string> = {
  mpi: "mpi",
  ssh: "ssh",
  local: "local",
  local_fallback: "local_fallback: the launch host alone, NOT the cluster",
  args: "args: declared, not measured",
  dlio_summary: "dlio_summary: totals only",
  unknown: "unknown",
};

export function describeMethod({ collection_method, launcher, collection_timestamp }: ClusterHeader): string {
  const time = collection_timestamp && new Date(collection_timestamp).toISOString().replace(/T(.{8}).*/, " $1 UTC");
  return [METHODS[collection_method] + (collection_method === "mpi" && launcher ? ` (${launcher})` : ""), time].filter(
    Boolean,
  ).join(", ");
}

function totalRows(header: ClusterHeader, hosts: HostDigest[]): [string, string | false][] {
  const { num_hosts, num_ranks, missing_hosts, missing_ranks, total_cores, total_logical_cores } = header;
  const [total, min, max] = [header.total_memory_bytes, header.min_memory_bytes, header.max_memory_bytes].map(
    formatBytes,
  );
  const ranks = known(num_ranks) && num_ranks !== num_hosts &&
    (missing_ranks.length > 0
      ? `${num_ranks - missing_ranks.length} of ${num_ranks} ranks`
      : counted(num_ranks, "rank"));
  const attached = sumKnown(hosts.map(({ facts }) => Number(facts.get(memoryWithoutCpus) ?? 0)));
  const cores = [
    known(total_cores) && `${total_cores} physical`,
    known(total_logical_cores) && `${total_logical_cores} logical`,
  ];
  return [
    [
      "Hosts",
      `${num_hosts ?? "-"}${
        missing_hosts.length > 0 ? `; missing: ${describeHosts(missing_hosts)}` : ranks ? ` (${ranks})` : ""
      }`,
    ],
    [
      "Memory",
      total + (min !== max ? ` (${min} to ${max} a host)` : "") +
      (attached ? `, of which ${formatBytes(attached)} is GPU or CXL memory` : ""),
    ],
    ["Cores", cores.filter(Boolean).join(", ") || "-"],
  ];
}

/** The totals and what all hosts have in common, then a row for each kind of host. */
export function summaryLines(screen: Screen, { header, hosts }: ClusterDigest, findings: Finding[]): string[] {
  const { traits, groups, usual, differs } = groupHosts(hosts, [...mainTraits(hosts), ...furtherTrait(findings)]);
  const columns = traits.map((_, index) => index).filter((index) => traits[index].sizeOf || differs[index]);
  const common = traits.flatMap(({ label }, index): [string, string][] =>
    columns.includes(index) || label === "GPUs" ? [] : [[label, usual[index]]]
  );
  const rows = groups.slice(0, MOST_GROUPS).map(({ hosts, values }): Cell[] => [
    describeHosts(namesOf(hosts), 3, 60),
    String(hosts.length),
    ...columns.map((index): Cell =>
      values[index] === usual[index] ? values[index] : { text: `*${values[index]}`, style: "yellow" }
    ),
  ]);
  const headings = [
    "HOSTS",
    ">COUNT",
    ...columns.map((index) => (traits[index].sizeOf ? ">" : "") + traits[index].label.toUpperCase()),
  ];
  const notes = [
    groups.length > MOST_GROUPS && `... and ${groups.length - MOST_GROUPS} more kinds; \`collector report\` shows all`,
    groups.length > 1 && "* differs from most hosts",
  ];
  return paragraphs(
    labelled(screen, [...totalRows(header, hosts), ...common, ["Method", describeMethod(header)]]),
    [...drawTable(screen, headings, rows), ...notes.flatMap((note) => note ? paint(screen, "dim", note) : [])],
    equipmentLines(screen, hosts),
  );
}
