// The files of MLPerf Storage's KV cache and vector database runs.
import { join } from "node:path";
import type { KvDocuments } from "../benchmarks/mlperf/kv_cache.ts";
import { Field } from "../json/field.ts";
import { attempt } from "../util/errors.ts";
import { namesIn } from "./find_results.ts";
import { readJson } from "./json_file.ts";

const ABSENT = new Field(undefined, "");

function namesLike(directory: string, pattern: RegExp): string[] {
  return attempt(() => namesIn(directory))?.filter((name) => pattern.test(name)) ?? [];
}

/** Some members of the last such file. A rank's result also has every request's latency, which is not kept. */
function readMembers(directory: string, pattern: RegExp, isWanted: (key: string) => boolean): Field {
  const name = namesLike(directory, pattern).at(-1);
  const members = name && attempt(() =>
    readJson(join(directory, name), (reader) => {
      const kept = new Map<string, unknown>();
      for (const key of reader.members()) {
        if (isWanted(key)) kept.set(key, reader.value());
        else reader.skip(2);
      }
      return Object.fromEntries(kept);
    })
  );
  return members ? new Field(members, "") : ABSENT;
}

export function readKvDocuments(directory: string): KvDocuments {
  function below(path: string[], word: string): string[][] {
    return namesLike(join(directory, ...path), new RegExp(`^${word}_\\d+$`)).map((name) => [...path, name]);
  }
  const paths = below([], "option").flatMap((path) => below(path, "trial")).flatMap((path) => below(path, "rank"));
  const ranks = paths.map((path) => {
    const [option, trial, rank] = path.map((name) => name.split("_")[1]);
    const result = readMembers(join(directory, ...path), /^kvcache_results.*\.json$/, (key) => key === "summary");
    return { option, trial, rank, result };
  });
  const summary = readMembers(directory, /^(?:kvcache_run_summary.*|summary)\.json$/, () => true);
  return { summary: summary.at("options").isPresent ? summary : ABSENT, ranks };
}

/** A vector database run's own figures, which lie in its directory or in one below. */
export function readQueryStatistics(directory: string): Field {
  const places = [directory, ...namesLike(directory, /^[^.]+$/).map((name) => join(directory, name))];
  const found = places.flatMap((place) =>
    [/^summary\.json$/, /^statistics\.json$/].map((name) =>
      readMembers(place, name, (key) => /queries|qps|time/.test(key))
    )
  );
  return found.find((each) => each.at("total_queries").isPresent) ?? found.find((each) => each.isPresent) ?? ABSENT;
}
