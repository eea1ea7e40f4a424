// What the readers of benchmarks' results have in common.
import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import { isObject } from "../json/encode.ts";
import { Field } from "../json/field.ts";
import { decodeJson } from "../json/reader.ts";
import type { BenchmarkClaim } from "../model/records.generated.ts";
import { extremes, sumAll, sumOf } from "../util/collections.ts";
import { attempt, ParseError } from "../util/errors.ts";

/** One stretch of I/O that a benchmark reports. Those of one `group` ran at the same time, and groups one after another. */
export interface Transfer {
  direction: Direction;
  bytes: number;
  seconds: number | null;
  group?: string;
}

export function claimOf(benchmark: string, transfers: Transfer[], hosts?: number | null): BenchmarkClaim {
  if (transfers.some(({ bytes }) => !(bytes >= 0 && bytes < 2 ** 64))) {
    throw new ParseError(`it is ${benchmark}'s, but a count of bytes in it is no number`);
  }
  const [read, write] = DIRECTIONS.map((direction) => {
    const own = transfers.filter((transfer) => transfer.direction === direction && transfer.bytes > 0);
    const groups = [...Map.groupBy(own, (transfer) => transfer.group ?? transfer).values()];
    const seconds = sumAll(groups.map((group) => extremes(group.map((each) => each.seconds || null)).max));
    return { bytes: Math.round(sumOf(own, "bytes")) || null, seconds: seconds || null };
  });
  if (!read.bytes && !write.bytes) {
    throw new ParseError(`it is ${benchmark}'s, but reports no reads or writes. Did the benchmark finish?`);
  }
  return {
    benchmark,
    read_bytes: read.bytes,
    write_bytes: write.bytes,
    read_seconds: read.seconds,
    write_seconds: write.seconds,
    num_hosts: hosts || undefined,
  };
}

/** The last whole JSON document of some output. Both fio and IOR begin and end each in the first column. */
export function lastJsonIn(text: string): Field | undefined {
  const documents = text.match(/^\{[^]*?^\}/gm) ?? [];
  const parsed = [text, ...documents.reverse()].values().map((each) => attempt(() => decodeJson(each))).find(isObject);
  return parsed && new Field(parsed, "");
}
