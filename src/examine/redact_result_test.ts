import { briefly, cluster, host } from "../../tests/support/clusters.ts";
import { assert, rulesOf, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { encodeCluster } from "../store/gathered.ts";
import type { Result } from "../store/results.ts";
import { snapshotOf } from "../store/snapshots.ts";
import { gatherResult } from "./examine.ts";
import { redactResult } from "./redact_result.ts";

/** Names that no record has by chance. */
const word = fc.stringMatching(/^zq[g-z]{4,6}$/);
const mac = fc.stringMatching(/^a[0-9a-f]{10}b$/);
const planted = fc.record({
  names: fc.uniqueArray(word, { minLength: 7, maxLength: 7 }),
  mac,
  mtu: fc.constantFrom(1500, 9000),
});

function siteWith([first, second, user, server, backup, spare, launch_id]: string[], address: string, mtu: number) {
  const interface_name = `enx${address}`, mac_address = address.replace(/..(?!$)/g, "$&:");
  const options = `rw,backup-volfile-servers=${backup}:${spare},username=${user}`;
  const members = [first, second].map((name) =>
    host(name, {
      system: { user },
      network: [{ interface_name, mac_address, kind: "physical", state: "up", mtu }],
      mounts: [{ mount_point: `/home/${user}`, device: `${server}:/vol`, fs_type: "fuse.glusterfs", options }],
    })
  );
  const expect = [{ hosts: first, settings: { [`link.${interface_name}.mtu`]: 9000 } }];
  return cluster(members, {
    launch_id,
    problems: [{ hosts: [], cause: `skipped ranks/${launch_id}/2.json` }],
    expectations: { rules_file: { expect } },
  });
}

function published(result: Result) {
  const { gathered, findings } = gatherResult(result, {});
  using _ = gathered;
  return { text: [...encodeCluster(gathered, findings)].join(""), findings };
}

test("no planted name survives, and the verdict is the same", async () => {
  await fc.assert(
    fc.property(planted, ({ names, mac, mtu }) => {
      const original = { snapshot: snapshotOf(siteWith(names, mac, mtu)) };
      const plain = published(original), redacted = published(redactResult(original, {}).result);
      assert.deepEqual([...names, mac].filter((name) => !plain.text.includes(name)), []);
      assert.deepEqual([...names, mac].filter((name) => redacted.text.includes(name)), []);
      assert.deepEqual(rulesOf(redacted), rulesOf(plain));
      assert.equal(rulesOf(plain).includes("expected-values"), mtu !== 9000);
    }),
    { numRuns: 20 },
  );
});

test("a host that is named like a word of a setting leaves that setting alone", () => {
  const expect = [{ hosts: "link", settings: { "link.eth0.mtu": 1500, "vm.swappiness": 13000 } }];
  const snapshot = snapshotOf(cluster([host("link"), host("vm")], { expectations: { rules_file: { expect } } }));
  assert.deepEqual(briefly(published(redactResult({ snapshot }, {}).result)), ["expected-values invalid host001"]);
});
