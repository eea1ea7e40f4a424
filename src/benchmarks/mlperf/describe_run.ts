// What a run's own files say of it, in every version's spelling.
import { type Direction, DIRECTIONS } from "../../activity/evidence.ts";
import type { Field } from "../../json/field.ts";
import { bytesOfDataset } from "../../model/dataset.ts";
import type {
  BenchmarkClaim,
  DatasetShape,
  Expectations,
  MlperfPhase,
  MlperfRun,
} from "../../model/records.generated.ts";
import { extremes, sumAll, sumKnown, sumOf, withoutUnknown } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { attempt } from "../../util/errors.ts";
import { GIB, MIB, ratio } from "../../util/units.ts";
import { totalsOf } from "../claim.ts";
import { objectUrlOf } from "./command_line.ts";
import { hostsOfTokens, importDlio } from "./import_header.ts";
import { describeKvRun, type KvDocuments } from "./kv_cache.ts";

/** A run's files. One that is missing is a field without a value. */
export interface RunDocuments {
  name: string;
  metadata: Field;
  summary: Field;
  /** The `workload` of DLIO's `config.yaml`, which is all that version 1.0 has of the parameters. */
  config: Field;
  /** Rank 0's `per_epoch_stats.json`. */
  stats: Field;
  /** Whether a summary would have been seen if there were one. */
  isWhole: boolean;
  /** These are read only for the benchmarks that have them. */
  kvCache?(): KvDocuments;
  queryStatistics?(): Field;
}

/** `datasize` or `datagen`, if the files are of one of those rather than of a benchmark. */
export function preparationIn({ metadata, config }: Pick<RunDocuments, "metadata" | "config">): string | undefined {
  const command = commandOf(metadata), workflow = config.at("workflow");
  if (command) return /^data_?(?:size|gen)/.test(command) ? command : undefined;
  const onlyGenerates = workflow.at("generate_data").value === true && !workflow.at("train").value;
  return onlyGenerates ? "datagen" : undefined;
}

/** Version 2.0 keeps it among the arguments. */
export function commandOf(metadata: Field): string | undefined {
  return (metadata.at("command").text() ?? metadata.at("args").at("command").text())?.toLowerCase();
}

/** A parameter of DLIO's, from the first place that has it. */
function parameterOf({ metadata, config }: RunDocuments, group: string, name: string): Field {
  const places = [
    ...["override_parameters", "params_dict"].map((key) => metadata.at(key).at(`${group}.${name}`)),
    ...[metadata.at("parameters"), metadata.at("combined_params"), config].map((all) => all.at(group).at(name)),
  ];
  return places.find(({ isPresent }) => isPresent) ?? places[0];
}

/** For what only adds to a verdict, and so must not make a run unreadable. */
function numberOrNull(field: Field): number | null {
  return attempt(() => field.number()) ?? null;
}

/** DLIO's MB and GB are binary. */
function rateIn(field: Field, unit: number): number | null {
  return Math.round((numberOrNull(field) ?? 0) * unit) || null;
}

function countOrNull(field: Field): number | null {
  return attempt(() => field.whole()) || null;
}

function benchmarkOf({ metadata, summary }: RunDocuments): string | null {
  const stated = metadata.at("benchmark_type").text()?.toLowerCase().replace(/.*\./, ""), metric = summary.at("metric");
  if (stated) return stated;
  if (metric.at("checkpoint_size_GB").isPresent && !metric.at("train_au_mean_percentage").number()) {
    return "checkpointing";
  }
  return metric.at("train_au_mean_percentage").isPresent || summary.at("num_files_train").number() ? "training" : null;
}

function dlioHostsOf(summary: Field): number | null {
  return summary.at("num_hosts").whole() || summary.at("host_memory_GB").list().length || null;
}

function datasetOf(documents: RunDocuments, accelerators: number | null): DatasetShape | undefined {
  const { summary } = documents;
  function stated(name: string): number | null {
    return parameterOf(documents, "dataset", name).number() ?? summary.at(name).number();
  }
  const files = stated("num_files_train"), samples = stated("num_samples_per_file") || 1;
  // DLIO's summary gives the record's size only as part of the whole dataset's.
  const whole = (summary.at("data_size_per_host_GB").number() ?? 0) * (dlioHostsOf(summary) ?? 0) * GIB;
  const record = stated("record_length_bytes") ?? stated("record_length") ?? ratio(whole, (files ?? 0) * samples);
  if (!known(files) || !record || !Number.isSafeInteger(files) || !Number.isSafeInteger(samples)) return undefined;
  const batch_size = countOrNull(parameterOf(documents, "reader", "batch_size"));
  return { files, samples_per_file: samples, record_bytes: record, batch_size, accelerators };
}

function datasetBytesOf({ summary }: RunDocuments, dataset: DatasetShape | undefined): number | null {
  if (dataset) return bytesOfDataset(dataset);
  return Math.round((summary.at("data_size_per_host_GB").number() ?? 0) * (dlioHostsOf(summary) ?? 0) * GIB) || null;
}

