// What `verify`, `report` and `export` share where a path holds many results.
import { examineTree, type TreeOptions, verdictOfTree, type Verified } from "../examine/examine_tree.ts";
import type { Validation } from "../model/records.generated.ts";
import { Findings } from "../rules/findings.ts";
import { InputError } from "../util/errors.ts";
import type { Given } from "./flags.ts";
import { say, TERMINAL } from "./output.ts";

export interface Tree {
  runs: Verified[];
  verdict: Validation;
  /** The threshold of `dataset-size`. */
  times: number;
}

export function readTree(paths: string[], given: Given, options: Omit<TreeOptions, "listener">): Tree {
  if (given.has("benchmark-results")) {
    throw new InputError(
      `--benchmark-results describes one run, and there are ${paths.length} here. Name one of them.`,
    );
  }
  const redacts = given.has("redact"), examined = examineTree(paths, { ...options, listener: TERMINAL, redacts });
  for (const { error } of examined) if (error) say(error);
  const verdict = verdictOfTree(examined);
  if (!verdict) throw new InputError(`none of the ${paths.length} results describes any host of a benchmark's run.`);
  const times = new Findings(options.expectations?.rules_file).threshold("dataset-size");
  return { runs: redacts ? examined.map(withoutPaths) : examined, verdict, times };
}

/** A directory may be named after a host or a user. A submission's submitter and system are public. */
function withoutPaths(run: Verified, index: number): Verified {
  const path = standInForRun(index);
  return {
    ...run,
    path,
    source: undefined,
    placement: run.placement && { ...run.placement, run: path },
    error: run.error && "it cannot be read",
  };
}

export function standInForRun(index: number): string {
  return `run${String(index + 1).padStart(3, "0")}`;
}
