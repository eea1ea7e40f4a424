import { check, checkTotals, cluster, findingsTests, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";

test("totals without hosts are judged by their own extremes", async () => {
  const totals = {
    num_hosts: 2,
    total_memory_bytes: 100 * GIB,
    min_memory_bytes: 20 * GIB,
    max_memory_bytes: 80 * GIB,
  };
  const result = await verify({ ...cluster([]), ...totals, totals_only: true }, {
    expectations: { min_host_memory_bytes: 32 * GIB },
  });
  assert.equal(findingOf(result, "min-host-memory").actual, "20.0 GiB");
  assert.match(findingOf(result, "memory-spread").message, /300\.0%/);
});

const SMALLER = { memory: { total: 62 * GIB } };

ruleTests(
  "under the minimum",
  "min-host-memory invalid n3",
  () => check(SMALLER, { min_host_memory_bytes: 62 * GIB + 1 }),
  () => check(SMALLER, { min_host_memory_bytes: 62 * GIB }),
);

ruleTests(
  "less than declared",
  "declared-memory open n3",
  () => check({ memory: { total: 63 * GIB - 1 } }, { declared_memory_bytes: 70 * GIB }),
  () => check({ memory: { total: 63 * GIB } }, { declared_memory_bytes: 70 * GIB }),
);

ruleTests(
  "more than declared",
  "declared-memory open n3",
  () => check({ memory: { total: 66 * GIB + 1 } }, { declared_memory_bytes: 60 * GIB }),
  () => check({ memory: { total: 66 * GIB } }, { declared_memory_bytes: 60 * GIB }),
);

ruleTests(
  "a dataset under five times the memory",
  "dataset-size invalid",
  () => check({}, { dataset_bytes: 5 * 256 * GIB - 1 }),
  () => check({}, { dataset_bytes: 5 * 256 * GIB }),
);

ruleTests(
  "a cgroup's limit",
  "memory-limit open n3",
  () => check({ limits: { memory_bytes: 8 * GIB } }),
  () => check({ limits: { memory_bytes: 64 * GIB } }),
);

ruleTests(
  "a limit that is more than Slurm's --mem=0 takes",
  "memory-limit open n3",
  () => check({ limits: { memory_bytes: 57.5 * GIB } }),
  () => check({ limits: { memory_bytes: 63.875 * GIB } }),
);

ruleTests(
  "memory.high",
  "memory-limit open n3",
  () => check({ limits: { memory_high_bytes: 8 * GIB } }),
  () => check({ limits: { memory_high_bytes: 64 * GIB } }),
);

const GH200 = {
  memory: { total: 576 * GIB },
  numa: [{ id: 0, cpus: "0-71", memory_bytes: 480 * GIB }, { id: 1, cpus: "", memory_bytes: 96 * GIB }],
};

test("memory that is declared without a GPU's share is right", async () => {
  assert.deepEqual((await check({}, { declared_memory_bytes: 480 * GIB }, GH200)).findings, []);
});

test("a wrong declaration is told how much of the memory is a GPU's", async () => {
  const finding = findingOf(await check({}, { declared_memory_bytes: 256 * GIB }, GH200), "declared-memory");
  assert.match(`${finding.message} ${finding.actual}`, /480\.0 GiB/);
  assert.match(`${finding.message} ${finding.actual}`, /96\.0 GiB.*GPU/);
});

const TOTALS = "collection-method open", EXTREMES = { min_memory_bytes: 63 * GIB, max_memory_bytes: 65 * GIB };

findingsTests([
  [
    "an average under the minimum",
    ["min-host-memory invalid", TOTALS],
    () => checkTotals({}, { min_host_memory_bytes: 65 * GIB }),
  ],
  [
    "an average above it",
    ["not-verified open", TOTALS],
    () => checkTotals({ min_memory_bytes: 63 * GIB }, { min_host_memory_bytes: GIB }),
  ],
  ["extremes above it", [TOTALS], () => checkTotals(EXTREMES, { min_host_memory_bytes: GIB })],
  [
    "a minimum beside no total",
    ["not-verified open", TOTALS],
    () => checkTotals({ total_memory_bytes: null }, { min_host_memory_bytes: GIB }),
  ],
  [
    "a minimum from the rules file",
    ["min-host-memory invalid n3"],
    () => check(SMALLER, { rules_file: { rules: { "min-host-memory": { threshold: "63GiB" } } } }),
  ],
  [
    "the same, where one host's memory is unknown",
    ["not-verified open"],
    () => check({ memory: { total: null } }, { rules_file: { rules: { "min-host-memory": { threshold: "1GiB" } } } }),
  ],
  [
    "a largest host above the declared",
    ["declared-memory open", TOTALS],
    () => checkTotals(EXTREMES, { declared_memory_bytes: 58 * GIB }),
  ],
  [
    "declared memory that was never measured",
    [TOTALS],
    () => checkTotals({ collection_method: "args" }, { declared_memory_bytes: GIB }),
  ],
  ["memory declared with a GPU's share", [], () => check({}, { declared_memory_bytes: 576 * GIB }, GH200)],
  [
    "a wrong declaration beside GPUs",
    ["declared-memory open n1,n2,n3,n4"],
    () => check({}, { declared_memory_bytes: GIB }, { ...GH200, gpus: [{ model: "GH200", pci_address: "a" }] }),
  ],
  [
    "a wrong declaration beside other memory",
    ["declared-memory open n1,n2,n3,n4"],
    () => check({}, { declared_memory_bytes: GIB }, GH200),
  ],
  [
    "a limit of exactly nine tenths",
    [],
    () => check({ limits: { memory_bytes: 54 * GIB } }, {}, { memory: { total: 60 * GIB } }),
  ],
  [
    "Slurm's limit on one host, and memory.high on the rest",
    ["memory-limit open n1,n2,n3,n4"],
    () =>
      check({ limits: { memory_bytes: GIB, cgroup_path: "/slurm/job" } }, {}, {
        limits: { memory_high_bytes: 2 * GIB },
      }),
  ],
  [
    "a container's own /proc",
    ["memory-limit open n3"],
    () => check({ system: { container_scoped_files: ["/proc/meminfo"] } }),
  ],
]);
