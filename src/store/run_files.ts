import type { Activity } from "../activity/types.ts";
import { encodeEach, encodeJson, encodeWithList, type JsonObject } from "../json/encode.ts";
import type { RunFile, Sample } from "../model/records.generated.ts";
import { runFile, sample } from "../model/schema/files.ts";
import { checkFormat, validate } from "../model/schema/validate.ts";
import { attempt, ParseError } from "../util/errors.ts";
import { LineSplitter } from "../util/lines.ts";
import type { Listener } from "../util/listener.ts";
import { counted } from "../util/text.ts";
import { faultIn, readJson, utf8Chunks } from "./json_file.ts";

/** The files of a run's directory. None may end in `_metadata.json`, or MLPerf Storage would skip the directory. */
export const RUN_FILES = {
  before: "before_cluster_info.json",
  samples: "samples.jsonl",
  after: "after_cluster_info.json",
  run: "run.json",
} as const;

export function readRunFile(path: string): RunFile {
  return readJson(path, (reader) => {
    const members: JsonObject = {};
    for (const key of reader.members()) {
      if (Object.hasOwn(runFile.shape, key)) members[key] = reader.value();
      else reader.skip(2);
    }
    reader.finish();
    checkFormat(members, "collector/run");
    return validate(runFile, members);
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

/** The samples of a run. A last line that a crash cut short is expected; other damage is reported and passed over. */
export function* readSamples(path: string, listener?: Listener): Generator<Sample> {
  const splitter = new LineSplitter();
  let lineNumber = 0, damaged = 0, firstFault = "";
  function parse(line: string): Sample | undefined {
    lineNumber++;
    try {
      return line.trim() ? validate(sample, attempt(() => JSON.parse(line)) ?? notJson()) : undefined;
    } catch (error) {
      damaged++;
      firstFault ||= `line ${lineNumber}: ${(error as Error).message}`;
    }
  }
  try {
    for (const chunk of utf8Chunks(path, Infinity)) {
      for (const line of splitter.push(chunk)) {
        const parsed = parse(line);
        if (parsed) yield parsed;
      }
      listener?.progress("samples read", lineNumber, null);
    }
  } catch (error) {
    throw faultIn(path, error);
  }
  if (damaged > 0) listener?.warn(`${path}: passed over ${counted(damaged, "damaged line")}; ${firstFault}`);
  yield* splitter.flush().flatMap((line) => parse(line) ?? []);
}

function notJson(): never {
  throw new ParseError("not valid JSON");
}
