import { briefly, cluster, findingsTests, hosts, ruleTests } from "../../tests/support/clusters.ts";
import { assert, assertHas, join, test, writeTree } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { rawHost } from "../../tests/support/mlperf.ts";
import {
  below,
  checkpointRun,
  dlioSummary,
  type MadeRun,
  RECORD_BYTES,
  trainingRun,
} from "../../tests/support/mlperf_runs.ts";
import { verify } from "../library/results.ts";
import type { ClusterHeader, Expectations, MlperfRun } from "../model/records.generated.ts";

async function verifyFiles(files: Record<string, unknown>, path = "", expectations?: Expectations) {
  const dir = writeTree(Deno.makeTempDirSync(), files);
  try {
    return await verify(join(dir, path), { expectations });
  } finally {
    Deno.removeSync(dir, { recursive: true });
  }
}

function verifying(made: MadeRun) {
  return () => verifyFiles(trainingRun(made));
}

function metric(train_au_meet_expectation: string) {
  return { summary: { metric: { train_au_mean_percentage: 89, train_au_meet_expectation } } };
}

ruleTests(
  "a stored INVALID",
  "mlperf-verdict invalid",
  verifying({ metadata: { verification: "INVALID" } }),
  verifying({}),
);
ruleTests(
  "version 2.0's stored open",
  "mlperf-verdict open",
  verifying({ metadata: { verification: "open" } }),
  verifying({ metadata: { verification: null } }),
);
ruleTests(
  "idle accelerators",
  "accelerator-utilization invalid",
  verifying(metric("fail")),
  verifying(metric("success")),
);
ruleTests(
  "odd accelerators",
  "accelerator-spread invalid",
  verifying({ accelerators: 3 }),
  verifying({ accelerators: 4 }),
);
ruleTests(
  "uneven slots",
  "accelerator-spread invalid",
  verifying({ accelerators: 4, args: { hosts: ["c0:3", "c1:1"] } }),
  verifying({ accelerators: 4, args: { hosts: ["c0:2", "c1:2"] } }),
);
ruleTests(
  "no summary",
  "run-incomplete open",
  verifying({ summary: null }),
  verifying({}),
);

/** A run of a benchmark that does not use DLIO, with its own files. */
function withoutDlio(benchmark_type: string, files: object, moved = {}) {
  return () => verifyFiles({ ...trainingRun({ summary: null, metadata: { benchmark_type }, moved }), ...files });
}

function kvFiles(partial_failure: boolean, gib = 1) {
  const cache_stats = { tier_storage_kv_bytes_read_gb: gib, tier_storage_kv_bytes_written_gb: gib };
  return {
    "kvcache_run_summary_1.json": { partial_failure, options: {} },
    "option_1/trial_0/rank_0/kvcache_results_1.json": { summary: { elapsed_time: 9, cache_stats } },
  };
}

const HALF_A_GIB_EACH = { read: GIB / 2, written: GIB / 2 };
const QUERIES = { "statistics.json": { total_queries: 1000 } };

ruleTests(
  "a KV cache run without its summary",
  "run-incomplete open",
  withoutDlio("kv_cache", {}),
  withoutDlio("kv_cache", kvFiles(false), HALF_A_GIB_EACH),
);
findingsTests([
  ["a KV cache run that lost a rank", ["run-incomplete open"], withoutDlio("kv_cache", kvFiles(true), HALF_A_GIB_EACH)],
  ["a KV cache rank that never used storage", ["io-audit open"], withoutDlio("kv_cache", kvFiles(false, 0))],
  [
    "a KV cache that was read from memory",
    ["io-audit invalid c0,c1"],
    withoutDlio("kv_cache", kvFiles(false), { written: GIB / 2 }),
  ],
  ["a vector database run without its summary", ["run-incomplete open"], withoutDlio("vector_database", {})],
]);
ruleTests(
  "queries that touched no storage",
  "io-audit closed",
  withoutDlio("vector_database", QUERIES, { read: 499 * 512, received: GIB }),
  withoutDlio("vector_database", QUERIES, { read: 500 * 512 }),
);

