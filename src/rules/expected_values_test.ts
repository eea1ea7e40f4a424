import {
  briefly,
  check,
  checkTotals,
  cluster,
  findingsTests,
  host,
  type Patch,
  ruleTests,
} from "../../tests/support/clusters.ts";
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

function stating(expect: HostExpectation[], usual: Patch = {}) {
  return () => check({}, { rules_file: { expect } }, usual);
}

const WRONG = "expected-values invalid n1",
  DRIVES = {
    disks: ["A", "B"].map((firmware) => ({ device_name: `sd${firmware}`, model: "M", size_bytes: 1024, firmware })),
  };
const LINKS = { network: [1500, 9000].map((mtu, at) => ({ interface_name: `eth${at}`, mtu })) };

findingsTests([
  ["memory exactly a tenth off", [], stating([{ hosts: "n1", memory: "60GiB" }], { memory: { total: 66 * 2 ** 30 } })],
  ["a list by its whole text", [], stating([{ hosts: "n1", settings: { "drive.models": " 2 x  M 1.0 KiB" } }], DRIVES)],
  ["a list by each of its values", [], stating([{ hosts: "n1", settings: { "drive.models": "M 1.0 KiB" } }], DRIVES)],
  ["a list with one other value", [WRONG], stating([{ hosts: "n1", settings: { "drive.firmware": "A" } }], DRIVES)],
  ["a list that is empty", [WRONG], stating([{ hosts: "n1", settings: { "gpu.models": "H100" } }], { gpus: [] })],
  ["numbers that differ only by a space", [WRONG], stating([{ hosts: "n1", settings: { "vm.swappiness": "13 000" } }])],
  ["a count of GPUs", [WRONG], stating([{ hosts: "n1", gpus: 8 }], { gpus: [] })],
  ["one link of two", [], stating([{ hosts: "n1", settings: { "link.eth1.mtu": 9000 } }], LINKS)],
  ["both links", [WRONG], stating([{ hosts: "n1", settings: { "link.*.mtu": 1500 } }], LINKS)],
  ["a link that is not there", ["not-verified open"], stating([{ hosts: "n1", settings: { "link.ib0.mtu": 1 } }])],
  [
    "no limit",
    [],
    stating([{ hosts: "n1", settings: { "limits.memory_bytes": "unlimited" } }], {
      limits: { memory_bytes: "unlimited" },
    }),
  ],
  ["a pattern in capitals", [WRONG], stating([{ hosts: "N*1", cores: 9 }])],
  ["a misspelt host among others", [WRONG, "not-verified open"], stating([{ hosts: "n1,nn2", cores: 9 }])],
  ["a host with other zeros and a domain", ["not-verified open"], stating([{ hosts: "N0003.example.org", cores: 9 }])],
  ["a host like none", ["not-verified open"], stating([{ hosts: "elsewhere", cores: 9 }])],
  [
    "a host of totals",
    ["not-verified open", "collection-method open"],
    () => checkTotals({}, { rules_file: { expect: [{ hosts: "*", cores: 9 }] } }),
  ],
]);
