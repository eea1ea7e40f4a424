import { basename, dirname, join } from "node:path";
import type { SampleHistory } from "../activity/sample_history.ts";
import { hostsOfTokens, importDlio } from "../benchmarks/mlperf/import_header.ts";
import type { ClusterHeader, RunFile, Sample } from "../model/records.generated.ts";
import { attempt, InputError } from "../util/errors.ts";
import type { Listener } from "../util/listener.ts";
import { listSome } from "../util/text.ts";
import { type DetectedFile, detectFormat, isUnknownShape } from "./detect_format.ts";
import { digestSnapshot } from "./digest_snapshot.ts";
import { DigestCheck } from "./evidence_digests.ts";
import { findResults, isDirectory, namesIn, STAGING } from "./find_results.ts";
import { isTakenIn, storedPath } from "./input.ts";
import { faultIn } from "./json_file.ts";
import { type MlperfPart, mlperfSourcesIn, readMlperfPart } from "./mlperf_files.ts";
import { readSamples } from "./read_samples.ts";
import { readRunFile, RUN_FILES } from "./run_files.ts";
import { type Snapshot, snapshotIn } from "./snapshots.ts";
import { timeSeriesSamples } from "./time_series.ts";

/** The metadata's summaries, in order of preference. */
const SUMMARY_BLOCKS = ["system_info", "cluster_information", "cluster_snapshots.start", "cluster_snapshots.end"];

/** Everything that one file or results directory says about one cluster. */
export interface Result {
  /** What describes the cluster. */
  snapshot: Snapshot;
  /** The start and the end of a benchmark. */
  pair?: [Snapshot, Snapshot];
  /** What MLPerf Storage's own files say. */
  mlperf?: MlperfPart;
  /** The hosts that the benchmark was given. They may be addresses, so they serve only to name what is missing. */
  requestedHosts?: string[];
  run?: RunFile;
  samples?(listener?: Listener): Iterable<Sample>;
  /** The samples, where they are at hand without reading them. */
  history?: SampleHistory;
  /** The same two for the hosts of `--servers`. */
  serverSamples?(listener?: Listener): Iterable<Sample>;
  serverHistory?: SampleHistory;
  /** What is wrong with each of a run's files that is not as the run left it. */
  changedEvidence?(): string[];
}

/** A result that is readable but has no hosts in it, as MLPerf Storage's `datagen` leaves. */
export class NoHostsError extends InputError {
  constructor(message: string, readonly mlperf: MlperfPart) {
    super(message);
  }
}

/** The one result at or below `path`. */
export function openOnlyResult(path: string, listener: Listener): Result {
  const found = findResults(path, listener, true);
  if (found.length === 1) return openResult(found[0], listener);
  const rest = found.length > 3 ? ". `collector verify --all` lists them all." : "";
  throw new InputError(`${path} holds ${found.length} results. Name one of them: ${listSome(found, 3)}${rest}`);
}

/** Opens one of the paths that {@link findResults} gives. */
export function openResult(path: string, listener: Listener): Result {
  if (isDirectory(path)) {
    const result = openDirectory(path, listener);
    listener.note(`using ${result.run ? `the run in ${path}` : result.snapshot.name}`);
    return result;
  }
  const source = detectFormat(path);
  // What came through a pipe has no files beside it, whatever the current directory holds.
  if (isTakenIn(path)) {
    if (source.shape === "run") throw new InputError(`${path} is one of a run's files. Name the run's directory.`);
    return assemble(path, [source], readMlperfPart([source], false), listener);
  }
  if (source.shape === "run") return openRun(dirname(path), path);
  const series = basename(path).replace(/_metadata\.json(?:\.gz)?$/, "_timeseries.json");
  const hasSeries = source.shape === "metadata" && series !== basename(path) &&
    namesIn(dirname(path)).includes(series);
  const sources = [source, ...hasSeries ? [detectFormat(join(dirname(path), series))] : []];
  // Naming one of a run's files must not hide what the other says of it.
  const isOfRun = source.shape === "metadata" || source.shape === "dlio";
  const beside = isOfRun ? mlperfSourcesIn(dirname(path)).filter(({ shape }) => shape !== source.shape) : [];
  return assemble(path, sources, readMlperfPart([...sources, ...beside], false), listener);
}