function ofFirstRound(files: number, key = "record_length") {
  return () =>
    verifyFiles({
      "summary.json": dlioSummary([100, 100], files, 2),
      "configs/config.yaml": `workload: {dataset: {${key}: ${RECORD_BYTES}}}`,
    });
}

findingsTests([
  ["a dataset of version 1.0 within 1%", ["dataset-size open", "collection-method closed"], ofFirstRound(10_631)],
  ["one that is further off", ["dataset-size invalid", "collection-method closed"], ofFirstRound(10_630)],
  [
    "one of a later version",
    ["dataset-size invalid", "collection-method open"],
    ofFirstRound(10_737, "record_length_bytes"),
  ],
]);
ruleTests(
  "one file short of the memory",
  "dataset-size invalid",
  verifying({ files: 10_737 }),
  verifying({ files: 10_738 }),
);
ruleTests(
  "one file short of the steps",
  "dataset-size invalid",
  verifying({ files: 15_999, accelerators: 8 }),
  verifying({ files: 16_000, accelerators: 8 }),
);
ruleTests(
  "ranks for hosts",
  "dlio-hosts open",
  verifying({ summary: { num_hosts: 4 } }),
  verifying({ summary: { host_memory_GB: [200, 0] } }),
);
ruleTests(
  "other memory by DLIO",
  "dlio-hosts open",
  verifying({ summary: { host_memory_GB: [100, 79] } }),
  verifying({ summary: { host_memory_GB: [100, 80] } }),
);
ruleTests(
  "results among the data",
  "results-location closed",
  verifying({ args: { data_dir: "/mnt/data/", results_dir: "/mnt/data/results" } }),
  verifying({ args: { data_dir: "/mnt/data", results_dir: "/mnt/data2" } }),
);

test("the dataset's size is told in files, with what decides it", async () => {
  assert.match(
    (await verifying({ files: 10_737 })()).findings[0].message,
    /10,737 files and needs 10,738\. Memory decides.*3\.1\.2/,
  );
  assert.match((await verifying({ accelerators: 8 })()).findings[0].message, /needs 16,000\. Steps decide/);
});

test("the stored verdict is given apart from ours", async () => {
  assertHas(await verifying(metric("fail"))(), { verdict: "invalid", mlperf_verdict: "closed" });
});

test("no rules file makes a verdict better than the stored one", async () => {
  await assert.rejects(
    verifyFiles(trainingRun(), "", { rules_file: { rules: { "mlperf-verdict": "off" } } }),
    /cannot be changed/,
  );
});

test("naming only the summary does not hide the stored verdict", async () => {
  assertHas(await verifyFiles(trainingRun({ metadata: { verification: "INVALID" } }), "summary.json"), {
    verdict: "invalid",
  });
});

test("where only the launch host was collected, DLIO's totals size the dataset", async () => {
  function fellBack(files: number) {
    const summary = { num_hosts: 2, host_memory_GB: [100, 100] };
    return verifying({ memories: [100], files, method: "local_fallback", summary, args: { hosts: ["c0", "c1"] } })();
  }
  assert.deepEqual(briefly(await fellBack(10_738)), ["collection-method open"]);
  assert.deepEqual(briefly(await fellBack(10_737)), ["dataset-size invalid", "collection-method open"]);
});

test("version 2.0's parameters are read, with its overrides", async () => {
  const combined_params = {
    dataset: { num_files_train: 1, record_length_bytes: RECORD_BYTES },
    reader: { batch_size: 40 },
  };
  const metadata = { parameters: null, combined_params, params_dict: { "dataset.num_files_train": "10738" } };
  assert.match((await verifying({ metadata })()).findings[0].message, /has 10,738 files and needs 40,000/);
});

test("version 1.0's batch size is read from DLIO's configuration", async () => {
  const { findings } = await verifyFiles({
    "summary.json": dlioSummary([100, 100], 10_738, 2),
    "configs/config.yaml": `workload:\n  dataset: {record_length: ${RECORD_BYTES}}\n  reader:\n    batch_size: 40\n`,
  });
  assert.match(findings[0].message, /needs 40,000\. Steps decide/);
});

