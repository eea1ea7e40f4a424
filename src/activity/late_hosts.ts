// Hosts with equal work look equal over a whole run. What tells them apart is how fast they worked, and when they finished.
import { valuesByHost } from "../facts/majority.ts";
import { describeHosts } from "../model/host_ranges.ts";
import type { Sample } from "../model/records.generated.ts";
import { type Findings, namesOf } from "../rules/findings.ts";
import { extremes, median, sumKnown, sumOf } from "../util/collections.ts";
import { formatDuration, formatRate, MIB } from "../util/units.ts";
import type { SampleHistory } from "./sample_history.ts";
import { ownBytes } from "./samples.ts";

/** A host works in the samples in which it moves this share of its best, and has finished with this share of its bytes. */
const WORKING_SHARE = 0.05, FINISHED_SHARE = 0.99;
const LEAST_BYTES = 8 * MIB;

interface Work {
  hostname: string;
  /** Bytes a second while it worked. */
  value: number;
  endSeconds: number;
}

/** What the counters behind the data saw, for a host on which the benchmark's processes were not seen. */
function countedBytes(sample: Sample): number {
  return sumKnown([sample.data_read_bytes, sample.data_write_bytes]) ??
    Math.max(
      sumKnown([sample.disk_read_bytes, sample.disk_write_bytes]) ?? 0,
      sumKnown([sample.network_rx_bytes, sample.network_tx_bytes, sample.rdma_rx_bytes, sample.rdma_tx_bytes]) ?? 0,
    );
}

function workOf(hostname: string, samples: readonly Sample[]): Work[] {
  const own = samples.map(ownBytes);
  const amounts = (sumKnown(own) ?? 0) >= LEAST_BYTES ? own : samples.map(countedBytes), total = sumKnown(amounts) ?? 0;
  if (total < LEAST_BYTES) return [];
  const best = extremes(amounts).max ?? 0, working = samples.filter((_, at) => amounts[at] >= best * WORKING_SHARE);
  let moved = 0;
  const last = amounts.findIndex((amount) => (moved += amount) >= total * FINISHED_SHARE);
  return [{ hostname, value: total / sumOf(working, "elapsed_seconds"), endSeconds: samples[last].at_seconds }];
}

/** Reports the hosts that worked slowly and kept the others waiting, and returns their names. */
export function checkLateHosts(hostnames: string[], history: SampleHistory, findings: Findings): string[] {
  const works = hostnames.flatMap((name) => workOf(name, history.of(name))),
    share = findings.threshold("straggler") / 100;
  if (works.length < 2) return [];
  // Of two middle values the better one, so that of two hosts the slower can stand out.
  const middle = Math.floor((works.length - 1) / 2);
  const usualRate = works.map(({ value }) => value).sort((a, b) => b - a)[middle];
  const usualEnd = works.map(({ endSeconds }) => endSeconds).sort((a, b) => a - b)[middle];
  const interval = median(history.of(works[0].hostname).map(({ elapsed_seconds }) => elapsed_seconds));
  const late = works.filter(({ value, endSeconds }) =>
    endSeconds - usualEnd > Math.max(1.5 * interval, 1) && (value < usualRate * share || endSeconds * share > usualEnd)
  );
  if (late.length === 0) return [];
  const end = extremes(late.map(({ endSeconds }) => endSeconds)).max ?? 0,
    rate = median(late.map(({ value }) => value));
  findings.report("straggler", {
    message:
      `${describeHosts(namesOf(late))} moved ${formatRate(rate)} while working, and the others ${
        formatRate(usualRate)
      }. ` +
      `That ended at ${formatDuration(end)}, so the others waited ${formatDuration(end - usualEnd)}`,
    hosts: namesOf(late),
    parameter: "throughput while working",
    expected: formatRate(usualRate),
    actual: valuesByHost(late, formatRate),
    remedy: STRAGGLER_REMEDY,
  });
  return namesOf(late);
}

export const STRAGGLER_REMEDY =
  "Check these hosts' links, mounts and share of the work. The slowest host sets the pace.";
