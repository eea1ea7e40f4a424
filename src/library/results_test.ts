import { check } from "../../tests/support/clusters.ts";
import { assert, rulesOf, test } from "../../tests/support/harness.ts";
import { InputError } from "../util/errors.ts";
import { collect } from "./collect.ts";

test("the library takes paths and host ranges as the flags do", async () => {
  const expectations = { data_dir: "/no/such/", host_names: ["n[1-4]"] };
  assert.deepEqual(rulesOf(await check({ data_dir: { path: "/no/such", status: "absent" } }, expectations)), [
    "data-dir",
  ]);
  assert.equal((await collect({ expectations })).hosts[0].data_dir?.status, "absent");
  await assert.rejects(collect({ timeoutSeconds: NaN }), InputError);
});
