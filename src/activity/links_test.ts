import { assertHas, test } from "../../tests/support/harness.ts";
import { between, link } from "../../tests/support/pairs.ts";

test("rates are over the host's own uptime, and counters above 2^53 are subtracted exactly", async () => {
  const { hosts: [moved] } = await between({ network: [link("eth0", 9007199254740993n)] }, {
    network: [link("eth0", 9007199254740999n)],
  });
  assertHas(moved.network[0], { rx_bytes: 6, rx_bytes_per_second: 0.6 });
});
