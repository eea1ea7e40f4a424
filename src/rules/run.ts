import { describeHosts } from "../model/host_ranges.ts";
import type { RunFile } from "../model/records.generated.ts";
import { evictionFault } from "./eviction.ts";
import { type Findings, namesOf } from "./findings.ts";

/** Whether a run went from start to end, and was watched all the way. */
export function checkRun(
  { state, exit_code, problems, evictions }: RunFile,
  hasLaterSnapshot: boolean,
  findings: Findings,
): void {
  const message = state === "refused"
    ? "The command was not started, because of invalid findings"
    : state === "running"
    ? "The run was not seen to end: it is still going, or the collector was killed"
    : exit_code !== 0
    ? `The command failed with status ${exit_code}`
    : !hasLaterSnapshot && "No snapshot could be taken after the command";
  if (message) {
    findings.report("run-incomplete", {
      message,
      parameter: "exit_code",
      expected: 0,
      actual: exit_code,
      remedy: state === "refused" ? "Correct them, or give --allow-invalid-params." : "Repeat the run.",
    });
  }
  for (const [fault, hosts] of Map.groupBy(evictions ?? [], evictionFault)) {
    if (!fault) continue;
    findings.report("not-verified", {
      message: `The data was not evicted from the cache of ${describeHosts(namesOf(hosts))}: ${fault}`,
      hosts: namesOf(hosts),
      parameter: "evict",
      remedy: "Try `collector cache DIR --evict` until it succeeds, and repeat the run.",
    });
  }
  reportUnwatched(problems, findings);
}

export function reportUnwatched(problems: RunFile["problems"], findings: Findings): void {
  for (const { hosts, cause } of problems ?? []) {
    findings.report("host-lost", {
      message: hosts.length > 0
        ? `${describeHosts(hosts)} ${hosts.length > 1 ? "were" : "was"} not watched throughout: ${cause}`
        : `Samples are missing: ${cause}`,
      hosts,
      remedy: "Check that the hosts stayed up and reachable. The samples until then are kept.",
    });
  }
}
