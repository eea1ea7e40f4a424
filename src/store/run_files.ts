import type { Activity } from "../activity/types.ts";
import { encodeEach, encodeJson, encodeWithList, type JsonObject } from "../json/encode.ts";
import { checkRunFile, KEYS_OF } from "../model/checks.generated.ts";
import type { RunFile } from "../model/records.generated.ts";
import { checkFormat, validate } from "../model/validate.ts";
import { readJson } from "./json_file.ts";

/** The files of a run's directory. None may end in `_metadata.json`, or MLPerf Storage would skip the directory. */
export const RUN_FILES = {
  before: "before_cluster_info.json",
  samples: "samples.jsonl",
  serverSamples: "server_samples.jsonl",
  after: "after_cluster_info.json",
  run: "run.json",
} as const;

export function readRunFile(path: string): RunFile {
  return readJson(path, (reader) => {
    const members: JsonObject = {};
    for (const key of reader.members()) {
      if (KEYS_OF.RunFile.includes(key)) members[key] = reader.value();
      else reader.skip(2);
    }
    reader.finish();
    checkFormat(members, "collector/run");
    return validate(checkRunFile, members);
  });
}

/** The JSON of `diff`, in pieces. */
export function encodeActivity({ hosts, ...head }: Activity): Iterable<string> {
  return encodeWithList(head, "hosts", encodeEach(hosts));
}

/** The JSON of `run`, in pieces. */
export function* encodeRun(head: object, activity: Activity | undefined): Generator<string> {
  yield `${encodeJson(head, 2).slice(0, -2)},\n  "activity": `;
  if (!activity) yield "null\n";
  else {for (const piece of encodeActivity(activity)) {
      yield piece.replaceAll("\n", "\n  ").replace(/\n {2}\}\n {2}$/, "\n  }\n");
    }}
  yield "}\n";
}
