import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";

const LINK = "42 0 0 0 0 0 0 7 1 0 0 0 0 0 0";

test("interface names end at the last colon", async () => {
  const { network } = await hostOf({ "proc/net/dev": `  eth0:5123456789 ${LINK}\nbond3:7:900 ${LINK}\n` });
  assert.deepEqual(network?.map((link) => [link.interface_name, link.rx_bytes]), [["eth0", 5123456789], [
    "bond3:7",
    900,
  ]]);
});

test("a cloud NIC without a speed is up, and its speed unknown", async () => {
  for (const speed of ["-1", "0", "65535", "4294967295"]) {
    const { network } = await hostOf({
      "proc/net/dev": `ens5: 1 ${LINK}\n`,
      "sys/class/net/ens5/speed": speed,
      "sys/class/net/ens5/operstate": "unknown",
      "sys/class/net/ens5/carrier": "1",
    });
    assertHas(network?.[0], { state: "up", speed_mbps: undefined });
  }
});
