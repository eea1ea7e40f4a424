import { encodeRaw } from "../benchmarks/mlperf/export_raw.ts";
import { examine, gatherResult } from "../examine/examine.ts";
import type { HostDigest } from "../facts/host_digest.ts";
import { csvCells, encodeCsv } from "../render/csv.ts";
import { encodeRoundCsv } from "../render/round_csv.ts";
import { encodeCluster, hostsOf } from "../store/gathered.ts";
import { InputError } from "../util/errors.ts";
import { compareResults, namesSeveral } from "./comparison.ts";
import type { Command, Given } from "./flags.ts";
import { protectInputs } from "./protect_inputs.ts";
import { writeOutput } from "./publish.ts";
import { openForPublishing, REDACT_FLAG } from "./reading_flags.ts";

const FORMATS = ["json", "csv", "mlperf-raw"] as const;

export const command: Command = {
  usage: "[PATH...] [flags]",
  about:
    "Converts a result: json is cluster_info.json, csv has a row for each host (or each run of a tree), and mlperf-raw is what MLPerf " +
    "Storage's own collector writes.",
  flags: [
    { name: "format", value: FORMATS.join("|"), help: "default: csv for an --output named *.csv, else json" },
    { name: "output", aliases: ["-o"], value: "FILE", help: "default: standard output" },
    REDACT_FLAG,
  ],
  examples: [
    "./collector export . --output hosts.csv",
    "./collector export results/ --format json --redact > public.json",
  ],
  operands: [0, Infinity],
  inputs: Infinity,
  run: exportResult,
};

async function exportResult(given: Given): Promise<number> {
  const output = given.text("output") ?? "-";
  const isForSpreadsheet = /\.csv$/i.test(output) || given.operands.length > 1;
  const format = given.choice("format", FORMATS) ?? (isForSpreadsheet ? "csv" : "json");
  if (format === "csv" && namesSeveral(given)) {
    protectInputs("--output", output, given.operands);
    const { runs, compared } = await compareResults(given);
    await writeOutput(output, () => encodeRoundCsv(runs, compared));
    return 0;
  }
  if (given.operands.length > 1) {
    throw new InputError(`--format ${format} holds one result. Name one, or use csv, or \`collector compare --json\`.`);
  }
  const { result, options } = await openForPublishing(given, output);
  function needHosts(hosts: HostDigest[]): void {
    if (hosts.length === 0) {
      throw new InputError(
        `${result.snapshot.name} gives no host's own values, which ${format} needs. Use --format json.`,
      );
    }
  }
  if (format === "csv") {
    const cells = new Map<HostDigest, string>();
    const { cluster, verification } = examine(result, {
      ...options,
      onHost: (host, digest) => cells.set(digest, csvCells(host, digest)),
    });
    needHosts(cluster.hosts);
    const rows = cluster.hosts.map((digest) => ({ digest, cells: cells.get(digest) ?? "" }));
    await writeOutput(output, () => encodeCsv(rows, verification.findings));
    return 0;
  }
  const { gathered, findings } = gatherResult(result, options);
  using _ = gathered;
  if (format === "mlperf-raw") needHosts(gathered.cluster.hosts);
  await writeOutput(
    output,
    () => format === "json" ? encodeCluster(gathered, findings) : encodeRaw(gathered.cluster.header, hostsOf(gathered)),
  );
  return 0;
}