test("a shortfall that RDMA could explain is a note with the share", async () => {
  const result = await verifying({ moved: { received: 10_738 * RECORD_BYTES / 4 } })();
  assert.deepEqual([...briefly(result), result.io_audit?.read.verdict], ["io-audit closed", "unverified"]);
  assert.match(result.findings[0].message, /only 25%/);
});

const CHECKPOINTS: [what: string, moved: MadeRun["moved"], verdict: string][] = [
  ["the disk that saw the writes saw no reads", { written: 100 * GIB }, "cache"],
  ["it saw half of the reads", { written: 100 * GIB, read: 50 * GIB }, "cache"],
  ["it saw them all", { written: 100 * GIB, read: 100 * GIB }, "storage"],
  ["the link saw them instead", { written: 100 * GIB, received: 100 * GIB }, "storage"],
  ["it saw too few of the writes to be on their way", { written: 80 * GIB }, "unverified"],
  ["it saw far more than the writes", { written: 500 * GIB }, "unverified"],
];
for (const [what, moved, verdict] of CHECKPOINTS) {
  test(`checkpoints' reads are ${verdict} where ${what}`, async () => {
    assert.equal((await verifyFiles(checkpointRun(moved))).io_audit?.read.verdict, verdict);
  });
}

const RUN = "closed/Acme/results/box/training/unet3d/run/1";

function described(client: string, run = trainingRun()) {
  const description = `system_under_test:\n  clients:\n    - {quantity: 2, ${client}}\n`;
  return () => verifyFiles({ ...below(RUN, run), "closed/Acme/systems/box.yaml": description }, RUN);
}

const DESCRIPTIONS: [wrong: string, right: string][] = [
  ["chassis: {memory_capacity: 90}", "chassis: {memory_capacity: 91}"],
  ["chassis: {cpu_cores: 32}", "chassis: {cpu_cores: '16'}"],
  ["chassis: {cpu_model: Example 9654}", "chassis: {cpu_model: example 9354}"],
  ["operating_system: {name: Other Linux}", "operating_system: {name: Example Linux, version: 9.10}"],
];
for (const [wrong, right] of DESCRIPTIONS) {
  ruleTests(wrong, "system-description open c0,c1", described(wrong), described(right));
}

test("a blank value is given the measured one", async () => {
  assert.match(
    (await described("chassis: {cpu_model: ''}")()).findings[0].message,
    /blank; measured: Example\(R\) 9354/,
  );
});

test("a count of hosts that is not the run's is found", async () => {
  const { findings } = await described("chassis: {}", trainingRun({ memories: [100] }))();
  assertHas(findings[0], { rule: "system-description", expected: "2 hosts", actual: "1 host" });
});

const STAGED = {
  ...trainingRun(),
  "collector-staging/cluster_info.json": Object.fromEntries(["c0", "c1"].map((name) => [name, {
    ...rawHost(name, 100),
    networking: [{ type: "ethernet", speed: 200, state: "up" }, { type: "ethernet", speed: 1, state: "up" }],
  }])),
};

ruleTests(
  "more ports than there are",
  "system-description open c0,c1",
  described("networking: [{unit_count: 3, speed: 100, state: up}]", STAGED),
  described("networking: [{unit_count: 2, speed: 100, state: up}, {unit_count: 4, state: down}]", STAGED),
);

test("a description that is no YAML is a finding with its line", async () => {
  assert.match((await described("chassis: [")()).findings[0].message, /box\.yaml cannot be compared.*at line \d/);
});

/** Runs that a command made on two hosts of 64 GiB. */
function watched(runs: Partial<MlperfRun>[], header: Partial<ClusterHeader> = {}) {
  const mlperf_runs = runs.map((run, at) => ({
    name: `run${at + 1}`,
    benchmark: "training",
    model: null,
    verdict: "closed" as const,
    has_summary: true,
    num_hosts: 2,
    accelerators: 2,
    dlio_hosts: 2,
    dlio_memory_bytes: 128 * GIB,
    is_utilization_met: true,
    read_bytes: null,
    write_bytes: null,
    ...run,
  }));
  const claim = {
    benchmark: "MLPerf Storage",
    read_bytes: null,
    write_bytes: null,
    read_seconds: null,
    write_seconds: null,
    mlperf_runs,
  };
  return () => verify(cluster(hosts(2), header), { expectations: { claim } });
}

