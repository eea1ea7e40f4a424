import type { Activity } from "../activity/types.ts";
import { sumKnown } from "../util/collections.ts";
import { joinWords } from "../util/text.ts";
import { MIB } from "../util/units.ts";
import { indented, paint, type Screen } from "./terminal.ts";

const MOST_SHOWN = 4;
const NOTABLE_BYTES = 16 * MIB;

export const BOTTLENECKS_TITLE = "What held the run back";

/** The few that matter, after any host that kept the others waiting. Nothing, where next to no data moved. */
export function bottleneckNotes(activity: Activity): { message: string; remedy?: string }[] {
  const { bottlenecks, findings, totals, hosts } = activity;
  const stragglers = findings.filter(({ rule }) => rule === "straggler").slice(0, 1).map(({ message }) => ({
    message,
  }));
  const more = bottlenecks.length - MOST_SHOWN;
  const notes = [
    ...stragglers,
    ...bottlenecks.slice(0, MOST_SHOWN),
    ...more > 0 ? [{ message: `And ${more} more, which \`diff --json\` lists` }] : [],
  ];
  const moved = sumKnown([
    totals.disk_read_bytes,
    totals.disk_write_bytes,
    totals.network_rx_bytes,
    totals.network_tx_bytes,
    totals.rdma_rx_bytes,
    totals.rdma_tx_bytes,
    // The data's own device may be one that the totals leave out, such as a loop device.
    ...hosts.flatMap(({ evidence }) => [evidence.read.bytes, evidence.write.bytes]),
  ]);
  if (bottlenecks.length > 0 || (moved ?? 0) < NOTABLE_BYTES) return notes;
  return [...notes, {
    message: "The clients show no limit in what was recorded of them",
    remedy: "The place to look is the storage, or the benchmark's own concurrency.",
  }];
}

export function bottleneckLines(screen: Screen, activity: Activity): string[] {
  const lines = bottleneckNotes(activity).flatMap(({ message, remedy }) =>
    indented(screen, joinWords(`${message}.`, remedy))
  );
  return lines.length > 0 ? [paint(screen, "bold", BOTTLENECKS_TITLE), ...lines] : [];
}
