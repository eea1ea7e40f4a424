// What `run` takes from the command line of `mlpstorage` or IOR, where its own flags do not say.
import { parseMlperfCommand } from "../benchmarks/mlperf/command_line.ts";
import { daosDataOf } from "../clients/daos.ts";
import { absolute } from "../host/absolute_path.ts";
import { isObjectUrl } from "../clients/objects.ts";
import type { CollectSettings } from "../rank/settings.ts";
import type { ResultsPlace } from "../run/read_claim.ts";
import { attempt } from "../util/errors.ts";
import type { Given } from "./flags.ts";
import { TERMINAL } from "./output.ts";
import { isKnownToBeAbsent, isOnFileSystemOf } from "./output_place.ts";

/** The settings with the command's data path, and where its results will be. */
export async function withMlperfPaths<S extends CollectSettings>(
  given: Given,
  settings: S,
): Promise<{ settings: S; results?: ResultsPlace }> {
  const command = parseMlperfCommand(given.operands), named = given.text("benchmark-results");
  const dataDir = settings.dataDir ??
    (command?.dataPath ? await placeOfData(command.dataPath) : daosDataOf(given.operands));
  const isMlperf = Boolean(command?.isRun), path = named ?? (isMlperf ? command?.resultsDir : undefined);
  if (isMlperf && !path) {
    TERMINAL.warn("the command has no --results-dir, so its runs cannot be found. Give --benchmark-results DIR.");
  }
  if (isMlperf && path && dataDir && await isOnFileSystemOf(dataDir, path)) {
    TERMINAL.warn(`the results in ${path} are on the same file system as the data, which MLPerf's rules forbid`);
  }
  const inferred = dataDir && !settings.dataDir &&
    { dataDir, expectations: { ...settings.expectations, data_dir: dataDir, data_dir_is_inferred: true } };
  return {
    settings: { ...settings, ...inferred },
    results: path === undefined ? undefined : { path, flag: named ? "--benchmark-results" : "--results-dir", isMlperf },
  };
}

/** The benchmark may make its last directory or two itself. Their file system is that of the one above. */
async function placeOfData(path: string): Promise<string | undefined> {
  const whole = attempt(() => absolute(path));
  if (!whole || isObjectUrl(whole)) return whole;
  const candidates = ["", "/..", "/../.."].map((up) => absolute(whole + up));
  for (const candidate of candidates.filter((each) => !/^\/(?:mnt|media)?$/.test(each))) {
    if (!await isKnownToBeAbsent(candidate)) return candidate;
  }
  return whole;
}
