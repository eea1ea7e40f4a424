import { ruleTests } from "../../tests/support/clusters.ts";
import type { RunFile } from "../model/records.generated.ts";
import { Findings } from "./findings.ts";
import { checkRun } from "./run.ts";

function ending(patch: Partial<RunFile>, hasLaterSnapshot = true) {
  const findings = new Findings();
  checkRun({ state: "finished", exit_code: 0, ...patch } as RunFile, hasLaterSnapshot, findings);
  return () => Promise.resolve(findings.conclude());
}

ruleTests("a command that failed", "run-incomplete open", ending({ exit_code: 1 }), ending({}));
ruleTests("a run that never ended", "run-incomplete open", ending({ state: "running" }), ending({}));
ruleTests("a run that was refused", "run-incomplete open", ending({ state: "refused" }), ending({}));
ruleTests("no second snapshot", "run-incomplete open", ending({}, false), ending({}));
ruleTests(
  "a sampler that was lost",
  "host-lost open n2",
  ending({ problems: [{ hosts: ["n2"], cause: "it stopped answering" }] }),
  ending({ problems: [] }),
);
