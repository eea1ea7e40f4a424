// Measures each piece of work beside its baseline. Arguments name the groups to run; by default, all.
import { drawTable } from "../../src/render/table.ts";
import { largeCluster } from "./large_cluster.ts";
import { largeHostCosts } from "./large_host.ts";
import { logins, manyHosts } from "./many_hosts.ts";
import type { Row } from "./measure.ts";
import { longRuns, manyProcesses, sampler, samplerBesideReader } from "./sampling.ts";
import { fileOperations, startUp } from "./start_up.ts";

const GROUPS: Record<string, (dir: string) => Iterable<Row> | AsyncIterable<Row>> = {
  start: startUp,
  files: fileOperations,
  cluster: largeCluster,
  runs: longRuns,
  top: manyProcesses,
  sampler,
  reader: samplerBesideReader,
  large: largeHostCosts,
  logins,
  hosts: manyHosts,
};

const names = Deno.args.length > 0 ? Deno.args : Object.keys(GROUPS), rows: string[][] = [];
if (!names.every((name) => name in GROUPS)) {
  console.error(`bench: the groups are ${Object.keys(GROUPS).join(", ")}`);
  Deno.exit(2);
}
for (const name of names) {
  console.error(`measuring: ${name}`);
  const dir = Deno.makeTempDirSync({ prefix: "collector-bench-" });
  try {
    for await (const { work, measured, baseline = "", ratio = "", target, isMet } of GROUPS[name](dir)) {
      rows.push([work, measured, baseline, ratio, target, isMet ? "" : "MISSED"]);
    }
  } catch (error) {
    console.error(`bench: ${name} needs what .ci/run installs. ${(error as Error).message}`);
    Deno.exitCode = 1;
  } finally {
    Deno.removeSync(dir, { recursive: true });
  }
}
const headings = ["WORK", "MEASURED", ">BASELINE", ">RATIO", "TARGET", ""];
console.log(drawTable({ width: 120, hasColour: false }, headings, rows).join("\n"));
