import { briefly, check, cluster, host, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, rulesOf, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";
import type { HostExpectation } from "../model/records.generated.ts";

test("a setting is as expected whatever the space between its numbers", async () => {
  const expect = [{ hosts: "n1", settings: { "net.ipv4.tcp_rmem": "1\t2\t3" } }];
  const { findings } = await verify(cluster([host("n1", { sysctl: { "net.ipv4.tcp_rmem": "1 2 3" } })]), {
    expectations: { rules_file: { expect } },
  });
  assert.deepEqual(findings, []);
});

function expecting(entry: Omit<HostExpectation, "hosts">) {
  return () => check({}, { rules_file: { expect: [{ hosts: "n3", ...entry }] } });
}

const WISHES: [unmet: Omit<HostExpectation, "hosts">, met: Omit<HostExpectation, "hosts">][] = [
  [{ memory: "72GiB" }, { memory: "71GiB" }],
  [{ memory: "58GiB" }, { memory: "59GiB" }],
  [{ cores: 96 }, { cores: 2 }],
  [{ logical_cores: 2 }, { logical_cores: 4 }],
  [{ sockets: 1 }, { sockets: 2 }],
  [{ kernel: "6.1.0" }, { kernel: "6.1.0-18-amd64" }],
  [{ cpu_model: "9655" }, { cpu_model: "example 9654" }],
  [{ os: "example 9.5" }, { os: "example 9.4" }],
  [{ settings: { "link.eth0.mtu": 1500 } }, { settings: { "link.eth0.mtu": 9000 } }],
  [{ settings: { "link.*.mtu": 1500 } }, { settings: { "link.*.mtu": "9000" } }],
  [{ settings: { "huge_pages.page_bytes": "1GiB" } }, { settings: { "huge_pages.page_bytes": 2_097_152 } }],
];

for (const [unmet, met] of WISHES) {
  ruleTests(JSON.stringify(unmet), "expected-values invalid n3", expecting(unmet), expecting(met));
}

test("an entry that matches no host is not verified, and names the nearest", async () => {
  const expectations = { rules_file: { expect: [{ hosts: "node[1-2]", cores: 2 }] } };
  const result = await verify(cluster([host("node01"), host("node02")]), { expectations });
  assert.match(JSON.stringify(findingOf(result, "not-verified")), /node\[01-02\]/);
});

test("a star means every host", async () => {
  const result = await check({}, { rules_file: { expect: [{ hosts: "*", cores: 96 }] } });
  assert.deepEqual(briefly(result), ["expected-values invalid n1,n2,n3,n4"]);
});

test("an entry whose value no host has is not verified", async () => {
  const result = await check({}, { rules_file: { expect: [{ hosts: "*", settings: { "rdma.firmware": "28.39" } }] } });
  assert.deepEqual(rulesOf(result), ["not-verified"]);
});
