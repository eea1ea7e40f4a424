// The limits, variables and signals that schedulers put on a job.
import { assert, join, namesIn, test } from "../support/harness.ts";
import { shell } from "../support/executable.ts";

for (const program of ["sh", "bash"]) {
  test(`${program}: soft limits are raised, and the command gets them back`, ["script"], async (dir) => {
    const script =
      `ulimit -Sv 4000000; ulimit -Sd 100000; ${program} "$BIN" run --json -- sh -c 'ulimit -Sv >seen; ulimit -Sd >>seen; ulimit -Hv >>seen'`;
    assert.equal((await shell(dir, script)).json.state, "finished");
    assert.equal(Deno.readTextFileSync(join(dir, "seen")), "4000000\n100000\nunlimited\n");
  });
}

test("under a hard limit of data, the runtime does without its compiler", ["script"], async (dir) => {
  assert.equal((await shell(dir, 'ulimit -d 300000; "$BIN" --json --data-dir .')).json.hosts[0].data_dir.status, "ok");
});

test("a hard limit of addresses is named, before unpacking and after", ["script"], async (dir) => {
  for (const first of ["", '"$BIN" --version;']) {
    const { stderr } = await shell(dir, `${first} ulimit -v 8388608; "$BIN"`, 3);
    assert.match(stderr, /^collector: cannot start under a hard limit: ulimit -v is 8192 MiB.*Raise it[^\n]*\n$/);
  }
});

test("a hard limit of processes is named", ["script", "namespaces", "setpriv", "prlimit"], async (dir) => {
  const asUser = "setpriv --reuid 54321 --regid 54321 --clear-groups";
  const { stderr } = await shell(
    dir,
    `cp "$BIN" c; chown 54321 . c; ${asUser} ./c --version; ${asUser} prlimit --nproc=4 ./c`,
    3,
  );
  assert.match(stderr, /ulimit -u is 4,/);
  await shell(dir, `${asUser} prlimit --nproc=1:500 ./c`);
});

test("where the collector cannot start, run still runs the command, as it was typed", ["script"], async (dir) => {
  const { stdout, stderr } = await shell(
    dir,
    `ulimit -v 8388608; HOME=/h "$BIN" run --dir a -- sh -c 'echo "$HOME $1"; exit 7' sh '$(a) b'`,
    7,
  );
  assert.deepEqual([stdout, /runs unwatched/.test(stderr)], ["/h $(a) b\n", true]);
});

test("but not if something was required of it", ["script"], async (dir) => {
  assert.equal((await shell(dir, 'ulimit -v 8388608; "$BIN" run --expect-read-bytes 1G -- echo ran', 3)).stdout, "");
});

test("NODE_CHANNEL_FD does not stop the start, and reaches the command", ["script"], async (dir) => {
  assert.match(
    (await shell(dir, `NODE_CHANNEL_FD=9 "$BIN" run -- sh -c 'echo fd $NODE_CHANNEL_FD'`)).stdout,
    /^fd 9\n/,
  );
});

test("old builds are removed, unless a process runs them", ["script"], async (dir) => {
  const [idle, busy] = ["0123456789abcdef", "fedcba9876543210"];
  await shell(
    dir,
    `mkdir -m 700 collector-$(id -u); cd collector-*; mkdir ${idle} ${busy}; touch collector-${idle}
    cp /bin/sleep ${busy}/collector; ${busy}/collector 600 >&- 2>&- & cd ..
    until readlink /proc/$!/exe | grep -q ${busy}; do sleep 0.05; done; "$BIN" --version; kill $!`,
  );
  assert.deepEqual(
    namesIn(dir, `collector-${Deno.uid()}`).filter((name) => name.includes(idle) || name.includes(busy)),
    [busy],
  );
});

test(
  "a build that is being unpacked at the same time is not taken for old",
  ["script", "flock"],
  async (dir) => {
    const other = "0123456789abcdef";
    await shell(
      dir,
      `mkdir -m 700 collector-$(id -u); cd collector-*
    flock lock sh -c 'mkdir ${other}; until grep -q -- "-> FLOCK .*:$(stat -c %i lock) " /proc/locks; do sleep 0.1; done' &
    until [ -d ${other} ]; do sleep 0.1; done; cd ..; "$BIN" --version`,
    );
    assert.ok(namesIn(dir, `collector-${Deno.uid()}`).includes(other));
  },
);
