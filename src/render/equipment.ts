// What each kind of host has for storage and for reaching it.
import { describeValue } from "../facts/describe.ts";
import { driveSummary } from "../facts/drives.ts";
import { type Fact, type FactValue, isList } from "../facts/fact.ts";
import { gpuIds, gpuModels } from "../facts/gpus.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { linkSummary } from "../facts/links.ts";
import { networkMounts } from "../facts/mounts.ts";
import { OBJECT_STORE } from "../clients/objects.ts";
import { describeHosts, naturalCompare } from "../model/host_ranges.ts";
import { namesOf } from "../rules/findings.ts";
import { extremes, largestFirst, unique } from "../util/collections.ts";
import { known, toNumber } from "../util/counter.ts";
import { joinWords, listSome } from "../util/text.ts";
import { formatBytes } from "../util/units.ts";
import { indented, labelled, paint, type Screen, wrap } from "./terminal.ts";

export interface Equipment {
  hosts: HostDigest[];
  rows: [label: string, value: string][];
}

/** Like hosts share their lists, so each is described once. */
const described = new WeakMap<object, string>();

function listed(fact: Fact, { facts }: HostDigest, describe = describeValue): string {
  const value = facts.get(fact);
  if (!isList(value)) return value === undefined ? "" : describe(fact, value);
  const text = described.get(value) ?? (value.length === 0 ? "" : describe(fact, value));
  described.set(value, text);
  return text;
}

function eachOnce(_: Fact, value: FactValue): string {
  return isList(value) ? listSome(value.map((item) => String(item.value)).sort(naturalCompare), 6) : String(value);
}

function describeData({ dataDir, isDataServedHere }: HostDigest): string {
  if (!dataDir) return "";
  if (dataDir.status !== "ok") return `${dataDir.path} is ${dataDir.status}`;

  return dataDir.fs_type === OBJECT_STORE ? dataDir.path : joinWords(
    dataDir.path,
    dataDir.fs_type && `is ${dataDir.fs_type}`,
    isDataServedHere && "(served by the host itself)",
  );
}

const ROWS: [label: string, valueOf: (host: HostDigest) => string][] = [
  ["GPUs", (host) => listed(gpuModels, host) || listed(gpuIds, host)],
  ["Drives", (host) => listed(driveSummary, host)],
  ["Network", (host) => listed(linkSummary, host)],
  ["Mounts", (host) => listed(networkMounts, host, eachOnce)],
  ["Data", describeData],
];

/** The hosts by what they have, the largest kind first. */
export function equipmentOf(hosts: readonly HostDigest[]): Equipment[] {
  const kinds = largestFirst(hosts, (host) => ROWS.map(([, valueOf]) => valueOf(host)).join("\0"));
  const isUsed = ROWS.map((_, row) => kinds.some(([key]) => key.split("\0")[row]));
  return kinds.map(([key, members]) => ({
    hosts: members,
    rows: key.split("\0").flatMap((value, row): Equipment["rows"] => {
      const [label] = ROWS[row];
      return isUsed[row] ? [[label, (value || "none") + (label === "Data" ? sourceAndSpace(members) : "")]] : [];
    }),
  }));
}

function sourceAndSpace(hosts: HostDigest[]): string {
  const dirs = hosts.flatMap(({ dataDir }) =>
    dataDir?.status === "ok" && dataDir.fs_type !== OBJECT_STORE ? dataDir : []
  );
  const sources = unique(dirs.flatMap(({ device }) => device ?? [])),
    { min, max } = extremes(dirs.map((dir) => toNumber(dir.available_bytes)));
  const free = known(min) && `, ${unique([min, max].map(formatBytes)).join(" to ")} free`;
  return (sources.length > 0 ? ` on ${listSome(sources, 2)}` : "") + (free || "");
}

const MOST_KINDS = 6;

/** The usual kind in full, and of each other only what is different. */
export function equipmentLines(screen: Screen, hosts: readonly HostDigest[]): string[] {
  const kinds = equipmentOf(hosts), [usual] = kinds;
  if (!usual?.rows.length) return [];
  if (kinds.length === 1) return labelled(screen, usual.rows);
  const blocks = kinds.slice(0, MOST_KINDS).flatMap(({ hosts, rows }, at) => [
    ...wrap(describeHosts(namesOf(hosts), 3, 60) + (at > 0 ? ", unlike those:" : ":"), screen.width)
      .map((line) => paint(screen, "bold", line)),
    ...labelled(screen, rows.filter(([, value], row) => at === 0 || value !== usual.rows[row][1]), 2),
  ]);
  const more = kinds.length > MOST_KINDS
    ? indented(screen, `... and ${kinds.length - MOST_KINDS} more kinds; \`collector facts --differing\` shows all`, 0)
    : [];
  return [...blocks, ...more];
}