/** An epoch reads the dataset once, unless it is cut short at some step. */
function epochBytesOf(documents: RunDocuments, dataset: DatasetShape | undefined): number {
  const whole = datasetBytesOf(documents, dataset) ?? 0;
  const steps = countOrNull(parameterOf(documents, "train", "total_training_steps"));
  if (!steps || !dataset?.batch_size || !dataset.accelerators) return whole;
  return Math.min(whole, Math.round(steps * dataset.batch_size * dataset.accelerators * dataset.record_bytes));
}

/** DLIO's times are local and have no zone, so they are read as UTC and placed later. */
function secondsOf(time: Field): number | null {
  const text = attempt(() => time.text()?.replace(" ", "T"));
  return text && Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text) / 1000 || null;
}

function phasesOf(stats: Field, epochBytes: number, checkpointBytes: number): MlperfPhase[] {
  function phase(entry: Field, name: string, direction: Direction, bytes: number): MlperfPhase[] {
    const [start_seconds, end_seconds] = [entry.at("start"), entry.at("end")].map(secondsOf);
    return bytes && start_seconds && end_seconds ? [{ name, direction, bytes, start_seconds, end_seconds }] : [];
  }
  const phases = (attempt(() => stats.entries()) ?? []).flatMap(([epoch, entry]) => [
    ...phase(entry, `epoch ${epoch}`, "read", epochBytes),
    ...(attempt(() => entry.entries()) ?? []).flatMap(([key, inner]) => {
      const [, action, number] = /^(save|load)_ckpt(\d+)$/.exec(key) ?? [];
      return action ? phase(inner, `checkpoint ${number}`, action === "save" ? "write" : "read", checkpointBytes) : [];
    }),
  ]);
  return phases.sort((a, b) => a.start_seconds - b.start_seconds);
}

type Transfers = Pick<MlperfRun, "dataset" | "read_bytes" | "write_bytes" | "phases">;

function trainingOf(documents: RunDocuments, accelerators: number | null): Transfers {
  const dataset = datasetOf(documents, accelerators), bytes = epochBytesOf(documents, dataset);
  const epochs = documents.summary.at("epochs").number() || parameterOf(documents, "train", "epochs").number();
  return {
    dataset,
    read_bytes: bytes * (epochs ?? 0) || null,
    write_bytes: null,
    phases: phasesOf(documents.stats, bytes, 0),
  };
}

function checkpointingOf(documents: RunDocuments): Transfers {
  const { metadata, summary, stats } = documents;
  const bytes = Math.round((numberOrNull(summary.at("metric").at("checkpoint_size_GB")) ?? 0) * GIB);
  const phases = phasesOf(stats, 0, bytes);
  const [read_bytes, write_bytes] = DIRECTIONS.map((direction) => {
    const key = `num_checkpoints_${direction}`, timed = phases.filter((phase) => phase.direction === direction).length;
    const stated = numberOrNull(parameterOf(documents, "checkpoint", key)) ?? numberOrNull(metadata.at("args").at(key));
    return bytes * (phases.length > 0 ? timed : stated ?? 0) || null;
  });
  return { read_bytes, write_bytes, phases };
}

/** Unless it was given, the count is that of the tokens, with their duplicates. */
function hostCountOf(args: Field): number | null {
  const tokens = Array.isArray(args.at("hosts").value) ? args.at("hosts").list().length : null;
  const stated = args.at("num_client_hosts").whole(), distinct = hostsOfTokens(args.at("hosts")).length;
  return (stated === tokens ? distinct : stated || distinct) || null;
}

function slotsOf(tokens: Field): number[] | undefined {
  const words = Array.isArray(tokens.value) ? tokens.value.join(" ").match(/[^\s,]+/g) ?? [] : [];
  const slots = words.flatMap((word) => /^[^:]+:(\d{1,6})$/.exec(word)?.[1] ?? []).map(Number);
  return slots.length > 0 && slots.length === words.length ? slots : undefined;
}

function dataPathOf(args: Field): string | null {
  const names = ["data_dir", "checkpoint_folder", "cache_dir", "storage_root"];
  const path = names.map((name) => attempt(() => args.at(name).text())).find(Boolean);
  return path && args.at("data_access_protocol").value === "object" ? objectUrlOf(path) : path ?? null;
}

