import { host } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { unwatchedAmong } from "./unwatched_hosts.ts";

test("a watched host is known by its other names and its addresses", () => {
  const watched = host("n1.example.org", { network: [{ interface_name: "eth0", addresses: ["192.0.2.1/24"] }] });
  const used = ["n1", "n1-ib", "192.0.2.1", "localhost", "n10", "192.0.2.2"];
  assert.deepEqual(unwatchedAmong(used, [watched]), ["192.0.2.2", "n10"]);
});
