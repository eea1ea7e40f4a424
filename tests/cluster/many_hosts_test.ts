import { briefly } from "../support/clusters.ts";
import { assert, assertHas, findingOf, join, test, writeTree } from "../support/harness.ts";
import { on, RANKS_ON_N2, SHARED, SLURM_NEEDS, startTestbed, TESTBED_NEEDS } from "../support/testbed.ts";

const COUNT = 10, HOSTS = `--hosts 'n[1-${COUNT}]'`, OPEN_MPI = "--mpi-bin mpirun.openmpi --allow-run-as-root";
const FORGET = "rm -f /run/bed/disks/*/collector-0/collector-*";

test("many hosts", [...SLURM_NEEDS, "mpirun.openmpi", "mpiexec.hydra", "tc"], async (dir, context) => {
  Deno.mkdirSync(join(dir, "disks"));
  await using bed = await startTestbed(dir, { count: COUNT, disks: join(dir, "disks") });

  await context.step("Open MPI's tree carries the file", async () => {
    const { json, copies } = await bed.counted(`./collector ${HOSTS} ${OPEN_MPI} --json`);
    assert.deepEqual([json.num_hosts, json.collection_method, copies], [COUNT, "mpi", 4]);
  });

  await context.step("with the file in place, each launcher logs in once, and so does a whole run", async () => {
    for (const command of ["", "run --force"]) {
      for (const flags of [OPEN_MPI, "--mpi-bin mpiexec.hydra", "--launcher ssh"]) {
        const { json, copies, logins } = await bed.counted(
          `./collector ${command} ${HOSTS} ${flags} --json ${command && "-- true"}`,
        );
        assert.deepEqual([flags, copies, logins, json.problems], [flags, 0, COUNT, undefined]);
        assert.equal(json.num_hosts ?? json.workloads.length, COUNT);
      }
    }
  });

  await context.step("on a slow link, a few copies finish before the timeout rather than none", async () => {
    await bed.run(`${FORGET}; tc qdisc add dev bridge root tbf rate 400mbit burst 512k latency 100ms`);
    const { json, stderr } = await bed.run(
      `./collector ${HOSTS} --launcher ssh --timeout 9 --json; tc qdisc del dev bridge root`,
    );
    assert.ok(json.collection_method === "ssh" && json.missing_hosts.length > 0);
    assert.match(json.problems[0].cause, /--timeout/);
    assert.match(stderr, /of 10 hosts done, [\d.]+ MiB copied/);
  });

  await context.step("where hosts cannot log in to each other, the file is copied to each", async () => {
    const deny =
      "for n in $(seq 10); do echo 'AllowUsers root@10.77.0.1' >>/run/bed/n$n/sshd_config; kill -HUP $(cat /run/bed/n$n/pid); done; sleep 1";
    const { json } = await bed.run(`${FORGET}; ${deny}; ./collector ${HOSTS} ${OPEN_MPI} --json`);
    assertHas(json, { num_hosts: COUNT, collection_method: "ssh" });
  });

  await context.step("run says beforehand which hosts it has no room to watch, and Open MPI needs none", async () => {
    // There is room for about half of the hosts, whatever descriptors the tests have inherited.
    function limited(flags: string) {
      return bed.run(`ulimit -n 74; ./collector run --force --json ${HOSTS} ${flags} -- sh -c 'echo started >&2'`);
    }
    const { json, stderr } = await limited("--launcher ssh");
    assert.match(stderr, /will not be watched from the start: .*ulimit -n is 74.*\nstarted/);
    assert.equal(json.workloads.length + findingOf(json, "host-lost").hosts.length, COUNT);
    assert.equal((await limited(OPEN_MPI)).json.workloads.length, COUNT);
  });

  await context.step("sbcast carries the file", async () => {
    await bed.startSlurm(COUNT);
    const { json, copies, logins } = await bed.counted(
      `${FORGET}; salloc -Q -N${COUNT} ./collector --launcher srun --json`,
    );
    assert.deepEqual([json.num_hosts, json.launcher, copies <= 4, logins], [COUNT, "slurm", true, 0]);
  });
});