export function describeRun(documents: RunDocuments): MlperfRun {
  const { name, metadata, summary, isWhole } = documents, args = metadata.at("args"), metric = summary.at("metric");
  const benchmark = benchmarkOf(documents), stored = String(metadata.at("verification").value).toLowerCase();
  const accelerators = countOrNull(summary.at("num_accelerators")) ?? countOrNull(metadata.at("num_processes")) ??
    countOrNull(args.at("num_accelerators"));
  const transfers = benchmark === "training"
    ? trainingOf(documents, accelerators)
    : benchmark === "checkpointing"
    ? checkpointingOf(documents)
    : { read_bytes: null, write_bytes: null };
  const met = metric.at("train_au_meet_expectation");
  return {
    name,
    benchmark,
    model: attempt(() => metadata.at("model").text() ?? args.at("model").text()) ?? null,
    verdict: (["invalid", "open", "closed"] as const).find((each) => stored.endsWith(each)) ?? null,
    has_summary: summary.isPresent || (isWhole ? false : null),
    num_hosts: hostCountOf(args),
    accelerators,
    dlio_hosts: dlioHostsOf(summary),
    dlio_memory_bytes: importDlio(summary)?.header.total_memory_bytes ?? null,
    ...transfers,
    ...withoutUnknown({
      slots: slotsOf(args.at("hosts")),
      utilization_percent: numberOrNull(metric.at("train_au_mean_percentage")),
      is_utilization_met: met.isPresent ? String(met.value).toLowerCase() === "success" : null,
      read_bytes_per_second: rateIn(metric.at("train_io_mean_MB_per_second"), MIB) ??
        rateIn(metric.at("load_checkpoint_io_mean_GB_per_second"), GIB),
      write_bytes_per_second: rateIn(metric.at("save_checkpoint_io_mean_GB_per_second"), GIB),
      data_path: dataPathOf(args),
      results_path: attempt(() => args.at("results_dir").text() ?? metadata.at("result_dir").text()),
      start_seconds: secondsOf(summary.at("start")),
      end_seconds: secondsOf(summary.at("end")),
      round: roundOf(documents),
    }),
    ...withoutDlio(documents, benchmark),
  };
}

/** Version 1.0 left only DLIO's files, and version 2.0 called its parameters `combined_params`. */
function roundOf({ metadata, config, summary }: RunDocuments): MlperfRun["round"] {
  if (metadata.isPresent) {
    return metadata.at("combined_params").isPresent && !metadata.at("parameters").isPresent ? "2.0" : null;
  }
  if (config.isPresent) return config.at("dataset").at("record_length").isPresent ? "1.0" : null;
  const start = secondsOf(summary.at("start"));
  return known(start) && start < FIRST_ROUND_OVER_SECONDS ? "1.0" : null;
}

const FIRST_ROUND_OVER_SECONDS = Date.UTC(2025, 0) / 1000;

/** What the KV cache and vector database benchmarks say in their own files. */
function withoutDlio(documents: RunDocuments, benchmark: string | null): Partial<MlperfRun> {
  const stamp = /^(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)$/.exec(String(documents.metadata.at("run_datetime").value));
  const start = stamp && Date.parse(`${stamp.slice(1, 4).join("-")}T${stamp.slice(4).join(":")}Z`) / 1000;
  const times = start ? { start_seconds: start, end_seconds: start } : {};
  if (benchmark === "kv_cache" && documents.kvCache) {
    const kvCache = documents.kvCache();
    return { ...times, ...describeKvRun(kvCache), has_summary: kvCache.summary.isPresent };
  }
  if (!benchmark?.startsWith("vector") || !documents.queryStatistics) return {};
  const statistics = documents.queryStatistics();
  return { ...times, has_summary: statistics.isPresent, queries: countOrNull(statistics.at("total_queries")) };
}

/** What the hosts of that run are checked against. */
export function expectationsOfRun(documents: RunDocuments, run: MlperfRun): Expectations {
  const declared = documents.metadata.at("args").at("client_host_memory_in_gb").number();
  return withoutUnknown({
    host_count: run.num_hosts,
    declared_memory_bytes: declared ? Math.round(declared * GIB) : null,
    dataset_bytes: run.benchmark === "training" ? datasetBytesOf(documents, run.dataset ?? undefined) : null,
    dataset: run.dataset,
    mlperf_round: run.round,
    read_bytes: run.read_bytes,
    write_bytes: run.write_bytes,
  });
}

/** What some runs, one after another, should have moved. One that did not finish is not held to its bytes. */
export function claimOfRuns(runs: MlperfRun[]): BenchmarkClaim {
  const finished = runs.filter(({ has_summary }) => has_summary);
  const [read_seconds, write_seconds] = DIRECTIONS.map((direction) =>
    sumAll(
      finished.filter((run) => run[`${direction}_bytes`]).map(({ phases, trials }) =>
        trials ? totalsOf(trials)[`${direction}_seconds`] : sumKnown(
          (phases ?? []).filter((phase) => phase.direction === direction)
            .map(({ start_seconds, end_seconds }) => Math.max(end_seconds - start_seconds, 0)),
        )
      ),
    ) || null
  );
  return {
    benchmark: "MLPerf Storage",
    read_bytes: sumOf(finished, "read_bytes") || null,
    write_bytes: sumOf(finished, "write_bytes") || null,
    read_seconds,
    write_seconds,
    num_hosts: extremes(runs.map(({ num_hosts, dlio_hosts }) => num_hosts ?? dlio_hosts)).max,
    mlperf_runs: runs,
  };
}
