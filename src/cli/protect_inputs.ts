import { basename, dirname, join } from "node:path";
import { withoutGz } from "../store/find_results.ts";
import { RUN_FILES } from "../store/run_files.ts";
import { attempt, InputError } from "../util/errors.ts";

function realPathOf(path: string): string | undefined {
  return attempt(() => Deno.realPathSync(path));
}

/** Refuses an output that would replace one of the `inputs`, or any file of a saved run. */
export function protectInputs(flag: string, output: string, inputs: readonly string[]): void {
  const target = realPathOf(output);
  if (!target) return;
  const sources = inputs.flatMap((path) => [path, join(path, "cluster_info.json")]);
  if (sources.some((path) => realPathOf(path) === target)) {
    throw new InputError(`${flag}: ${output} is the file that is being read. Name another.`);
  }
  const hasRunName = Object.values<string>(RUN_FILES).includes(withoutGz(basename(target)));
  const isBesideRun = ["", ".gz"].some((suffix) => realPathOf(join(dirname(target), RUN_FILES.run + suffix)));
  if (hasRunName && isBesideRun) throw new InputError(`${flag}: ${output} is a file of a saved run. Name another.`);
}
