// Many results in the terminal.
import type { Verified } from "../examine/examine_tree.ts";
import type { Validation } from "../model/records.generated.ts";
import { extremes, unique } from "../util/collections.ts";
import { counted, printable, shorten } from "../util/text.ts";
import { formatBytes, formatNumber } from "../util/units.ts";
import { labelOf, STYLES, verdictLines } from "./findings.ts";
import {
  datasetTimes,
  type Outcome,
  outcomeCounts,
  outcomeOf,
  OUTCOMES,
  ownFindings,
  roundNotes,
  ruleCounts,
  rulesIn,
  systemOf,
} from "./round.ts";
import { type Cell, drawTable } from "./table.ts";
import { paragraphs, type Screen, wrap } from "./terminal.ts";

const WIDTH = 120;
/** Up to so many results each get a row. */
const FEW_RESULTS = 30;
/** With the counts and notes, these stay under 200 lines. */
const MOST_LINES = 195, MOST_MESSAGES = 8;
const MEANINGS = { closed: "passed;", open: "passed, with warnings;", invalid: "failed:" };
const NAME_WIDTHS = { submitter: 14, system: 40 };

function outcomeCell(outcome: Outcome): Cell {
  return outcome === "skipped" ? outcome : { text: outcome, style: outcome === "unreadable" ? "red" : STYLES[outcome] };
}

/** `times` is the threshold of `dataset-size`. */
export function verifiedLines(
  terminal: Screen,
  runs: Verified[],
  verdict: Validation,
  listsAll: boolean,
  times: number,
): string[] {
  const screen = { ...terminal, width: Math.min(terminal.width, WIDTH) };
  const counts = ruleCounts(runs).map((
    { rule, validation, runs },
  ) => [rule, { text: labelOf(validation), style: STYLES[validation] }, String(runs)]);
  const head = paragraphs(
    verdictLines(screen, verdict, `${MEANINGS[verdict]} the worst of ${runs.length} results: ${outcomeCounts(runs)}`),
    drawTable(screen, ["RULE", "FINDING", ">RUNS"], counts),
    roundNotes(runs, times).flatMap((note) => wrap(note, screen.width)),
  );
  const messages = submissionLines(runs, screen.width);
  if (listsAll || runs.length <= FEW_RESULTS) {
    return paragraphs(head, runLines(terminal, runs), messages, ["Verify one result to see its findings in full."]);
  }
  const systems = systemLines(screen, runs, MOST_LINES - head.length - messages.length - 5);
  return paragraphs(head, systems, messages, ["--all lists each run. Verify one result to see its findings in full."]);
}

function runLines(screen: Screen, runs: Verified[]): string[] {
  const rows = runs.map((run): Cell[] => [
    outcomeCell(outcomeOf(run)),
    formatNumber(run.header?.num_hosts),
    formatBytes(run.header?.total_memory_bytes),
    datasetTimes(run)?.toFixed(2) ?? "-",
    run.path,
    run.skipped ?? rulesIn([run]).join(", "),
  ]);
  return drawTable(
    screen,
    ["VERDICT", ">HOSTS", ">MEMORY", ">DATA/MEM", "RESULT", "FINDINGS"],
    rows,
  );
}

/** The middle goes, since systems' names often differ only in their ends. */
function fitted(text: string, width: number): string {
  const shown = printable(text), half = (width - 3) / 2;
  return shown.length <= width ? shown : `${shown.slice(0, Math.floor(half))}...${shown.slice(-Math.ceil(half))}`;
}

/** A row for each system. Where those are too many for `room` lines, the worst are kept. */
function systemLines(screen: Screen, runs: Verified[], room: number): string[] {
  const groups = Map.groupBy(
    runs.filter(({ skipped }) => !skipped),
    (run) => `${systemOf(run).submitter}/${systemOf(run).system}`,
  );
  const systems = Array.from(groups.values(), (own) => ({
    ...systemOf(own[0]),
    own,
    rank: Math.min(...own.map((run) => OUTCOMES.indexOf(outcomeOf(run)))),
    times: extremes(own.map(datasetTimes)).min,
  }));
  const worstFirst = systems.toSorted((a, b) => a.rank - b.rank || (a.times ?? Infinity) - (b.times ?? Infinity));
  const left = new Set(worstFirst.slice(Math.max(room - 2, 10)));
  const rows = systems.filter((system) => !left.has(system)).map(({ submitter, system, own, rank, times }) => {
    const { min, max } = extremes(own.map(({ header }) => header?.num_hosts));
    return [
      fitted(submitter || "-", NAME_WIDTHS.submitter),
      fitted(system, Math.max(NAME_WIDTHS.system - (WIDTH - screen.width) / 2, 20) & ~1),
      String(own.length),
      outcomeCell(OUTCOMES[rank]),
      unique([min, max].map((count) => formatNumber(count))).join("-"),
      times?.toFixed(2) ?? "-",
      rulesIn(own).join(", "),
    ];
  });
  // Where there is room, a system keeps to one line and gives up the last of its findings.
  const lines = drawTable(screen.width < WIDTH ? screen : { ...screen, width: 1000 }, [
    "SUBMITTER",
    "SYSTEM",
    ">RUNS",
    "VERDICT",
    ">HOSTS",
    ">DATA/MEM",
    "FINDINGS",
  ], rows);
  const rest = [...left].flatMap(({ own }) => own);
  return [
    ...lines.map(withinWidth),
    ...left.size > 0
      ? wrap(`... and ${counted(left.size, "more system")}, whose runs are ${outcomeCounts(rest)}`, screen.width)
      : [],
  ];
}

/** Only the last column, which has no colour, can be too long. */
function withinWidth(line: string): string {
  const excess = withoutColour(line).length - WIDTH;
  return excess > 0 ? `${line.slice(0, -excess - 3).replace(/[\w-]+,?$/, "")}...` : line;
}

function withoutColour(line: string): string {
  // deno-lint-ignore no-control-regex
  return line.replace(/\x1b\[\d+m/g, "");
}

/** The findings about a system as a whole. Drift shows nowhere else, as it takes several runs. */
function submissionLines(runs: Verified[], width: number): string[] {
  const found = runs.flatMap((run) =>
    ownFindings(run).filter(({ rule }) => rule.startsWith("system-")).map((finding) => ({ run, ...finding }))
  );
  const groups = [
    ...Map.groupBy(found, ({ run, message }) => `${run.placement?.top} ${run.placement?.system} ${message}`).values(),
  ];
  const lines = groups.slice(0, MOST_MESSAGES).flatMap((same) => {
    const [{ run, rule, message }] = same, { submitter, system } = systemOf(run);
    const which = `${run.placement?.run}${same.length > 1 ? ` and ${same.length - 1} more` : ""}`;
    return [`${rule}: ${submitter}, ${system}, ${which}`, `  ${message}`].map((line) => printable(line))
      .flatMap((line) =>
        line.length > width ? wrap(shorten(line, 2 * WIDTH - 20), width - 2).map((part) => `  ${part}`) : line
      );
  });
  return groups.length > MOST_MESSAGES
    ? [...lines, `... and ${groups.length - MOST_MESSAGES} more; --json has them all`]
    : lines;
}
