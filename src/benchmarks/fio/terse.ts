import { DIRECTIONS } from "../../activity/evidence.ts";
import { cellsOf, separatorOf } from "../../util/cells.ts";
import { ParseError } from "../../util/errors.ts";
import { KIB } from "../../util/units.ts";
import type { Invocation } from "../claim.ts";
import { wholeNumberIn } from "../text.ts";
import { invocationOf, type JobIo, mayContinue } from "./jobs.ts";

export const TERSE_ROW = /^[ ;,\t"']*[345]"? *[;,\t|] *"?fio-/m;

/** A job's row gives its reads, and then its writes. */
type Row = JobIo[];

/** A job's clones end within moments of each other, and fio reports no more often than about this. */
const LEAST_INTERVAL_SECONDS = 0.4;
/** Every number of jobs up to this is tried as the length of one report. */
const MOST_JOBS = 4096;

/**
 * Nothing marks a row as an interim one, or as another run's. But every report has the same jobs, and a job's counts
 * only grow. Of the ways to cut the rows into reports, the one that leaves the fewest final rows explains them best.
 */
export function invocationsInTerse(text: string): Invocation[] {
  const rows = text.split("\n").filter((line) => TERSE_ROW.test(line)).map(rowIn).filter(([{ name }]) =>
    name !== "All clients"
  );
  let best = [rows];
  for (let length = Math.min(Math.floor(rows.length / 2), MOST_JOBS); length > 0; length--) {
    const reports = rows.length % length === 0 ? finalReports(rows, length) : undefined;
    if (reports && reports.flat().length < best.flat().length) best = reports;
  }
  const invocations = best.flatMap(splitWhereGroupsRestart).map((report) => invocationOf(report.flat()));
  if (best.flat().length < rows.length) {
    invocations.at(-1)?.notes?.push(
      "Rows whose counts only grow were taken for --status-interval's, and the last counts.",
    );
  }
  return invocations;
}

function finalReports(rows: Row[], length: number): Row[][] | undefined {
  if (
    rows.some(([{ name, group }], at) => name !== rows[at % length][0].name || group !== rows[at % length][0].group)
  ) {
    return undefined;
  }
  const final: Row[][] = [];
  let wasInterim = false;
  for (let at = 0; at < rows.length; at += length) {
    const report = rows.slice(at, at + length);
    const [earlier, later] = [final.at(-1)?.flat() ?? [], report.flat()];
    const hasGoneOn = earlier.some((job, index) =>
      (later[index].seconds ?? 0) - (job.seconds ?? 0) >= LEAST_INTERVAL_SECONDS && later[index].bytes > job.bytes
    );
    // The last report may follow the one before it at once.
    wasInterim = mayContinue(earlier, later) && (hasGoneOn || wasInterim);
    if (wasInterim) final.pop();
    final.push(report);
  }
  return final;
}

function splitWhereGroupsRestart(rows: Row[]): Row[][] {
  const runs: Row[][] = [];
  rows.forEach((row, at) => {
    if (at === 0 || row[0].group < rows[at - 1][0].group) runs.push([]);
    runs[runs.length - 1].push(row);
  });
  return runs;
}

function rowIn(line: string): Row {
  const all = cellsOf(line, separatorOf(line));
  const cells = all.slice(all.findIndex((cell) => cell.startsWith("fio-")) - 1);
  // Version 5 has five more fields for each direction.
  const columns = { read: 5, write: cells[0] === "5" ? 52 : 46 };
  if (cells.length <= columns.write + 3) throw new ParseError(`the row of fio's job ${cells[2]} is cut short`);
  return DIRECTIONS.map((direction) => {
    const at = columns[direction];
    const seconds = wholeNumberIn(cells[at + 3], `the ${direction} runtime`) / 1000;
    return {
      name: cells[2],
      direction,
      group: wholeNumberIn(cells[3], "groupid"),
      bytes: wholeNumberIn(cells[at], `the ${direction} KiB`) * KIB,
      seconds,
      // Rows of one name may be clones that ran together, or runs that followed each other.
      most_seconds: seconds,
    };
  });
}
