import {
  assert,
  assertHas,
  collector,
  findingOf,
  inRepository,
  namesIn,
  readJson,
  refusal,
  rulesOf,
  run,
  test,
  writeTree,
} from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";
import { RANKS_ON_N2, samplesByHost, SHARED, startTestbed, STUCK_ON_N2, TESTBED_NEEDS } from "../support/testbed.ts";

const WAYS = {
  "Open MPI": { flags: "--mpi-bin mpirun.openmpi --allow-run-as-root", method: "mpi" },
  "MPICH": { flags: "--mpi-bin mpiexec.hydra", method: "mpi" },
  "ssh": { flags: "--launcher ssh", method: "ssh" },
};
const NEEDS = [...TESTBED_NEEDS, "mpirun.openmpi", "mpiexec.hydra"];

function namesOf({ hosts }: { hosts: { hostname: string }[] }) {
  return hosts.map(({ hostname }) => hostname).join(" ");
}

test("--hosts on test hosts that share nothing", NEEDS, async (dir, context) => {
  await using bed = await startTestbed(dir);

  for (const [name, { flags, method }] of Object.entries(WAYS)) {
    await context.step(`${name}: every host is collected, through a banner and odd paths`, async () => {
      await bed.run(`mkdir -p "a 'b' \\"c" "${SHARED}/d \\$(x) 'e'"; cp collector a*c/`);
      const { json, stderr } = await bed.run(
        `a*c/collector --hosts 'n[1-2]' n3-ib:4,n4 ${flags} --json --dir a*c --data-dir ${SHARED}/d*`,
      );
      assertHas(json, { collection_method: method, missing_hosts: [] });
      assert.deepEqual([namesOf(json), json.hosts[2].requested_name, findingOf(json, "memory-spread").hosts], [
        "n1 n2 n3 n4",
        "n3-ib",
        ["n4"],
      ]);
      assertHas(json.hosts[0].data_dir, { status: "ok", path: `${SHARED}/d $(x) 'e'` });
      assert.doesNotMatch(stderr, /warning/);
    });

    await context.step(`${name}: hosts that fail are named with their causes, and the others collected`, async () => {
      const { json } = await bed.run(
        `./collector --hosts n1,down,refuses,hangs,full,arm,n2 ${flags} --json --timeout 30`,
      );
      assert.deepEqual([namesOf(json), json.collection_method], ["n1 n2", method]);
      const causes = {
        arm: /another architecture.*aarch64/,
        down: /No route/,
        full: /no space/,
        hangs: /hangs/,
        refuses: /Permission denied/,
      };
      assert.deepEqual(json.missing_hosts, Object.keys(causes));
      for (const [host, cause] of Object.entries(causes)) {
        assert.match(json.findings.find(({ hosts }) => hosts[0] === host).message, cause);
      }
      await bed.quiet();
    });

    await context.step(`${name}: a launch on a host that hangs leaves no ssh behind`, async () => {
      assertHas((await bed.run(`./collector --hosts hangs ${flags} --json --timeout 4`)).json, {
        missing_hosts: ["hangs"],
      });
      await bed.quiet();
    });

    await context.step(`${name}: a rank that is killed costs only its host`, async () => {
      const { json } = await bed.run(
        `${STUCK_ON_N2}; while sleep 0.1; do ${RANKS_ON_N2} | xargs -r kill -9; done >&- 2>&- &
        ./collector --hosts n1,n2 ${flags} --json --root /tmp/t; kill %1`,
      );
      assert.deepEqual([namesOf(json), json.missing_hosts], ["n1", ["n2"]]);
      assert.match(findingOf(json, "missing-hosts").message, /n2 .*killed/);
    });

    await context.step(`${name}: a signal leaves nothing running and nothing written`, async () => {
      for (const [signal, status] of [["INT", 130], ["TERM", 143], ["KILL", 137]]) {
        const { stdout } = await bed.run(
          `${STUCK_ON_N2}; mkdir out; ./collector --hosts n1,n2 ${flags} --root /tmp/t --dir out &
          until ${RANKS_ON_N2} >/dev/null; do sleep 0.05; done; ${RANKS_ON_N2} | xargs kill -STOP; kill -${signal} %1; wait %1; echo $?; rmdir out`,
        );
        assert.equal(stdout, `${status}\n`);
        await bed.quiet();
      }
    });
  }

  await context.step("the executable is copied only where this build is lacking", async () => {
    const list = "ssh n1 'stat -c \"%i %F\" /tmp/collector-0/collector-*'", before = (await bed.run(list)).stdout;
    await bed.run(
      `ssh n2 'rm /tmp/collector-0/collector-*'; cp collector ${SHARED}/; ${SHARED}/collector --hosts n1,n2 --launcher ssh`,
    );
    assert.equal((await bed.run(list)).stdout, before);
    assert.match((await bed.run(list.replace("n1", "n2"))).stdout, /symbolic link/);
  });

  await context.step("a host file, a user, an IPv6 address and two names of one machine", async () => {
    writeTree(dir, { hostfile: "\ufeff# all\r\nn1 slots=4\r\nn1-ib\r\nroot@n2:2\r\nfd77::13\r\nlocalhost\r\n" });
    const { json } = await bed.run("./collector --hostfile hostfile --allow-run-as-root --json");
    assert.deepEqual([namesOf(json), json.missing_hosts], ["login n1 n2 n3", []]);
    assert.equal(namesOf((await bed.run("./collector aggregate . --json")).json), "login n1 n2 n3");
  });

  await context.step("--mpi-params reach the ranks", async () => {
    const { json } = await bed.run(
      "./collector -s n1 --allow-run-as-root --mpi-params \"-x UCX_TLS='a b' --bind-to core\" --json",
    );
    assert.deepEqual([json.hosts[0].environment.UCX_TLS, json.hosts[0].cpu.affinity.includes("0")], ["a b", true]);
  });

  await context.step("where MPI is absent, fails or hangs, ssh is tried with a warning", async () => {
    writeTree(dir, { hanging: '#!/bin/sh\n[ "$1" = --version ] || sleep 999\n', mute: "#!/bin/sh\nsleep 999\n" });
    for (const program of ["no-such-mpirun", "mpirun.openmpi", "./hanging", "./mute"]) {
      const { json, stderr } = await bed.run(`./collector --hosts n1,n2 --mpi-bin ${program} --json --timeout 20`);
      assertHas(json, { collection_method: "ssh", num_hosts: 2 });
      assert.match(stderr, /warning: .*trying ssh/);
    }
    await bed.quiet();
  });

  await context.step("what a launcher starts as it is being stopped does not outlive the command", async () => {
    const late = `trap 'setsid -f sleep 999 >&- 2>&-; sleep 0.1; exit' TERM; sleep 999 & wait`;
    writeTree(dir, { late: `#!/bin/sh\n[ "$1" = --version ] || { ${late}; }\n` });
    await bed.run("./collector --hosts n1 --mpi-bin ./late --timeout 10");
    await bed.quiet();
  });

  await context.step("where only MPI reaches the hosts, it runs the shared executable", async () => {
    writeTree(dir, { "bin/ssh": "#!/bin/sh\necho ssh is not allowed >&2; exit 255\n" });
    const params = "--mpi-bin mpiexec.hydra --mpi-params '-launcher ssh -launcher-exec /usr/bin/ssh'";
    const { json } = await bed.run(`PATH=$PWD/bin:$PATH ${SHARED}/collector --hosts n1,n2-ib ${params} --json`);
    assert.deepEqual([json.collection_method, json.hosts.map((host) => host.requested_name)], ["mpi", ["n1", "n2-ib"]]);
    await bed.run(`PATH=$PWD/bin:$PATH ${SHARED}/collector run --dir r -s n1,n2 ${params} --interval 0.2 -- sleep 2`);
    assert.deepEqual(Object.keys(samplesByHost(`${dir}/r`)).sort(), ["n1", "n2"]);
    await bed.quiet();
  });

  await context.step("where nothing answers, the result is declared or marked as not the cluster", async () => {
    const declared = await bed.run(
      "./collector --hosts refuses,hangs --timeout 3 --client-host-memory-in-gb 1.5 --launcher ssh --json",
    );
    assertHas(declared.json, {
      collection_method: "args",
      num_hosts: 2,
      total_memory_bytes: 3 * GIB,
      total_cores: null,
    });
    const { stdout } = await bed.run("./collector --hosts refuses --allow-run-as-root");
    assert.match(stdout, /NOT the cluster/);
    assert.deepEqual([
      readJson(dir, "cluster_info.json").collection_method,
      namesOf(readJson(dir, "cluster_info.json")),
    ], ["local_fallback", "login"]);
  });

  await context.step("the library collects hosts, and its signal ends the launch", async () => {
    writeTree(dir, {
      "use.ts": `import { collect } from "${inRepository("mod.ts")}";
      const options = { launcher: "ssh", executable: "./collector" };
      console.log(JSON.stringify(await collect({ ...options, hosts: ["n[1-2]", "refuses"] })));
      await collect({ ...options, hosts: ["hangs"], signal: AbortSignal.timeout(1000) }).catch((e) => console.error(e.name));`,
    });
    const { denoDir } = (await run([Deno.execPath(), "info", "--json"])).json;
    const { json, stderr } = await bed.run(`'${Deno.execPath()}' run -A --cached-only use.ts`, {
      env: { DENO_DIR: denoDir },
    });
    assert.deepEqual([namesOf(json), json.missing_hosts, stderr], ["n1 n2", ["refuses"], "TimeoutError\n"]);
    await bed.quiet();
  });

  await context.step("a terminal shows hosts done out of all", async () => {
    assert.match(
      (await bed.run("script -qec './collector --hosts n1,n2 --launcher ssh' /dev/null")).stdout,
      /0 of 2 hosts done.*2 of 2 hosts done/s,
    );
  });

  await context.step("mpirun across hosts meets in a shared directory, and says so where it is not", async () => {
    const launch = `mpirun.openmpi --allow-run-as-root -H n1:2,n2:2 -wdir / ${SHARED}/collector --json`;
    assert.deepEqual((await bed.run(`${launch} --dir ${SHARED}`)).json.hosts.map(({ ranks }) => ranks), [[0, 1], [
      2,
      3,
    ]]);
    assert.deepEqual((await bed.run(`${launch} --dir /tmp --timeout 4`)).json.missing_ranks, [2, 3]);
  });
});

