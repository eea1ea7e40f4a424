import type { Expectations } from "../model/records.generated.ts";
import { readClaim } from "../store/benchmark_results.ts";
import type { Result } from "../store/results.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import type { Given } from "./flags.ts";

/** What the flags expect of a result, with what `--benchmark-results` says of it. */
export async function withClaim(
  given: Given,
  expectations: Expectations | undefined,
  result: Result,
): Promise<Expectations | undefined> {
  const path = given.text("benchmark-results");
  if (path === undefined) return expectations;
  try {
    return { ...expectations, claim: await readClaim(path, result.run) };
  } catch (cause) {
    throw new InputError(`--benchmark-results: ${reasonOf(cause)}`, { cause });
  }
}
