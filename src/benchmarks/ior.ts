// IOR's text and JSON output.
import type { Direction } from "../activity/evidence.ts";
import type { BenchmarkClaim } from "../model/records.generated.ts";
import { fields } from "../procfs/text.ts";
import { extremes } from "../util/collections.ts";
import { ParseError } from "../util/errors.ts";
import { MIB } from "../util/units.ts";
import { claimOf, lastJsonIn, type Transfer } from "./claim.ts";

export function parseIor(text: string): BenchmarkClaim | undefined {
  if (/^IOR-\S+: MPI Coordinated/m.test(text)) return claimOf("IOR", iorTransfers(text), iorNodes(text));
  return /"Began"\s*:/.test(text) && /"tests"\s*:/.test(text) ? fromJson(text) : undefined;
}

function isDirection(word: string | null): word is Direction {
  return word === "read" || word === "write";
}

export function iorNodes(text: string): number | undefined {
  return Number(/^nodes\s*: (\d+)/m.exec(text)?.[1]) || undefined;
}

/** By the summary, which has the bytes. IO500 leaves that out, and then each result's rate and time give them. */
export function iorTransfers(text: string): Transfer[] {
  const lines = text.split("\n"), start = lines.findLastIndex((line) => line.startsWith("Operation "));
  const summary = start < 0 ? [] : lines.slice(start + 1).map(fields).filter(([word]) => isDirection(word));
  if (summary.length === 0) return fromResults(lines);
  const [size, repetitions, mean] = ["aggs(MiB)", "reps", "Mean(s)"].map((name) => fields(lines[start]).indexOf(name));
  return summary.map((row) => ({
    direction: row[0] as Direction,
    bytes: Number(row[size]) * MIB * Number(row[repetitions]),
    seconds: Number(row[mean]) * Number(row[repetitions]),
  }));
}

/** `aggregate filesize` is only the plan. A phase that stonewalled says what it moved just before its result. */
function fromResults(lines: string[]): Transfer[] {
  const transfers: Transfer[] = [];
  let moved: number | undefined, timeColumn = -1;
  for (const line of lines) {
    const row = fields(line), [word] = row;
    if (word === "access" && row.includes("total(s)")) timeColumn = row.indexOf("total(s)");
    moved = Number(/actual aggregate bytes moved = (\d+)/.exec(line)?.[1]) || moved;
    if (!isDirection(word) || timeColumn < 0) continue;
    const seconds = Number(row[timeColumn]);
    transfers.push({ direction: word, bytes: moved ?? Number(row[1]) * MIB * seconds, seconds });
    moved = undefined;
  }
  return transfers;
}

/** On standard output, warnings land inside the JSON, even in the middle of a line. */
function fromJson(text: string): BenchmarkClaim {
  const document = lastJsonIn(text.replace(/(?:ior )?WARNING: .*\n|^stonewalling pairs .*\n/gm, ""));
  if (!document) throw new ParseError("it is IOR's JSON, but cut short or damaged");
  const transfers = document.at("summary").list().flatMap((row): Transfer[] => {
    const direction = row.at("operation").text(), repetitions = row.at("repetitions").number() ?? 1;
    if (!isDirection(direction)) return [];
    return [{
      direction,
      bytes: (row.at("xsizeMiB").number() ?? 0) * MIB * repetitions,
      seconds: (row.at("MeanTime").number() ?? 0) * repetitions,
    }];
  });
  return claimOf(
    "IOR",
    transfers,
    extremes(document.at("tests").list().map((test) => test.at("Parameters").at("nodes").whole())).max,
  );
}
