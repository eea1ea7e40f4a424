import { collect, InputError, verify } from "../../mod.ts";
import type { Expectations } from "../../mod.ts";
import { SNAPSHOT_RULES } from "../../src/rules/catalog.ts";
import { parseRulesFile } from "../../src/rules/rules_file.ts";
import { cluster, host, hosts } from "../support/clusters.ts";
import { assert, assertHas, findingOf, rulesOf, test } from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";

const MOUNTED = {
  path: "/data",
  status: "ok",
  fs_type: "nfs4",
  device: "srv:/x",
  options: "rw,hard,clientaddr=192.0.2.1",
};

/** Four hosts, of which n3 is changed. */
function check(odd: Record<string, unknown>, expectations?: Expectations) {
  return verify(cluster(hosts(4, (number) => ({ data_dir: MOUNTED, ...number === 3 && odd }))), { expectations });
}

const CASES: [rule: string, validation: string, odd: Record<string, unknown>, expectations?: Expectations][] = [
  ["memory-spread", "open", { memory: { total: 16 * GIB } }],
  ["memory-spread", "open", { memory: { total: 71 * GIB } }],
  ["core-count", "open", { cpu: { num_cores: 1 } }],
  ["core-count", "open", { cpu: { num_logical_cores: 2 } }],
  ["os-version", "open", { system: { os_release: { ID: "other" } } }],
  ["kernel-version", "open", { system: { kernel_release: "6.2.0" } }],
  ["cpu-model", "open", { cpu: { model: "Other" } }],
  ["host-settings", "open", { cpu: { governor: "powersave" } }],
  ["host-settings", "open", { sysctl: { "vm.swappiness": "1" } }],
  ["host-settings", "open", { huge_pages: { total_pages: 512 } }],
  ["host-settings", "open", { network: [{ interface_name: "eth0", state: "up", speed_mbps: 100000, mtu: 1500 }] }],
  ["min-host-memory", "invalid", { memory: { total: 62 * GIB } }, { min_host_memory_bytes: 63 * GIB }],
  ["declared-memory", "open", { memory: { total: 60 * GIB } }, { declared_memory_bytes: 70 * GIB }],
  ["missing-hosts", "open", { errors: { meminfo: "permission denied" } }],
  ["data-dir", "invalid", { data_dir: { path: "/data", status: "absent" } }],
  ["data-dir", "invalid", { data_dir: { ...MOUNTED, status: "hung" } }],
  ["data-dir", "open", { data_dir: { ...MOUNTED, fs_type: "ext4" } }],
  ["data-dir", "open", { data_dir: { ...MOUNTED, options: "rw,soft" } }],
  ["memory-limit", "open", { limits: { memory_bytes: 8 * GIB } }],
  ["clock-skew", "open", { collection_timestamp: "2030-01-02T03:04:15Z" }],
  ["host-health", "open", { system: { load_average_1min: 9 } }],
  ["host-health", "open", { swap: { used_bytes: 4 * GIB } }],
  ["host-health", "open", { network: [{ interface_name: "eth0", state: "down" }] }],
  ["host-health", "open", { network: [{ interface_name: "lo", state: "up" }] }],
  ["expected-values", "invalid", {}, {
    rules_file: { expect: [{ hosts: "n[1-2]", memory: "64GiB" }, { hosts: "n3", cores: 96 }] },
  }],
];

for (const [rule, validation, odd, expectations] of CASES) {
  test(`${rule} names the host with ${JSON.stringify(odd).slice(0, 70)}`, async () => {
    const result = await check(odd, expectations);
    assert.deepEqual(result.findings.map(({ rule, validation, hosts }) => ({ rule, validation, hosts })), [{
      rule,
      validation,
      hosts: ["n3"],
    }]);
    assert.equal(result.verdict, validation);
  });
}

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

test("data-dir names a host on which the path falls through, or leads to another remote file system", async () => {
  async function odd(usual: object, other: object) {
    const members = hosts(3, (number) => ({ data_dir: { ...MOUNTED, ...usual, ...number === 3 && other } }));
    return (await verify(cluster(members))).findings.flatMap(({ hosts }) => hosts);
  }
  const local = { fs_type: "ext4", mount_point: "/data" }, weka = { fs_type: "wekafs", device: "a,b/bench" };
  assert.deepEqual(await odd(local, { mount_point: "/" }), ["n3"]);
  assert.deepEqual(await odd(local, { device: "/dev/sdz" }), []);
  assert.deepEqual(await odd(weka, { device: "a,b/scratch" }), ["n3"]);
  assert.deepEqual(await odd(weka, { device: "c/bench" }), []);
});

