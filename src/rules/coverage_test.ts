import { check, cluster, hosts, ruleTests } from "../../tests/support/clusters.ts";
import { verify } from "../library/results.ts";
import type { Expectations } from "../model/records.generated.ts";

function expecting(expectations: Expectations) {
  return () => check({}, expectations);
}

ruleTests("too few hosts", "host-count invalid", expecting({ host_count: 5 }), expecting({ host_count: 4 }));
ruleTests(
  "too many hosts",
  "host-count invalid",
  expecting({ host_count: 2, host_count_max: 3 }),
  expecting({ host_count: 2, host_count_max: 4 }),
);
ruleTests(
  "other names",
  "host-count invalid n4,n9",
  expecting({ host_names: ["n[1-3]", "n9"] }),
  expecting({ host_names: ["n[1-3]", "N4.example.org"] }),
);

ruleTests(
  "a core source that cannot be read",
  "missing-hosts open n3",
  () => check({ errors: { diskstats: "permission denied" } }),
  () => check({ errors: { gpus: "permission denied" } }),
);

ruleTests(
  "a host that did not report",
  "missing-hosts open n9",
  () => verify(cluster(hosts(2), { missing_hosts: ["n9"] })),
  () => verify(cluster(hosts(2), { requested_hosts: ["n1", "n2"] })),
);

ruleTests(
  "declared values",
  "collection-method open",
  () => verify(cluster(hosts(2), { collection_method: "args" })),
  () => verify(cluster(hosts(2), { collection_method: "ssh" })),
);
