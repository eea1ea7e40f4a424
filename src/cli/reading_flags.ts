import type { ExamineOptions } from "../examine/examine.ts";
import { redactResult } from "../examine/redact_result.ts";
import { openOnlyResult, type Result } from "../store/results.ts";
import { withClaim } from "./claim_flag.ts";
import { readExpectations } from "./expectation_flags.ts";
import type { Flag, Given } from "./flags.ts";
import { TERMINAL } from "./output.ts";
import { protectInputs } from "./protect_inputs.ts";

export const REDACT_FLAG: Flag = {
  name: "redact",
  help: "put stand-ins for names, addresses, ids, and all but the harmless words of commands and paths",
};

/** The result that `report` or `export` is to write to `output`. */
export async function openForPublishing(
  given: Given,
  output: string,
): Promise<{ result: Result; options: ExamineOptions }> {
  const original = openOnlyResult(given.operands[0], TERMINAL),
    expectations = await withClaim(given, await readExpectations(given), original) ?? {};
  protectInputs("--output", output, [original.snapshot.name.replace(/ \([\w. ]+\)$/, "")]);
  const { result, stated } = given.has("redact")
    ? redactResult(original, expectations)
    : { result: original, stated: expectations };
  return { result, options: { expectations: stated, listener: TERMINAL } };
}
