import { dirname, join } from "node:path";
import { fitsRun } from "../audit/local_time.ts";
import type { During } from "../benchmarks/claim.ts";
import { parseElbencho } from "../benchmarks/elbencho.ts";
import { parseFio } from "../benchmarks/fio/fio.ts";
import { parseIo500 } from "../benchmarks/io500.ts";
import { parseIor } from "../benchmarks/ior.ts";
import { claimOfRuns } from "../benchmarks/mlperf/describe_run.ts";
import { parseKvCache } from "../benchmarks/mlperf/kv_cache.ts";
import { plainText } from "../benchmarks/text.ts";
import type { BenchmarkClaim, MlperfRun, RunFile } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { attempt, InputError, ParseError, reasonOf } from "../util/errors.ts";
import { SILENT } from "../util/listener.ts";
import { decodeText } from "../util/text.ts";
import { MIB } from "../util/units.ts";
import { findResults, isDirectory, namesIn } from "./find_results.ts";
import { readSmallText } from "./json_file.ts";
import { readMlperfRuns } from "./mlperf_files.ts";

const LARGEST_BYTES = 256 * MIB;
const KNOWN_KINDS = "The known kinds are fio's output (JSON, normal or terse), IOR's (text, JSON or CSV), an IO500 " +
  "directory, elbencho's CSV, a result of kv-cache.py, and MLPerf Storage's results.";

/** When a run's command ran, by the clock of the host that watched it. */
function timeOfRun({ started_at, duration_seconds, utc_offset_minutes }: RunFile): During {
  const startMs = Date.parse(started_at);
  const endMs = known(duration_seconds) ? startMs + duration_seconds * 1000 : Infinity;
  return { startMs, endMs, offsetMs: (utc_offset_minutes ?? 0) * 60_000 };
}

/** What a benchmark's results say that it moved. `run` picks this run's part of a file that several append to. */
export async function readClaim(path: string, run?: RunFile): Promise<BenchmarkClaim> {
  try {
    const runs = mlperfRunsAt(path);
    if (runs.length > 0) return claimOfRuns(runs.length > 1 && run ? runsWithin(runs, run) : runs);
    const file = await resultFileAt(path);
    const text = plainText(await readSmallText(file, LARGEST_BYTES));
    const during = run && timeOfRun(run);
    const claim = parseIo500(text, (name) => textBeside(file, name)) ?? parseFio(text, during) ??
      parseIor(text, during) ?? parseKvCache(text) ?? parseElbencho(text, during);
    if (claim) return claim;
  } catch (cause) {
    const isUnreadable = cause instanceof Error && cause.cause instanceof Deno.errors.NotFound;
    throw new InputError(isUnreadable ? `${reasonOf(cause)}. ${KNOWN_KINDS}` : `${path}: ${reasonOf(cause)}`, {
      cause,
    });
  }
  throw new InputError(`${path} is of no known kind. ${KNOWN_KINDS}`);
}

function textBeside(file: string, name: string): string | undefined {
  return attempt(() => plainText(decodeText(Deno.readFileSync(join(dirname(file), name)))));
}

function mlperfRunsAt(path: string): MlperfRun[] {
  if (/(?:_metadata|(?:^|[\\/])summary)\.json$/.test(path)) return readMlperfRuns([dirname(path)]);
  const found = attempt(() => isDirectory(path) ? findResults(path, SILENT) : []);
  return readMlperfRuns(found ?? []);
}

/** A results directory gathers every run that was ever made into it. */
function runsWithin(runs: MlperfRun[], run: RunFile): MlperfRun[] {
  const within = runs.filter((each) => fitsRun(each, run, (run.utc_offset_minutes ?? 0) * 60));
  if (within.length > 0) return within;
  throw new ParseError(`none of its ${runs.length} runs falls in the time of this one. Name that run's own directory.`);
}

/** IO500 makes a directory for each run, named after its time. */
export async function resultFileAt(path: string): Promise<string> {
  if (!(await Deno.stat(path).catch(() => undefined))?.isDirectory) return path;
  const candidates = [path, ...namesIn(path).reverse().map((name) => join(path, name))].flatMap((
    each,
  ) => [join(each, "result.txt"), join(each, "result_summary.txt")]);
  return candidates.find((each) => attempt(() => Deno.statSync(each))) ?? candidates[0];
}
