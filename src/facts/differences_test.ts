import { briefly, cluster, hosts } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";

async function booted(optionsOf: (host: number) => string) {
  return briefly(await verify(cluster(hosts(4, (number) => ({ system: { kernel_command_line: optionsOf(number) } })))));
}

test("a kernel option with a value of its own on every host is a name, and no difference", async () => {
  assert.deepEqual(await booted((number) => `quiet site.slot=${"abcde"[number]}`), []);
});

test("such a name does not hide an option that differs", async () => {
  const found = await booted((number) => `site.slot=${"abcde"[number]} iommu=${number === 3 ? "on" : "pt"}`);
  assert.deepEqual(found, ["host-settings open n3"]);
});
