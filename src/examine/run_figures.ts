// The few figures by which a run is told, and set beside others.
import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import type { Bottleneck } from "../activity/types.ts";
import { LEAST_SHORTFALL_BYTES } from "../audit/bounds.ts";
import { claimOfRuns } from "../benchmarks/mlperf/describe_run.ts";
import type { Finding } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { ratio } from "../util/units.ts";
import type { Examination } from "./examination.ts";

/** Whether a finding only repeats the audit's verdict on a direction. */
export function isAboutAudit({ rule, parameter, group }: Finding, direction: Direction): boolean {
  return !group && (rule === "io-audit" || rule === "not-verified") && parameter === `${direction}_bytes`;
}

/** The directions that the benchmark used. A program's modules and its log do not count. */
export function usedDirections({ audit, verification }: Examination): Direction[] {
  return DIRECTIONS.filter((direction) => {
    const result = audit?.[direction];
    if (!result) return false;
    return result.verdict !== "unverified" || result.expected_bytes ||
      (result.asked_bytes ?? 0) >= LEAST_SHORTFALL_BYTES || known(result.servers?.cache_percent) ||
      verification.findings.some((finding) => isAboutAudit(finding, direction));
  });
}

export function hasMeasuredCache({ audit }: Pick<Examination, "audit">): boolean {
  return DIRECTIONS.some((direction) => audit?.[direction].verdict === "cache");
}

export function durationOf({ run, mlperf, activity }: Examination): number | null {
  if (run) return run.duration_seconds ?? null;
  const [{ start_seconds, end_seconds } = { start_seconds: null, end_seconds: null }] = mlperf ?? [];
  const byDlio = known(start_seconds) && known(end_seconds) ? end_seconds - start_seconds : 0;
  return byDlio || (activity?.totals.elapsed_seconds ?? null);
}

/** The benchmark's own rate where it is known, and else what it asked for over its time. */
export function rateOf(examination: Examination, direction: Direction): number | null {
  const { audit, run, mlperf = [] } = examination;
  const result = usedDirections(examination).includes(direction) ? audit?.[direction] : undefined;
  const ofMlperf = claimOfRuns(mlperf);
  const own = result?.claimed_bytes_per_second ??
    (mlperf.length === 1 ? mlperf[0][`${direction}_bytes_per_second`] : null) ??
    ratio(ofMlperf[`${direction}_bytes`], ofMlperf[`${direction}_seconds`]);
  const fetched = result?.basis === "process" || result?.verdict === "storage" ? result.observed_bytes : null;
  // Where processes were followed, stated bytes give a rate only if the audit found where they went.
  const areFound = result?.verdict === "storage" || (known(result?.cause) && result.cause !== "less-io");
  const stated = areFound || !run?.workloads?.length ? result?.expected_bytes : null;
  const bytes = result?.asked_bytes ?? stated ?? ofMlperf[`${direction}_bytes`] ?? fetched;
  const rate = own ?? ratio(bytes, durationOf(examination));
  return rate ? Math.round(rate) : null;
}

/** Where others took so much of the CPUs, that the CPUs were full says nothing about the clients. */
const CROWDED_PERCENT = 50;

/** What held the run back, where that says something about the storage's speed. */
export function tellingBottlenecks({ activity, audit }: Pick<Examination, "activity" | "audit">): Bottleneck[] {
  if (!activity || hasMeasuredCache({ audit })) return [];
  const crowded = new Set(
    activity.bottlenecks.filter(({ figures }) => Number(figures.others_cpu_percent) >= CROWDED_PERCENT)
      .flatMap(({ hosts }) => hosts),
  );
  return activity.bottlenecks.filter(({ kind, figures, hosts }) =>
    kind !== "cpu" || !("cpu_percent" in figures) || !hosts.some((host) => crowded.has(host))
  );
}
