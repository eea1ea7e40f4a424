import { existsSync } from "node:fs";
import {
  assert,
  assertHas,
  BIN,
  collector,
  eventually,
  findingOf,
  inNamespace,
  join,
  namesIn,
  parse,
  readJson,
  refusal,
  run,
  start,
  test,
} from "../support/harness.ts";

function samplesIn(dir: string) {
  const path = join(dir, "samples.jsonl");
  return existsSync(path) ? Deno.readTextFileSync(path).split("\n").slice(0, -1).map(parse) : [];
}

test("run saves its files, keeps the command's status, and shows and verifies the same afterwards", async (dir) => {
  const script = "until [ -s samples.jsonl ]; do sleep 0.1; done; sleep 0.1; exit 7";
  const args = ["run", "--interval", "0.2", "--", "sh", "-c", script, "--token=S3CR3T"];
  const { stdout } = await collector(dir, args, { code: 7 }), saved = readJson(dir, "run.json");
  assert.deepEqual(namesIn(dir), ["after_cluster_info.json", "before_cluster_info.json", "run.json", "samples.jsonl"]);
  assertHas(saved, { exit_code: 7, command: ["sh", "-c", script, "--token=<hidden>"] });
  assert.ok(saved.activity.hosts[0].cpu.busiest_cpu_percent >= 0 && samplesIn(dir).length > 1);
  assert.equal(`\n${(await collector(dir, "show .")).stdout}`, stdout);
  assertHas((await collector(dir, "verify . --json")).json, {
    verdict: saved.verdict,
    findings: saved.findings,
    io_audit: saved.io_audit,
  });
  await refusal(dir, "run -- touch ran", /earlier run.*--force/);
  await refusal(dir, "run --force --skip-cluster-collection -- true", /needs --client-host-memory-in-gb/);
  assert.equal(namesIn(dir).length, 4);
  await collector(dir, "run --force -- no-such-program", { code: 127 });
});

test("the command gets its own untouched environment, input and limits", async (dir) => {
  const env = {
    "PATH": "/usr/bin:/bin",
    "HOME": "/h",
    "DENO_DIR": "mine",
    "NODE_OPTIONS": "-x",
    "odd.name": "a\nb",
    "BIG": "x".repeat(120_000),
  };
  await run([BIN, "run", "--", "sh", "-c", "cat /proc/$$/environ >seen"], { cwd: dir, env, clearEnv: true });
  assert.deepEqual(
    Deno.readTextFileSync(join(dir, "seen")).split("\0").slice(0, -1).sort(),
    Object.entries(env).map((pair) => pair.join("=")).sort(),
  );
  const { json, stderr } = await run([
    "sh",
    "-c",
    `ulimit -Sn 333; echo typed | "$0" run --force --json -- sh -c 'cat; ulimit -Sn'`,
    BIN,
  ], { cwd: dir });
  assert.deepEqual([stderr.split("\n").slice(0, 2), json.exit_code], [["typed", "333"], 0]);
});

test("Ctrl-C also stops the script that called run", ["/usr/bin/python3", "bash"], async (dir) => {
  const terminal = `import os, pty, sys
pid, fd = pty.fork()
if pid == 0: os.execvp("bash", ["bash", "-c", '"$0" run -- sh -c "echo ready; exec sleep 99" 2>&1; touch next', sys.argv[1]])
while b"ready" not in os.read(fd, 999): pass
os.write(fd, b"\\x03")
try:
  while os.read(fd, 999): pass
except OSError: pass
os.waitpid(pid, 0)`;
  await run(["/usr/bin/python3", "-c", terminal, BIN], { cwd: dir });
  assert.deepEqual([readJson(dir, "run.json").exit_code, existsSync(join(dir, "next"))], [130, false]);
});

test("the status is kept after a real-time signal, and where SIGCHLD was ignored", ["bash", "script"], async (dir) => {
  await collector(dir, ["run", "--", "bash", "-c", "kill -RTMIN $$"], { code: 162 });
  await run(["env", "--ignore-signal=CHLD", "bash", BIN, "run", "--force", "--", "sh", "-c", "exit 7"], {
    cwd: dir,
    code: 7,
  });
});

test("a run that is under way keeps its directory, even from --force", async (dir) => {
  const { stderr } = await collector(dir, ["run", "--", BIN, "run", "--force", "--", "true"], { code: 2 });
  assert.match(stderr, /another run is under way/);
});

