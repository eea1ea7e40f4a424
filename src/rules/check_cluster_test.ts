import { check, cluster, findingsTests, hosts, MOUNTED } from "../../tests/support/clusters.ts";
import { assert, assertHas, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";
import type { BenchmarkClaim, Expectations, Severity, Validation } from "../model/records.generated.ts";
import { mergeExpectations, yieldingTo } from "./check_cluster.ts";
import { type RuleId, rulesFor } from "./definitions.ts";

test("what differs between like hosts is no finding", async () => {
  const result = await check({
    memory: { total: Math.floor(64 * GIB * 1.1), free: 1 },
    sysctl: { "fs.file-max": "11002" },
    collection_timestamp: "2030-01-02T03:04:07Z",
    data_dir: { ...MOUNTED, options: "hard,rw,clientaddr=192.0.2.3" },
    cpu: { frequency_mhz: 1234, affinity: "0" },
  });
  assertHas(result, { verdict: "closed", findings: [] });
});

test("a rule without its data is listed, and does not pass in silence", async () => {
  const { findings, not_checked } = await verify({
    ...cluster([]),
    num_hosts: 4,
    totals_only: true,
    collection_method: "dlio_summary",
  });
  const silent = rulesFor(false, false).filter((rule) =>
    ![...findings, ...not_checked].some((each) => each.rule === rule)
  );
  assert.deepEqual(silent, ["missing-hosts", "no-hosts", "not-verified"]);
});

test("a later count of hosts replaces an earlier list, and a later list an earlier count", () => {
  const [listed, counted] = [{ host_names: ["a"] }, { host_count: 2, host_count_max: 3 }];
  assert.deepEqual(mergeExpectations({ ...listed, shared: true }, counted, null), { shared: true, ...counted });
  assert.deepEqual(mergeExpectations(counted, listed, { shared: true }), { shared: true, ...listed });
});

const STORED: Expectations = {
  shared: true,
  rules_file: { ignore: ["kernel"], rules: { "io-audit": "off", "not-verified": "off", "baseline": "off" } },
};

const ASKED: [stated: Expectations | undefined, also: RuleId[] | undefined, left: string[]][] = [
  [undefined, undefined, ["io-audit", "not-verified", "baseline"]],
  [{ read_bytes: 1 }, [], ["baseline"]],
  [{ write_bytes: 1 }, [], ["baseline"]],
  [{ claim: {} as BenchmarkClaim }, [], ["baseline"]],
  [{}, ["baseline"], ["io-audit"]],
];
for (const [stated, also, left] of ASKED) {
  test(`asked for ${JSON.stringify([stated, also])}, a file can turn off only ${left}`, () => {
    const rules = Object.fromEntries(left.map((rule) => [rule, "off"]));
    assert.deepEqual(yieldingTo(stated, STORED, also), { shared: true, rules_file: { ignore: ["kernel"], rules } });
  });
}

test("stored expectations without changed rules stay as they are", () => {
  assert.deepEqual(yieldingTo({ read_bytes: 1 }, { rules_file: {} }), { rules_file: {} });
});

test("only differences between hosts are MLPerf Storage's consistency issues", () => {
  const { findings, host_consistency_issues } = cluster(
    hosts(2, (number) => ({ system: { kernel_release: `${number}`, load_average_1min: 99 } })),
  );
  assert.deepEqual(host_consistency_issues, [findingOf({ findings }, "kernel-version").message]);
});

function exported(rule: string, validation: Validation, severity: Severity) {
  const finding = {
    rule,
    validation,
    severity,
    message: "m",
    hosts: [],
    parameter: null,
    expected: null,
    actual: null,
    remedy: "r",
  };
  return () => verify(cluster(hosts(1), { run_findings: [finding] }));
}

findingsTests([
  ["a run's finding that a file has made milder", ["io-audit invalid"], exported("io-audit", "closed", "error")],
  ["a run's finding that was milder than its rule", ["io-audit open"], exported("io-audit", "open", "warning")],
  ["a run's finding from a later release", ["new-rule open"], exported("new-rule", "open", "error")],
  [
    "declared memory beside a host's unknown memory",
    ["not-verified open"],
    () => check({ memory: { total: null } }, { declared_memory_bytes: 64 * GIB }),
  ],
]);