test("the library takes paths and host ranges as the flags do", async () => {
  const expectations = { data_dir: "/no/such/", host_names: ["n[1-4]"] };
  assert.deepEqual(rulesOf(await check({ data_dir: { path: "/no/such", status: "absent" } }, expectations)), [
    "data-dir",
  ]);
  assert.equal((await collect({ expectations })).hosts[0].data_dir?.status, "absent");
  await assert.rejects(collect({ timeoutSeconds: NaN }), InputError);
});

test("a setting is as expected whatever the space between its numbers", async () => {
  const expect = [{ hosts: "n1", settings: { "net.ipv4.tcp_rmem": "1\t2\t3" } }];
  const { findings } = await verify(cluster([host("n1", { sysctl: { "net.ipv4.tcp_rmem": "1 2 3" } })]), {
    expectations: { rules_file: { expect } },
  });
  assert.deepEqual(findings, []);
});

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

test("the dataset must be five times the memory, and the hosts as many as expected", async () => {
  assert.equal((await check({}, { dataset_bytes: 5 * 256 * GIB, host_count: 4 })).verdict, "closed");
  assert.deepEqual(rulesOf(await check({}, { dataset_bytes: 5 * 256 * GIB - 1, host_count: 8 })), [
    "host-count",
    "dataset-size",
  ]);
  assert.deepEqual(findingOf(await check({}, { host_names: ["n1", "n2", "n3", "n9"] }), "host-count").hosts, [
    "n4",
    "n9",
  ]);
});

test("namesakes are two hosts, and containers on one kernel are flagged", async () => {
  const namesakes = cluster([host("ubuntu"), host("ubuntu", { system: { boot_id: "other" } })]);
  assert.deepEqual([namesakes.num_hosts, rulesOf(await verify(namesakes))], [2, ["duplicate-hostname"]]);
  assert.deepEqual(
    findingOf(cluster(hosts(3, (number) => number > 1 && { system: { boot_id: "one" } })), "shared-kernel").hosts,
    ["n2", "n3"],
  );
});

test("stored totals and findings are not trusted", async () => {
  const good = cluster(hosts(2)), mixed = cluster(hosts(2, (number) => ({ memory: { total: number * GIB } })));
  assert.deepEqual(rulesOf(await verify({ ...mixed, findings: [] })), ["memory-spread"]);
  for (
    const changed of [{ total_memory_bytes: GIB }, { num_hosts: 8 }, { hosts: [] }, {
      hosts: [good.hosts[0], good.hosts[0]],
    }]
  ) {
    assert.equal(findingOf(await verify({ ...good, ...changed }), "stored-totals").validation, "invalid");
  }
});

test("a rule without its data is listed, and does not pass in silence", async () => {
  const { findings, not_checked } = await verify({
    ...cluster([]),
    num_hosts: 4,
    totals_only: true,
    collection_method: "dlio_summary",
  });
  const silent = SNAPSHOT_RULES.filter((rule) => ![...findings, ...not_checked].some((each) => each.rule === rule));
  assert.deepEqual(silent, ["missing-hosts", "no-hosts"]);
});

test("a busy host's finding names what runs there", async () => {
  const busiest_processes = [{ pid: 9, name: "updatedb", user: "root", state: "R", cpu_percent: 97, memory_bytes: 1 }];
  assert.match(
    findingOf(await check({ system: { load_average_1min: 9 }, busiest_processes }), "host-health").message,
    /updatedb/,
  );
});

test("a rules file sets thresholds, changes validations and turns rules off", async () => {
  const odd = { memory: { total: 32 * GIB } };
  async function verdict(setting: unknown) {
    return (await check(odd, { rules_file: parseRulesFile({ rules: { "memory-spread": setting } }) })).verdict;
  }
  assert.deepEqual(
    [await verdict({ threshold: 100 }), await verdict({ validation: "invalid" }), await verdict("off")],
    ["closed", "invalid", "closed"],
  );
  assert.throws(() => parseRulesFile({ rules: { "min-host-memory": { threshold: 64 } } }), /only 64 bytes/);
  assert.throws(() => parseRulesFile({ rule: {} }), /Did you mean "rules"/);
  assert.throws(() => parseRulesFile({ rules: { "memory-sprad": "off" } }), /Did you mean "memory-spread"/);
  assert.throws(() => parseRulesFile({ rules: { "clock-skew": { treshold: 1 } } }), /Did you mean "threshold"/);
});
