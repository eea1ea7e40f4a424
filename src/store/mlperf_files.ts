// The files beside and above an MLPerf Storage run's metadata and summary.
import { basename, dirname, join, resolve } from "node:path";
import { describeRun, expectationsOfRun, preparationIn } from "../benchmarks/mlperf/describe_run.ts";
import { type Placement, placementOf } from "../benchmarks/mlperf/layout.ts";
import { Field } from "../json/field.ts";
import { naturalCompare } from "../model/host_ranges.ts";
import type { Expectations, MlperfRun } from "../model/records.generated.ts";
import type { SystemDescription } from "../rules/system_description.ts";
import { attempt, reasonOf } from "../util/errors.ts";
import { type DetectedFile, detectFormat } from "./detect_format.ts";
import { namesIn } from "./find_results.ts";
import { storedPath } from "./input.ts";
import { faultIn, readSmallJson } from "./json_file.ts";
import { readKvDocuments, readQueryStatistics } from "./kv_cache_files.ts";
import { readYaml } from "./yaml_file.ts";

const ABSENT = new Field(undefined, "");
const CONFIGS = ["dlio_config", "configs", ".hydra"].map((folder) => join(folder, "config.yaml"));
const STATS = ["0_per_epoch_stats.json", "per_epoch_stats.json"];

/** What MLPerf Storage's files add to a result. */
export interface MlperfPart {
  /** `datasize` or `datagen`, where that is all that the files are of. */
  preparation?: string;
  run?: MlperfRun;
  expectations?: Expectations;
  placement?: Placement;
  description?: SystemDescription;
}

function exists(path: string): boolean {
  return attempt(() => Deno.statSync(storedPath(path))) !== undefined;
}

/** The metadata and DLIO's summary among a directory's files, where they can be read. */
export function mlperfSourcesIn(directory: string): DetectedFile[] {
  const names = namesIn(directory).filter((name) => /_metadata\.json$|^summary\.json$/.test(name));
  return names.flatMap((name) => attempt(() => detectFormat(join(directory, name))) ?? []);
}

/** `isWhole` says that `sources` are all that their directory has. */
export function readMlperfPart(sources: DetectedFile[], isWhole: boolean): MlperfPart {
  const metadata = sources.findLast(({ shape }) => shape === "metadata"),
    summary = sources.find(({ shape }) => shape === "dlio");
  const main = metadata ?? summary;
  if (!main) return {};
  const directory = resolve(dirname(main.file));
  function first(names: string[], read: (path: string) => Field): Field {
    return names.values().map((name) => attempt(() => read(join(directory, name)))).find(Boolean) ?? ABSENT;
  }
  const hasParameters = ["parameters", "combined_params"].some((key) => metadata?.members.at(key).isPresent);
  const documents = {
    name: basename(directory),
    metadata: metadata?.members ?? ABSENT,
    summary: summary?.members ?? ABSENT,
    config: hasParameters ? ABSENT : first(CONFIGS, (path) => readYaml(path).at("workload")),
    stats: first(STATS, (path) => readSmallJson(path, (content) => new Field(content, ""))),
    isWhole,
    kvCache: () => readKvDocuments(directory),
    queryStatistics: () => readQueryStatistics(directory),
  };
  try {
    const isGenerationLog = !metadata && /[\\/]generation_logs[\\/]/.test(directory);
    const preparation = isGenerationLog ? "datagen" : preparationIn(documents);
    if (preparation) return { preparation };
    const run = describeRun(documents), placement = placementOf(directory, (top) => exists(join(top, "systems")));
    return {
      run,
      expectations: expectationsOfRun(documents, run),
      placement,
      description: placement && readDescription(placement),
    };
  } catch (error) {
    const isOfSummary = summary && attempt(() => describeRun({ ...documents, summary: ABSENT }));
    throw faultIn((isOfSummary ? summary : main).file, error);
  }
}

function readDescription({ top, system }: Placement): SystemDescription | undefined {
  const file = ["yaml", "yml"].map((ending) => `systems/${system}.${ending}`).find((each) => exists(join(top, each)));
  if (!file) return undefined;
  try {
    return { file, content: readYaml(join(top, file)) };
  } catch (error) {
    return { file, fault: reasonOf(error) };
  }
}

/** The runs in some directories, in the order in which they ran. */
export function readMlperfRuns(directories: string[]): MlperfRun[] {
  return directories.flatMap((directory) => readMlperfPart(mlperfSourcesIn(directory), true).run ?? [])
    .sort((a, b) => naturalCompare(a.name, b.name));
}
