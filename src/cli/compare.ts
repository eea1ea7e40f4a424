import { DIRECTIONS } from "../activity/evidence.ts";
import type { RunComparison } from "../compare/types.ts";
import { encodeJson } from "../json/encode.ts";
import { comparisonLines, tellingPhases } from "../render/comparison.ts";
import { known } from "../util/counter.ts";
import { InputError } from "../util/errors.ts";
import { listSome } from "../util/text.ts";
import { compareResults } from "./comparison.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { printLines, say, screen } from "./output.ts";

export const command: Command = {
  usage: "RUN... [flags]",
  about: "Sets runs side by side: each one's rate and verdict, their median and spread, and what differed between " +
    "them. RUN is a run's directory, ours or MLPerf Storage's, or a directory of such.",
  flags: [
    { name: "within", value: "PERCENT", help: "exit with 1 if a spread is larger, such as 5%, or if there is none" },
    JSON_FLAG,
  ],
  examples: ["./collector compare before/ after/", "./collector compare runs/ --within 5%"],
  operands: [0, Infinity],
  inputs: Infinity,
  run: compare,
};

async function compare(given: Given): Promise<number> {
  const limit = readLimit(given.text("within"));
  const { comparison, runs, compared } = await compareResults(given);
  const others = runs.filter(({ error }, index) => !compared[index] && !error).map(({ path }) => path);
  if (comparison.runs.length === 0) {
    throw new InputError(
      `there is no run in ${listSome(given.operands, 3)}. For two snapshots, use \`collector diff\`.`,
    );
  }
  if (others.length > 0) say(`left out, as there is no benchmark's run to read in ${listSome(others, 3)}`);
  printLines(given.has("json") ? [encodeJson(comparison, 2)] : comparisonLines(screen(), comparison));
  const objection = limit === undefined ? undefined : objectionTo(comparison, limit);
  if (objection) say(`--within ${limit}%: ${objection}`);
  if (runs.some(({ error }) => error)) return 2;
  return objection ? 1 : 0;
}

function readLimit(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const percent = /^(\d+(?:\.\d+)?|\.\d+) ?%?$/.exec(text)?.[1];
  if (!percent) throw new InputError(`--within: "${text}" is no percentage. Write it like 5%.`);
  return Number(percent);
}

/** A spread that could not be worked out is no pass. */
function objectionTo(comparison: RunComparison, limit: number): string | undefined {
  const spreads = [
    ...DIRECTIONS.map((direction) => ({ ...comparison[direction], name: `the ${direction}s` })),
    ...tellingPhases(comparison),
  ];
  const wide = spreads.filter(({ spread_percent }) => (spread_percent ?? 0) > limit);
  const figures = wide.map(({ name, spread_percent }) => `${name} (${spread_percent}%)`);
  if (wide.length > 0) return `the spread is over that limit for ${listSome(figures, 4)}`;
  if (spreads.some(({ spread_percent }) => known(spread_percent))) return undefined;
  return "there is no spread, which takes two runs of one command that have a rate and did not measure the cache";
}
