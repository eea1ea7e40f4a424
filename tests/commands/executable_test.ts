import {
  AS_ROOT,
  assert,
  BIN,
  collector,
  inNamespace,
  join,
  namesIn,
  readJson,
  refusal,
  run,
  test,
  writeTree,
} from "../support/harness.ts";
import { unpacked } from "../support/executable.ts";

const COMMANDS = ["collect", "aggregate", "show", "verify", "diff", "run", "report", "export", "top", "executable"];

test("every command has help with an example, and a slip gets the nearest right word", async (dir) => {
  for (const name of COMMANDS) {
    assert.match(
      (await collector(dir, [name, "--help"])).stdout,
      new RegExp(`^Usage: collector ${name}.*Examples:\n.*collector`, "s"),
    );
  }
  assert.match((await collector(dir, "--version")).stdout, /^collector \d+\.\d+\.\d+\n$/);
  await refusal(dir, "verfy x", /Did you mean "verify"/);
  await refusal(dir, "--timout 5", /Did you mean --timeout/);
  await refusal(dir, "export . --format cvs", /Did you mean "csv"/);
  await refusal(dir, "--timeout soon", /--timeout: "soon" is not a time/);
  await refusal(dir, "--dir --json", /--dir needs a value/);
  await refusal(dir, "--rank 4 --size 4", /--rank 4 is not below --size 4/);
  await refusal(dir, "--root nowhere", /--root: nowhere is not a directory/);
  assert.deepEqual(namesIn(dir), []);
});

test("it runs under any name with no environment, and ignores a project around it", async (dir) => {
  writeTree(dir, { "deno.json": "{ broken", "package.json": "{ broken", ".npmrc": "\0" });
  Deno.copyFileSync(BIN, join(dir, "my 'tool'"));
  await run(["./my 'tool'"], { cwd: dir, clearEnv: true });
  assert.equal(readJson(dir, "cluster_info.json").collection_method, "local");
});

test("it makes no network call, and does not touch the home directory", ["strace", "script"], async (dir) => {
  const env = { HOME: join(dir, "home"), TMPDIR: dir };
  await run(["strace", "-f", "-o", "trace", "-e", "trace=%network,%file", BIN], { cwd: dir, env, clearEnv: true });
  const forbidden = new RegExp(`(?:socket\\(AF_INET|connect\\(|"${env.HOME}).*`, "g");
  assert.deepEqual(Deno.readTextFileSync(join(dir, "trace")).match(forbidden), null);
});

test(
  "it runs as an ordinary user, and what that user may not read costs only itself",
  ["namespaces", "setpriv"],
  async (dir) => {
    const { json } = await inNamespace(
      dir,
      `chmod 777 .; cp "$BIN" collector; touch secret; chmod 600 secret; mount --bind secret /proc/diskstats
    env -i TMPDIR=$PWD/t HOME=/ sh -c 'mkdir -m 1777 t; setpriv --reuid 65534 --regid 65534 --clear-groups ./collector --json'`,
    );
    assert.match(json.hosts[0].errors.diskstats, /permission denied/);
    assert.ok(json.total_memory_bytes > 0);
  },
);

test("it unpacks under bash, whatever options that inherits", ["script", "bash"], async (dir) => {
  const env = { TMPDIR: dir, SHELLOPTS: "errexit:noclobber:noglob:nounset:pipefail" };
  assert.match((await run(["bash", BIN, "--version"], { env })).stdout, /^collector /);
});

test("a directory that another user owns or can write is never run from", ["namespaces", "script"], async (dir) => {
  const env = { TMPDIR: dir };
  await collector(dir, "--version", { env });
  const main = join(unpacked(dir)[0], "main.js"), own = join(dir, "collector-0");
  Deno.writeTextFileSync(main, "console.log('planted')".padEnd(Deno.statSync(main).size));
  assert.equal((await collector(dir, "--version", { env })).stdout, "planted\n");
  for (const [owner, mode, parentMode] of [[0, 0o777, 0o700], [1234, 0o700, 0o700], [0, 0o700, 0o777]]) {
    Deno.chownSync(own, owner, null);
    Deno.chmodSync(own, mode);
    Deno.chmodSync(dir, parentMode);
    assert.match((await collector(dir, "--version", { env })).stdout, /^collector /);
  }
});

test(
  "a full or noexec directory is passed over, and at last the variable to set is named",
  ["namespaces", "script"],
  async (dir) => {
    const { stdout, stderr } = await inNamespace(
      dir,
      `exec 3<"$BIN"; mount -t tmpfs tmpfs /run; cat <&3 >/run/c; chmod +x /run/c; unset TMPDIR XDG_RUNTIME_DIR; cd /
    mount -t tmpfs -o size=1m tmpfs /tmp; mount -t tmpfs -o noexec tmpfs /var/tmp; mount -t tmpfs tmpfs /dev/shm
    /run/c --version; mount -t tmpfs -o ro tmpfs /dev/shm
    /run/c || echo "status $?"; PMI_RANK=1 /run/c 2>&- && echo "other ranks pass"`,
    );
    assert.match(stdout, /^collector .*\nstatus 3\nother ranks pass\n$/);
    assert.match(stderr, /\/tmp: no space.*\/var\/tmp: .*noexec.*Set COLLECTOR_TMPDIR/s);
  },
);

test("a truncated or damaged copy gets a plain message", ["script"], async (dir) => {
  const whole = Deno.readFileSync(BIN), path = join(dir, "copy");
  async function complaint(bytes: Uint8Array, env = {}) {
    Deno.writeFileSync(path, bytes, { mode: 0o755 });
    return (await run([path], { cwd: dir, env, code: 3 })).stderr;
  }
  for (const length of [200, 3000, 20_000, whole.length - 1]) {
    assert.match(await complaint(whole.subarray(0, length)), /^collector: .*truncated.*Copy it again.\n$/m);
  }
  assert.match(await complaint(whole.fill(0, 5e6, 6e6), { TMPDIR: dir }), /^collector: .*damaged/);
});

test("a closed pipe is no error", async (dir) => {
  const { stderr } = await run([
    "bash",
    "-o",
    "pipefail",
    "-c",
    '"$0" --json | true; "$0" top --watch --interval 0.1 | head -1',
    BIN,
  ], { cwd: dir });
  assert.equal(stderr, "collector: wrote cluster_info.json\n");
});

test("a damaged copy fails no job from a rank other than the first, under any launcher", ["script"], async (dir) => {
  const path = join(dir, "copy");
  Deno.writeFileSync(path, Deno.readFileSync(BIN).fill(0, 5e6, 6e6), { mode: 0o755 });
  for (const variable of ["OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK", "PMI_RANK", "PMI_ID"]) {
    const { stderr } = await run([path], { cwd: dir, env: { TMPDIR: dir, [variable]: "3" } });
    assert.match(stderr, /damaged/, variable);
  }
});

test("what a killed rank left for its siblings is swept up by the next launch", ["script", "mpirun"], async (dir) => {
  const env = { ...AS_ROOT, COLLECTOR_TMPDIR: dir };
  await collector(dir, "--version", { env });
  const home = join(dir, `collector-${Deno.uid()}`);
  // No process has a number above 2^22.
  Deno.mkdirSync(join(home, "siblings.99999999"));
  await run(["mpirun", "--oversubscribe", "-np", "10", BIN], { cwd: dir, env });
  assert.deepEqual(namesIn(home).filter((name) => name.startsWith("siblings")), []);
});
