import { findingsTests, ruleTests } from "../../tests/support/clusters.ts";
import type { HostCache, RunFile } from "../model/records.generated.ts";
import { Findings } from "./findings.ts";
import { checkRun } from "./run.ts";

function ending(patch: Partial<RunFile>, hasLaterSnapshot = true) {
  const findings = new Findings();
  checkRun({ state: "finished", exit_code: 0, ...patch } as RunFile, hasLaterSnapshot, findings);
  return () => Promise.resolve(findings.conclude());
}

ruleTests("a command that failed", "run-incomplete open", ending({ exit_code: 1 }), ending({}));
ruleTests("a run that never ended", "run-incomplete open", ending({ state: "running" }), ending({}));
ruleTests("a run that was refused", "run-incomplete invalid", ending({ state: "refused" }), ending({}));
ruleTests(
  "a command that was not found",
  "run-incomplete invalid",
  ending({ command_started: false, exit_code: 127 }),
  ending({}),
);
ruleTests("no second snapshot", "run-incomplete open", ending({}, false), ending({}));
ruleTests(
  "a sampler that was lost",
  "host-lost open n2",
  ending({ problems: [{ hosts: ["n2"], cause: "it stopped answering" }] }),
  ending({ problems: [] }),
);

const CACHED = { hostname: "n1", files: 1, evicted_files: 1, cached_percent: 30, reason: null } as HostCache;

findingsTests([
  [
    "two samplers that were lost",
    ["host-lost open n1,n2"],
    ending({ problems: [{ hosts: ["n1", "n2"], cause: "gone" }] }),
  ],
  ["samples that were not saved", ["host-lost open"], ending({ problems: [{ hosts: [], cause: "no space" }] })],
  ["an eviction that failed", ["not-verified open n1"], ending({ evictions: [CACHED] })],
]);
