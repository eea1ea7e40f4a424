import { hostOf } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";

test("RDMA data is in words of 4 bytes, a counter may be text, and a RoCE port names its interface", async () => {
  const port = "sys/class/infiniband/mlx5_0/ports/1";
  const { infiniband } = await hostOf({
    [`${port}/counters/port_rcv_data`]: "1000\n",
    [`${port}/counters/port_rcv_packets`]: "10\n",
    [`${port}/counters/port_xmit_data`]: "N/A (no PMA)\n",
    [`${port}/link_layer`]: "Ethernet\n",
    [`${port}/gid_attrs/ndevs/0`]: "ens1\n",
    [`${port}/rate`]: "2.5 Gb/sec (1X SDR)\n",
  });
  assert.deepEqual(infiniband, [{
    device: "mlx5_0",
    port: 1,
    link_layer: "Ethernet",
    interface_name: "ens1",
    rate_gbps: 2.5,
    rx_bytes: 4000,
    rx_packets: 10,
  }]);
});

test("an RDMA port's interface is not a partition of another port's", async () => {
  const card = "sys/class/infiniband/mlx4_0";
  const { infiniband } = await hostOf(Object.fromEntries([
    ...[1, 2].map((port) => [`${card}/ports/${port}/link_layer`, "InfiniBand\n"]),
    ...["ib0", "ib0.8001", "ib1"].map((name) => [`${card}/device/net/${name}/mtu`, "2044\n"]),
  ]));
  assert.deepEqual(infiniband?.map((port) => port.interface_name), ["ib0", "ib1"]);
});
