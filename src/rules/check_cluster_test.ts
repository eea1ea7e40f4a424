import { check, cluster, MOUNTED } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";
import { rulesFor } from "./definitions.ts";

test("what differs between like hosts is no finding", async () => {
  const result = await check({
    memory: { total: Math.floor(64 * GIB * 1.1), free: 1 },
    sysctl: { "fs.file-max": "11002" },
    collection_timestamp: "2030-01-02T03:04:07Z",
    data_dir: { ...MOUNTED, options: "hard,rw,clientaddr=192.0.2.3" },
    cpu: { frequency_mhz: 1234, affinity: "0" },
  });
  assertHas(result, { verdict: "closed", findings: [] });
});

test("a rule without its data is listed, and does not pass in silence", async () => {
  const { findings, not_checked } = await verify({
    ...cluster([]),
    num_hosts: 4,
    totals_only: true,
    collection_method: "dlio_summary",
  });
  const silent = rulesFor(false, false).filter((rule) =>
    ![...findings, ...not_checked].some((each) => each.rule === rule)
  );
  assert.deepEqual(silent, ["missing-hosts", "no-hosts", "not-verified"]);
});
