// Ranks meeting in a shared directory, under real launchers and by hand.
import {
  AS_ROOT,
  assert,
  assertHas,
  BIN,
  collector,
  findingOf,
  join,
  namesIn,
  readJson,
  refusal,
  rulesOf,
  run,
  test,
  writeTree,
} from "../support/harness.ts";
import { launcherOf, LAUNCHERS } from "../support/launchers.ts";
import { GIB, type Machine, machineTree } from "../support/machine_tree.ts";

for (const [launcher, flags] of Object.entries(LAUNCHERS)) {
  const launch = launcherOf(launcher);

  test(`${launcher}: 16 ranks on one host are one host, whatever Slurm's variables say`, [launcher], async (dir) => {
    const env = { ...AS_ROOT, SLURM_PROCID: "0", SLURM_NTASKS: "8" };
    const { stdout } = await run([launcher, ...flags, "-np", "16", BIN], { cwd: dir, env }),
      result = readJson(dir, "cluster_info.json");
    assertHas(result, {
      collection_method: "mpi",
      num_hosts: 1,
      missing_ranks: [],
      total_memory_bytes: Deno.systemMemoryInfo().total,
    });
    assert.deepEqual(result.hosts[0].ranks, [...Array(16).keys()]);
    assert.equal(namesIn(dir, "ranks", result.launch_id).length, 16);
    assert.equal(stdout.match(/^Hosts +1 \(16 ranks\)/gm)?.length, 1);
    assert.ok(!stdout.includes("\x1b"));
  });

  test(
    `${launcher}: a host's further ranks are written for, without starting the runtime`,
    [launcher, "script"],
    async (dir) => {
      // The first rank waits for its rules file until ten others have signed.
      await run(["mkfifo", join(dir, "rules")]);
      const signed = 'ls "$COLLECTOR_TMPDIR"/*/siblings.*/';
      const script = `case $rank in
      0) { until [ "$(${signed} 2>/dev/null | wc -l)" = 11 ]; do sleep 0.1; done; echo '{}' >rules; } & ;;
      *) until ${signed}launch >/dev/null 2>&1; do sleep 0.1; done ;;
      esac; exec "$0" --rules rules --json`;
      const { json } = await launch(dir, 12, script, { env: { ...AS_ROOT, COLLECTOR_TMPDIR: dir } });
      assert.deepEqual([json.missing_ranks, json.hosts[0].ranks], [[], [...Array(12).keys()]]);
      assert.deepEqual(namesIn(dir, `collector-${Deno.uid()}`).filter((name) => name.startsWith("siblings")), []);
    },
  );

  test(
    `${launcher}: a rank reports without a current directory, and without the rules file`,
    [launcher],
    async (dir) => {
      writeTree(dir, { "rules.json": {}, "gone/.keep": "" });
      const script = `[ $rank = 0 ] || { cd gone; rm -r ../gone; }; exec "$0" --dir '${dir}' --rules rules.json --json`;
      const { json, stderr } = await launch(dir, 2, script);
      assert.deepEqual(json.hosts[0].ranks, [0, 1]);
      assert.match(stderr, /current directory is gone/);
    },
  );
}

test("MPICH with a pinned port is asked for the launch's name", ["mpiexec.hydra"], async (dir) => {
  for (const _ of [1, 2]) {
    await run(["mpiexec.hydra", "-np", "2", BIN], { cwd: dir, env: { MPIEXEC_PORT_RANGE: "41000:41100" } });
  }
  assert.deepEqual(namesIn(dir, "ranks").map((name) => /^pmi-[0-9a-f]{16}$/.test(name)), [true, true]);
});

test("an MPI program can follow the collector in the same MPICH launch", ["mpiexec.hydra", "bash"], async (dir) => {
  const talk =
    'for c in "init pmi_version=1 pmi_subversion=1" finalize; do echo cmd=$c >&$PMI_FD; read -u $PMI_FD reply; echo $reply; done';
  const { stdout } = await run(["mpiexec.hydra", "-np", "2", "bash", "-c", `"$0" >/dev/null; ${talk}`, BIN], {
    cwd: dir,
  });
  assert.equal(stdout.match(/finalize_ack/g)?.length, 2);
});

/** Writes the rank files of a launch, one for each machine, into the directories that `placeOf` gives. */
async function writeLaunch(dir: string, id: string, machines: Machine[], placeOf = (_rank: number) => ".") {
  for (const [rank, machine] of machines.entries()) {
    writeTree(join(dir, "tree"), machineTree(machine));
    await collector(
      dir,
      `--root tree --dir ${placeOf(rank)} --rank ${rank} --size ${machines.length} --launch-id ${id} --no-aggregate`,
    );
  }
}

test("aggregate merges files from unshared directories, in natural order, and names the odd host", async (dir) => {
  await writeLaunch(dir, "x", [{ hostname: "n10" }, { hostname: "n2" }, {
    hostname: "n1",
    memoryGib: 16,
    kernel: "5.4",
  }], (rank) => `d${rank}`);
  const { json } = await collector(dir, "aggregate d0 d1 d2 --json");
  assertHas(json, {
    num_hosts: 3,
    total_memory_bytes: 144 * GIB,
    min_memory_bytes: 16 * GIB,
    total_cores: 6,
    total_logical_cores: 12,
  });
  assert.deepEqual([json.hosts.map(({ hostname }) => hostname), findingOf(json, "memory-spread").hosts], [[
    "n1",
    "n2",
    "n10",
  ], ["n1"]]);
  assert.equal(json.host_consistency_issues.length, 2);
  assert.deepEqual(readJson(dir, "d0/cluster_info.json"), json);
});

