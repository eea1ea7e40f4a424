// What is said of many results, alike in the terminal, the page and the CSV.
import type { Verified } from "../examine/examine_tree.ts";
import type { Finding, Validation } from "../model/records.generated.ts";
import { timesMemory } from "../rules/dataset.ts";
import { extremes, largestFirst, unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { counted } from "../util/text.ts";
import { NOT_THE_CHECKER } from "./findings.ts";

export type Outcome = Validation | "unreadable" | "skipped";

/** Worst first. */
export const OUTCOMES: readonly Outcome[] = ["unreadable", "invalid", "open", "closed", "skipped"];

export function outcomeOf({ verification, error }: Verified): Outcome {
  return verification?.verdict ?? (error ? "unreadable" : "skipped");
}

/** "145 invalid, 515 open". */
export function outcomeCounts(runs: readonly Verified[]): string {
  const groups = Map.groupBy(runs, outcomeOf);
  return OUTCOMES.flatMap((outcome) => groups.has(outcome) ? `${groups.get(outcome)?.length} ${outcome}` : []).join(
    ", ",
  );
}

/** How many times the hosts' memory the dataset is. */
export function datasetTimes({ header }: Verified): number | null {
  const bytes = header?.expectations?.dataset_bytes, memory = header?.total_memory_bytes;
  return known(bytes) && memory ? timesMemory(bytes, memory) : null;
}

function isFromDlioAlone({ header }: Verified): boolean {
  return header?.collection_method === "dlio_summary";
}

/** Without the finding that DLIO's summary is all there is, which {@link roundNotes} gives once. */
export function ownFindings(run: Verified): Finding[] {
  return (run.verification?.findings ?? []).filter(({ rule }) => rule !== "collection-method" || !isFromDlioAlone(run));
}

export function rulesIn(runs: readonly Verified[]): string[] {
  return unique(runs.flatMap(ownFindings).map(({ rule }) => rule));
}

/** A row for each rule that fired: its name, how much it counts, and in how many runs. */
export function ruleCounts(runs: readonly Verified[]): { rule: string; validation: Validation; runs: number }[] {
  const fired = runs.flatMap(({ verification }) =>
    unique(verification?.findings.map(({ rule, validation }) => `${validation} ${rule}`) ?? [])
  );
  return largestFirst(fired, (key) => key).map(([key, { length }]) => {
    const [validation, rule] = key.split(" ") as [Validation, string];
    return { rule, validation, runs: length };
  }).sort((a, b) => OUTCOMES.indexOf(a.validation) - OUTCOMES.indexOf(b.validation));
}

/** A dataset that misses by less than this share was sized by round figures, and is no try at using the cache. */
const NARROW_MISS = 0.01;

/** What holds for many runs at once. `times` is the threshold of `dataset-size`. */
export function roundNotes(runs: readonly Verified[], times: number): string[] {
  const short = runs.filter((run) => rulesIn([run]).includes("dataset-size")).flatMap((run) => datasetTimes(run) ?? [])
    .filter((ratio) => ratio < times);
  const { narrow = [], far = [] } = Object.groupBy(
    short,
    (ratio) => ratio >= times * (1 - NARROW_MISS) ? "narrow" : "far",
  );
  function span(ratios: number[]): string {
    const { min, max } = extremes(ratios);
    return unique([min, max].map((ratio) => ratio?.toFixed(2))).join(" to ");
  }
  const fromDlio = runs.filter(isFromDlioAlone).length;
  return [
    narrow.length > 0 &&
    `In ${counted(narrow.length, "run")} the dataset is within 1% of ${times} times the memory (${span(narrow)}).`,
    far.length > 0 &&
    `In ${counted(far.length, "run")} the dataset is far below ${times} times the memory (${span(far)}).`,
    fromDlio > 0 &&
    `For ${
      counted(fromDlio, "run")
    }, DLIO's summary is all there is. It gives only totals, so no single host could be checked.`,
    runs.some(({ mlperf }) => mlperf) && NOT_THE_CHECKER,
  ].filter((note) => note !== false);
}

/** Outside a submission's layout, the directory that holds a result stands for its system. */
export function systemOf({ placement, path }: Verified): { submitter: string; system: string } {
  return placement ?? { submitter: "", system: path.replace(/[\\/][^\\/]*[\\/]?$/, "") };
}
