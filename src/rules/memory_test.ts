import { check, cluster, ruleTests } from "../../tests/support/clusters.ts";
import { assert, findingOf, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";

test("totals without hosts are judged by their own extremes", async () => {
  const totals = {
    num_hosts: 2,
    total_memory_bytes: 100 * GIB,
    min_memory_bytes: 20 * GIB,
    max_memory_bytes: 80 * GIB,
  };
  const result = await verify({ ...cluster([]), ...totals, totals_only: true }, {
    expectations: { min_host_memory_bytes: 32 * GIB },
  });
  assert.equal(findingOf(result, "min-host-memory").actual, "20.0 GiB");
  assert.match(findingOf(result, "memory-spread").message, /300\.0%/);
});

const SMALLER = { memory: { total: 62 * GIB } };

ruleTests(
  "under the minimum",
  "min-host-memory invalid n3",
  () => check(SMALLER, { min_host_memory_bytes: 62 * GIB + 1 }),
  () => check(SMALLER, { min_host_memory_bytes: 62 * GIB }),
);

ruleTests(
  "less than declared",
  "declared-memory open n3",
  () => check({ memory: { total: 63 * GIB - 1 } }, { declared_memory_bytes: 70 * GIB }),
  () => check({ memory: { total: 63 * GIB } }, { declared_memory_bytes: 70 * GIB }),
);

ruleTests(
  "more than declared",
  "declared-memory open n3",
  () => check({ memory: { total: 66 * GIB + 1 } }, { declared_memory_bytes: 60 * GIB }),
  () => check({ memory: { total: 66 * GIB } }, { declared_memory_bytes: 60 * GIB }),
);

ruleTests(
  "a dataset under five times the memory",
  "dataset-size invalid",
  () => check({}, { dataset_bytes: 5 * 256 * GIB - 1 }),
  () => check({}, { dataset_bytes: 5 * 256 * GIB }),
);

ruleTests(
  "a cgroup's limit",
  "memory-limit open n3",
  () => check({ limits: { memory_bytes: 8 * GIB } }),
  () => check({ limits: { memory_bytes: 64 * GIB } }),
);
