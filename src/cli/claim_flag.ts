import type { Expectations } from "../model/records.generated.ts";
import { readClaim } from "../store/benchmark_results.ts";
import type { Result } from "../store/results.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import type { Given } from "./flags.ts";
import { TERMINAL } from "./output.ts";

/** What the flags expect of a result, with what `--benchmark-results` says of it. */
export async function withClaim(
  given: Given,
  expectations: Expectations | undefined,
  result: Result,
): Promise<Expectations | undefined> {
  const path = given.text("benchmark-results");
  if (path === undefined) return expectations;
  try {
    const claim = await readClaim(path, result.run);
    for (const note of claim.notes ?? []) TERMINAL.note(`${path}: ${note}`);
    return { ...expectations, claim };
  } catch (cause) {
    throw new InputError(`--benchmark-results: ${reasonOf(cause)}`, { cause });
  }
}
