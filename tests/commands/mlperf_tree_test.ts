import { briefly, cluster, host } from "../support/clusters.ts";
import { assert, assertHas, collector, test, writeTree } from "../support/harness.ts";
import { rawHost } from "../support/mlperf.ts";
import { below, dlioSummary, roundOfRuns, trainingRun } from "../support/mlperf_runs.ts";

const RUNS = "closed/Acme/results/box/training/unet3d";

test("datasize and datagen are skipped, in each version's metadata", async (dir) => {
  const tooSmall = { files: 1, summary: null };
  writeTree(dir, {
    ...below(`${RUNS}/run/1`, trainingRun()),
    ...below(
      `${RUNS}/datasize/1`,
      trainingRun({ ...tooSmall, memories: [8], metadata: { command: "datasize" }, args: { num_client_hosts: 8 } }),
    ),
    ...below(
      `${RUNS}/datagen/1`,
      trainingRun({ ...tooSmall, metadata: { command: undefined }, args: { command: "datagen" } }),
    ),
  });
  const { json } = await collector(dir, "verify . --require closed --json");
  assert.deepEqual(json.runs.map(({ verdict, mlperf_verdict }) => [verdict, mlperf_verdict]), [[null, undefined], [
    null,
    undefined,
  ], ["closed", "closed"]]);
  assert.match((await collector(dir, `verify ${RUNS}/datasize`)).stdout, /^Skipped: datasize/);
});

test("the output shows mlpstorage's verdict, and that its checker is still needed", async (dir) => {
  const { stdout } = await collector(writeTree(dir, trainingRun({ metadata: { verification: "OPEN" } })), "verify .");
  assert.match(
    stdout,
    /^Verdict: OPEN.*\nmlpstorage's own verdict: OPEN\nThis does not replace MLPerf's submission checker/,
  );
});

test("an exported run keeps its verdict, and each finding's weight", async (dir) => {
  writeTree(dir, below("run", trainingRun({ metadata: { verification: "OPEN" }, moved: { received: 1e9 } })));
  await collector(dir, "export run --output c.json");
  assert.deepEqual(briefly((await collector(dir, "verify c.json --json")).json), [
    "mlperf-verdict open",
    "io-audit closed",
  ]);
});

test("drift between a system's runs is shown with its values", async (dir) => {
  writeTree(dir, {
    ...below(`${RUNS}/run/1`, trainingRun()),
    ...below(`${RUNS}/run/2`, trainingRun({ memories: [50, 50] })),
  });
  const { stdout } = await collector(dir, "verify closed/Acme/results --require closed", { code: 1 });
  assert.match(
    stdout,
    /system-drift: Acme, box, training\/unet3d\/run\/2\n.* 50\.0 GiB here, and 100\.0 GiB in others/,
  );
});

test("a round of 660 runs", async (dir, context) => {
  writeTree(dir, roundOfRuns());

  await context.step("fits a reviewer's screen, and tells near misses from far ones", async () => {
    const { stdout } = await collector(dir, "verify .", { code: 1 }), lines = stdout.split("\n");
    assert.ok(lines.length < 200 && lines.every(({ length }) => length <= 120), stdout);
    assert.match(
      stdout,
      /660 results: 30 invalid, 115 open, 515 closed.*In 115 runs .*\(4\.98 to 4\.99\).*In 30 runs .*\(0\.6\d\)/s,
    );
    assert.match(stdout, /^Submitter1 +Example\S+_1clients +10 +invalid +2 +0\.6\d +dataset-size$/m);
    assert.equal(stdout.match(/DLIO's summary/g)?.length, 1);
  });

  await context.step("--all lists each run", async () => {
    assert.equal((await collector(dir, "verify . --all", { code: 1 })).stdout.match(/\/run\d+/g)?.length, 660);
  });

  await context.step("the CSV has a row for each run", async () => {
    const rows = (await collector(dir, "export . --format csv")).stdout.trim().split("\r\n");
    assert.deepEqual([rows.length, rows.filter((row) => row.includes(",invalid,")).length], [661, 30]);
  });
});

test("a round of more systems than fit keeps the worst", async (dir) => {
  for (let index = 0; index < 300; index++) {
    writeTree(dir, {
      [`open/Acme/results/s${index}/run/summary.json`]: dlioSummary([100], index === 299 ? 1 : 9000, 1),
    });
  }
  const { stdout } = await collector(dir, "verify .", { code: 1 });
  assert.ok(stdout.split("\n").length < 200);
  assert.match(stdout, /s299 +1 +invalid.*\n\.\.\. and \d+ more systems, whose runs are \d+ open/);
});

test("a raw file keeps its ports and drives when it is exported", async (dir) => {
  const networking = [{ type: "infiniband", speed: 400, state: "up" }, { type: "ethernet", state: "down" }];
  const drives = [{ vendor_name: "Example", model_name: "X", interface: "sas", capacity_in_GB: 3840 }];
  writeTree(dir, { "raw.json": { c0: { ...rawHost("c0", 8), networking, drives } } });
  assertHas((await collector(dir, "export raw.json --format mlperf-raw")).json.c0, { networking, drives });
});

test("no port is exported as up without a speed", async (dir) => {
  writeTree(dir, {
    "c.json": cluster([host("n1", { network: [{ interface_name: "eth0", kind: "physical", state: "up" }] })]),
  });
  assert.deepEqual((await collector(dir, "export c.json --format mlperf-raw")).json.n1.networking, [{
    type: "ethernet",
    state: "down",
  }]);
});

test("an empty description of the system is a warning", async (dir) => {
  writeTree(dir, { ...below(`${RUNS}/run/1`, trainingRun()), "closed/Acme/systems/box.yaml": "" });
  assert.deepEqual(briefly((await collector(dir, `verify ${RUNS}/run/1 --json`)).json), ["system-description open"]);
});

test("--redact hides a tree's submitters and systems", async (dir) => {
  const runs = RUNS.replace("box", "falconbox");
  writeTree(dir, { ...below(`${runs}/run/1`, trainingRun()), ...below(`${runs}/run/2`, trainingRun()) });
  for (const command of ["report . -o -", "export . --format csv"]) {
    assert.match((await collector(dir, command)).stdout, /Acme/);
    assert.doesNotMatch((await collector(dir, `${command} --redact`)).stdout, /acme|falconbox/i);
  }
});