function files(count: number) {
  return { dataset: { files: count, samples_per_file: 1, record_bytes: GIB, batch_size: null, accelerators: null } };
}

const IDLE = { is_utilization_met: false },
  UNEVEN = "accelerator-spread invalid",
  MORE_MEMORY = { dlio_memory_bytes: 256 * GIB };

findingsTests([
  ["one fault in every loop", ["accelerator-utilization invalid"], watched([IDLE, IDLE])],
  ["one fault in two loops of three", ["accelerator-utilization invalid"], watched([IDLE, {}, IDLE])],
  ["a loop whose utilisation is not known", [], watched([{ is_utilization_met: null }])],
  [
    "a checkpoint's utilisation and accelerators",
    [],
    watched([{ benchmark: "checkpointing", ...IDLE, accelerators: 3 }]),
  ],
  [
    "a checkpoint without its summary",
    ["run-incomplete open"],
    watched([{ benchmark: "checkpointing", has_summary: false, is_utilization_met: null }]),
  ],
  ["accelerators that are not counted", [], watched([{ accelerators: null }])],
  ["slots that the accelerators do not fill", [], watched([{ slots: [3, 1] }])],
  ["slots of other hosts", [], watched([{ slots: [2, 1, 1], accelerators: 4 }])],
  [
    "accelerators on more hosts than were watched",
    [UNEVEN],
    watched([{ num_hosts: 3, accelerators: 4, ...MORE_MEMORY }]),
  ],
  [
    "accelerators on hosts that only DLIO counted",
    [UNEVEN],
    watched([{ num_hosts: null, dlio_hosts: 3, accelerators: 4 }]),
  ],
  [
    "accelerators on hosts that nobody counted",
    [UNEVEN],
    watched([{ num_hosts: null, dlio_hosts: null, accelerators: 3 }]),
  ],
  [
    "DLIO's memory beside hosts reached by ssh",
    ["dlio-hosts open"],
    watched([MORE_MEMORY], { collection_method: "ssh" }),
  ],
  [
    "DLIO's memory beside a local collection",
    ["dlio-hosts open"],
    watched([MORE_MEMORY], { collection_method: "local" }),
  ],
  ["DLIO's memory beside a missing host", ["missing-hosts open n3"], watched([MORE_MEMORY], { missing_hosts: ["n3"] })],
  ["DLIO's memory that is not known", [], watched([{ dlio_memory_bytes: null }])],
  ["DLIO's count of ranks", ["dlio-hosts open"], watched([{ dlio_hosts: 4, accelerators: 4 }])],
  [
    "a watched run's dataset, by the measured memory",
    ["dataset-size invalid"],
    watched([{ ...files(639), dlio_memory_bytes: 120 * GIB }]),
  ],
  ["a watched run's dataset that is enough", [], watched([files(640)])],
  [
    "a watched run's dataset, by DLIO's memory",
    ["dataset-size invalid"],
    watched([{ ...files(640), num_hosts: 1, ...MORE_MEMORY }]),
  ],
  ["results on the data's mount", ["results-location closed"], watched([{ data_path: "/a", results_path: "/b" }])],
  ["results on another mount inside the data", [], watched([{ data_path: "/mnt", results_path: "/mnt/volume1" }])],
  [
    "results at a relative path",
    [],
    watched([{ data_path: "/a", results_path: "b" }, { data_path: "/a" }, { data_path: "a", results_path: "/b" }]),
  ],
]);

test("of several loops, the stored verdict is the worst, and null if none stored one", async () => {
  assertHas(await watched([{}, { verdict: "open" }])(), { mlperf_verdict: "open" });
  assertHas(await watched([{ verdict: null }])(), { mlperf_verdict: null });
});
