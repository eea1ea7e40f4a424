import { DIRECTIONS } from "../activity/evidence.ts";
import type { Examination } from "../examine/examination.ts";
import { durationOf, hasMeasuredCache, rateOf, tellingBottlenecks, usedDirections } from "../examine/run_figures.ts";
import { describeHosts, naturalCompare } from "../model/host_ranges.ts";
import { unique } from "../util/collections.ts";
import { counted } from "../util/text.ts";
import type { ComparedRun } from "./types.ts";

export function comparedRunOf(name: string, examination: Examination): ComparedRun {
  const { audit, verification: { verdict, findings }, activity } = examination;
  const used = usedDirections(examination);
  const [read_audit, write_audit] = DIRECTIONS.map((direction) =>
    audit && used.includes(direction) ? audit[direction].verdict : null
  );
  const disturbed = [
    ...findings.filter(({ rule }) => rule === "foreign-io"),
    ...activity?.bottlenecks.filter(({ kind }) => kind === "neighbour") ?? [],
  ];
  return {
    name,
    verdict,
    duration_seconds: durationOf(examination),
    read_bytes_per_second: rateOf(examination, "read"),
    write_bytes_per_second: rateOf(examination, "write"),
    read_audit,
    write_audit,
    left_out: reasonToLeaveOut(examination),
    held_back_by: heldBackBy(examination),
    neighbours: unique(disturbed.flatMap(({ hosts }) => hosts)).sort(naturalCompare),
    command: commandOf(examination),
    phases: DIRECTIONS.flatMap((direction) =>
      (audit?.[direction].phases ?? []).map(({ name, claimed_bytes_per_second, verdict }) => (
        { name, direction, bytes_per_second: claimed_bytes_per_second ?? null, verdict }
      ))
    ),
  };
}

function reasonToLeaveOut(examination: Examination): string | null {
  const rules = examination.verification.findings.map(({ rule }) => rule);
  if (hasMeasuredCache(examination) || rules.includes("impossible-rate")) return "measured the cache";
  return rules.includes("run-incomplete") ? "did not finish" : null;
}

function heldBackBy(examination: Examination): string[] {
  if (hasMeasuredCache(examination)) return [];
  const slow = examination.verification.findings.find(({ rule }) => rule === "straggler")?.hosts ?? [];
  const kinds = tellingBottlenecks(examination).map(({ kind, group }) => group ? `server ${kind}` : kind);
  if (slow.length === 0) return unique(kinds);
  return [`${describeHosts(slow, 2, 24)} ${slow.length > 1 ? "were" : "was"} slow`, ...unique(kinds)];
}

function commandOf({ run, mlperf }: Examination): string[] {
  if (run) return run.command;
  const [{ benchmark, model, accelerators }] = mlperf?.length
    ? mlperf
    : [{ benchmark: null, model: null, accelerators: null }];
  return [benchmark, model, accelerators && counted(accelerators, "accelerator")].filter(Boolean).map(String);
}
