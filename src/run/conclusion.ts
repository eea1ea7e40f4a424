// The end of a run: its evidence is sealed, judged as `verify` will judge it, and saved.
import type { Examination } from "../examine/examination.ts";
import { examine } from "../examine/examine.ts";
import type { RunFile } from "../model/records.generated.ts";
import { digestOfRun, digestOfSnapshot } from "../store/evidence_digests.ts";
import { type Gathered, hostsOf } from "../store/gathered.ts";
import { encodeRun, RUN_FILES } from "../store/run_files.ts";
import type { Snapshot } from "../store/snapshots.ts";
import { withoutUnknown } from "../util/collections.ts";
import { reasonOf } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import type { SampleLog } from "./sample_log.ts";

/** All that a run has gathered. */
export interface RunEvidence {
  before?: Gathered;
  after?: Gathered;
  log?: SampleLog;
  serverLog?: SampleLog;
}

export function withDigests(run: RunFile, { before, after, log, serverLog }: RunEvidence): RunFile {
  // A file that could not be written whole has a finding of its own.
  const [samples, serverSamples] = [log, serverLog].map((each) => each?.fault ? undefined : each?.digest?.toString());
  const digests = withoutUnknown({
    [RUN_FILES.before]: before && digestOfSnapshot(asSnapshot(before)),
    [RUN_FILES.after]: after && digestOfSnapshot(asSnapshot(after)),
    [RUN_FILES.samples]: samples,
    [RUN_FILES.serverSamples]: serverSamples,
    [RUN_FILES.run]: digestOfRun(run),
  });
  return { ...run, evidence_digests: digests as Record<string, string> };
}

export function examineRun(run: RunFile, evidence: RunEvidence, listener: Listener): Examination | undefined {
  const [start, end] = [evidence.before, evidence.after].map((gathered) => gathered && asSnapshot(gathered));
  const histories = { history: evidence.log?.history, serverHistory: evidence.serverLog?.history };
  try {
    return start && examine({ snapshot: start, pair: end && [start, end], run, ...histories });
  } catch (error) {
    listener.warn(`the snapshots cannot be compared: ${reasonOf(error)}`);
    return undefined;
  }
}

function asSnapshot(gathered: Gathered): Snapshot {
  return {
    name: "the snapshot",
    read(visit): ReturnType<Snapshot["read"]> {
      for (const host of hostsOf(gathered)) visit(host);
      return gathered.cluster.header;
    },
  };
}

/** The text of `run.json`, and of `run --json`. */
export function encodeRunResult(run: RunFile, examination: Examination | undefined): Iterable<string> {
  const verification = examination?.verification ?? { verdict: null, findings: [], not_checked: [] };
  return encodeRun({
    ...examination?.run ?? run,
    ...verification,
    io_audit: examination?.audit ?? null,
    bottlenecks: examination?.activity?.bottlenecks ?? [],
  }, examination?.activity);
}
