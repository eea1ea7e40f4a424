// fio's JSON, normal and terse output, also as a client of several servers.
import { type Direction, DIRECTIONS } from "../activity/evidence.ts";
import type { BenchmarkClaim } from "../model/records.generated.ts";
import { unique } from "../util/collections.ts";
import { ParseError } from "../util/errors.ts";
import { KIB, parseSize, ratio } from "../util/units.ts";
import { claimOf, lastJsonIn, type Transfer } from "./claim.ts";

export function parseFio(text: string): BenchmarkClaim | undefined {
  if (text.includes('"fio version"')) return fromJson(text);
  if (/^[345];fio-/m.test(text)) return fromTerse(text);
  return /^Run status group \d+/m.test(text) ? fromNormal(text) : undefined;
}

/** With `--status-interval` there are several documents, each cumulative. */
function fromJson(text: string): BenchmarkClaim {
  const document = lastJsonIn(text);
  if (!document) throw new ParseError("it is fio's JSON, but cut short or damaged");
  const jobs = [...document.at("jobs").list(), ...document.at("client_stats").list()]
    .filter((job) => job.at("jobname").text() !== "All clients");
  const transfers = jobs.flatMap((job) =>
    DIRECTIONS.map((direction): Transfer => ({
      direction,
      // Before fio 3, `io_bytes` was in KiB, and there was no `io_kbytes`.
      bytes: (job.at(direction).at("io_bytes").number() ?? 0) *
        (/^fio-2\./.test(document.at("fio version").text() ?? "") && !job.at(direction).at("io_kbytes").isPresent
          ? KIB
          : 1),
      seconds: ratio(job.at(direction).at("runtime").number(), 1000),
      group: job.at("groupid").text() ?? "",
    }))
  );
  return claimOf("fio", transfers, unique(jobs.flatMap((job) => job.at("hostname").text() ?? [])).length);
}

/** Where a direction's KiB stand, counting from 0. Version 5 has five more fields for each direction. */
function terseColumn(version: string, direction: Direction): number {
  return direction === "read" ? 5 : version === "5" ? 52 : 46;
}

function fromTerse(text: string): BenchmarkClaim {
  const rows = text.split("\n").filter((line) => /^[345];fio-/.test(line)).map((line) => line.split(";"));
  return claimOf(
    "fio",
    rows.filter((row) => row[2] !== "All clients").flatMap((row) =>
      DIRECTIONS.map((direction): Transfer => {
        const at = terseColumn(row[0], direction);
        return { direction, bytes: Number(row[at]) * KIB, seconds: Number(row[at + 3]) / 1000, group: row[3] };
      })
    ),
  );
}

/** A group may be reported again and again, and by each server. A server's name stands before its first job. */
function fromNormal(text: string): BenchmarkClaim {
  const latest = new Map<string, Transfer>();
  let server = "", group = "";
  for (const line of text.split("\n")) {
    server = /<([^<>\s]+)> *$/.exec(line)?.[1] ?? server;
    group = /^Run status group (\d+)/.exec(line)?.[1] ?? group;
    const [, word, size, longest] = /^\s+(READ|WRITE): .*\bio=([\d.]+\w*).*run=\d+-(\d+)msec/.exec(line) ?? [];
    if (!word) continue;
    const direction = word === "READ" ? "read" : "write";
    latest.set(`${server} ${group} ${word}`, {
      direction,
      bytes: parseSize(size, "io"),
      seconds: Number(longest) / 1000,
      group,
    });
  }
  return claimOf(
    "fio",
    [...latest.values()],
    unique(Array.from(text.matchAll(/^hostname=([^,]+)/gm), ([, name]) => name)).length,
  );
}
