import { type Reading, readingOf } from "../activity/reading.ts";
import { sampleBetween } from "../activity/samples.ts";
import { importMethod } from "../benchmarks/mlperf/import_header.ts";
import { importHost } from "../benchmarks/mlperf/import_host.ts";
import type { JsonObject } from "../json/encode.ts";
import { Field } from "../json/field.ts";
import type { JsonReader } from "../json/reader.ts";
import { newHeader } from "../model/header.ts";
import type { ClusterHeader, Host, Sample } from "../model/records.generated.ts";
import { scanJson } from "./json_file.ts";

/** The samples of MLPerf Storage's time series, host after host. A failed sample has no record. */
function* entriesOf(reader: JsonReader, others: JsonObject = {}): Generator<{ token: string; record?: Field }> {
  for (const key of reader.members()) {
    if (key !== "samples_by_host" || reader.peek() !== "object") {
      const value = reader.value();
      if (key === "collection_method") others[key] = value;
      continue;
    }
    for (const token of reader.members()) {
      for (const index of reader.elements()) {
        const record = new Field(reader.value(), `samples_by_host.${token}[${index}]`);
        const hasValues = ["meminfo", "diskstats", "netdev"].some((section) => record.at(section).isPresent);
        yield { token, record: hasValues ? record : undefined };
      }
    }
  }
}

/** The first or the last good sample of each host, as a snapshot. */
export function readTimeSeriesEnd(reader: JsonReader, wantsLast: boolean, visit: (host: Host) => void): ClusterHeader {
  const others: JsonObject = {}, chosen = new Map<string, Field | undefined>();
  for (const { token, record } of entriesOf(reader, others)) {
    const earlier = chosen.get(token);
    chosen.set(token, wantsLast ? record ?? earlier : earlier ?? record);
  }
  const header = newHeader(importMethod(new Field(others, ""), "unknown"), { num_hosts: null });
  for (const [token, record] of chosen) {
    if (!record) header.missing_hosts.push(token);
    else {
      const host = importHost(record, token);
      header.collection_timestamp ??= host.collection_timestamp ?? null;
      visit(host);
    }
  }
  return header;
}

/** The series as intervals. One that spans a failed sample is left out, so that it shows as a gap. */
export function* timeSeriesSamples(file: string, start: string | null): Generator<Sample> {
  let startSeconds = start ? Date.parse(start) / 1000 : undefined;
  yield* scanJson(file, function* (reader): Generator<Sample> {
    let previous: { token: string; reading?: Reading } | undefined;
    for (const { token, record } of entriesOf(reader)) {
      const reading = record && readingOf(importHost(record, token));
      const clock = reading?.clockSeconds;
      if (reading && clock) {
        startSeconds ??= clock;
        const earlier = previous?.token === token ? previous.reading : undefined;
        const sample = earlier && sampleBetween(earlier, reading, clock - startSeconds);
        if (sample) yield sample;
      }
      previous = { token, reading };
    }
  });
}