test(
  "the command starts in a directory that its user cannot reach by its path",
  ["namespaces", "setpriv"],
  async (dir) => {
    const { stdout } = await inNamespace(
      dir,
      `chmod 1777 .; top=$PWD; cp "$BIN" collector; mkdir -m 700 closed; mkdir -m 777 closed/open; echo here >closed/open/file
    as_user() { TMPDIR=$top setpriv --reuid 65534 --regid 65534 --clear-groups "$top/collector" run "$@"; }
    cd closed; as_user --dir "$top/a" -- echo ran; cd open; as_user -- cat file`,
    );
    assert.match(stdout, /^ran\n.*^here\n/ms);
    assert.equal(readJson(dir, "closed/open/run.json").state, "finished");
  },
);

test("a signal is forwarded, and the run is still saved", async (dir) => {
  const { child, result } = start([BIN, "run", "--interval", "0.1", "--", "sleep", "500"], { cwd: dir });
  await eventually(() => samplesIn(dir).length > 0);
  child.kill("SIGTERM");
  assert.equal((await result).code, 143);
  assertHas(readJson(dir, "run.json"), { state: "finished", exit_code: 143 });
});

test("bytes that are not UTF-8 reach the command unchanged", ["bash"], async (dir) => {
  await run(["bash", "-c", `A=$'\\xe9\\n' "$0" run -- sh -c 'printf %s "$A$0" >seen' $'\\'é\\xff'`, BIN], { cwd: dir });
  assert.deepEqual([...Deno.readFileSync(join(dir, "seen"))], [0xe9, 0x0a, 0x27, 0xc3, 0xa9, 0xff]);
});

test("under nohup, a hangup ends neither the run nor the command", async (dir) => {
  const { stdout } = await run(["nohup", BIN, "run", "--", "sh", "-c", "kill -HUP $PPID $$; sleep 0.5; echo alive"], {
    cwd: dir,
  });
  assert.match(stdout, /^alive\n/);
});

test("after kill -9 the directory still opens, with its samples", async (dir) => {
  const { child, result } = start([
    BIN,
    "run",
    "--interval",
    "0.1",
    "--",
    "sh",
    "-c",
    "while kill -0 $PPID; do sleep 0.1; done",
  ], { cwd: dir });
  await eventually(() => samplesIn(dir).length > 3);
  child.kill("SIGKILL");
  await result;
  Deno.writeTextFileSync(join(dir, "samples.jsonl"), '{"host":"cut', { append: true });
  assert.match(findingOf((await collector(dir, "verify . --json")).json, "run-incomplete").message, /not seen to end/);
  assert.match((await collector(dir, "report . --output -")).stdout, /"title":"All disks"/);
});

test("invalid findings stop the command unless allowed; a failure to save or collect does not", async (dir) => {
  await collector(dir, "run --expect-hosts 2 -- touch ran", { code: 1 });
  assert.ok(!existsSync(join(dir, "ran")));
  await collector(dir, "run --expect-hosts 2 --allow-invalid-params -- touch ran");
  assert.match(
    (await collector(dir, "run --dir /proc/none -- rm ran", { env: { TMPDIR: dir } })).stderr,
    /cannot write to \/proc\/none.*The run goes to/,
  );
  assert.match((await collector(dir, "run --force --root . -- touch again")).stderr, /no snapshot could be taken/);
  assert.deepEqual(["ran", "again"].map((name) => existsSync(join(dir, name))), [false, true]);
});

test("results that the command did not write are said to be from before the run", async (dir) => {
  const job = { jobname: "a", read: { io_bytes: 0, runtime: 0 }, write: { io_bytes: 4096, runtime: 10 } };
  Deno.writeTextFileSync(join(dir, "fio.json"), JSON.stringify({ "fio version": "fio-3.33", jobs: [job] }));
  Deno.utimeSync(join(dir, "fio.json"), new Date(), new Date(Date.now() - 5000));
  const script = '"$BIN" run --force --benchmark-results fio.json -- "$@" 2>&1; true';
  const printed = async (...command: string[]) =>
    (await run(["sh", "-c", script, "sh", ...command], { cwd: dir, env: { BIN } })).stdout;
  assert.match(await printed("true"), /fio\.json is from before this run/);
  assert.doesNotMatch(await printed("touch", "fio.json"), /from before/);
});