function openDirectory(directory: string, listener: Listener): Result {
  const names = namesIn(directory);
  function changedAt(name: string): number {
    return attempt(() => Deno.statSync(storedPath(join(directory, name))).mtime?.getTime()) ?? 0;
  }
  if (names.includes(RUN_FILES.before) && names.includes(RUN_FILES.run)) {
    const isSuperseded = changedAt("cluster_info.json") > changedAt(RUN_FILES.run) + 1000;
    if (names.includes("cluster_info.json")) {
      listener.note(
        `${directory} also has ${
          isSuperseded ? "an older run.json" : "a cluster_info.json"
        }; name that file to read it`,
      );
    }
    // A run may have been saved into MLPerf Storage's own results directory.
    if (!isSuperseded) return { ...openRun(directory), mlperf: readMlperfPart(mlperfSourcesIn(directory), true) };
  }
  function latest(pattern: RegExp): string[] {
    const matching = names.filter((name) => pattern.test(name));
    if (matching.length > 1) listener.warn(`${directory} has ${matching.join(" and ")}; the last of them counts`);
    return matching.slice(-1);
  }
  const staged = names.includes(STAGING) && namesIn(join(directory, STAGING)).includes("cluster_info.json");
  const [before, after] = [RUN_FILES.before, RUN_FILES.after].map((name) => names.includes(name) ? [name] : []);
  const files = [
    ...names.includes("cluster_info.json") ? ["cluster_info.json"] : [],
    ...names.filter((name) => /.cluster_info\.json$/.test(name) && !/^(?:before|after)_cluster_info/.test(name)),
    ...before,
    ...after,
    ...staged ? [join(STAGING, "cluster_info.json")] : [],
    ...latest(/_metadata\.json$/),
  ];
  const sources = files.map((name) => detectFormat(join(directory, name)));
  // Other benchmarks write a summary.json of their own, and a time series is only an extra.
  for (const name of [...latest(/^summary\.json$/), ...latest(/_timeseries\.json$/)]) {
    try {
      sources.push(detectFormat(join(directory, name)));
    } catch (error) {
      if (isUnknownShape(error)) continue;
      if (sources.length === 0) throw error;
      listener.warn((error as Error).message);
    }
  }
  const result = assemble(directory, sources, readMlperfPart(sources, true), listener);
  if (names.includes("cluster_info.json")) return result;
  const isOfRun = before.length + after.length > 0 &&
    (names.includes(RUN_FILES.samples) || names.includes(RUN_FILES.run));
  const lost = [RUN_FILES.before, RUN_FILES.run].filter((name) => isOfRun && !names.includes(name));
  if (lost.length > 0) result.changedEvidence = () => lost.map((name) => `${name} is missing`);
  if (before.length + after.length < 2) return result;
  const [start, end] = [before[0], after[0]].map((name) => snapshotIn(sources[files.indexOf(name)]));
  return { ...result, pair: [start, end] };
}

function openRun(directory: string, runPath = join(directory, RUN_FILES.run)): Result {
  const names = namesIn(directory), run = readRunFile(runPath);
  const check = new DigestCheck(run);
  function snapshotAt(name: string): Snapshot {
    return check.snapshot(name, snapshotIn(detectFormat(join(directory, name))));
  }
  function samplesAt(name: string): Result["samples"] {
    if (!names.includes(name)) return undefined;
    return check.samples(name, (listener) => readSamples(join(directory, name), listener));
  }
  const snapshot = snapshotAt(RUN_FILES.before);
  return {
    snapshot,
    run,
    pair: names.includes(RUN_FILES.after) ? [snapshot, snapshotAt(RUN_FILES.after)] : undefined,
    samples: samplesAt(RUN_FILES.samples),
    serverSamples: samplesAt(RUN_FILES.serverSamples),
    changedEvidence: () => check.changes(),
  };
}

