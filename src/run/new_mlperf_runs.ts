// The runs that appear in MLPerf Storage's results directory while a command runs.
import type { MlperfRun } from "../model/records.generated.ts";
import { readMlperfRuns } from "../store/mlperf_files.ts";

const DEEPEST_LEVEL = 10, MOST_DIRECTORIES = 50_000;
/** These hold a copy of the benchmark's code, with the results that its tests use. */
const NOT_SEARCHED = new Set(["code", "collector-staging", "dlio_config", "ranks"]);

/** When each run's directory below `top` last had its metadata or summary written. */
export async function listMlperfRuns(top: string): Promise<Map<string, number>> {
  const changed = new Map<string, number>(), queue = [{ directory: top, level: 0 }];
  for (const { directory, level } of queue) {
    const entries = await Array.fromAsync(Deno.readDir(directory)).catch(() => []);
    const own = entries.filter(({ name }) => /^[^.].*_metadata\.json$|^summary\.json$/.test(name));
    for (const { name } of own) {
      const info = await Deno.stat(`${directory}/${name}`).catch(() => undefined);
      changed.set(directory, Math.max(changed.get(directory) ?? 0, info?.mtime?.getTime() ?? 0));
    }
    if (own.length > 0 || level >= DEEPEST_LEVEL || queue.length >= MOST_DIRECTORIES) continue;
    for (const { name } of entries.filter(({ isDirectory, name }) => isDirectory && !NOT_SEARCHED.has(name))) {
      queue.push({ directory: `${directory}/${name}`, level: level + 1 });
    }
  }
  return changed;
}

/** The runs that are new or changed since `before` was listed. */
export async function newMlperfRuns(top: string, before: ReadonlyMap<string, number>): Promise<MlperfRun[]> {
  const fresh = [...await listMlperfRuns(top)].filter(([directory, changedMs]) => before.get(directory) !== changedMs);
  const results_path = await Deno.realPath(top).catch(() => undefined);
  return await Promise.all(
    readMlperfRuns(fresh.map(([directory]) => directory)).map(async (run) => {
      // The metadata's paths may be relative, or lead through links.
      const data_path = run.data_path && await Deno.realPath(run.data_path).catch(() => run.data_path);
      return { ...run, data_path, results_path };
    }),
  );
}
