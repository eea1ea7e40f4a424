import { describeHosts } from "../model/host_ranges.ts";
import type { HostCache } from "../model/records.generated.ts";
import { namesOf } from "../rules/findings.ts";
import { printable } from "../util/text.ts";
import { formatBytes, formatNumber } from "../util/units.ts";
import { drawTable } from "./table.ts";
import { paragraphs, type Screen, wrap } from "./terminal.ts";

/** A row for each host, or for each answer that several give. */
export function cacheLines(screen: Screen, hosts: HostCache[]): string[] {
  const groups = Map.groupBy(hosts, ({ files, total_bytes, cached_bytes, cached_percent, margin_percent, reason }) =>
    [
      formatNumber(files),
      formatBytes(total_bytes),
      formatBytes(cached_bytes),
      formatNumber(cached_percent, 1, "%") +
      (margin_percent ? ` ± ${formatNumber(Math.max(margin_percent, 0.1), 1)}` : ""),
      reason ?? "",
    ].join("\n"));
  const rows = Array.from(groups, ([cells, same]) => [describeHosts(namesOf(same)), ...cells.split("\n")]);
  return paragraphs(
    drawTable(screen, ["HOSTS", ">FILES", ">SIZE", ">CACHED", ">SHARE"], rows.map((row) => row.slice(0, 5))),
    rows.flatMap(([names, , , , , reason]) =>
      reason ? wrap(printable(`Not known for ${names}: ${reason}.`), screen.width) : []
    ),
  );
}
