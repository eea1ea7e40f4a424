// Benchmarks' times are local and have no zone. These place them on a run's own time line.
import type { MlperfRun, RunFile } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";

/** Zones are multiples of this, up to 14 hours either way. */
const ZONE_STEP_SECONDS = 900, ZONE_STEPS = 56;
/** DLIO may write its times on another host, whose clock is a little off. */
const SLACK_SECONDS = 2;

type Timed = Pick<MlperfRun, "start_seconds" | "end_seconds" | "phases">;

/** Whether a benchmark ran within the command's time, if its clock was so many seconds ahead of UTC. */
export function fitsRun(
  { start_seconds, end_seconds, phases }: Timed,
  run: RunFile,
  offsetSeconds: number,
): boolean {
  const first = phases?.[0]?.start_seconds ?? start_seconds, last = phases?.at(-1)?.end_seconds ?? end_seconds;
  if (!known(first) || !known(last)) return false;
  const zero = Date.parse(run.started_at) / 1000 + offsetSeconds;
  return first >= zero - SLACK_SECONDS && last <= zero + (run.duration_seconds ?? Infinity) + SLACK_SECONDS;
}

/** The launch host's zone if all the runs fit that, and else the only zone that they do fit. */
export function zoneOffsetOf(runs: readonly Timed[], run: RunFile): number | undefined {
  function fits(offset: number): boolean {
    return runs.every((each) => fitsRun(each, run, offset));
  }
  const own = (run.utc_offset_minutes ?? NaN) * 60;
  if (fits(own)) return own;
  const fitting = Array.from({ length: 2 * ZONE_STEPS + 1 }, (_, step) => (step - ZONE_STEPS) * ZONE_STEP_SECONDS)
    .filter(fits);
  return fitting.length === 1 ? fitting[0] : undefined;
}