/** `sources` are in order of preference. */
function assemble(path: string, sources: DetectedFile[], mlperf: MlperfPart, listener: Listener): Result {
  const metadata = sources.find(({ shape }) => shape === "metadata");
  const series = sources.find(({ shape }) => shape === "timeseries");
  const [start, end] = ["start", "end"].map((moment) => `cluster_snapshots.${moment}`);
  const offered = sources.flatMap((source) => snapshotsOffered(source).map((snapshot) => ({ source, snapshot })));
  const usable = offered.find(({ source }) => !isFailure(source)) ?? offered[0];
  const fromDlio = usable && isUnmeasured(usable.source, mlperf)
    ? offered.find(({ source }) => source.shape === "dlio")
    : undefined;
  const best = fromDlio ?? usable;
  if (!best) {
    const hint = sources[0]?.file === path && metadata ? " Name its directory, so that summary.json can be used." : "";
    throw new NoHostsError(
      `${path} describes no hosts: it has no usable system_info, cluster_information or host_memory_GB.${hint}`,
      mlperf,
    );
  }
  if (fromDlio) listener.note(`${usable.source.file} did not measure the cluster, so DLIO's totals stand for it`);
  else if (best !== offered[0]) {
    listener.warn(`${offered[0].source.file} records a failed collection, and is passed over`);
  }
  const hasBoth = metadata?.blocks.has(start) && metadata.blocks.has(end);
  const isStaged = metadata && basename(dirname(best.source.file)) === STAGING;
  return {
    // The staging file is written again as the benchmark ends.
    snapshot: isStaged ? withMetadata(best.snapshot, metadata, Boolean(hasBoth)) : best.snapshot,
    pair: metadata && hasBoth
      ? [snapshotIn(metadata, start), snapshotIn(metadata, end)]
      : series && [snapshotIn(series, "first"), snapshotIn(series, "last")],
    mlperf,
    requestedHosts: metadata && hostsOfTokens(metadata.members.at("args").at("hosts")),
    samples: series && (() => timeSeriesSamples(series.file, series.members.at("start_time").timestamp())),
  };
}

/** Whether MLPerf Storage's collector took the hosts on trust, or reached only one of several. */
function isUnmeasured({ shape, blocks, methods }: DetectedFile, { run }: MlperfPart): boolean {
  const method = shape === "metadata" && methods.get(SUMMARY_BLOCKS.find((block) => blocks.has(block)) ?? "");
  return method === "args" || (method === "local_fallback" && (run?.dlio_hosts ?? 0) > 1);
}

function isFailure({ shape, members }: DetectedFile): boolean {
  const isEmpty = shape === "summary" &&
    ["num_hosts", "total_memory_bytes"].every((key) => !Number(members.at(key).value));
  return isEmpty || members.at("_mpi_import_error").isPresent;
}

/** MLPerf Storage makes the metadata's totals from its staging file, and sizes the benchmark by them: they are checked too. */
function withMetadata(staged: Snapshot, metadata: DetectedFile, isFromTheEnd: boolean): Snapshot {
  const block = SUMMARY_BLOCKS.find((name) => metadata.blocks.has(name));
  return {
    name: staged.name,
    read(visit): ClusterHeader {
      const header = staged.read(visit), stored = block && attempt(() => digestSnapshot(snapshotIn(metadata, block)));
      const contradictions = stored ? stored.header.contradictions : undefined;
      return {
        ...header,
        ...isFromTheEnd && { taken_after_benchmark: true },
        contradictions: contradictions?.map((each) => ({ ...each, key: `${block}.${each.key}` })),
      };
    },
  };
}

function snapshotsOffered(source: DetectedFile): Snapshot[] {
  const { shape, blocks, members, file } = source;
  if (shape === "timeseries") return [snapshotIn(source, "first")];
  if (shape === "metadata") {
    return SUMMARY_BLOCKS.filter((block) => blocks.has(block)).map((block) => snapshotIn(source, block));
  }
  try {
    return shape === "dlio" && !importDlio(members) ? [] : [snapshotIn(source)];
  } catch (error) {
    throw faultIn(file, error);
  }
}