test("aggregate takes the newest launch, or the one named, or all", async (dir) => {
  await writeLaunch(dir, "old", [{ hostname: "ubuntu", bootId: "a" }, { hostname: "ubuntu", bootId: "b" }]);
  await writeLaunch(dir, "new", [{ hostname: "n1" }]);
  const { json, stderr } = await collector(dir, "aggregate . --json");
  assert.deepEqual([json.num_hosts, /took the newest, new/.test(stderr)], [1, true]);
  assert.deepEqual(rulesOf((await collector(dir, "aggregate . --json --launch-id old")).json), ["duplicate-hostname"]);
  assert.equal((await collector(dir, "aggregate . --json --all-launches")).json.num_hosts, 3);
  await refusal(dir, "aggregate . --launch-id other", /Choose from: new, old/);
});

test("a truncated, foreign or invalid rank file is named and skipped, and none is changed", async (dir) => {
  await writeLaunch(dir, "x", [1, 2, 3, 4].map((number) => ({ hostname: `n${number}` })));
  const place = join(dir, "ranks/x"), text = Deno.readTextFileSync(join(place, "3.json"));
  const damaged = {
    "1.json": text.slice(0, 999),
    "2.json": '{"a": 1}',
    "3.json": text.replace(/"total":\d+/, '"total":"lots"'),
  };
  writeTree(place, damaged);
  const { json, stderr } = await collector(dir, "aggregate . --json");
  assert.match(stderr, /1\.json: .*truncated.*\n.*2\.json: .*field format.*\n.*3\.json: field host\.memory\.total/);
  assertHas(json, { num_hosts: 1, missing_ranks: [1, 2, 3] });
  for (const [name, content] of Object.entries(damaged)) {
    assert.equal(Deno.readTextFileSync(join(place, name)), content);
  }
});

test("aggregate follows a linked launch, skips a directory that it cannot read, and writes over no rank", async (dir) => {
  await collector(dir, "--no-aggregate --dir a --launch-id one");
  writeTree(dir, { "b/ranks/.keep": "" });
  Deno.symlinkSync("../../a/ranks/one", join(dir, "b/ranks/one"));
  assert.equal((await collector(dir, "aggregate b --json")).json.num_hosts, 1);
  Deno.mkdirSync(join(dir, "lost"));
  Deno.symlinkSync("none", join(dir, "lost/ranks"));
  assert.match((await collector(dir, "aggregate .")).stderr, /skipped lost\/ranks: no such file/);
  await refusal(dir, "aggregate a -o a/ranks/one/0.json", /is a rank's file/);
});

test("a rank file that another tool saved again merges the same", async (dir) => {
  await writeLaunch(dir, "x", [{}]);
  const { json } = await collector(dir, "aggregate . --json"), file = readJson(dir, "ranks/x/0.json");
  for (
    const text of [
      JSON.stringify(file, null, 2),
      JSON.stringify({ ...file, note: { a: {} } }),
      JSON.stringify(file).replace(/:null,/g, ":NaN,"),
    ]
  ) {
    assert.deepEqual(
      JSON.parse((await collector(writeTree(dir, { "ranks/x/0.json": text }), "aggregate . --json")).stdout),
      json,
    );
  }
});

test("the largest counter survives worker, merge, save and load", async (dir) => {
  writeTree(join(dir, "tree"), { ...machineTree(), "proc/net/dev": `eth0: 18446744073709551615${" 0".repeat(15)}\n` });
  await collector(dir, "--root tree --no-aggregate");
  await collector(dir, "aggregate .");
  for (const args of ["show --json", "export --format mlperf-raw", "export --redact"]) {
    assert.match((await collector(dir, args)).stdout, /"rx_bytes":18446744073709551615,/);
  }
});

test("a result that cannot be written is still shown, and an older file is disowned", async (dir) => {
  const { stdout, stderr } = await collector(dir, "--output /proc/none/x.json", { code: 3 });
  assert.match(stdout, /Verdict/);
  assert.match(stderr, /cannot write \/proc\/none\/x.json.*--output/);
  writeTree(dir, { "cluster_info.json": "old", "empty/x": "" });
  await refusal(dir, "--root empty", /from an earlier launch.*nothing could be collected/s, 3);
});

test("a second user can collect into a directory that anyone may write", ["namespaces", "setpriv"], async (dir) => {
  Deno.chmodSync(dir, 0o1777);
  Deno.mkdirSync(`${dir}/results`);
  Deno.chmodSync(`${dir}/results`, 0o777);
  Deno.copyFileSync(BIN, `${dir}/collector`);
  for (const user of ["61001", "61002"]) {
    Deno.mkdirSync(`${dir}/${user}`);
    Deno.chownSync(`${dir}/${user}`, Number(user), Number(user));
    const asUser = ["setpriv", "--reuid", user, "--regid", user, "--clear-groups"];
    const { stderr } = await run([...asUser, "./collector", "--dir", "results"], {
      cwd: dir,
      env: { COLLECTOR_TMPDIR: `${dir}/${user}` },
    });
    assert.doesNotMatch(stderr, /warning/);
  }
  assert.equal(namesIn(dir, "results", "ranks").length, 2);
});
