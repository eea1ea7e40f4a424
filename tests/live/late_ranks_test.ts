// Launches in which rank 0 waits until its deadline, so that the other ranks must have started by then.
import { shell } from "../support/executable.ts";
import { assert, assertHas, collector, namesIn, readJson, test } from "../support/harness.ts";
import { launcherOf, LAUNCHERS } from "../support/launchers.ts";

for (const launcher of Object.keys(LAUNCHERS)) {
  const launch = launcherOf(launcher);

  test(
    `${launcher}: of many ranks, one that never starts is missed, and one started otherwise is its own`,
    [launcher],
    async (dir) => {
      const script =
        `case $rank in 5) exit ;; 7) exec "$0" --hostname other --timeout 8 ;; esac; exec "$0" --timeout 8`;
      await launch(dir, 12, script);
      assertHas(readJson(dir, "cluster_info.json"), { missing_ranks: [5], num_hosts: 2 });
    },
  );

  test(`${launcher}: launches into one directory never mix, at once or later`, [launcher], async (dir) => {
    await Promise.all(
      ["a", "b"].map((name) => launch(dir, 3, `exec "$0" --hostname ${name}$rank --output ${name}.json`)),
    );
    for (const name of ["a", "b"]) {
      assert.deepEqual(
        readJson(dir, `${name}.json`).hosts.map(({ hostname }) => hostname),
        [0, 1, 2].map((rank) => name + rank),
      );
    }
    const { stdout, stderr } = await launch(dir, 3, '[ $rank = 1 ] || "$0" --timeout 10');
    assertHas(readJson(dir, "cluster_info.json"), { missing_ranks: [1], num_hosts: 1 });
    assert.match(stdout.replace(/\s+/g, " "), /not shared/);
    // On a loaded machine the other rank may still be starting when rank 0 first says what it waits for.
    assert.match(stderr, /waiting: [12] of 3 ranks/);
  });

  test(`${launcher}: a rank that cannot write does not end the job`, [launcher], async (dir) => {
    const { stderr } = await launch(dir, 2, 'if [ $rank = 1 ]; then "$0" --dir /proc/none; else "$0" --timeout 3; fi');
    assert.match(stderr, /rank 1: cannot write/);
    assert.deepEqual(readJson(dir, "cluster_info.json").missing_ranks, [1]);
    assert.equal((await launch(dir, 3, '"$0" --jsno', { code: 2 })).stderr.match(/unknown flag/g)?.length, 1);
  });
}

test("a launch id that is used again, or none at all, does not take in earlier files", async (dir) => {
  for (const id of ["--launch-id a/../b", "--timeout 2"]) {
    await collector(dir, `--rank 1 --size 2 --hostname old ${id}`);
    assert.equal((await collector(dir, `--rank 0 --size 2 --json ${id}`)).json.num_hosts, 2);
    assertHas((await collector(dir, `--rank 0 --size 2 --json ${id} --timeout 1`)).json, {
      num_hosts: 1,
      missing_ranks: [1],
    });
  }
  assert.equal(namesIn(dir, "ranks").length, 4);
});

test("ranks past the first thousand meet in subdirectories", async (dir) => {
  await collector(dir, "--rank 2500 --size 2501 --launch-id x");
  assert.deepEqual(namesIn(dir, "ranks/x/2k"), ["2500.json"]);
  assert.deepEqual(
    (await collector(dir, "--rank 0 --size 2501 --launch-id x --timeout 1 --json")).json.hosts[0].ranks,
    [0, 2500],
  );
});

test("a rank that cannot start spares the job, and rank 0 gives its cause", ["script"], async (dir) => {
  const launch =
    'export OMPI_COMM_WORLD_SIZE=2 PMIX_NAMESPACE=1; (ulimit -v 8388608; OMPI_COMM_WORLD_RANK=1 "$BIN" --dir d)';
  const { json } = await shell(dir, `${launch} && OMPI_COMM_WORLD_RANK=0 "$BIN" --dir d --timeout 3 --json`);
  assert.match(json.problems[0].cause, /ulimit -v is 8192 MiB/);
});