test("declaring, a dry run and bad host lists launch nothing", async (dir) => {
  const env = {
    PATH: writeTree(dir, {
      ssh: "#!/bin/sh\n: >launched\n",
      mpirun: '#!/bin/sh\n[ "$1" = --version ] && echo Open MPI || : >launched\n',
    }),
  };
  const { json } = await collector(dir, "--hosts=a,b:4 --skip-cluster-collection -cm 64 --json --output -", { env });
  assertHas(json, { collection_method: "args", total_memory_bytes: 128 * GIB });
  assert.deepEqual(rulesOf(json), ["collection-method"]);
  assert.match(
    (await collector(dir, ["--hosts", "a", "b", "--dry-run", "--data-dir", "/x y"], { env })).stdout,
    /^ssh .* a sh\n.*^mpirun -n 2 -host a:1,b:1 .*'--data-dir=\/x y'/ms,
  );
  await refusal(dir, "--hosts a --skip-cluster-collection", /needs --client-host-memory-in-gb/);
  await refusal(dir, "--hosts=-oProxyCommand=x", /--hosts: .*not a host name/);
  await refusal(dir, "--hosts n[1-9999999999]", /limit of 100000/);
  await refusal(dir, "--hosts ,", /names no host/);
  await refusal(dir, "--hostfile absent", /--hostfile: cannot read absent/);
  assert.deepEqual(namesIn(dir), ["mpirun", "ssh"]);
});
