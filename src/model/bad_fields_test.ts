import { host } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { withoutBadFields } from "./bad_fields.ts";
import { checkHost } from "./checks.generated.ts";

test("a sound record is left as it is", () => {
  assert.deepEqual(withoutBadFields(host("n1")), host("n1"));
});

test("a value outside its schema costs that field, and says why", () => {
  const mended = withoutBadFields(host("n1", { network: [{ interface_name: "eth0", mtu: -1, state: "up" }] }));
  assert.deepEqual(mended.network, [{ interface_name: "eth0", mtu: null, state: "up" }]);
  assert.match(mended.errors["network.0.mtu"], /^-1 was left out/);
});

test("a field that must be there takes its own device along, and no other", () => {
  const mended = withoutBadFields(host("n1", { network: [{ interface_name: 7 }, { interface_name: "eth1" }] }));
  assert.deepEqual(mended.network, [{ interface_name: "eth1" }]);
});

test("a bad entry of a table costs that entry", () => {
  const mended = withoutBadFields(host("n1", { vmstat: { pgpgin: NaN, pgpgout: 3 } }));
  assert.deepEqual([checkHost(mended, "").vmstat?.pgpgin, mended.vmstat?.pgpgout], [undefined, 3]);
});
