import { examine, type ExamineOptions } from "../examine/examine.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { encodeJson } from "../json/encode.ts";
import type { Validation } from "../model/records.generated.ts";
import { ruleLines } from "../render/findings.ts";
import { encodeJunit } from "../render/junit.ts";
import { verificationLines } from "../render/result.ts";
import { type Verified, verifiedLines } from "../render/verified.ts";
import { RULE_IDS, type RuleDefinition, RULES } from "../rules/definitions.ts";
import { Findings, type Verification, worstOf } from "../rules/findings.ts";
import { digestSnapshot } from "../store/digest_snapshot.ts";
import { findResults } from "../store/find_results.ts";
import { NoHostsError, openOnlyResult, openResult } from "../store/results.ts";
import { CollectorError, InputError } from "../util/errors.ts";
import { SILENT } from "../util/listener.ts";
import { withClaim } from "./claim_flag.ts";
import { AUDIT_FLAGS, EXPECTATION_FLAGS, failureTest, readExpectations, REQUIRE_FLAG } from "./expectation_flags.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { printLines, say, screen, TERMINAL } from "./output.ts";
import { writeOutput } from "./publish.ts";

export const command: Command = {
  usage: "PATH... [flags]",
  about: "Applies the rules and gives a verdict: closed, open or invalid. It exits with 1 on invalid. PATH is a " +
    "file or a results directory, ours or MLPerf Storage's. A tree of runs gives a row for each, and the worst verdict.",
  flags: [
    ...EXPECTATION_FLAGS,
    ...AUDIT_FLAGS,
    { name: "baseline", value: "GOOD", help: "fail if a host differs from this earlier result" },
    REQUIRE_FLAG,
    { name: "ignore-stored", help: "leave out the expectations and rules that were given when collecting" },
    JSON_FLAG,
    { name: "junit", value: "FILE", help: "also write the result as JUnit XML" },
    { name: "list-rules", help: "explain every rule" },
  ],
  examples: [
    "./collector verify cluster_info.json --expect-hosts 8 --dataset-bytes 40TiB",
    "./collector verify results/ --require closed --junit verify.xml",
  ],
  operands: [0, Infinity],
  run: verify,
};

async function verify(given: Given): Promise<number> {
  if (given.has("list-rules")) return listRules(given.has("json"));
  if (given.operands.length === 0) throw new InputError("PATH is missing. Usage: collector verify PATH... [flags]");
  const fails = failureTest(given), junit = given.text("junit");
  const options = {
    expectations: await readExpectations(given),
    ignoreStored: given.has("ignore-stored"),
    baseline: readBaseline(given.text("baseline")),
  };
  const paths = given.operands.flatMap((path) => findResults(path, TERMINAL));
  if (paths.length > 1 && given.has("benchmark-results")) {
    throw new InputError(
      `--benchmark-results describes one run, and there are ${paths.length} here. Name one of them.`,
    );
  }
  const { runs, verdict } = paths.length === 1
    ? await verifyOne(paths[0], options, given)
    : verifyMany(paths, options, given.has("json"));
  if (junit) await writeOutput(junit, () => [encodeJunit(runs, fails)]);
  return !verdict || runs.some(({ error }) => error) ? 2 : fails(verdict) ? 1 : 0;
}

function readBaseline(path: string | undefined): ClusterDigest | undefined {
  try {
    return path === undefined ? undefined : digestSnapshot(openOnlyResult(path, TERMINAL).snapshot);
  } catch (cause) {
    throw cause instanceof CollectorError ? new InputError(`--baseline: ${cause.message}`, { cause }) : cause;
  }
}

function listRules(asJson: boolean): number {
  const rules = RULE_IDS.map((rule) => {
    const { validation, severity, firesWhen, threshold }: RuleDefinition = RULES[rule];
    return { rule, validation, severity, fires_when: firesWhen, threshold: threshold ?? null };
  });
  printLines(asJson ? [encodeJson(rules, 2)] : ruleLines(screen()));
  return 0;
}

async function verifyOne(
  path: string,
  options: ExamineOptions,
  given: Given,
): Promise<{ runs: Verified[]; verdict?: Validation }> {
  const result = openResult(path, TERMINAL), expectations = await withClaim(given, options.expectations, result);
  const examination = examine(result, { ...options, expectations, listener: TERMINAL }), asJson = given.has("json");
  const { verification, audit, activity, cluster } = examination, source = result.snapshot.name;
  printLines(
    asJson ? [encodeJson({ ...verification, io_audit: audit, source }, 2)] : verificationLines(screen(), examination),
  );
  return {
    runs: [{ path, source, header: cluster.header, verification, audit, hasActivity: Boolean(activity) }],
    verdict: verification.verdict,
  };
}

function verifyMany(
  paths: string[],
  options: ExamineOptions,
  asJson: boolean,
): { runs: Verified[]; verdict?: Validation } {
  const listener = { ...SILENT, warn: TERMINAL.warn };
  const runs = paths.map((path, index): Verified => {
    TERMINAL.progress("results verified", index, paths.length);
    try {
      const result = openResult(path, listener),
        { cluster, verification, audit, activity } = examine(result, { ...options, listener });
      return {
        path,
        source: result.snapshot.name,
        header: cluster.header,
        verification,
        audit,
        hasActivity: Boolean(activity),
      };
    } catch (error) {
      if (!(error instanceof CollectorError)) throw error;
      if (error instanceof NoHostsError) {
        return { path, verification: error.isBenchmarkRun ? unchecked(options) : undefined };
      }
      say(error.message);
      return { path, error: error.message };
    }
  });
  const verdicts = runs.flatMap(({ verification, error }) => error ? "invalid" as const : verification?.verdict ?? []);
  if (verdicts.length === 0) throw new InputError(`none of the ${paths.length} results describes any host.`);
  const verdict = worstOf(verdicts);
  printLines(asJson ? [encodeJson(treeDocument(runs, verdict), 2)] : verifiedLines(screen(), runs, verdict));
  return { runs, verdict };
}

/** A benchmark that ran and recorded no hosts must not pass for one that was checked. */
function unchecked({ expectations }: ExamineOptions): Verification {
  const findings = new Findings(expectations?.rules_file);
  findings.report("missing-hosts", {
    message: "The run recorded no hosts, so no rule was applied",
    remedy: "Repeat it under `collector run`.",
  });
  return findings.conclude();
}

function treeDocument(runs: Verified[], verdict: Validation): object {
  return {
    verdict,
    findings: runs.flatMap(({ path, verification }) =>
      verification?.findings.map((finding) => ({ ...finding, path })) ?? []
    ),
    not_checked: runs.flatMap(({ path, verification }) =>
      verification?.not_checked.map((skipped) => ({ ...skipped, path })) ?? []
    ),
    runs: runs.map(({ path, source, verification, audit, error }) => ({
      path,
      source,
      verdict: null,
      ...verification,
      io_audit: audit,
      error,
    })),
  };
}
