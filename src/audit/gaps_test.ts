import { assert, test } from "../../tests/support/harness.ts";
import type { PairDifference } from "../activity/comparison.ts";
import { UNKNOWN_HOSTS } from "../model/command_hosts.ts";
import { newHeader } from "../model/header.ts";
import type { ClusterHeader, Expectations, RunFile } from "../model/records.generated.ts";
import { gapIn } from "./gaps.ts";

interface Made {
  difference?: object;
  later?: Partial<ClusterHeader>;
  expected?: Expectations;
  run?: Partial<RunFile>;
}

const UNMEASURED = "the cluster's hosts were not measured", LOST = "the counters of n2 are missing";

const CASES: [Made, string | null][] = [
  [{ expected: { host_count: 1 } }, null],
  [{ later: { collection_method: "args" } }, UNMEASURED],
  [{ later: { collection_method: "local_fallback" } }, UNMEASURED],
  [{ later: { collection_method: "dlio_summary" } }, UNMEASURED],
  [{ later: { missing_hosts: ["n2"] } }, LOST],
  [{ difference: { appeared_hosts: ["n2"] } }, LOST],
  [{ difference: { disappeared_hosts: ["n2"] } }, LOST],
  [{ difference: { hosts: [{ hostname: "n2", rebooted: true }] } }, LOST],
  [{ later: { missing_ranks: [1] } }, "some ranks did not report"],
  [{ run: { unwatched_hosts: [UNKNOWN_HOSTS] } }, "the command ran on hosts that were not watched"],
  [{ expected: { host_names: ["n1", "n2"] } }, "only 1 of 2 hosts were watched"],
];

for (const [made, gap] of CASES) {
  test(`with ${JSON.stringify(made)}, ${gap ?? "every host was watched"}`, () => {
    const difference = { hosts: [{ hostname: "n1" }], appeared_hosts: [], disappeared_hosts: [], ...made.difference };
    const clusters = [{}, made.later].map((header) => ({ header: newHeader("mpi", header), hosts: [] }));
    assert.equal(
      gapIn(difference as unknown as PairDifference, clusters, made.expected ?? {}, made.run as RunFile),
      gap,
    );
  });
}
