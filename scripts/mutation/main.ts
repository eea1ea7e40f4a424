// Makes Stryker's mutants of the code that decides verdicts, and lists those that no unit test notices.
// Arguments name other folders or files of src/ to mutate. With --again FILE, only an earlier report's survivors are tried.
import { parseArgs } from "node:util";
import { capture, TOOLS_LOCK } from "../shell.ts";
import { instrument, type Mutant } from "./instrument.ts";
import { plan } from "./plan.ts";
import { ANSWER, type Order, type Survey } from "./protocol.ts";

const DECIDING = ["facts", "rules", "audit", "activity/totals.ts"];
const TESTED_BY = ["facts", "rules", "audit", "activity", "examine", "benchmarks", "library"];
/** A mutant that keeps the tests silent for so long has hung them, which counts as noticed. */
const PATIENCE_MS = 60_000;

/** The answers of a new process, up to where it hangs or dies. */
async function answersTo(order: Order, copy: string): Promise<unknown[]> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", TOOLS_LOCK, "--no-check", "scripts/mutation/run_tests.ts"],
    cwd: copy,
    env: { TMPDIR: `${copy}/tmp` },
    stdin: "piped",
    stdout: "piped",
    stderr: "survey" in order ? "inherit" : "null",
  }).spawn();
  await new Blob([JSON.stringify(order)]).stream().pipeTo(child.stdin);
  let printed = "", watchdog = setTimeout(() => child.kill("SIGKILL"), 2 * PATIENCE_MS);
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    printed += text;
    clearTimeout(watchdog);
    watchdog = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
  }
  clearTimeout(watchdog);
  await child.status;
  return printed.split("\n").filter((line) => line.startsWith(ANSWER))
    .map((line) => JSON.parse(line.slice(ANSWER.length)));
}

async function survivorsAmong(mutants: Mutant[], copy: string): Promise<Mutant[]> {
  const patterns = TESTED_BY.map((folder) => `src/${folder}/*_test.ts`);
  const files = await capture(["git", "ls-files", "--cached", "--others", "--exclude-standard", ...patterns]);
  const [survey] = await answersTo({ survey: files.trim().split("\n") }, copy) as Survey[];
  if (!survey) throw new Error("the unit tests fail as they are");
  const waiting = plan(mutants, survey).values(), survived = new Set<string>();
  let tried = 0;
  async function work(): Promise<void> {
    for (let { trials, atLoad } of waiting) {
      while (trials.length > 0) {
        const answers = await answersTo({ trials, atLoad }, copy);
        for (const [index, isKilled] of answers.entries()) if (!isKilled) survived.add(trials[index].mutant);
        // One that gets no answer even as the first in a process has hung it, or broken it for good.
        const done = Math.max(answers.length, 1);
        tried += done;
        trials = trials.slice(done);
        Deno.stderr.writeSync(
          new TextEncoder().encode(`\r${tried} of ${mutants.length} tried, ${survived.size} survived `),
        );
      }
    }
  }
  await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, work));
  return mutants.filter(({ id }) => survived.has(id));
}

function shortened(code: string): string {
  const line = code.replace(/\s+/g, " ");
  return line.length > 70 ? `${line.slice(0, 40)} ... ${line.slice(-25)}` : line;
}

function printScore(name: string, all: number, survived: number): void {
  console.log(`${name}: ${all - survived} of ${all} killed (${((1 - survived / all) * 100).toFixed(1)}%)`);
}

function describe({ original, replacement }: Mutant): string {
  return `${shortened(original)}  ->  ${shortened(replacement)}`;
}

/** Lines move as tests and code are changed, so a mutant is known again by its file and its text. */
function listedIn(report: string, mutants: Mutant[]): Mutant[] {
  const listed = new Set(Deno.readTextFileSync(report).split("\n").map((line) => line.replace(/:\d+:/, "")));
  return mutants.filter((mutant) => listed.has(`${mutant.file} ${describe(mutant)}`));
}

const { values: { again }, positionals } = parseArgs({
  args: Deno.args,
  options: { again: { type: "string" } },
  allowPositionals: true,
});
// Many tests write trees of files, which is quickest in memory.
const copy = Deno.makeTempDirSync({ prefix: "collector-mutants-", dir: "/dev/shm" });
try {
  Deno.mkdirSync(`${copy}/tmp`);
  const mutants = await instrument(
    (positionals.length > 0 ? positionals : DECIDING).map((each) => `src/${each}`),
    copy,
  );
  const survivors = await survivorsAmong(again ? listedIn(again, mutants) : mutants, copy);
  for (const mutant of survivors) console.log(`${mutant.file}:${mutant.line}: ${describe(mutant)}`);
  for (const [name, all] of Map.groupBy(mutants, ({ mutator }) => mutator)) {
    printScore(name, all.length, survivors.filter(({ mutator }) => mutator === name).length);
  }
  printScore("In all", mutants.length, survivors.length);
} finally {
  Deno.removeSync(copy, { recursive: true });
}
