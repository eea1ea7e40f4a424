// Runs after they have ended: read on one screen, set side by side, and checked against their digests.
import { cpSync } from "node:fs";
import {
  assert,
  assertHas,
  assertNear,
  collector,
  findingOf,
  inRepository,
  join,
  readJson,
  refusal,
  rulesOf,
  run,
  test,
  writeTree,
} from "../support/harness.ts";

const COLD = inRepository("fixtures/v1/run");
const CACHED = inRepository("fixtures/v1-1.1.0/run");
const WITH_DIGESTS = inRepository("fixtures/v1-1.2.0/run");

function copyRun(source: string, dir: string, name: string, changes?: object) {
  cpSync(source, join(dir, name), { recursive: true });
  if (changes) writeTree(dir, { [`${name}/run.json`]: { ...readJson(source, "run.json"), ...changes } });
}

/** Runs that moved the same bytes in so many seconds. */
function runsTaking(dir: string, ...seconds: number[]) {
  seconds.forEach((duration_seconds, at) => copyRun(COLD, dir, `runs/run${at + 1}`, { duration_seconds }));
}

for (const source of [COLD, CACHED, WITH_DIGESTS]) {
  test(`${source.split("/").at(-2)}: a run fits 30 lines, with the I/O first and the verdict last`, async (dir) => {
    const { stdout } = await collector(dir, ["show", source], { env: { COLUMNS: "80" } });
    const lines = stdout.trimEnd().split("\n");
    assert.ok(lines.length <= 30 && lines.every((line) => line.length <= 80), stdout);
    assert.match(stdout, /^Reads: [^]*\nVerdict: .*\n$/);
    assert.doesNotMatch(stdout, /^Writes/m);
  });
}

test("compare gives the median and the spread, and names the odd run", async (dir) => {
  runsTaking(dir, 2, 2, 4);
  const { json } = await collector(dir, "compare runs --json");
  const [first, , slow] = json.runs;
  assertHas(slow, { name: "run3", verdict: "closed", duration_seconds: 4 });
  assertNear(slow.read_bytes_per_second, first.read_bytes_per_second / 2, 1);
  assertHas(json.read, { median_bytes_per_second: first.read_bytes_per_second, spread_percent: 50 });
  assert.match((await collector(dir, "compare runs")).stdout, /spread 50%\. run3 is the odd one/);
});

test("a run whose name is a number is called a run", async (dir) => {
  [2, 2, 4].forEach((duration_seconds, at) => copyRun(COLD, dir, `runs/${at + 1}`, { duration_seconds }));
  assert.match((await collector(dir, "compare runs")).stdout, /spread 50%\. Run 3 is the odd one/);
});

test("no output replaces a file of a saved run, or the file that is being read", async (dir) => {
  runsTaking(dir, 2, 2);
  const commands = ["report runs/run1 -o", "export runs/run2 -o", "report runs -o", "verify runs/run1 --junit"];
  for (const command of [...commands, "export runs --format csv -o"]) {
    await refusal(dir, `${command} runs/run1/samples.jsonl`, /samples\.jsonl is a file of a saved run/);
  }
  await collector(dir, "export runs/run1 -o one/cluster_info.json");
  await refusal(dir, "verify one --junit one/cluster_info.json", /--junit: .* is being read/);
  await collector(dir, "report runs/run1 -o runs/run1/report.html");
});

test("--within fails a spread that is larger, and one that cannot be worked out", async (dir) => {
  runsTaking(dir, 2, 2, 4);
  await collector(dir, "compare runs --within 50%");
  await collector(dir, "compare runs --within 49%", { code: 1 });
  await collector(dir, "compare runs/run1 --within 50%", { code: 1 });
  await refusal(dir, "compare runs --within half", /--within: "half" is no percentage/);
});

test("several runs give a row each in the CSV, and one page", async (dir) => {
  runsTaking(dir, 2, 4);
  const [headings, ...rows] = (await collector(dir, "export runs --format csv")).stdout.trimEnd().split("\r\n");
  assert.match(headings, /duration_seconds.*read_bytes_per_second/);
  assert.equal(rows.length, 2);
  assert.match((await collector(dir, "report runs -o -")).stdout, /run1[^]*run2[^]*spread/);
});

test("diff of two runs points to compare", async (dir) => {
  runsTaking(dir, 2, 4);
  assert.match((await collector(dir, "diff runs/run1 runs/run2")).stderr, /collector compare/);
});

test("a command that never started has not passed", async (dir) => {
  await collector(dir, "run -- no-such-program", { code: 127 });
  const { json } = await collector(dir, "verify . --json", { code: 1 });
  assertHas(findingOf(json, "run-incomplete"), { validation: "invalid" });
});

const CHANGES: [what: string, script: string, message: RegExp][] = [
  ["the samples are deleted", "rm samples.jsonl", /samples.jsonl is missing/],
  ["a sample is deleted", "sed -i 2d server_samples.jsonl", /server_samples.jsonl was edited/],
  ["a snapshot is another run's", `cp ${CACHED}/after_cluster_info.json .`, /after_cluster_info.json was edited/],
  ["the workloads are deleted", "jq 'del(.workloads)' run.json >new; mv new run.json", /run.json was edited/],
  ["the digests are deleted", "jq 'del(.evidence_digests)' run.json >new; mv new run.json", /lost its digests/],
];

for (const [what, script, message] of CHANGES) {
  test(`the evidence has changed if ${what}`, ["jq"], async (dir) => {
    copyRun(WITH_DIGESTS, dir, "run");
    await run(["sh", "-ec", script], { cwd: join(dir, "run") });
    const { json } = await collector(dir, "verify run --require closed --json", { code: 1 });
    assert.match(findingOf(json, "evidence-changed").message, message);
  });
}

test("zipping, indenting, sorting keys and redacting change no evidence", ["jq", "gzip"], async (dir) => {
  copyRun(WITH_DIGESTS, dir, "run");
  await run(["sh", "-ec", "jq -S . run.json >new; mv new run.json; gzip *"], { cwd: join(dir, "run") });
  assert.ok(!rulesOf((await collector(dir, "verify run --json")).json).includes("evidence-changed"));
  assert.doesNotMatch((await collector(dir, "report run --redact -o -")).stdout, /evidence-changed/);
});

test("a stored verdict that differs is shown with its release", async (dir) => {
  copyRun(WITH_DIGESTS, dir, "run", { verdict: "invalid" });
  assert.match((await collector(dir, "verify run")).stdout.replace(/\s+/g, " "), /1\.2\.0.*INVALID|INVALID.*1\.2\.0/);
});

test("a writer on NFS that overwrote its file without being seen with it does not pass", async (dir) => {
  const { json } = await collector(dir, ["verify", inRepository("fixtures/evidence/unseen-overwriter"), "--json"]);
  assertHas(json.io_audit.write, { verdict: "unverified" });
});
