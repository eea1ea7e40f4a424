import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";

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

const PORT = "sys/class/infiniband/x/ports/1";
const DRIVERS: [what: string, files: Record<string, string>, expected: object][] = [
  ["Omni-Path counts flits of 8 bytes", {
    [`${PORT}/counters/port_rcv_data`]: "10",
    "sys/class/infiniband/x/device/uevent": "DRIVER=hfi1",
  }, { rx_bytes: 80 }],
  ["EFA counts bytes and drops", { [`${PORT}/hw_counters/rx_bytes`]: "10", [`${PORT}/hw_counters/rx_drops`]: "3" }, {
    rx_bytes: 10,
    rx_dropped: 3,
  }],
  ["irdma counts each IP version", {
    [`${PORT}/hw_counters/ip4InOctets`]: "10",
    [`${PORT}/hw_counters/ip6InOctets`]: "5",
  }, { rx_bytes: 15 }],
  ["Slingshot has telemetry", { "sys/class/cxi/cxi0/device/telemetry/hni_sts_rx_ok_octets": "81@1700000000.1" }, {
    link_layer: "Slingshot",
    rx_bytes: 81,
  }],
];

for (const [what, files, expected] of DRIVERS) {
  test(what, async () => assertHas((await hostOf(files)).infiniband?.[0], expected));
}
