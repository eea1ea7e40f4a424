import { claimOfRuns } from "../benchmarks/mlperf/describe_run.ts";
import type { BenchmarkClaim, RunFile } from "../model/records.generated.ts";
import { readClaim, resultFileAt } from "../store/benchmark_results.ts";
import { known } from "../util/counter.ts";
import { withDeadline } from "../util/deadline.ts";
import { InputError, reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { listMlperfRuns, newMlperfRuns } from "./new_mlperf_runs.ts";

const PATIENCE_MS = 30_000;

/** Where a command's results are to be looked for. */
export interface ResultsPlace {
  path: string;
  /** What named it, for messages. */
  flag: string;
  /** True if the command is known to be a run of `mlpstorage`. */
  isMlperf: boolean;
}

/**
 * Notes what is there before a command, and returns what reads the results that it has left. Whatever goes wrong is told
 * and recorded, and costs the run nothing.
 */
export async function claimReader(
  { path, flag, isMlperf }: ResultsPlace,
  listener: Listener,
): Promise<(run: RunFile) => Promise<Pick<RunFile, "claim" | "claim_error">>> {
  async function changedMs(): Promise<number | undefined> {
    const info = await Deno.stat(await resultFileAt(path)).catch(() => undefined);
    return info?.isFile ? info.mtime?.getTime() : undefined;
  }
  const before = changedMs().catch(() => undefined);
  const earlierRuns = await withDeadline(listMlperfRuns(path), PATIENCE_MS, path).catch(() => undefined);
  async function read(run: RunFile): Promise<BenchmarkClaim> {
    const runs = earlierRuns ? await newMlperfRuns(path, earlierRuns) : [];
    if (runs.length > 0) return claimOfRuns(runs);
    if (earlierRuns && (isMlperf || earlierRuns.size > 0)) {
      throw new InputError(`no run of MLPerf Storage's appeared in ${path} while the command ran`);
    }
    const claim = await readClaim(path, run), [was, is] = [await before, await changedMs()];
    if (known(is) && was === is) {
      listener.warn(`${flag}: ${path} is from before this run, and is taken for what the run should move`);
    }
    for (const note of claim.notes ?? []) listener.note(`${path}: ${note}`);
    return claim;
  }
  return (run) =>
    withDeadline(read(run), PATIENCE_MS, path).then((claim) => ({ claim }), (error) => {
      listener.warn(`${flag}: ${reasonOf(error)}`);
      return { claim_error: reasonOf(error) };
    });
}
