import { cluster, hosts, type Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { digestOf } from "../facts/host_digest.ts";
import type { ClusterHeader, Host } from "../model/records.generated.ts";
import { findDrift, profileOf } from "./system_drift.ts";

function profileIn(members: Host[], patch: Partial<ClusterHeader> = {}) {
  const { hosts: _, ...header } = cluster(members);
  return profileOf({ header: { ...header, ...patch }, hosts: members.map((member) => digestOf(member)) });
}

function drift(...runs: [name: string, members: Host[]][]) {
  const profiled = runs.map(([name, members]) => ({ name, profile: profileIn(members) }));
  return findDrift(profiled, 3).map(({ run, draft }) => `${run.name}: ${draft.parameter}`);
}

function withMemory(gib: number) {
  return hosts(2, () => ({ memory: { total: gib * GIB } }));
}

test("a run with less memory than the system's others is named", () => {
  assert.deepEqual(drift(["a/1", withMemory(64)], ["b/1", withMemory(62)]), ["b/1: memory a host"]);
  assert.deepEqual(drift(["a/1", withMemory(64)], ["b/1", withMemory(63)]), []);
});

test("the number of hosts is compared only within a workload", () => {
  assert.deepEqual(drift(["a/1", hosts(2)], ["a/2", hosts(2)], ["a/3", hosts(1)], ["b/1", hosts(4)]), [
    "a/3: the number of hosts",
  ]);
});

test("another CPU is drift, and one that was not recorded is not", () => {
  const [other, unknown] = ["Other", null].map((model) => hosts(2, () => ({ cpu: { model } })));
  assert.deepEqual(drift(["a/1", hosts(2)], ["a/2", hosts(2)], ["a/3", other], ["a/4", unknown]), ["a/3: CPU model"]);
});

const OTHER_HOSTS: [trait: string, patch: Patch, actual: string, expected: string][] = [
  ["cores a host", { cpu: { num_cores: 8 } }, "8", "2"],
  ["OS", { system: { os_release: { VERSION_ID: "8" } } }, "Example Linux 8", "Example Linux 9.4"],
  ["kernel", { system: { kernel_release: "7" } }, "7", "6.1.0-18-amd64"],
  [
    "network ports",
    { network: [{ interface_name: "a", kind: "physical", state: "up", speed_mbps: 1000 }] },
    "1 x 1 Gbit/s",
    "1 x 100 Gbit/s",
  ],
];
for (const [parameter, patch, actual, expected] of OTHER_HOSTS) {
  test(`a run with another ${parameter} is told both values`, () => {
    const runs = [hosts(1), hosts(1, () => patch)].map((members, at) => ({
      name: `a/${at}`,
      profile: profileIn(members),
    }));
    const [{ draft }] = findDrift(runs, 3);
    assert.deepEqual([draft.parameter, draft.actual, draft.expected], [parameter, actual, expected]);
  });
}

test("a run's profile counts its missing hosts, but not in the mean of memory", () => {
  const members = hosts(3, (number) => number === 1 && { memory: { total: null } });
  assertHas(profileIn(members, { missing_hosts: ["n9"] }), { hosts: 4, meanMemoryBytes: 64 * GIB });
});

test("totals alone give the mean too", () => {
  assertHas(profileIn([], { num_hosts: 2, total_memory_bytes: 8 }), { hosts: 2, meanMemoryBytes: 4 });
});

test("the launch host alone says nothing of the system", () => {
  assert.deepEqual(profileIn(hosts(1), { collection_method: "local_fallback" }), {
    hosts: null,
    meanMemoryBytes: null,
    traits: new Map(),
  });
});

test("of hosts that are split evenly, the same value stands for the run in any order", () => {
  const kernels = [["b", "a"], ["a", "b"]].map((order) =>
    profileIn(hosts(2, (number) => ({ system: { kernel_release: order[number - 1] } }))).traits.get("kernel")
  );
  assert.deepEqual(kernels, ["a", "a"]);
});
