import { check, checkTotals, cluster, findingsTests, hosts } from "../../tests/support/clusters.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";
import type { ClusterHeader, DatasetShape } from "../model/records.generated.ts";

const SMALL = "dataset-size invalid", ENOUGH = { dataset_bytes: 5 * 256 * GIB };

function shaped(files: number, rest: Partial<DatasetShape> = {}) {
  const dataset = { files, samples_per_file: 4, record_bytes: GIB / 4, batch_size: null, accelerators: null, ...rest };
  return { dataset, dataset_bytes: files * GIB };
}

function partly(header: Partial<ClusterHeader>) {
  return () => verify(cluster(hosts(1), header), { expectations: ENOUGH });
}

findingsTests([
  ["half the dataset", [SMALL], () => check({}, { dataset_bytes: 640 * GIB })],
  ["files of several samples, too few", [SMALL], () => check({}, shaped(1000))],
  ["files of several samples, enough", [], () => check({}, shaped(1280))],
  [
    "too few steps for one accelerator",
    [SMALL],
    () => check({}, shaped(1280, { batch_size: 10_000, accelerators: 1 })),
  ],
  ["stated bytes that overrule the files", [], () => check({}, { ...shaped(1), ...ENOUGH })],
  [
    "a dataset beside unknown memory",
    ["not-verified open", "collection-method open"],
    () => checkTotals({ total_memory_bytes: null }, ENOUGH),
  ],
  ["a dataset beside one host's unknown memory", [], () => check({ memory: { total: null } }, ENOUGH)],
  ["a dataset beside a missing rank", ["missing-hosts open"], partly({ missing_ranks: [1] })],
  ["a dataset beside a missing host", ["missing-hosts open n2"], partly({ missing_hosts: ["n2"], missing_ranks: [1] })],
  [
    "a dataset beside the launch host alone",
    ["collection-method open n1"],
    partly({ collection_method: "local_fallback" }),
  ],
]);
