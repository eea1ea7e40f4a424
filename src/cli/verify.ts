import { examine, type ExamineOptions } from "../examine/examine.ts";
import { reasonToSkip, type Verified, verifiedOf } from "../examine/examine_tree.ts";
import type { ClusterDigest } from "../facts/cluster_digest.ts";
import { encodeJson } from "../json/encode.ts";
import type { Validation } from "../model/records.generated.ts";
import { ruleLines } from "../render/findings.ts";
import { encodeJunit } from "../render/junit.ts";
import { verificationLines } from "../render/result.ts";
import { datasetTimes } from "../render/round.ts";
import { verifiedLines } from "../render/verified.ts";
import { RULE_IDS, type RuleDefinition, RULES } from "../rules/definitions.ts";
import { mlperfVerdictOf } from "../rules/mlperf_run.ts";
import { digestSnapshot } from "../store/digest_snapshot.ts";
import { findResults } from "../store/find_results.ts";
import { namedInput } from "../store/json_file.ts";
import { openOnlyResult, openResult } from "../store/results.ts";
import { CollectorError, InputError } from "../util/errors.ts";
import { withClaim } from "./claim_flag.ts";
import { AUDIT_FLAGS, EXPECTATION_FLAGS, failureTest, readExpectations, REQUIRE_FLAG } from "./expectation_flags.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { printLines, screen, TERMINAL } from "./output.ts";
import { protectInputs } from "./protect_inputs.ts";
import { writeOutput } from "./publish.ts";
import { readTree, type Tree } from "./tree.ts";

export const command: Command = {
  usage: "[PATH...] [flags]",
  about: "Applies the rules and gives a verdict: closed, open or invalid. It exits with 1 on invalid. PATH is a " +
    "file or a results directory, ours or MLPerf Storage's. A tree of runs gives counts, a row for each system, and the worst verdict.",
  flags: [
    ...EXPECTATION_FLAGS,
    ...AUDIT_FLAGS,
    { name: "baseline", value: "GOOD", help: "fail if a host differs from this earlier result" },
    REQUIRE_FLAG,
    { name: "ignore-stored", help: "leave out the expectations and rules that were given when collecting" },
    { name: "all", help: "list each run of a large tree" },
    JSON_FLAG,
    { name: "junit", value: "FILE", help: "also write the result as JUnit XML" },
    { name: "list-rules", help: "explain every rule" },
  ],
  examples: [
    "./collector verify cluster_info.json --expect-hosts 8 --dataset-bytes 40TiB",
    "./collector verify results/ --require closed --junit verify.xml",
  ],
  operands: [0, Infinity],
  inputs: Infinity,
  run: verify,
};

async function verify(given: Given): Promise<number> {
  if (given.has("list-rules")) return listRules(given.has("json"));

  const fails = failureTest(given), junit = given.text("junit");
  const options = {
    expectations: await readExpectations(given),
    ignoreStored: given.has("ignore-stored"),
    baseline: await readBaseline(given.text("baseline")),
  };
  const paths = given.operands.flatMap((path) => findResults(path, TERMINAL));
  if (junit) protectInputs("--junit", junit, paths);
  const { runs, verdict } = paths.length === 1
    ? await verifyOne(paths[0], options, given)
    : verifyMany(paths, options, given);
  if (junit) await writeOutput(junit, () => [encodeJunit(runs, fails)]);
  return runs.some(({ error }) => error) ? 2 : verdict && fails(verdict) ? 1 : 0;
}

async function readBaseline(path: string | undefined): Promise<ClusterDigest | undefined> {
  try {
    return path === undefined ? undefined : digestSnapshot(openOnlyResult(await namedInput(path), TERMINAL).snapshot);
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
  const result = openResult(path, TERMINAL), asJson = given.has("json"), source = result.snapshot.name;
  const skipped = reasonToSkip(result.mlperf);
  if (skipped) {
    const document = { verdict: null, findings: [], not_checked: [], mlperf_verdict: null, skipped, source };
    printLines([asJson ? encodeJson(document, 2) : `Skipped: ${skipped}, so there is nothing to verify.`]);
    return { runs: [{ path, skipped }] };
  }
  const expectations = await withClaim(given, options.expectations, result);
  const examination = examine(result, { ...options, expectations, listener: TERMINAL }),
    { verification, audit } = examination;
  printLines(
    asJson ? [encodeJson({ ...verification, io_audit: audit, source }, 2)] : verificationLines(screen(), examination),
  );
  return { runs: [verifiedOf(path, result, examination)], verdict: verification.verdict };
}

function verifyMany(paths: string[], options: ExamineOptions, given: Given): Tree {
  const tree = readTree(paths, given, options), { runs, verdict, times } = tree;
  printLines(
    given.has("json")
      ? [encodeJson(treeDocument(runs, verdict), 2)]
      : verifiedLines(screen(1000), runs, verdict, given.has("all"), times),
  );
  return tree;
}

function treeDocument(runs: Verified[], verdict: Validation): object {
  const mlperf = runs.flatMap((run) => run.mlperf ?? []);
  return {
    verdict,
    mlperf_verdict: mlperf.length > 0 ? mlperfVerdictOf(mlperf) : undefined,
    findings: runs.flatMap(({ path, verification }) =>
      verification?.findings.map((finding) => ({ ...finding, path })) ?? []
    ),
    not_checked: runs.flatMap(({ path, verification }) =>
      verification?.not_checked.map((skipped) => ({ ...skipped, path })) ?? []
    ),
    runs: runs.map((run) => ({
      path: run.path,
      source: run.source,
      submitter: run.placement?.submitter,
      system: run.placement?.system,
      verdict: null,
      ...run.verification,
      dataset_to_memory: datasetTimes(run) ?? undefined,
      io_audit: run.audit,
      skipped: run.skipped,
      error: run.error,
    })),
  };
}
