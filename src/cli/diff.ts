import { diffResults, examineIfSampled } from "../examine/examine.ts";
import { encodeJson } from "../json/encode.ts";
import { activityLines, changeLines } from "../render/activity.ts";
import { bottleneckLines, strainLines } from "../render/bottlenecks.ts";
import { findingLines } from "../render/findings.ts";
import { paragraphs } from "../render/terminal.ts";
import { openOnlyResult } from "../store/results.ts";
import { encodeActivity } from "../store/run_files.ts";
import { readExpectations, RULES_FLAG } from "./expectation_flags.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { print, printLines, screen, TERMINAL } from "./output.ts";

export const command: Command = {
  usage: "[RUN | BEFORE AFTER] [flags]",
  about: "What a cluster did between two snapshots, and what changed in its configuration. One path is enough " +
    "if it holds both: a run's directory, or MLPerf Storage's metadata with cluster_snapshots.",
  flags: [
    { name: "changes", help: "print only what changed in the configuration" },
    { name: "exit-code", help: "exit with 1 if anything did" },
    JSON_FLAG,
    RULES_FLAG,
  ],
  examples: [
    "./collector diff before.json after.json",
    "./collector diff last-week/ today/ --changes --exit-code",
    "./collector diff training_20300102_030400_metadata.json --json",
  ],
  operands: [0, 2],
  inputs: 2,
  run: diff,
};

async function diff(given: Given): Promise<number> {
  const options = { expectations: await readExpectations(given), listener: TERMINAL };
  const [first, second] = given.operands.map((path) => openOnlyResult(path, TERMINAL));
  if (first.run && second?.run) {
    TERMINAL.note(
      "this subtracts the two runs' first snapshots. You probably mean `collector compare`.",
    );
  }
  const ofRun = second ? undefined : examineIfSampled(first, options);
  const activity = ofRun?.activity ?? diffResults(first, second, options);
  const { changes } = activity;
  if (given.has("changes")) {
    printLines(given.has("json") ? [encodeJson({ changes }, 2)] : changeLines(screen(), changes, Infinity));
  } else if (given.has("json")) {
    print(encodeActivity(activity));
  } else {
    const page = screen();
    const heldBack = ofRun ? bottleneckLines(page, ofRun) : strainLines(page, activity);
    printLines(paragraphs(heldBack, activityLines(page, activity), findingLines(page, activity.findings)));
  }
  return Number(given.has("exit-code") && changes.length > 0);
}
