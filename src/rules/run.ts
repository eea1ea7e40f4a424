import { describeHosts } from "../model/host_ranges.ts";
import type { RunFile } from "../model/records.generated.ts";
import { evictionFault } from "./eviction.ts";
import { type Draft, type Findings, namesOf } from "./findings.ts";

/** Whether a run went from start to end, and was watched all the way. */
export function checkRun(run: RunFile, hasLaterSnapshot: boolean, findings: Findings): void {
  const { exit_code, problems, evictions } = run;
  const fault = faultOf(run, hasLaterSnapshot);
  if (fault) {
    const common = { parameter: "exit_code", expected: 0, actual: exit_code, remedy: "Repeat the run." };
    findings.report("run-incomplete", { ...common, ...fault });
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

function faultOf(
  { state, exit_code, command_started }: RunFile,
  hasLaterSnapshot: boolean,
): Pick<Draft, "message"> & Partial<Draft> | undefined {
  // A command that never started has measured nothing, so there is nothing that could pass.
  const neverStarted = { validation: "invalid", severity: "error" } as const;
  if (state === "refused") {
    const message = "The command was not started, because of invalid findings";
    return { ...neverStarted, message, remedy: "Correct them, or give --allow-invalid-params." };
  }
  if (command_started === false) {
    const message = `The command could not be started (status ${exit_code})`;
    return { ...neverStarted, message, remedy: "Check its name, and that it may be executed." };
  }
  if (state === "running") {
    const message = "The run was not seen to end: it is still going, or the collector was killed";
    return { message, remedy: "Wait for it, or repeat it." };
  }
  if (exit_code !== 0) return { message: `The command failed with status ${exit_code}` };
  return hasLaterSnapshot ? undefined : { message: "No snapshot could be taken after the command" };
}

export function reportChangedEvidence(changes: readonly string[], findings: Findings): void {
  if (changes.length === 0) return;
  findings.report("evidence-changed", {
    message: `The run's files are not as it left them: ${changes.join("; ")}`,
    parameter: "evidence_digests",
    remedy: "Copy the run's whole directory again from where it was made, or repeat the run.",
  });
}
