// What `verify`, `report` and `export` share where a path holds many results.
import { examineTree, type TreeOptions, verdictOfTree, type Verified } from "../examine/examine_tree.ts";
import type { Validation } from "../model/records.generated.ts";
import { numbered } from "../privacy/stand_in.ts";
import { Findings } from "../rules/findings.ts";
import { unique } from "../util/collections.ts";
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
  return { runs: redacts ? withoutPaths(examined) : examined, verdict, times };
}

/** A directory may be named after a host, a user or a company. */
function withoutPaths(runs: Verified[]): Verified[] {
  const submitters = unique(runs.map(({ placement }) => placement?.submitter));
  const systems = unique(runs.map(({ placement }) => `${placement?.top}/${placement?.system}`));
  return runs.map((run, index) => {
    const { placement } = run;
    const submitter = numbered("submitter", submitters.indexOf(placement?.submitter));
    const system = numbered("system", systems.indexOf(`${placement?.top}/${placement?.system}`));
    const path = numbered("run", index);
    return {
      ...run,
      path,
      source: undefined,
      placement: placement && { submitter, system, top: submitter, run: path },
      error: run.error && "it cannot be read",
    };
  });
}
