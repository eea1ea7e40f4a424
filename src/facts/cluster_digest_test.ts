import { hostWith } from "../../tests/support/facts.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { byHostOrder, hostFinder, totalsOf } from "./cluster_digest.ts";
import { digestOf } from "./host_digest.ts";

test("the totals are of what was measured", () => {
  const hosts = [[8, 2], [4, 1], [null, null]].map(([total, cores]) =>
    digestOf(hostWith({ memory: { total }, cpu: { num_cores: cores, num_logical_cores: cores && cores * 2 } }))
  );
  assert.deepEqual(totalsOf(hosts), {
    num_hosts: 3,
    total_memory_bytes: 12,
    min_memory_bytes: 4,
    max_memory_bytes: 8,
    total_cores: 3,
    total_logical_cores: 6,
  });
});

test("hosts are in the order of their names, and namesakes in that of their boots", () => {
  const hosts = [["n10", "a"], ["n9", "b"], ["n9", null], ["n9", "a"]].map(([hostname, boot_id]) =>
    digestOf(hostWith({ hostname, system: { boot_id } }))
  );
  assert.deepEqual(hosts.sort(byHostOrder).map(({ bootId }) => bootId), [null, "a", "b", "a"]);
});

const find = hostFinder(
  [{ hostname: "A", requested_name: "me@alias" }, { hostname: "b.one.org" }].map((members) =>
    digestOf(hostWith(members))
  ),
);

for (
  const [name, found] of [["a", "A"], ["alias", "A"], ["a.any.org", "A"], ["b", "b.one.org"], ["b.two.org", ""], [
    "c",
    "",
  ]]
) {
  test(`${name} finds ${found || "no host"}`, () =>
    assert.equal(find(name).map(({ hostname }) => hostname).join(), found));
}