test("hosts that are silent, slow or restricted", [...TESTBED_NEEDS, "mpirun.openmpi"], async (dir, context) => {
  await using bed = await startTestbed(dir);
  await bed.run("./collector --hosts 'n[1-4]' --launcher ssh");

  await context.step("96 silent hosts do not keep 4 healthy ones from their turn", async () => {
    for (const flags of ["--launcher ssh --timeout 10", `${OPEN_MPI} --timeout 25`]) {
      assertHas((await bed.run(`./collector --hosts 'silent[1-96]' 'n[1-4]' ${flags} --json`)).json, { num_hosts: 4 });
    }
  });

  await context.step("COLLECTOR_TMPDIR reaches the hosts, which may all unpack in one shared place", async () => {
    // A lock that holds on one host only is as good as none.
    writeTree(dir, { flock: "#!/bin/sh\n" });
    const { json } = await bed.run(
      `cp flock ${SHARED}; for host in n1 n2 n3 full; do ${
        on("$host")
      } mount --bind ${SHARED}/flock /usr/bin/flock; done
      mkdir ${SHARED}/tmp own; TMPDIR=$PWD/own COLLECTOR_TMPDIR=${SHARED}/tmp ./collector --version >&2; rm -r ${SHARED}/tmp/*
      COLLECTOR_TMPDIR=${SHARED}/tmp ./collector --hosts n1,n2,n3,full --launcher ssh --json`,
    );
    assertHas(json, { num_hosts: 4, missing_hosts: [] });
  });

  await context.step("cache answers for each host", async () => {
    const { json } = await bed.run(
      `mkdir ${SHARED}/d; echo x >${SHARED}/d/x; ./collector cache ${SHARED}/d --hosts n1,n2 ${OPEN_MPI} --json`,
    );
    assert.deepEqual(json.hosts.map(({ hostname, cached_percent }) => [hostname, cached_percent]), [["n1", 100], [
      "n2",
      100,
    ]]);
  });

  await context.step("RemoteCommand in ssh's configuration loses no host", async () => {
    await bed.run("cp /run/bed/ssh_config saved; echo 'RemoteCommand tmux attach' >>/run/bed/ssh_config");
    for (const [flags, collection_method] of [["--launcher ssh", "ssh"], [OPEN_MPI, "mpi"]]) {
      assertHas((await bed.run(`./collector --hosts n1,n2 ${flags} --json`)).json, { num_hosts: 2, collection_method });
    }
    await bed.run("cat saved >/run/bed/ssh_config");
  });

  await context.step("a host's hard limit is named in its finding", async () => {
    const { json } = await bed.run(
      `prlimit --pid $(cat /run/bed/n3/pid) --as=8000000000; ./collector --hosts n1,n3 ${OPEN_MPI} --json`,
    );
    assert.match(findingOf(json, "missing-hosts").message, /n3 did not report: .*ulimit -v is 7629 MiB.*Raise it/);
  });

  await context.step("a host that comes late gets a sampler", async () => {
    const command =
      "sh -c 'kill -CONT $(cat /run/bed/n2/pid); until grep -qs n2 late/samples.jsonl; do sleep 0.2; done'";
    const { json } = await bed.run(`kill -STOP $(cat /run/bed/n2/pid)
      ./collector run --dir late --json --hosts n1,n2 --launcher ssh --timeout 5 --interval 0.2 -- timeout 60 ${command}`);
    assert.equal(json.exit_code, 0);
    assert.match(json.problems[0].cause, /came late/);
  });

  for (const [name, flags] of [["ssh", "--launcher ssh"], ["Open MPI", OPEN_MPI]]) {
    await context.step(`${name}: a sampler that stalls is replaced, and the gap is told`, async () => {
      writeTree(dir, {
        job: `#!/bin/sh
          sleep 1; ${RANKS_ON_N2} | xargs kill -STOP; sleep 1; count=$(grep -c n2 stall/samples.jsonl)
          until [ $(grep -c n2 stall/samples.jsonl) -gt $count ]; do sleep 0.2; done`,
      });
      const { json } = await bed.run(
        `./collector run --force --dir stall --json --hosts n1,n2 ${flags} --interval 0.2 -- timeout 60 ./job`,
      );
      assert.deepEqual([json.exit_code, json.activity.totals.num_hosts, json.problems.length], [0, 2, 1]);
      assert.match(findingOf(json, "host-lost").message, /^n2 .*reconnected/);
      await bed.quiet();
    });
  }

  await context.step("a result of only the launch host is not the one host that was expected", async () => {
    await bed.run("./collector --hosts refuses --launcher ssh --dir none");
    assert.ok(
      briefly((await bed.run("./collector verify none --expect-hosts 1 --json", { code: 1 })).json).includes(
        "host-count invalid refuses",
      ),
    );
  });
});
