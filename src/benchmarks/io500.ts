// IO500's result.txt or result_summary.txt, with the IOR output that lies beside it.
import type { BenchmarkClaim, ClaimPhase } from "../model/records.generated.ts";
import { extremes, sumOf } from "../util/collections.ts";
import { GIB } from "../util/units.ts";
import { claimOf, type Invocation } from "./claim.ts";
import { iorInvocationIn } from "./ior.ts";
import { localSecondsOf } from "./text.ts";

/** A phase as IO500 scores it: in GiB a second, or in thousands of operations. */
interface Scored {
  name: string;
  score: number;
  seconds: number;
  start?: string;
}

const PHASE_NAME = /^(?:ior|mdtest|mdworkbench|find|concurrent)/;

/** `beside` gives the text of a file in the same directory, if it is there. */
export function parseIo500(text: string, beside: (name: string) => string | undefined): BenchmarkClaim | undefined {
  const all = /^\s*\[ior-[\w-]+\]/m.test(text) ? inSections(text) : inSummary(text);
  const scored = all.filter(({ name }) => PHASE_NAME.test(name));
  if (!scored.some(({ name }) => name.startsWith("ior-"))) return undefined;
  const outputs = scored.map(({ name }) => outputOf(name, beside));
  const unscored = scored.filter(({ score }, at) => !score && !outputs[at]?.phases.length);
  return claimOf("IO500", [{
    phases: scored.flatMap((each, step) => unscored.includes(each) ? [] : phaseOf(each, step, outputs[step])),
    hosts: extremes(outputs.map((output) => output?.hosts || null)).max,
    processes: Number(/^\s*procs\s*=\s*(\d+)/m.exec(text)?.[1]),
    notes: unscored.map(({ name }) => `${name} has no score, and is left out.`),
  }]);
}

function inSections(text: string): Scored[] {
  return text.split(/^(?=[ \t]*\[)/m).map((section) => {
    const [score, seconds, start] = ["score", "t_delta", "t_start"].map((key) =>
      new RegExp(`^\\s*${key}\\s*=\\s*(.*)`, "m").exec(section)?.[1]
    );
    const name = /^\s*\[([\w-]+)\]/.exec(section)?.[1] ?? "";
    return { name, score: parseFloat(score ?? "0"), seconds: parseFloat(seconds ?? "0"), start };
  });
}

function inSummary(text: string): Scored[] {
  const rows = text.matchAll(/^\s*\[[A-Z ]+\]\s+([\w-]+)\s+([\d.]+)\s+(?:GiB\/s|kIOPS)\s*: time\s+([\d.]+)/gim);
  return Array.from(rows, ([, name, score, seconds]) => ({ name, score: Number(score), seconds: Number(seconds) }));
}

function outputOf(name: string, beside: (name: string) => string | undefined): Invocation | undefined {
  // Some releases of 2025 leave "easy" out of the random phase's file.
  const text = name.startsWith("ior-") && (beside(`${name}.txt`) ?? beside(`${name.replace("4K-easy", "4K")}.txt`));
  return text ? iorInvocationIn(text) : undefined;
}

function phaseOf({ name, score, seconds, start }: Scored, step: number, output: Invocation | undefined): ClaimPhase {
  const common = { name, step, seconds, local_start_seconds: localSecondsOf(start) };
  const direction = /^ior-.*(read|write)$/.exec(name)?.[1] as "read" | "write" | undefined;
  if (!direction) return { ...common, direction: "metadata", bytes: 0, operations: operationsOf(name, score, seconds) };
  const exact = output?.phases.filter((phase) => phase.direction === direction) ?? [];
  if (exact.length > 0) return { ...common, direction, bytes: sumOf(exact, "bytes"), seconds: sumOf(exact, "seconds") };
  // The time includes starting up, so this is a little too much for a very short phase.
  return { ...common, direction, bytes: score * GIB * seconds };
}

/** mdtest sleeps for a second, which its score leaves out. Only in a phase much longer than that does it not matter. */
function operationsOf(name: string, score: number, seconds: number): number | null {
  const isLongEnough = !name.startsWith("mdtest") || seconds >= 10;
  return isLongEnough ? Math.round(score * 1000 * seconds) : null;
}
