import { assert, assertHas, eventually, findingOf, join, parse, readJson, test } from "../support/harness.ts";
import { SHARED, SLURM_NEEDS, startTestbed, TESTBED_NEEDS } from "../support/testbed.ts";

function samplesByHost(dir: string) {
  const samples = Deno.readTextFileSync(join(dir, "samples.jsonl")).trim().split("\n").map(parse);
  return Object.groupBy(samples, ({ host }) => host);
}

test("run on test hosts", [...TESTBED_NEEDS, "mpirun.openmpi", "sshfs", "fuse"], async (dir, context) => {
  await using bed = await startTestbed(dir);
  async function isQuiet() {
    return (await bed.strays()).length === 0;
  }

  await context.step("around mpirun, with one connection for each sampler", async () => {
    const logins = "grep -c Accepted /run/bed/n3/sshd.log";
    const { stdout } = await bed.run(`./collector run --dir a --hosts 'n[1-3]' --allow-run-as-root --interval 0.2 -- \
      sh -c '${logins}; mpirun.openmpi --allow-run-as-root -H n1,n2 -wdir / sleep 2; ${logins}'`);
    assert.match(stdout, /^(\d+)\n\1\n/);
    assert.deepEqual(
      Object.entries(samplesByHost(join(dir, "a"))).sort().map(([name, { length }]) => [name, length > 3]),
      [["n1", true], ["n2", true], ["n3", true]],
    );
    assert.ok(!readJson(dir, "a/run.json").problems);
    await eventually(isQuiet);
  });

  await context.step("a read over sshfs is seen in the network counters, and the same read warm is not", async () => {
    await bed.run(
      `ssh n2 'head -c 32M /dev/urandom >/tmp/f'; ssh n1 'mkdir /tmp/data; sshfs -o kernel_cache n2:/tmp /tmp/data' >&- 2>&-`,
    );
    const read =
      "./collector run --force --json --dir b --hosts n1 --launcher ssh --data-dir /tmp/data --expect-read-bytes 32MiB -- ssh n1 'cat /tmp/data/f >/dev/null'";
    assertHas((await bed.run(read)).json.io_audit.read, { verdict: "storage", source: "network and RDMA" });
    assert.equal((await bed.run(read, { code: 1 })).json.io_audit.read.verdict, "cache");
    await bed.run("ssh n1 umount /tmp/data");
  });

  await context.step("samplers exit when their parent is killed", async () => {
    await bed.run(
      "./collector run --dir c --hosts n1,n2 --launcher ssh -- sh -c 'pgrep -f \"agent.*interval\" && kill -9 $PPID'; exit $?",
      { code: 137 },
    );
    await eventually(isQuiet);
  });

  await context.step("a cluster that cannot be reached does not stop the command", async () => {
    assert.match(
      (await bed.run("./collector run --dir d --hosts refuses --launcher ssh --data-dir /none -- echo ran")).stdout,
      /^ran\n/,
    );
  });

  await context.step("a signal during the second snapshot does not cost the command its status", async () => {
    const { stdout } = await bed.run(
      `./collector run --dir f --hosts n1,hangs --launcher ssh --timeout 6 -- sh -c 'touch ended; exit 7' >&2 &
      until [ -e ended ] && pgrep -f 'hangs s[h]' >/dev/null; do sleep 0.1; done; kill -USR2 $!; kill $!; wait $!; echo $?`,
    );
    assert.equal(stdout, "7\n");
    await eventually(isQuiet);
  });

  await context.step("two machines with one name are sampled apart", async () => {
    await bed.run("ssh n3 hostname n1; ./collector run --dir g --hosts n1,n3 --launcher ssh --interval 0.2 -- sleep 1");
    assert.deepEqual(Object.keys(samplesByHost(join(dir, "g"))).sort(), ["n1 (n1)", "n1 (n3)"]);
  });

  await context.step("a host that is lost is a finding, and its samples so far are kept", async () => {
    const cut = "sh -c 'until grep -q n2 e/samples.jsonl; do sleep 0.1; done; ip -n n2 link set eth0 down; sleep 1'";
    const { json } = await bed.run(
      `./collector run --dir e --json --hosts n1,n2 --launcher ssh --interval 0.2 --timeout 10 --expect-read-bytes 1TB -- ${cut}`,
    );
    assert.deepEqual([findingOf(json, "host-lost").hosts, json.problems[0].hosts, json.io_audit.read.verdict], [
      ["n2"],
      ["n2"],
      "unverified",
    ]);
    assert.ok(samplesByHost(join(dir, "e")).n2?.length);
  });
});

test("inside Slurm, with no ssh", SLURM_NEEDS, async (dir, context) => {
  await using bed = await startTestbed(dir);
  await bed.startSlurm();
  await bed.run("kill -STOP $(cat /run/bed/n?/pid)");

  await context.step("the allocation's nodes are the default, and srun the default launcher", async () => {
    for (const [flags, count] of [["--launcher srun", 3], ["--hosts n1,n3", 2]] as const) {
      assertHas((await bed.run(`salloc -Q -N3 ./collector ${flags} --json`)).json, {
        launcher: "slurm",
        collection_method: "mpi",
        num_hosts: count,
        missing_hosts: [],
      });
    }
  });

  await context.step("srun starts ranks that meet, and a batch script is no rank", async () => {
    await bed.run(
      `cp collector ${SHARED}; cd ${SHARED}; sbatch -Q -W -N3 -n6 -o log --wrap './collector --output alone.json; srun ./collector'`,
    );
    assertHas((await bed.run(`cat ${SHARED}/alone.json`)).json, { collection_method: "local", num_hosts: 1 });
    assertHas((await bed.run(`cat ${SHARED}/cluster_info.json`)).json, {
      launcher: "slurm",
      num_hosts: 3,
      num_ranks: 6,
      missing_ranks: [],
    });
  });

  await context.step("run goes around an srun that takes every CPU", async () => {
    const { json } = await bed.run(
      "salloc -Q -N3 -n6 ./collector run --launcher srun --json --interval 0.2 -- srun --chdir / --immediate=20 sleep 1",
    );
    assert.deepEqual([json.exit_code, json.problems, Object.keys(samplesByHost(dir)).sort()], [0, undefined, [
      "n1",
      "n2",
      "n3",
    ]]);
    await eventually(async () => (await bed.strays()).length === 0);
  });

  await context.step("a node that hangs costs only itself", async () => {
    const { json } = await bed.run(
      "salloc -Q -N3 sh -c 'kill -STOP $(cat /run/bed/slurm/n2.pid); exec ./collector --launcher srun --json --timeout 30'",
    );
    assertHas(json, { num_hosts: 2, missing_hosts: ["n2"] });
  });
});
