// Which tests each mutant has to face.
import { dirname } from "node:path";
import type { Mutant } from "./instrument.ts";
import type { Survey, TestKey, Trial } from "./protocol.ts";

const BATCH = 100;
/** Nearly every test reaches the catalogue. A mutant that outlasts this much of them is listed, so the score is a floor. */
const BUDGET_MS = Number(Deno.env.get("COLLECTOR_MUTANT_MS") ?? 2500);

/** 0 for the test beside the source, 1 for its folder's, and 2 for the rest. */
function distance(source: string, [test]: TestKey): number {
  if (test === source.replace(/\.ts$/, "_test.ts")) return 0;
  return dirname(test) === dirname(source) ? 1 : 2;
}

/** Each mutant gets the tests that reach it, the nearest and quickest first. What runs at load needs a process of its own. */
export function plan(mutants: Mutant[], survey: Survey): { trials: Trial[]; atLoad: boolean }[] {
  const atLoad = new Set(survey.atLoad);
  const tests = survey.tests.map((test) => ({ ...test, reaches: new Set(test.reaches) }));
  function trialOf({ id, file }: Mutant): Trial {
    const candidates = tests.filter(({ reaches }) => atLoad.has(id) || reaches.has(id))
      .sort((a, b) => distance(file, a.key) - distance(file, b.key) || a.ms - b.ms);
    let spentMs = 0;
    const chosen = candidates.filter(({ ms }, index) => (spentMs += ms) < BUDGET_MS || index === 0);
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
