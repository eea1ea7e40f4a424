// From fio's jobs to phases. The jobs of a group run together, and `stonewall` begins a new group.
import type { ClaimPhase } from "../../model/records.generated.ts";
import { extremes, sumKnown, sumOf, unique } from "../../util/collections.ts";
import { listSome } from "../../util/text.ts";
import { ratio } from "../../util/units.ts";
import type { Invocation } from "../claim.ts";

/** What one job moved in one direction. `mixed` is what `unified_rw_reporting` makes of both. */
export interface JobIo extends Omit<ClaimPhase, "direction" | "step"> {
  direction: "read" | "write" | "mixed";
  group: number;
  /** Its `ioengine` and `rw`, where the output says. */
  engine?: string | null;
  pattern?: string | null;
}

/** These report a block for each file, and move none. */
const METADATA_ENGINES = /^(?:(?:file|dir)(?:create|stat|delete)|ftruncate|falloc)$/;
const ENGINES_WITHOUT_STORAGE = /^(?:null|cpuio|exec|net|netsplice|rdma)$/;

export function invocationOf(jobs: readonly JobIo[]): Invocation {
  const notes: string[] = [];
  const placed = jobs.filter(({ bytes }) => bytes !== 0).flatMap((job) => {
    const direction = directionOf(job);
    if (ENGINES_WITHOUT_STORAGE.test(job.engine ?? "")) {
      notes.push(`Job ${job.name} is left out, as ioengine=${job.engine} uses no storage.`);
    } else if (direction) return { ...job, direction };
    else notes.push(`Job ${job.name} does not tell reads from writes. Run fio with unified_rw_reporting=both.`);
    return [];
  });
  const together = Map.groupBy(placed, ({ group, direction }) => `${group} ${direction}`);
  const phases = Array.from(together.values(), (same): ClaimPhase => {
    const [{ direction, group }] = same;
    const operations = sumKnown(same.map((job) => job.operations));
    const waitedMs = sumKnown(same.map((job) => job.latency_ms && job.latency_ms * (job.operations ?? 0)));
    return {
      name: listSome(unique(same.map(({ name }) => name)), 3),
      direction,
      step: group,
      bytes: direction === "metadata" ? 0 : sumOf(same, "bytes"),
      seconds: extremes(same.map(({ seconds }) => seconds)).max,
      most_seconds: sumKnown(same.map(({ most_seconds }) => most_seconds)),
      operations,
      latency_ms: ratio(waitedMs, operations),
      latency_p50_ms: extremes(same.map((job) => job.latency_p50_ms)).max,
      latency_p99_ms: extremes(same.map((job) => job.latency_p99_ms)).max,
    };
  });
  return { phases: phases.sort((a, b) => a.step - b.step), notes };
}

function directionOf({ direction, engine, pattern }: JobIo): ClaimPhase["direction"] | undefined {
  if (METADATA_ENGINES.test(engine ?? "")) return "metadata";
  if (direction !== "mixed") return direction;
  const oneWay = /^(?:rand)?(read|write)(?::|$)/.exec(pattern ?? "")?.[1];
  return oneWay as "read" | "write" | undefined;
}

/** Whether `later` may be the same jobs' report some time on, as under `--status-interval`. Its counts are cumulative. */
export function mayContinue(earlier: readonly JobIo[], later: readonly JobIo[]): boolean {
  return earlier.length === later.length && earlier.every((job, at) => {
    const { name, bytes, seconds } = later[at];
    return name === job.name && bytes >= job.bytes && (seconds ?? 0) >= (job.seconds ?? 0);
  });
}
