import { importDlio, importRawHeader, importSummary } from "../benchmarks/mlperf/import_header.ts";
import { failureOf, importHost } from "../benchmarks/mlperf/import_host.ts";
import type { JsonObject } from "../json/encode.ts";
import { Field } from "../json/field.ts";
import type { JsonReader } from "../json/reader.ts";
import { checkClusterHeader, checkHost } from "../model/checks.generated.ts";
import { newHeader } from "../model/header.ts";
import { unanswered } from "../model/host_names.ts";
import type { Cluster, ClusterHeader, Host } from "../model/records.generated.ts";
import { checkFormat, validate, validateRounded } from "../model/validate.ts";
import { parseRulesFile } from "../rules/rules_file.ts";
import { ParseError } from "../util/errors.ts";
import { Budget, type DetectedFile } from "./detect_format.ts";
import { readJson } from "./json_file.ts";
import { parseRankFile } from "./read_rank.ts";
import { readTimeSeriesEnd } from "./time_series.ts";

export type Visit = (host: Host) => void;

/** One moment of a cluster, wherever it is kept. */
export interface Snapshot {
  /** The file, and the block of it, for messages. */
  name: string;
  /** Hands over each host, and returns the header as it was stored. */
  read(visit: Visit): ClusterHeader;
}

/** The snapshot that a file is, or that its `block` is. */
export function snapshotIn({ file, shape }: DetectedFile, block?: string): Snapshot {
  function readFrom(reader: JsonReader, visit: Visit): ClusterHeader {
    if (shape === "timeseries") return readTimeSeriesEnd(reader, block === "last", visit);
    if (block) return readBlock(reader, block, visit);
    const header = (READERS[shape] ?? readSummary)(reader, visit);
    reader.finish();
    return header;
  }
  return {
    name: block ? `${file} (${block}${shape === "timeseries" ? " samples" : ""})` : file,
    read: (visit) => readJson(file, (reader) => readFrom(reader, visit)),
  };
}

/** A cluster that a caller of the library holds. It is checked like a file, as it may have been changed. */
export function snapshotOf(cluster: Cluster): Snapshot {
  return {
    name: "the cluster",
    read(visit): ClusterHeader {
      const header = parseHeader(cluster);
      if (!Array.isArray(cluster.hosts)) throw new ParseError("field hosts is missing");
      cluster.hosts.forEach((each, index) => visit(validate(checkHost, each, `hosts[${index}]`)));
      return header;
    },
  };
}

const READERS: Partial<Record<DetectedFile["shape"], (reader: JsonReader, visit: Visit) => ClusterHeader>> = {
  cluster: readCluster,
  raw: readRaw,
  rank: readRank,
  dlio: readDlio,
};

/** An object's members but `hosts`, whose elements `readHost` consumes. Stored findings are not trusted, and so not kept. */
function readMembers(reader: JsonReader, place: string, readHost: (place: string) => void): JsonObject {
  const members: JsonObject = Object.create(null), budget = new Budget(reader);
  for (const key of reader.members()) {
    if (key === "findings") reader.skip(1);
    else if (key !== "hosts" || reader.peek() !== "array") members[key] = budget.value();
    else {
      members.hosts = [];
      for (const index of reader.elements()) readHost(`${place && `${place}.`}hosts[${index}]`);
    }
  }
  new Field(members, place).at("hosts").list();
  return members;
}

function parseHeader(members: unknown): ClusterHeader {
  checkFormat(members, "collector/cluster");
  const header = validate(checkClusterHeader, members);
  if (header.expectations?.rules_file) parseRulesFile(header.expectations.rules_file);
  return header;
}

function readCluster(reader: JsonReader, visit: Visit): ClusterHeader {
  const members = readMembers(reader, "", (place) => {
    visit(reader.record((value) => validate(checkHost, value, place), (value) => validateRounded(checkHost, value)));
  });
  if (!members.hosts) throw new ParseError("field hosts is missing");
  return parseHeader({ ...members });
}

function readSummary(reader: JsonReader, visit: Visit, place = ""): ClusterHeader {
  const members = readMembers(reader, place, (at) => visit(importHost(new Field(reader.value(), at))));
  const header = importSummary(new Field(members, place));
  return members.hosts || !header.total_memory_bytes ? header : { ...header, totals_only: true };
}

function readBlock(reader: JsonReader, block: string, visit: Visit): ClusterHeader {
  for (const step of block.split(".")) {
    for (const key of reader.members()) {
      if (key === step) break;
      reader.skip(3);
    }
  }
  return readSummary(reader, visit, block);
}

function readRaw(reader: JsonReader, visit: Visit): ClusterHeader {
  const notes: JsonObject = {}, failed: { name: string; rank: number | null; cause: string }[] = [];
  const hostnames: string[] = [];
  let timestamp: string | null | undefined;
  for (const key of reader.members()) {
    const record = new Field(reader.value(), key);
    if (key.startsWith("_")) {
      if (/^_(?:metadata|mpi_import_error|error_message|hostname)$/.test(key)) notes[key] = record.value;
      continue;
    }
    const cause = failureOf(record);
    if (cause) failed.push({ name: record.at("hostname").text() ?? key, rank: record.at("mpi_rank").whole(), cause });
    else {
      const imported = importHost(record, key), own = imported.collection_timestamp;
      if (own && !(timestamp && timestamp < own)) timestamp = own;
      hostnames.push(imported.hostname);
      visit(imported);
    }
  }
  const header = importRawHeader(new Field(notes, ""));
  header.collection_timestamp ??= timestamp ?? null;
  for (const [cause, group] of Map.groupBy(failed, (failure) => failure.cause)) {
    const hosts = group.map(({ name }) => name);
    header.missing_hosts = header.missing_hosts.concat(hosts);
    header.missing_ranks = header.missing_ranks.concat(group.flatMap(({ rank }) => rank ?? []));
    (header.problems ??= []).push({ hosts, cause });
  }
  const requested = header.requested_hosts ?? [], accounted = [...hostnames, ...header.missing_hosts];
  if (requested.length > accounted.length) {
    const absent = unanswered(requested, accounted),
      cause = `${requested.length} hosts were asked for, and ${hostnames.length} recorded`;
    header.missing_hosts = header.missing_hosts.concat(absent);
    if (absent.length === 0) (header.problems ??= []).push({ hosts: [], cause });
  }
  return header;
}

function readRank(reader: JsonReader, visit: Visit): ClusterHeader {
  const { host, size, launcher, launch_id, written_at, same_host_as } = parseRankFile(reader.value());
  if (!host) throw new ParseError(`another rank collected ${same_host_as?.hostname}. Use \`collector aggregate\`.`);
  visit(host);
  const cause = "this is the file of a single rank; `collector aggregate` merges them";
  const problems = size === 1 ? undefined : [{ hosts: [], cause }];
  return newHeader("local", { num_hosts: null, launcher, launch_id, collection_timestamp: written_at, problems });
}

function readDlio(reader: JsonReader, visit: Visit): ClusterHeader {
  const imported = importDlio(new Field(reader.value(), ""));
  if (!imported) throw new ParseError("it describes no hosts: field host_memory_GB is missing or all zero");
  imported.hosts.forEach((each) => visit(each));
  return imported.header;
}
