import type { BenchmarkClaim, RunFile } from "../model/records.generated.ts";
import { readClaim, resultFileAt } from "../store/benchmark_results.ts";
import { known } from "../util/counter.ts";
import { withDeadline } from "../util/deadline.ts";
import { reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";

const PATIENCE_MS = 30_000;
/** A file server's clock may be a little off this host's. */
const CLOCK_SLACK_MS = 60_000;

/** Reads the results that a command has left. Whatever goes wrong is told and recorded, and costs the run nothing. */
export function claimReader(
  path: string,
  listener: Listener,
): (run: RunFile) => Promise<Pick<RunFile, "claim" | "claim_error">> {
  async function changedMs(): Promise<number | undefined> {
    const info = await Deno.stat(await resultFileAt(path)).catch(() => undefined);
    return info?.isFile ? info.mtime?.getTime() : undefined;
  }
  const before = changedMs().catch(() => undefined);
  async function read(run: RunFile): Promise<BenchmarkClaim> {
    const claim = await readClaim(path, run), [was, is] = [await before, await changedMs()];
    if (known(is) && was === is && is < Date.parse(run.started_at) - CLOCK_SLACK_MS) {
      listener.warn(`--benchmark-results: ${path} is from before this run, and is taken for what the run should move`);
    }
    return claim;
  }
  return (run) =>
    withDeadline(read(run), PATIENCE_MS, path).then((claim) => ({ claim }), (error) => {
      listener.warn(`--benchmark-results: ${reasonOf(error)}`);
      return { claim_error: reasonOf(error) };
    });
}
