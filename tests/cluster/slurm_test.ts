import { assert, assertHas, findingOf, inRepository, test, writeTree } from "../support/harness.ts";
import { on, RANKS_ON_N2, samplesByHost, SHARED, SLURM_NEEDS, startTestbed, STUCK_ON_N2 } from "../support/testbed.ts";

test("inside Slurm, with no ssh", SLURM_NEEDS, async (dir, context) => {
  await using bed = await startTestbed(dir);
  await bed.startSlurm();

  await context.step("outside an allocation, the samplers do not hold the benchmark's nodes", async () => {
    const { json } = await bed.run(
      "./collector run --dir free --json --launcher srun -s n1,n2 -- srun -N2 -w n1,n2 --chdir / --immediate=20 sleep 1",
    );
    assert.deepEqual([json.exit_code, json.problems], [0, undefined]);
  });

  await context.step("a host outside the allocation is reached by ssh", async () => {
    assertHas((await bed.run("salloc -Q -N2 -w n1,n2 ./collector --hosts n1,n2,n4 --json")).json, {
      num_hosts: 3,
      missing_hosts: [],
    });
  });

  await bed.run("kill -STOP $(cat /run/bed/n?/pid)");

  await context.step("a job with GPUs, and a heterogeneous one, give all their nodes the first time", async () => {
    for (const job of ["-N3 --gpus=3", "-N1 : -N2"]) {
      await bed.run(`for host in n1 n2 n3; do ${on("$host")} sh -c 'rm -rf /tmp/collector-0'; done`);
      const { json, stderr } = await bed.run(`salloc -Q ${job} ./collector --launcher srun --json`);
      assertHas(json, { num_hosts: 3, missing_hosts: [], launcher: "slurm" });
      assert.doesNotMatch(stderr, /warning/);
    }
  });

  await context.step("the shell of srun --pty is no rank, but an srun that is typed there starts ranks", async () => {
    const typed =
      `cd ${SHARED}; ./collector --output pty.json --timeout 20; srun --overlap ./collector --output nested.json; exit`;
    await bed.run(
      `cp collector ${SHARED}; cd /; { sleep 2; echo '${typed}'; sleep 99 & } | timeout 60 script -qec 'srun -N3 --pty bash' /dev/null; pkill -x sleep || :`,
    );
    assertHas((await bed.run(`cat ${SHARED}/pty.json`)).json, { collection_method: "local", missing_ranks: [] });
    assertHas((await bed.run(`cat ${SHARED}/nested.json`)).json, { num_hosts: 3, missing_ranks: [] });
  });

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

  await context.step("many ranks on a node are all accounted for", async () => {
    const { json } = await bed.run(
      `cp collector ${SHARED}/many; srun -N2 -w n1,n2 -n 12 --overcommit --chdir ${SHARED} ./many --dir crowd --json`,
    );
    assert.deepEqual([json.missing_ranks, json.hosts.flatMap(({ ranks }) => ranks).length, json.num_hosts], [
      [],
      12,
      2,
    ]);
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
    await bed.quiet();
  });

  await context.step("the example's job script audits its command on the job's nodes", async () => {
    const job = `sbatch --wait -Q -N3 ${inRepository("examples/slurm_job.sh")}`;
    await bed.run(`cp collector ${SHARED}; cd ${SHARED}; ${job} ${SHARED} sleep 1 || { cat slurm-*.out; false; }`);
    const { json } = await bed.run(`cat ${SHARED}/audit-*/run.json`);
    assert.deepEqual([json.exit_code, json.workloads.length], [0, 3]);
    assert.match((await bed.run(`cat ${SHARED}/audit-*.html`)).stdout, /Verdict/);
    await bed.run(`cd ${SHARED}; ${job} /absent touch started`, { code: 1 });
    await bed.run(`test ! -e ${SHARED}/started`);
    await bed.quiet();
  });

  await context.step("a rank that is killed costs only its node", async () => {
    const { json } = await bed.run(
      `${STUCK_ON_N2}; while sleep 0.1; do ${RANKS_ON_N2} | xargs -r kill -9; done >&- 2>&- &
      salloc -Q -N2 -w n1,n2 ./collector --launcher srun --json --root /tmp/t; kill %1`,
    );
    assertHas(json, { num_hosts: 1, missing_hosts: ["n2"] });
    assert.match(findingOf(json, "missing-hosts").message, /n2 .*killed/);
  });

  await context.step("a signal leaves no step running in the allocation, and nothing written", async () => {
    for (const [signal, status] of [["INT", 130], ["TERM", 143], ["KILL", 137]]) {
      writeTree(dir, {
        job: `#!/bin/bash
        ${STUCK_ON_N2}; mkdir out; ./collector --launcher srun --root /tmp/t --dir out &
        until ${RANKS_ON_N2} >/dev/null; do sleep 0.05; done; ${RANKS_ON_N2} | xargs kill -STOP; kill -${signal} %1; wait %1; echo $?
        for _ in $(seq 300); do pgrep -f 'main.js|srun' >/dev/null || break; sleep 0.2; done; pgrep -af 'main.js|srun'; rmdir out`,
      });
      assert.equal((await bed.run("salloc -Q -N2 -w n1,n2 ./job")).stdout, `${status}\n`);
    }
  });

  await context.step("a node whose disk is full costs only itself", async () => {
    const places = "/tmp /var/tmp /dev/shm";
    const { json } = await bed.run(
      `${on("n3")} sh -c 'for place in ${places}; do mount -t tmpfs -o size=16k tmpfs $place; done'
      salloc -Q -N3 ./collector --launcher srun --json; ${on("n3")} umount ${places}`,
    );
    assertHas(json, { num_hosts: 2, missing_hosts: ["n3"] });
    assert.match(findingOf(json, "missing-hosts").message, /n3 .*no space/);
  });

  await context.step("a node that hangs, and one that is down, cost only themselves", async () => {
    const { json } = await bed.run(
      "salloc -Q -N3 sh -c 'kill -STOP $(cat /run/bed/slurm/n2.pid); ip -n n3 link set eth0 down; exec ./collector --launcher srun --json --timeout 30'",
    );
    assertHas(json, { num_hosts: 1, missing_hosts: ["n2", "n3"] });
  });
});
