// Changes the code that decides verdicts, one operator at a time, and counts the changes that a unit test notices.
// Arguments: how many mutants to draw, and the folders or files of src/ to draw them from.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { parse } from "npm:@babel/parser@7.28.4";
import { capture, inRepository } from "./shell.ts";

const DECIDING = ["facts", "rules", "audit", "activity/totals.ts"];
const SWAPS: Record<string, string> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "===": "!==",
  "!==": "===",
  "&&": "||",
  "||": "&&",
  "+": "-",
  "-": "+",
  "*": "/",
  "/": "*",
};
const PATIENCE_MS = 90_000;

interface Node {
  type: string;
  start: number;
  end: number;
  operator?: string;
  left?: Node;
  right?: Node;
  test?: Node;
}

interface Mutant {
  file: string;
  line: number;
  change: string;
  text: string;
}

function* nodesIn(value: unknown): Generator<Node> {
  if (typeof value !== "object" || value === null) return;
  if ("type" in value && "start" in value) yield value as Node;
  for (const inner of Object.values(value)) yield* nodesIn(inner);
}

/** Each operator turned round, and each `if` made false. */
function* mutantsOf(file: string): Generator<Mutant> {
  const source = Deno.readTextFileSync(inRepository(file));
  function mutant(start: number, end: number, text: string, change: string): Mutant {
    const line = source.slice(0, start).split("\n").length;
    return { file, line, change, text: source.slice(0, start) + text + source.slice(end) };
  }
  for (const node of nodesIn(parse(source, { sourceType: "module", plugins: ["typescript"] }).program)) {
    const { operator = "", left, right, test } = node;
    if (node.type === "IfStatement" && test) yield mutant(test.start, test.end, "false", "if (false)");
    if (!left || !right || !(operator in SWAPS)) continue;
    const joinsText = operator === "+" && /["`]/.test(source.slice(node.start, node.end));
    const at = source.indexOf(operator, left.end);
    if (!joinsText) yield mutant(at, at + operator.length, SWAPS[operator], `${operator} to ${SWAPS[operator]}`);
  }
}

/** Runs the tests of the code that decides, with those of `first` before the others. */
async function passes(copy: string, first: string): Promise<boolean> {
  const folders = new Set([first, "examine", ...first === "audit" ? ["benchmarks"] : ["facts", "activity", "rules"]]);
  const args = ["test", "-A", "--no-check", "--fail-fast", "tests/support/all_unit_tests.ts", "--", ...folders];
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const command = new Deno.Command(Deno.execPath(), { args, cwd: copy, stdout: "null", stderr: "null", signal });
  return (await command.spawn().status).success;
}

const [most = "Infinity", ...named] = Deno.args,
  places = (named.length > 0 ? named : DECIDING).map((each) => `src/${each}`);
const files = (await capture(["git", "-C", inRepository("."), "ls-files", ...places])).trim().split("\n");
const all = files.filter((file) => !file.endsWith("_test.ts")).flatMap((file) => [...mutantsOf(file)]);
const step = Math.max(all.length / Number(most), 1);
const drawn = Array.from({ length: Math.floor(all.length / step) }, (_, index) => all[Math.floor(index * step)]);
const waiting = drawn.values();
let survivors = 0;

async function work(): Promise<void> {
  const copy = await Deno.makeTempDir({ prefix: "collector-mutants-" });
  for (const name of ["src", "tests", "scripts", "fixtures", "mod.ts", "deno.json", "deno.lock"]) {
    cpSync(inRepository(name), join(copy, name), { recursive: true });
  }
  if (!await passes(copy, "rules")) throw new Error("the unit tests fail as they are");
  for (const { file, line, change, text } of waiting) {
    const original = await Deno.readTextFile(join(copy, file));
    await Deno.writeTextFile(join(copy, file), text);
    if (await passes(copy, file.split("/")[1])) {
      survivors++;
      console.log(`${file}:${line}: ${change}: ${original.split("\n")[line - 1].trim()}`);
    }
    await Deno.writeTextFile(join(copy, file), original);
  }
  await Deno.remove(copy, { recursive: true });
}

await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, work));
console.log(`${drawn.length - survivors} of ${drawn.length} mutants were killed, drawn evenly from ${all.length}.`);
