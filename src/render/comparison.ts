import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import { directionTitle } from "../audit/wording.ts";
import type { ComparedRun, RunComparison, Spread } from "../compare/types.ts";
import { unique } from "../util/collections.ts";
import { known } from "../util/counter.ts";
import { listSome } from "../util/text.ts";
import { formatDuration, formatNumber, formatRate } from "../util/units.ts";
import { drawTable } from "./table.ts";
import { paragraphs, type Screen, wrap } from "./terminal.ts";

export interface Table {
  headings: string[];
  rows: string[][];
}

/** More runs than this do not fit as columns. */
const MOST_COLUMNS = 3;
const MOST_BETWEEN_TWO = 6;

function directionsOf({ runs }: RunComparison): Direction[] {
  return DIRECTIONS.filter((direction) => runs.some((run) => known(run[`${direction}_bytes_per_second`])));
}

function auditOf({ read_audit, write_audit }: ComparedRun): string {
  return unique([read_audit, write_audit].filter(known)).join(", ") || "-";
}

export function runTable(comparison: RunComparison): Table {
  const directions = directionsOf(comparison);
  return {
    headings: [
      "RUN",
      ">TIME",
      ...directions.map((direction) => `>${direction.toUpperCase()}`),
      "I/O",
      "HELD BACK BY",
      "VERDICT",
    ],
    rows: comparison.runs.map((run) => [
      run.name + (run.left_out ? " *" : ""),
      formatDuration(run.duration_seconds),
      ...directions.map((direction) => formatRate(run[`${direction}_bytes_per_second`])),
      auditOf(run),
      listSome(run.held_back_by, 2) || "-",
      run.verdict,
    ]),
  };
}

/** One phase in a direction is that direction, and needs no word of its own. */
export function tellingPhases({ phases }: RunComparison): RunComparison["phases"] {
  const hasSeveral = [...Map.groupBy(phases, ({ direction }) => direction).values()].some(({ length }) => length > 1);
  return hasSeveral ? phases : [];
}

export function phaseTable(comparison: RunComparison): Table {
  const { runs, is_same_command } = comparison;
  const shown = runs.length <= MOST_COLUMNS ? runs : [];
  return {
    headings: ["PHASE", "I/O", ...shown.map(({ name }) => `>${name}`), ">MEDIAN", ">SPREAD"],
    rows: (shown.length > 0 || is_same_command ? tellingPhases(comparison) : []).map((
      { name, direction, median_bytes_per_second, spread_percent },
    ) => [
      name,
      direction,
      ...shown.map((run) =>
        formatRate(run.phases.find((each) => each.name === name && each.direction === direction)?.bytes_per_second)
      ),
      formatRate(median_bytes_per_second),
      describePercent(spread_percent),
    ]),
  };
}

function describePercent(percent: number | null): string {
  return formatNumber(percent, (percent ?? 0) < 10 ? 1 : 0, "%");
}

function describeSpread({ median_bytes_per_second, spread_percent, odd_run }: Spread): string {
  const spread = known(spread_percent) ? `, spread ${describePercent(spread_percent)}` : ", of one run";
  const median = `median ${formatRate(median_bytes_per_second)}${spread}.`;
  if (!odd_run) return median;
  // A bare number would read as part of the figures.
  const name = /^\d+$/.test(odd_run) ? `Run ${odd_run}` : odd_run;
  return `${median} ${name} is the odd one.`;
}

export function spreadSentences(comparison: RunComparison): string[] {
  const { runs, is_same_command } = comparison;
  const leftOut = Map.groupBy(runs.filter(({ left_out }) => left_out), ({ left_out }) => left_out);
  const marks = Array.from(leftOut, ([why, same]) => {
    const consequence = is_same_command ? `, and ${same.length > 1 ? "are" : "is"} left out of the median` : "";
    return `* ${listSome(same.map(({ name }) => name), 6)} ${why}${consequence}.`;
  });
  if (!is_same_command) return [...marks, "The commands differ, so the runs are only listed."];
  const withMedian = DIRECTIONS.filter((direction) => known(comparison[direction].median_bytes_per_second));
  return [
    ...marks,
    ...withMedian.map((direction) => `${directionTitle(direction)}: ${describeSpread(comparison[direction])}`),
  ];
}

export function differenceSentences({ differences, runs }: RunComparison, most = MOST_BETWEEN_TWO): string[] {
  if (differences.length === 0) return runs.length > 1 ? ["Nothing that was recorded differed between the runs."] : [];
  return Array.from(Map.groupBy(differences, ({ runs }) => runs.join(" and ")), ([names, same]) => {
    const rest = same.length > most ? `; and ${same.length - most} more, which --json lists` : "";
    return `Between ${names}: ${same.slice(0, most).map(({ message }) => message).join("; ")}${rest}.`;
  });
}

export function comparisonLines(screen: Screen, comparison: RunComparison): string[] {
  const [runs, phases] = [runTable, phaseTable].map((tableOf) => {
    const { headings, rows } = tableOf(comparison);
    return drawTable(screen, headings, rows);
  });
  const [spreads, differences] = [spreadSentences(comparison), differenceSentences(comparison)]
    .map((sentences) => sentences.flatMap((sentence) => wrap(sentence, screen.width)));
  return paragraphs([...runs, ...spreads], phases, differences);
}
