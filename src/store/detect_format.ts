import { isObject, type JsonObject } from "../json/encode.ts";
import { Field } from "../json/field.ts";
import type { JsonReader } from "../json/reader.ts";
import { checkFormat } from "../model/validate.ts";
import { ParseError } from "../util/errors.ts";
import { readJson } from "./json_file.ts";

export type Shape = "cluster" | "rank" | "run" | "summary" | "raw" | "metadata" | "dlio" | "timeseries";

/** What kind of file something is, found without holding its hosts. */
export interface DetectedFile {
  file: string;
  shape: Shape;
  /** The members that are small. Complete for metadata and DLIO's summary. */
  members: Field;
  /** Where metadata has summaries that are of use, such as `cluster_snapshots.start`. */
  blocks: Set<string>;
  /** The `collection_method` of each of those. */
  methods: Map<string, unknown>;
}

const OUR_SHAPES = new Map<unknown, Shape>([
  ["collector/cluster", "cluster"],
  ["collector/rank", "rank"],
  ["collector/run", "run"],
]);
/** Members that grow with the cluster, and how many levels of them to step through. */
const LARGE_MEMBERS: Record<string, number | undefined> = {
  hosts: 1,
  findings: 1,
  samples_by_host: 2,
  activity: 2,
};
/** No file that is read here has this many small members, or this much in them. */
const MAX_MEMBERS = 200_000, MAX_KEPT_BYTES = 64 << 20;

export function detectFormat(file: string): DetectedFile {
  return readJson(file, (reader) => {
    if (reader.peek() !== "object") {
      if (reader.peek() === "scalar") reader.value();
      reader.fail(`expected an object. ${EXPECTED}`);
    }
    const members: JsonObject = Object.create(null), blocks = new Set<string>();
    const methods = new Map<string, unknown>();
    function detected(shape: Shape): DetectedFile {
      return { file, shape, members: new Field(members, ""), blocks, methods };
    }
    const budget = new Budget(reader);
    for (const key of reader.members()) {
      if (key === "system_info" || key === "cluster_information") noteSummary(reader, key, blocks, methods);
      else if (key === "cluster_snapshots" && reader.peek() === "object") {
        for (const moment of reader.members()) noteSummary(reader, `${key}.${moment}`, blocks, methods);
      } else if (Object.hasOwn(LARGE_MEMBERS, key)) {
        members[key] = reader.peek();
        reader.skip(LARGE_MEMBERS[key] ?? 0);
      } else members[key] = budget.value();
      const ours = OUR_SHAPES.get(members.format);
      if (ours && "format_version" in members) {
        checkFormat(members, String(members.format));
        return detected(ours);
      }
      if (isRawHost(members[key]) && !("format" in members)) return detected("raw");
    }
    reader.finish();
    return detected(shapeOf(members, blocks));
  });
}

/** Well-formed JSON that is none of the known files. */
class UnknownShapeError extends ParseError {}

/** Whether {@link detectFormat} failed on a file that is whole, but another program's. */
export function isUnknownShape(error: unknown): boolean {
  return error instanceof Error && error.cause instanceof UnknownShapeError;
}

const EXPECTED = "Give a cluster_info.json, MLPerf Storage's metadata or DLIO's summary.json.";

/** Bounds what is kept of a document's small members. */
export class Budget {
  #members = 0;
  #bytes = 0;

  constructor(readonly reader: JsonReader) {}

  value(): unknown {
    const start = this.reader.offset, value = this.reader.value();
    this.#bytes += this.reader.offset - start;
    if (++this.#members > MAX_MEMBERS || this.#bytes > MAX_KEPT_BYTES) {
      this.reader.fail(`past the limit of ${MAX_MEMBERS} keys or 64 MiB outside the hosts`);
    }
    return value;
  }
}

/** Our own host record, as in a rank file whose keys were reordered, also has `system`. */
function isRawHost(value: unknown): boolean {
  return isObject(value) && "hostname" in value && !("system" in value) &&
    ("meminfo" in value || "_collection_error" in value);
}

function noteSummary(reader: JsonReader, path: string, blocks: Set<string>, methods: Map<string, unknown>): void {
  if (reader.peek() !== "object") return reader.skip(1);
  for (const key of reader.members()) {
    if (key === "hosts" && reader.peek() === "array") {
      for (const _ of reader.elements()) {
        reader.value();
        blocks.add(path);
      }
    } else if (key === "collection_method") methods.set(path, reader.value());
    else if (Number(reader.value()) > 0 && key === "total_memory_bytes") blocks.add(path);
  }
}

function shapeOf(members: JsonObject, blocks: Set<string>): Shape {
  const ours = OUR_SHAPES.get(members.format);
  if (ours) return ours;
  if (String(members.format).startsWith("collector/")) checkFormat(members, "collector/cluster");
  if ("samples_by_host" in members) return "timeseries";
  if ("benchmark_type" in members || blocks.size > 0) return "metadata";
  if ("total_memory_bytes" in members) return "summary";
  if ("host_memory_GB" in members || "num_accelerators" in members || "metric" in members) return "dlio";
  if ("_mpi_import_error" in members || "_metadata" in members) return "raw";
  throw new UnknownShapeError(`it describes no hosts in any known shape. ${EXPECTED}`);
}
