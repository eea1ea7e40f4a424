// IOR's text, JSON and CSV. Its summary has only the first repetition's size, so each row of results is a phase.
import type { Direction } from "../activity/evidence.ts";
import type { Field } from "../json/field.ts";
import type { BenchmarkClaim, ClaimPhase } from "../model/records.generated.ts";
import { fields } from "../procfs/text.ts";
import { cellsOf, separatorOf } from "../util/cells.ts";
import { extremes } from "../util/collections.ts";
import { ParseError } from "../util/errors.ts";
import { KIB, MIB } from "../util/units.ts";
import { claimOf, claimOfAppended, type During, type Invocation } from "./claim.ts";
import { jsonDocumentsIn, momentOf } from "./text.ts";

const BANNER = /^(?=\s*IOR-\S+: MPI Coordinated)/m;
const CSV_HEADINGS = /^(?=.*\baccess\b)(?=.*\bnumTasks\b).*bw\(MiB\/s\).*$/im;

/** One row of results. */
interface Row {
  direction: Direction;
  test: number;
  mibPerSecond: number;
  seconds: number;
  /** Half of the last digit that the time was printed with. */
  roundingSeconds: number;
  /** A block from each task. A phase that ran to its end moved a whole number of these. */
  segmentBytes: number;
  /** What IOR said that it moved, as it does when it stonewalls. */
  movedBytes?: number;
}

export function parseIor(text: string, during?: During): BenchmarkClaim | undefined {
  if (BANNER.test(text)) {
    const runs = text.split(BANNER).filter((part) => BANNER.test(part));
    return claimOfAppended("IOR", runs.map((part) => iorInvocationIn(part, during)), during);
  }
  if (CSV_HEADINGS.test(text)) return claimOf("IOR", [{ phases: phasesOf(rowsInCsv(text)) }]);
  if (!/"Began"\s*:/.test(text) || !/"tests"\s*:/.test(text)) return undefined;
  // On standard output, warnings land inside the JSON, even in the middle of a line.
  const documents = jsonDocumentsIn(text.replace(/(?:ior )?WARNING: .*\n|^stonewalling pairs .*\n/gm, ""));
  if (documents.length === 0) throw new ParseError("it is IOR's JSON, but cut short or damaged");
  return claimOfAppended("IOR", documents.map((document) => invocationInJson(document, during)), during);
}

function isDirection(word: string | null | undefined): word is Direction {
  return word === "read" || word === "write";
}

function bytesOf({ mibPerSecond, seconds, roundingSeconds, segmentBytes, movedBytes }: Row): number {
  if (movedBytes) return movedBytes;
  const estimate = mibPerSecond * MIB * seconds;
  const whole = Math.round(estimate / segmentBytes) * segmentBytes;
  // The rate is printed with at least four digits.
  const rounding = mibPerSecond * MIB * roundingSeconds + estimate / 1000;
  return Math.abs(whole - estimate) <= rounding ? whole : estimate;
}

function phasesOf(rows: Row[]): ClaimPhase[] {
  const hasSeveralTests = rows.some(({ test }) => test !== rows[0].test);
  return rows.map((row, step) => {
    const { direction, test, seconds } = row;
    return {
      name: hasSeveralTests ? `test ${test} ${direction}` : direction,
      direction,
      step,
      bytes: bytesOf(row),
      seconds,
    };
  });
}

function rowOf(cell: (heading: string) => string | undefined, tasks: number): Omit<Row, "direction" | "test"> {
  const [rate, time, block] = ["bw(MiB/s)", "total(s)", "block(KiB)"].map((heading) =>
    cell(heading)?.replace(",", ".") ?? ""
  );
  return {
    mibPerSecond: Number(rate),
    seconds: Number(time),
    roundingSeconds: 0.5 / 10 ** (time.split(".")[1]?.length ?? 0),
    segmentBytes: Number(block) * KIB * tasks,
  };
}

