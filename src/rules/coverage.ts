import { type ClusterDigest, hostFinder } from "../facts/cluster_digest.ts";
import { PARTLY_READ } from "../model/counter_names.ts";
import { unanswered } from "../model/host_names.ts";
import { describeHosts, foldNumbers } from "../model/host_ranges.ts";
import type { CollectionMethod, Expectations } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { counted, listSome } from "../util/text.ts";
import { type Findings, namesOf } from "./findings.ts";

/** Whether the file describes the whole cluster, and by measurement. */
export function checkCoverage(cluster: ClusterDigest, findings: Findings, expected: Expectations): void {
  checkMethod(cluster, findings, expected);
  checkMissing(cluster, findings);
  checkUnreadable(cluster, findings);
  checkHostCount(cluster, findings, expected);
}

const UNMEASURED: Partial<Record<CollectionMethod, string>> = {
  args: "The values were declared on the command line, not measured",
  dlio_summary: "The values were derived from DLIO's summary, which is right only in its totals",
  local_fallback: "This is NOT the cluster: no host was reached, and only the launch host is described",
  unknown: "The file does not say how its values were obtained",
};

function checkMethod({ header, hosts }: ClusterDigest, findings: Findings, { mlperf_round }: Expectations): void {
  const method = header.collection_method;
  const hasTotalsOnly = hosts.length === 0 && header.num_hosts;
  const message = UNMEASURED[method] ??
    (hasTotalsOnly ? "The file has totals but no hosts to check them by" : undefined);
  if (!message) return;
  // A finding that every run of a round has tells its reviewer nothing.
  const isAsItsRound = mlperf_round && method !== "local_fallback";
  findings.report("collection-method", {
    ...isAsItsRound && { validation: "closed" },
    message: isAsItsRound ? `${message}, as version ${mlperf_round} measured no host` : message,
    hosts: method === "local_fallback" ? namesOf(hosts) : [],
    parameter: "collection_method",
    expected: "mpi, ssh or local",
    actual: method,
    remedy: method === "dlio_summary"
      ? "Nothing more can be learnt of a finished run. If you make another, put it under `collector run`."
      : "Measure every host, with `collector --hosts` or under mpirun.",
  });
}

function checkMissing({ header }: ClusterDigest, findings: Findings): void {
  const { missing_hosts, missing_ranks, num_ranks } = header, problems = header.problems ?? [];
  const explained = new Set(problems.flatMap(({ hosts }) => hosts));
  const unexplained = missing_hosts.filter((host) => !explained.has(host));
  const byHost = problems.filter(({ hosts }) => hosts.length > 0);
  for (const { hosts, cause } of [...byHost, ...unexplained.length ? [{ hosts: unexplained, cause: "" }] : []]) {
    findings.report("missing-hosts", {
      message: `${describeHosts(hosts)} did not report${cause && `: ${cause}`}`,
      hosts,
      parameter: "missing_hosts",
      expected: "a record from every host",
      actual: `${counted(hosts.length, "host")} missing`,
      remedy: "Repair or leave out these hosts and collect again. The totals do not include them.",
    });
  }
  const causes = problems.filter(({ hosts }) => hosts.length === 0).map(({ cause }) => cause);
  // Under --hosts each rank is a host, and has been named above.
  const hasRanks = missing_ranks.length > 0 && missing_ranks.length !== missing_hosts.length;
  if (!hasRanks && causes.length === 0) return;
  const ranks = `${counted(missing_ranks.length, "rank")} did not report (${listSome(foldNumbers(missing_ranks), 8)})`;
  findings.report("missing-hosts", {
    message: [...missing_ranks.length > 0 ? [ranks] : ["The collection may be incomplete"], listSome(causes, 3, "; ")]
      .filter(Boolean).join(": "),
    parameter: "missing_ranks",
    expected: known(num_ranks) ? counted(num_ranks, "rank") : null,
    actual: known(num_ranks) ? counted(num_ranks - missing_ranks.length, "rank") : null,
    remedy: "Check that every rank started, and that --dir is shared by all hosts: a directory that is not shared " +
      "looks the same. Raise --timeout for a slow one, or use --hosts, which needs none.",
  });
}

