import { cluster, hosts } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { digestOf } from "../facts/host_digest.ts";
import type { Host } from "../model/records.generated.ts";
import { findDrift, profileOf } from "./system_drift.ts";

function drift(...runs: [name: string, members: Host[]][]) {
  const profiled = runs.map(([name, members]) => {
    const { hosts: _, ...header } = cluster(members);
    return { name, profile: profileOf({ header, hosts: members.map((member) => digestOf(member)) }) };
  });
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
