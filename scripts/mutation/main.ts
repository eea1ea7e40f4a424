// Makes Stryker's mutants of the code that decides verdicts, and lists those that no unit test notices.
// Arguments name other folders or files of src/ to mutate.
import { dirname } from "node:path";
import { capture } from "../shell.ts";
import { instrument, type Mutant } from "./instrument.ts";
import { ANSWER, type Order, type Survey, type Trial } from "./protocol.ts";

const DECIDING = ["facts", "rules", "audit", "activity/totals.ts"];
const TESTED_BY = ["facts", "rules", "audit", "activity", "examine", "benchmarks", "library"];
/** A mutant that keeps the tests silent for so long has hung them, which counts as noticed. */
const PATIENCE_MS = 60_000;
const BATCH = 200;

/** The answers of a new process, up to where it hangs or dies. */
async function answersTo(order: Order, copy: string): Promise<unknown[]> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", "scripts/mutation/run_tests.ts"],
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

/** Each mutant gets the tests that reach it, the quickest first. What runs at load needs a process of its own. */
function plan(mutants: Mutant[], survey: Survey): { trials: Trial[]; atLoad: boolean }[] {
  const atLoad = new Set(survey.atLoad), fileOf = new Map(mutants.map(({ id, file }) => [id, file]));
  const tests = survey.tests.toSorted((a, b) => a.ms - b.ms).map(({ key, reaches }) => ({
    key,
    reaches: new Set(reaches),
    files: new Set(reaches.map((id) => fileOf.get(id))),
  }));
  function trialOf({ id, file }: Mutant): Trial {
    const isNear = ({ key, files }: typeof tests[number]): boolean =>
      files.has(file) || dirname(key[0]) === dirname(file);
    const chosen = tests.filter((test) => atLoad.has(id) ? isNear(test) : test.reaches.has(id));
    return { mutant: id, tests: chosen.map(({ key }) => key) };
  }
  const { alone = [], together = [] } = Object.groupBy(
    mutants.map(trialOf),
    ({ mutant }) => atLoad.has(mutant) ? "alone" : "together",
  );
  const batches = Map.groupBy(together, (_, index) => Math.floor(index / BATCH));
  return [
    ...Array.from(batches.values(), (trials) => ({ trials, atLoad: false })),
    ...alone.map((trial) => ({ trials: [trial], atLoad: true })),
  ];
}

async function survivorsAmong(mutants: Mutant[], copy: string): Promise<Mutant[]> {
  const patterns = TESTED_BY.map((folder) => `src/${folder}/*_test.ts`);
  const files = await capture(["git", "ls-files", "--cached", "--others", "--exclude-standard", ...patterns]);
  const [survey] = await answersTo({ survey: files.trim().split("\n") }, copy) as Survey[];
  if (!survey) throw new Error("the unit tests fail as they are");
  const waiting = plan(mutants, survey).values(), survived = new Set<string>();
  async function work(): Promise<void> {
    for (let { trials, atLoad } of waiting) {
      while (trials.length > 0) {
        const answers = await answersTo({ trials, atLoad }, copy);
        for (const [index, isKilled] of answers.entries()) if (!isKilled) survived.add(trials[index].mutant);
        // The first that got no answer took the process with it.
        trials = trials.slice(answers.length + 1);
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

const copy = Deno.makeTempDirSync({ prefix: "collector-mutants-" });
try {
  Deno.mkdirSync(`${copy}/tmp`);
  const mutants = await instrument((Deno.args.length > 0 ? Deno.args : DECIDING).map((each) => `src/${each}`), copy);
  const survivors = await survivorsAmong(mutants, copy);
  for (const { file, line, original, replacement } of survivors) {
    console.log(`${file}:${line}: ${shortened(original)}  ->  ${shortened(replacement)}`);
  }
  for (const [name, all] of Map.groupBy(mutants, ({ mutator }) => mutator)) {
    printScore(name, all.length, survivors.filter(({ mutator }) => mutator === name).length);
  }
  printScore("In all", mutants.length, survivors.length);
} finally {
  Deno.removeSync(copy, { recursive: true });
}
