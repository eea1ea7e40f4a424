import { assert, findingOf, join, readJson, test } from "../support/harness.ts";
import { samplesByHost, startTestbed, TESTBED_NEEDS } from "../support/testbed.ts";

test("run on test hosts", [...TESTBED_NEEDS, "mpirun.openmpi"], async (dir, context) => {
  await using bed = await startTestbed(dir);

  await context.step("around mpirun, with one connection for each sampler", async () => {
    const logins = "grep -c Accepted /run/bed/n3/sshd.log";
    const { stdout } = await bed.run(`./collector run --dir a --hosts 'n[1-3]' --allow-run-as-root --interval 0.2 -- \
      sh -c '${logins}; mpirun.openmpi --allow-run-as-root -H n1,n2 -wdir / sleep 2; ${logins}'`);
    assert.match(stdout, /^(\d+)\n\1\n/);
    assert.deepEqual(
      Object.entries(samplesByHost(join(dir, "a"))).sort().map(([name, { length }]) => [name, length > 3]),
      [["n1", true], ["n2", true], ["n3", true]],
    );
    assert.equal(readJson(dir, "a/run.json").problems, undefined);
    await bed.quiet();
  });

  await context.step("a sampler outlasts the TMOUT of a host whose sh is bash", async () => {
    await bed.run(`mkdir bin; printf '#!/bin/sh\\nexec /usr/bin/ssh n1 env TMOUT=1 bash\\n' >bin/ssh; chmod +x bin/ssh
      PATH=$PWD/bin:$PATH ./collector run --dir t --hosts n1 --launcher ssh -- sleep 3`);
    assert.ok(
      !readJson(dir, "t/run.json").problems &&
        samplesByHost(join(dir, "t")).n1?.some(({ at_seconds }) => at_seconds > 2.5),
    );
  });

  await context.step("samplers exit when their parent is killed", async () => {
    await bed.run(
      "./collector run --dir c --hosts n1,n2 --launcher ssh -- sh -c 'pgrep -f \"agent.*interval\" && kill -9 $PPID'; exit $?",
      { code: 137 },
    );
    await bed.quiet();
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
    await bed.quiet();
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
