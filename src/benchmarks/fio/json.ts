import type { Field } from "../../json/field.ts";
import { extremes, sumKnown, unique } from "../../util/collections.ts";
import { known } from "../../util/counter.ts";
import { ParseError } from "../../util/errors.ts";
import { KIB, ratio } from "../../util/units.ts";
import type { Invocation } from "../claim.ts";
import { jsonDocumentsIn } from "../text.ts";
import { invocationOf, type JobIo, mayContinue } from "./jobs.ts";

interface Report {
  jobs: JobIo[];
  atMs: number | null;
  /** Since fio started, rounded up. */
  elapsedSeconds: number;
  hosts: number;
}

const NS_PER_MS = 1e6;

/** A file has a document for each run that was appended to it, and under `--status-interval` several for each. */
export function invocationsInJson(text: string): Invocation[] {
  const reports = jsonDocumentsIn(text).map(reportIn);
  if (reports.length === 0) throw new ParseError("it is fio's JSON, but cut short or damaged");
  const final = reports.filter((report, at) => !reports[at + 1] || !isContinuedBy(report, reports[at + 1]));
  const invocations = final.map(({ jobs, atMs, hosts }) => ({ ...invocationOf(jobs), atMs, hosts }));
  const damaged = text.split('"fio version"').length - 1 - reports.length;
  if (damaged > 0) invocations.at(-1)?.notes?.push("A document in it is cut short or damaged, and is left out.");
  return invocations;
}

function isContinuedBy(earlier: Report, later: Report): boolean {
  if (!mayContinue(earlier.jobs, later.jobs)) return false;
  if (!known(earlier.atMs) || !known(later.atMs)) return true;
  const groups = [...Map.groupBy(later.jobs, ({ group }) => group).values()];
  const worked = sumKnown(groups.map((jobs) => extremes(jobs.map(({ seconds }) => seconds)).max)) ?? 0;
  // A run that fits wholly after the earlier report is another run.
  return Math.max(worked, later.elapsedSeconds - 1) > (later.atMs - earlier.atMs) / 1000;
}

function reportIn(document: Field): Report {
  const jobs = [...document.at("jobs").list(), ...document.at("client_stats").list()]
    .filter((job) => job.at("jobname").text() !== "All clients");
  const seconds = document.at("timestamp").number();
  return {
    jobs: jobs.flatMap((job) => ioOf(job, document)),
    atMs: document.at("timestamp_ms").number() ?? (seconds && seconds * 1000),
    elapsedSeconds: extremes(jobs.map((job) => job.at("elapsed").number())).max ?? 0,
    hosts: unique(jobs.flatMap((job) => job.at("hostname").text() ?? [])).length,
  };
}

function ioOf(job: Field, document: Field): JobIo[] {
  function option(name: string): string | null {
    return job.at("job options").at(name).text() ?? document.at("global options").at(name).text();
  }
  const isOnlyMixed = job.at("mixed").isPresent && !job.at("read").isPresent;
  return (isOnlyMixed ? ["mixed"] as const : ["read", "write"] as const).map((direction) => {
    const io = job.at(direction);
    const percentiles = io.at("clat_ns").at("percentile");
    // Before fio 3, `io_bytes` was in KiB, and there was no `io_kbytes`.
    const isInKib = /^fio-2\./.test(document.at("fio version").text() ?? "") && !io.at("io_kbytes").isPresent;
    return {
      name: job.at("jobname").text() ?? "",
      direction,
      group: job.at("groupid").whole() ?? 0,
      bytes: (io.at("io_bytes").number() ?? 0) * (isInKib ? KIB : 1),
      seconds: ratio(io.at("runtime").number(), 1000),
      operations: io.at("total_ios").number(),
      latency_ms: ratio(io.at("lat_ns").at("mean").number(), NS_PER_MS),
      latency_p50_ms: ratio(percentiles.at("50.000000").number(), NS_PER_MS),
      latency_p99_ms: ratio(percentiles.at("99.000000").number(), NS_PER_MS),
      engine: option("ioengine"),
      pattern: option("rw") ?? option("readwrite") ?? "read",
    };
  });
}
