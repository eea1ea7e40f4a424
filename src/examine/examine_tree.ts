import type { IoAudit } from "../audit/types.ts";
import type { Placement } from "../benchmarks/mlperf/layout.ts";
import { newHeader } from "../model/header.ts";
import type { ClusterHeader, MlperfRun, Validation } from "../model/records.generated.ts";
import { Redactor } from "../privacy/redactor.ts";
import { numbered } from "../privacy/stand_in.ts";
import { Findings, type Verification, withFindings, worstOf } from "../rules/findings.ts";
import { checkMlperfRuns } from "../rules/mlperf_run.ts";
import { findDrift, type ProfiledRun, profileOf } from "../rules/system_drift.ts";
import type { MlperfPart } from "../store/mlperf_files.ts";
import { NoHostsError, openResult, type Result } from "../store/results.ts";
import { CollectorError } from "../util/errors.ts";
import { type Listener, SILENT } from "../util/listener.ts";
import type { Examination } from "./examination.ts";
import { examine, type ExamineOptions } from "./examine.ts";
import { redactResult } from "./redact_result.ts";

/** One result of a tree. With neither `verification` nor `error`, it was skipped. */
export interface Verified {
  path: string;
  source?: string;
  header?: ClusterHeader;
  verification?: Verification;
  audit?: IoAudit;
  /** Whether the rules about two snapshots were applied. */
  hasActivity?: boolean;
  mlperf?: MlperfRun;
  placement?: Placement;
  /** Why it was skipped, or could not be read. */
  skipped?: string;
  error?: string;
}

export interface TreeOptions extends ExamineOptions {
  listener: Listener;
  /** Put stand-ins for all that identifies a site. */
  redacts?: boolean;
  /** Is told of each result before it is read, and again with what was made of it. */
  observer?: {
    begin(): void;
    end(index: number, result: Result, examination: Examination): void;
  };
}

export function verifiedOf(
  path: string,
  { snapshot, mlperf }: Result,
  { cluster, verification, audit, activity }: Examination,
): Verified {
  const { header } = cluster, hasActivity = Boolean(activity);
  return {
    path,
    source: snapshot.name,
    header,
    verification,
    audit,
    hasActivity,
    mlperf: mlperf?.run,
    placement: mlperf?.placement,
  };
}

/** Why a result is no benchmark's, if it is not. */
export function reasonToSkip({ preparation }: MlperfPart = {}): string | undefined {
  return preparation && `${preparation} only prepares a run`;
}

/** Judges each of some results, and then the runs of each system against each other. One bad result costs no other. */
export function examineTree(paths: string[], options: TreeOptions): Verified[] {
  const profiled: (ProfiledRun & { verified: Verified; system: string })[] = [];
  const listener = { ...SILENT, warn: options.listener.warn };
  const runs = paths.map((path, index): Verified => {
    options.listener.progress("results verified", index, paths.length);
    try {
      const opened = openResult(path, listener), skipped = reasonToSkip(opened.mlperf);
      if (skipped) return { path, skipped };
      const { result, stated } = options.redacts
        ? redactResult(opened, options.expectations ?? {})
        : { result: opened, stated: options.expectations };
      options.observer?.begin();
      const examination = examine(result, { ...options, expectations: stated, listener });
      options.observer?.end(index, result, examination);
      const verified = verifiedOf(path, result, examination), { placement } = verified;
      if (placement) {
        const system = `${placement.top}/${placement.system}`;
        const name = options.redacts ? numbered("run", index) : placement.run;
        profiled.push({ name, profile: profileOf(examination.cluster), verified, system });
      }
      return verified;
    } catch (error) {
      if (error instanceof NoHostsError) {
        const run = options.redacts ? new Redactor().redact(error.mlperf.run) : error.mlperf.run;
        return withoutHosts(path, { ...error.mlperf, run }, options);
      }
      if (!(error instanceof CollectorError)) throw error;
      return { path, error: error.message };
    }
  });
  const rules = options.expectations?.rules_file, percent = new Findings(rules).threshold("system-drift");
  for (const same of Map.groupBy(profiled, ({ system }) => system).values()) {
    for (const { run: { verified }, draft } of findDrift(same, percent)) {
      const findings = new Findings(rules);
      findings.report("system-drift", draft);
      verified.verification &&= withFindings(verified.verification, findings.conclude().findings);
    }
  }
  return runs;
}

/** A benchmark that ran and recorded no hosts must not pass for one that was checked. */
export function withoutHosts(path: string, mlperf: MlperfPart, { expectations }: ExamineOptions): Verified {
  const { run, placement } = mlperf;
  if (!run?.benchmark) return { path, skipped: reasonToSkip(mlperf) ?? "it describes no hosts" };
  const findings = new Findings(expectations?.rules_file), cluster = { header: newHeader("unknown"), hosts: [] };
  findings.report("missing-hosts", {
    message: "The run recorded no hosts, so no rule about them was applied",
    remedy: "Repeat it under `collector run`.",
  });
  checkMlperfRuns([run], { cluster, isWatched: true, mountOf: () => undefined }, findings);
  return { path, verification: { ...findings.conclude(), mlperf_verdict: run.verdict }, mlperf: run, placement };
}

/** The worst verdict, in which an unreadable result counts as invalid; undefined if all were skipped. */
export function verdictOfTree(runs: readonly Verified[]): Validation | undefined {
  const verdicts = runs.flatMap(({ verification, error }) => error ? "invalid" as const : verification?.verdict ?? []);
  return verdicts.length > 0 ? worstOf(verdicts) : undefined;
}
