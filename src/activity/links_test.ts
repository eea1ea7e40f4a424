import type { Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { between, grown, link } from "../../tests/support/pairs.ts";

test("rates are over the host's own uptime, and counters above 2^53 are subtracted exactly", async () => {
  const { hosts: [moved] } = await between({ network: [link("eth0", 9007199254740993n)] }, {
    network: [link("eth0", 9007199254740999n)],
  });
  assertHas(moved.network[0], { rx_bytes: 6, rx_bytes_per_second: 0.6 });
});

async function rdmaBytes(...ports: Patch[]) {
  const usual = { device: "mlx5_0", pci_address: "0000:01:00.0", link_layer: "Ethernet" };
  const { totals } = await grown((n) => ({
    infiniband: ports.map(({ share = 1, ...rest }, at) => ({
      ...usual,
      port: at + 1,
      rx_bytes: n * Number(share),
      ...rest,
    })),
  }));
  return totals.rdma_rx_bytes;
}

test("switchdev ports that show one counter count once", async () => assert.equal(await rdmaBytes({}, {}, {}), 100));
test("two ports with their own counters both count", async () => assert.equal(await rdmaBytes({}, { share: 2 }), 300));
test("another driver's ports all count", async () =>
  assert.equal(await rdmaBytes({ device: "mlx4_0" }, { device: "mlx4_0" }), 200));

test("a multi-plane adapter's management device does not count again", async () => {
  const plane = { device: "smi0", driver: "mlx5_core", share: 0.5 };
  assert.equal(await rdmaBytes(plane, plane, { link_layer: "InfiniBand" }), 100);
});
