// Runs unit tests again and again in one process, with one mutant switched on at a time. The order comes on stdin.
import { inRepository } from "../shell.ts";
import { ANSWER, type Order, type Survey, type TestKey, type Trial } from "./protocol.ts";

/** The switchboard that Stryker's instrumented code looks at. */
interface Switches {
  activeMutant?: string;
  isSurvey?: boolean;
  currentTestId?: string;
  hitCount?: number;
  hitLimit: number;
  mutantCoverage: { static: Record<string, number>; perTest: Record<string, Record<string, number>> };
}

type Test = Deno.TestDefinition;

/** A mutant that is reached this often is in a loop without end. */
const MOST_HITS = 2_000_000;

const switches: Switches = { hitLimit: MOST_HITS, mutantCoverage: { static: {}, perTest: {} } };
Object.assign(globalThis, { __stryker__: switches });
const loaded = new Map<string, Test[]>();

async function testsIn(file: string): Promise<Test[]> {
  const tests = loaded.get(file) ?? [];
  if (loaded.has(file)) return tests;
  loaded.set(file, tests);
  Object.defineProperty(Deno, "test", { configurable: true, value: (test: Test): number => tests.push(test) });
  await import(inRepository(file));
  return tests;
}

async function runTest([file, index]: TestKey): Promise<void> {
  const { fn, ignore } = (await testsIn(file))[index];
  if (!ignore) await fn({} as Deno.TestContext);
}

async function survey(files: string[]): Promise<Survey> {
  const tests: Survey["tests"] = [], { mutantCoverage } = switches;
  switches.isSurvey = true;
  for (const file of files) {
    for (const index of (await testsIn(file)).keys()) {
      const id = switches.currentTestId = `${file} ${index}`, started = performance.now();
      await runTest([file, index]);
      switches.currentTestId = undefined;
      const reaches = Object.keys(mutantCoverage.perTest[id] ?? {});
      tests.push({ key: [file, index], ms: performance.now() - started, reaches });
    }
  }
  return { atLoad: Object.keys(mutantCoverage.static), tests };
}

async function fails(key: TestKey, mutant: string | undefined): Promise<boolean> {
  Object.assign(switches, { activeMutant: mutant, hitCount: 0 });
  return await runTest(key).then(() => false, () => true);
}

async function isKilled({ mutant, tests }: Trial, atLoad: boolean): Promise<boolean> {
  for (const key of tests) {
    switches.activeMutant = undefined;
    if (!atLoad) await testsIn(key[0]);
    if (!await fails(key, mutant)) continue;
    // An earlier mutant may have left a wrong value in some cache. Without an answer, this one gets a new process.
    if (!atLoad && await fails(key, undefined)) Deno.exit();
    return true;
  }
  return false;
}

const order: Order = await new Response(Deno.stdin.readable).json();
if ("survey" in order) console.log(ANSWER + JSON.stringify(await survey(order.survey)));
else for (const trial of order.trials) console.log(ANSWER + await isKilled(trial, order.atLoad));
Deno.exit();
