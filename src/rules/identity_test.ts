import { cluster, findingsTests, host, hosts, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, rulesOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";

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

ruleTests(
  "two machines of one name",
  "duplicate-hostname open ubuntu",
  () => verify(cluster([host("ubuntu"), host("ubuntu", { system: { boot_id: "other" } })])),
  () => verify(cluster([host("ubuntu"), host("ubuntu")])),
);

ruleTests(
  "two names on one kernel",
  "shared-kernel open n2,n3",
  () => verify(cluster(hosts(3, (number) => number > 1 && { system: { boot_id: "one" } }))),
  () => verify(cluster(hosts(3, (number) => number > 1 && { system: { boot_id: null } }))),
);

ruleTests("no host", "no-hosts invalid", () => verify(cluster([])), () => verify(cluster(hosts(1))));

const PAIR = cluster(hosts(2));

findingsTests([
  ["a total that the hosts do not give", ["stored-totals invalid"], () => verify({ ...PAIR, total_cores: 9 })],
  [
    "a host that is listed twice",
    Array(4).fill("stored-totals invalid n1"),
    () => verify({ ...PAIR, hosts: [PAIR.hosts[0], PAIR.hosts[0]] }),
  ],
  [
    "a total of what no host has",
    ["stored-totals invalid"],
    () => verify({ ...cluster([host("n1", { cpu: { num_cores: null } })]), total_cores: 9 }),
  ],
]);