export function iorInvocationIn(text: string, during?: During): Invocation {
  const rows: Row[] = [];
  let headings: string[] = [];
  let test = 0;
  let tasks = 0;
  let movedBytes: number | undefined;
  for (const line of text.split("\n")) {
    const cells = fields(line);
    const [word] = cells;
    if (word === "access" && cells.includes("total(s)")) headings = cells;
    if (word === "Operation") headings = [];
    test = Number(/^\s*TestID\s*: (\d+)/.exec(line)?.[1] ?? test);
    tasks = Number(/^\s*(?:tasks|clients)\s*[:=] (\d+)/.exec(line)?.[1] ?? tasks);
    movedBytes = Number(/actual aggregate bytes moved = (\d+)/.exec(line)?.[1]) || movedBytes;
    if (!isDirection(word) || headings.length === 0) continue;
    if (cells.length < headings.length) throw new ParseError(`it is IOR's, but a row is cut short: "${line.trim()}"`);
    rows.push({ ...rowOf((heading) => cells[headings.indexOf(heading)], tasks), direction: word, test, movedBytes });
    movedBytes = undefined;
  }
  return {
    phases: rows.length > 0 ? phasesOf(rows) : phasesInSummary(text),
    hosts: Number(/^\s*nodes\s*: (\d+)/m.exec(text)?.[1]),
    processes: tasks,
    atMs: momentOf(/^\s*Began\s*: (.*)/m.exec(text)?.[1], during),
  };
}

/** Old releases print no rows unless they are asked to. */
function phasesInSummary(text: string): ClaimPhase[] {
  const lines = text.split("\n").map(fields);
  const top = lines.findLastIndex(([word]) => word === "Operation");
  if (top < 0) return [];
  return lines.slice(top + 1).flatMap((cells, step) => {
    const [direction] = cells;
    const [mib, bytes, repetitions, mean] = ["aggs(MiB)", "aggsize", "reps", "Mean(s)"].map((heading) =>
      Number(cells[lines[top].indexOf(heading)])
    );
    if (!isDirection(direction)) return [];
    return { name: direction, direction, step, bytes: (bytes || mib * MIB) * repetitions, seconds: mean * repetitions };
  });
}

function rowsInCsv(text: string): Row[] {
  const top = CSV_HEADINGS.exec(text)?.[0] ?? "";
  const separator = separatorOf(top);
  const headings = cellsOf(top.toLowerCase(), separator);
  return text.split("\n").flatMap((line) => {
    const cells = cellsOf(line, separator);
    const direction = cells[headings.indexOf("access")]?.toLowerCase();
    if (!isDirection(direction)) return [];
    function number(heading: string): string {
      const cell = cells[headings.indexOf(heading.toLowerCase())] ?? "";
      // IOR prints four decimals, so a comma before three digits is a spreadsheet's thousands or its rounding.
      if (/^\d+(?:\.\d+|,(?!\d{3}$)\d+)?$/.test(cell)) return cell;
      throw new ParseError(
        `"${cell}" under ${heading} is not a number as IOR writes it. Give the file as the benchmark wrote it.`,
      );
    }
    return { ...rowOf(number, Number(number("numTasks"))), direction, test: 0 };
  });
}

/** Its JSON gives four decimals. */
const JSON_ROUNDING_SECONDS = 0.00005;

function invocationInJson(document: Field, during: During | undefined): Invocation {
  const tests = document.at("tests").list();
  const rows = tests.flatMap((each, test) =>
    each.at("Results").list().flatMap((result) => Array.isArray(result.value) ? result.list() : result).flatMap(
      (result): Row[] => {
        const direction = result.at("access").text();
        if (!isDirection(direction)) return [];
        return [{
          direction,
          test,
          mibPerSecond: result.at("bwMiB").number() ?? NaN,
          seconds: result.at("totalTime").number() ?? NaN,
          roundingSeconds: JSON_ROUNDING_SECONDS,
          segmentBytes: (result.at("blockKiB").number() ?? 0) * KIB * (each.at("Options").at("tasks").number() ?? 0),
        }];
      },
    )
  );
  return {
    phases: phasesOf(rows),
    hosts: extremes(tests.map((test) => test.at("Parameters").at("nodes").whole())).max,
    atMs: momentOf(document.at("Began").text(), during),
  };
}
