import { buildTimeline } from "../activity/timeline.ts";
import { examine } from "../examine/examine.ts";
import { HostDetails } from "../render/report/host_table.ts";
import { renderReport } from "../render/report/report.ts";
import { renderRound } from "../render/report/round_page.ts";
import { unique } from "../util/collections.ts";
import { compareResults, namesSeveral } from "./comparison.ts";
import { AUDIT_FLAGS, EXPECTATION_FLAGS } from "./expectation_flags.ts";
import type { Command, Given } from "./flags.ts";
import { protectInputs } from "./protect_inputs.ts";
import { writeOutput } from "./publish.ts";
import { openForPublishing, REDACT_FLAG } from "./reading_flags.ts";

export const command: Command = {
  usage: "[PATH...] [flags]",
  about:
    "Writes one HTML page that opens with no network, from a snapshot, a run's directory or MLPerf Storage's results. " +
    "Several runs are set side by side, with their curves over each other.",
  flags: [
    { name: "output", aliases: ["-o"], value: "FILE", help: "default: report.html" },
    REDACT_FLAG,
    ...EXPECTATION_FLAGS,
    ...AUDIT_FLAGS,
  ],
  examples: ["./collector report results/ --redact --output public.html"],
  operands: [0, Infinity],
  inputs: Infinity,
  run: report,
};

async function report(given: Given): Promise<number> {
  const output = given.text("output") ?? "report.html";
  if (namesSeveral(given)) {
    protectInputs("--output", output, given.operands);
    const { runs, verdict, times, comparison, curves } = await compareResults(given, true);
    // A whole round holds many systems, whose runs have nothing to do with each other.
    const systems = unique(runs.map(({ placement }) => placement && `${placement.top}/${placement.system}`));
    const isComparable = comparison.runs.length > 1 && systems.length === 1;
    await writeOutput(output, () => [renderRound(runs, verdict, times, isComparable ? comparison : undefined, curves)]);
    return 0;
  }
  const { result, options } = await openForPublishing(given, output);
  const details = new HostDetails(), { samples } = result;
  const examination = examine(result, { ...options, onHost: (host, digest) => details.add(host, digest) });
  const page = renderReport(examination, details, samples && buildTimeline(() => samples()));
  await writeOutput(output, () => [page]);
  return 0;
}