function checkUnreadable({ header, hosts }: ClusterDigest, findings: Findings): void {
  if (header.collection_method === "args") return;
  const damaged = hosts.filter(({ unreadable }) => unreadable.some(([, why]) => why.endsWith(PARTLY_READ)));
  if (damaged.length > 0) {
    findings.report("missing-hosts", {
      validation: "closed",
      severity: "info",
      message: `A line was passed over on ${describeHosts(namesOf(damaged))}: ${
        damaged[0].unreadable.find(([, why]) => why.endsWith(PARTLY_READ))?.[1]
      }`,
      hosts: namesOf(damaged),
      parameter: "errors",
      remedy: "Only that line's values are missing. `collector show PATH --host NAME` lists each host's.",
    });
  }
  const affected = hosts.map((host) => ({
    hostname: host.hostname,
    unreadable: host.unreadable.filter(([source, why]) =>
      !why.endsWith(PARTLY_READ) || (source === "meminfo" && !host.memoryBytes)
    ),
  })).filter(({ unreadable }) => unreadable.length > 0);
  for (
    const [sources, group] of Map.groupBy(affected, (host) => host.unreadable.map(([source]) => source).join(", "))
  ) {
    findings.report("missing-hosts", {
      message: `Could not read ${sources} on ${describeHosts(namesOf(group))}: ${group[0].unreadable[0][1]}`,
      hosts: namesOf(group),
      parameter: "errors",
      expected: "every core section",
      actual: `${sources} unreadable`,
      remedy: "See the causes with `collector show PATH --host NAME`. The totals leave out what was not read.",
    });
  }
}

function checkHostCount({ header, hosts }: ClusterDigest, findings: Findings, expected: Expectations): void {
  const { host_count, host_count_max, host_names } = expected;
  const wanted = host_names?.length ?? host_count;
  if (!known(wanted)) return findings.notAskedFor("host-count", "no count is expected; give --expect-hosts");
  // MLPerf Storage's own single host is rightly described by its fallback.
  if (header.collection_method === "local_fallback" && findings.demanded.includes("host-count")) {
    return findings.report("host-count", {
      message: `Expected ${counted(wanted, "host")}, and none was reached: the file describes only the launch host`,
      hosts: header.missing_hosts,
      parameter: "num_hosts",
      expected: wanted,
      actual: 0,
      remedy: "Repair what kept the hosts from reporting, and collect again.",
    });
  }
  if (!known(header.num_hosts)) return findings.cannotCheck("host-count", "the file has no count of hosts");
  const find = hostFinder(hosts), names = hosts.length > 0 ? host_names ?? [] : [];
  const matched = new Set(names.flatMap(find));
  const absent = names.filter((name) => find(name).length === 0);
  const extra = names.length > 0 ? namesOf(hosts.filter((host) => !matched.has(host))) : [];
  if (host_names && hosts.length === 0) {
    findings.cannotCheck("host-count", "the file names no host, so only the count was compared");
  }
  const isCountRight = header.num_hosts >= wanted && header.num_hosts <= (host_count_max ?? wanted);
  if (isCountRight && absent.length + extra.length === 0) return;
  const missing = names.length > 0
    ? absent
    : header.missing_hosts.length > 0 || hosts.length === 0
    ? header.missing_hosts
    : unanswered(header.requested_hosts ?? [], namesOf(hosts));
  findings.report("host-count", {
    message: [
      `Expected ${
        host_count_max ? `${wanted} to ${host_count_max} hosts` : counted(wanted, "host")
      }, found ${header.num_hosts}`,
      missing.length > 0 && `missing: ${describeHosts(missing)}`,
      extra.length > 0 && `not expected: ${describeHosts(extra)}`,
    ].filter(Boolean).join("; "),
    hosts: [...missing, ...extra],
    parameter: "num_hosts",
    expected: host_count_max ? `${wanted} to ${host_count_max}` : wanted,
    actual: header.num_hosts,
    remedy: "Collect on exactly the hosts that run the benchmark, or correct the stated hosts.",
  });
}
