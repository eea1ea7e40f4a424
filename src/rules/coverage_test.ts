import { check, checkTotals, cluster, findingsTests, hosts, ruleTests } from "../../tests/support/clusters.ts";
import { verify } from "../library/results.ts";
import { PARTLY_READ } from "../model/counter_names.ts";
import type { ClusterHeader, Expectations } from "../model/records.generated.ts";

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

function collected(header: Partial<ClusterHeader>, expectations?: Expectations, members = hosts(2)) {
  return () => verify(cluster(members, header), { expectations });
}

const MISSING = "missing-hosts open", METHOD = "collection-method open", LINE = `/proc/x: line 3${PARTLY_READ}`;

findingsTests([
  ["a file that does not say how it was made", [METHOD], collected({ collection_method: "unknown" })],
  ["DLIO's values", [METHOD], collected({ collection_method: "dlio_summary" })],
  ["totals alone", [METHOD], () => checkTotals({})],
  ["only the launch host", [`${METHOD} n1`], collected({ collection_method: "local_fallback" }, {}, hosts(1))],
  [
    "only the launch host, where one host is expected",
    ["host-count invalid n9", `${MISSING} n9`, `${METHOD} n1`],
    collected({ collection_method: "local_fallback", missing_hosts: ["n9"] }, { host_count: 1 }, hosts(1)),
  ],
  [
    "one missing host with a cause, and one without",
    [`${MISSING} n8`, `${MISSING} n9`],
    collected({ missing_hosts: ["n8", "n9"], missing_ranks: [2, 3], problems: [{ hosts: ["n8"], cause: "it hung" }] }),
  ],
  ["missing ranks", [MISSING], collected({ missing_ranks: [2, 3, 7], num_ranks: 8 })],
  [
    "a missing rank, of an unknown number, with causes",
    [MISSING],
    collected({ missing_ranks: [2], problems: ["a", "b"].map((cause) => ({ hosts: [], cause })) }),
  ],
  ["a doubt whether all ranks reported", [MISSING], collected({ problems: [{ hosts: [], cause: "no size" }] })],
  [
    "declared hosts, which read nothing",
    [METHOD],
    collected({ collection_method: "args" }, {}, hosts(1, () => ({ errors: { meminfo: "x" } }))),
  ],
  ["one line that was passed over", ["missing-hosts closed n3"], () => check({ errors: { meminfo: LINE } })],
  [
    "such a line beside an unreadable file",
    [`${MISSING} n3`, "missing-hosts closed n3"],
    () => check({ errors: { meminfo: "denied", diskstats: LINE, netdev: "gone" } }),
  ],
  [
    "the line that had the memory's total",
    [`${MISSING} n3`, "missing-hosts closed n3"],
    () => check({ errors: { meminfo: LINE, diskstats: LINE }, memory: { total: null } }),
  ],
  ["the least of a range of hosts", [], expecting({ host_count: 4, host_count_max: 6 })],
  ["a host that is not among the expected", ["host-count invalid n4"], expecting({ host_names: ["n[1-3]"] })],
  [
    "one host under two expected names, and another under none",
    ["host-count invalid n2"],
    collected({}, { host_names: ["n1", "n1.example.org"] }),
  ],
  [
    "too few hosts, of which the missing is known",
    ["host-count invalid n9", `${MISSING} n9`],
    collected({ missing_hosts: ["n9"] }, { host_count: 3 }),
  ],
  [
    "too few hosts, of those that were asked",
    ["host-count invalid n3"],
    collected({ requested_hosts: ["n1", "n2", "n3"] }, { host_count: 3 }),
  ],
  [
    "too few hosts in totals",
    ["host-count invalid", METHOD],
    () => checkTotals({ requested_hosts: ["a", "b", "c"] }, { host_count: 3 }),
  ],
  ["names expected of totals", ["not-verified open", METHOD], () => checkTotals({}, { host_names: ["a", "b"] })],
  [
    "a count expected of totals without one",
    ["not-verified open"],
    () => checkTotals({ num_hosts: null }, { host_count: 2 }),
  ],
]);
