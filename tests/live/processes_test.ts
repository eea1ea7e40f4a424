import * as library from "../../mod.ts";
import { watchHost } from "../../src/process/overview.ts";
import {
  assert,
  assertHas,
  assertNear,
  collector,
  eventually,
  inNamespace,
  inRepository,
  join,
  parse,
  refusal,
  run,
  start,
  test,
  writeTree,
} from "../support/harness.ts";

/** A process with a strange name, threads, an open and a deleted file and a listening socket, which then rests. */
const SUBJECT = `import ctypes, os, socket, subprocess, sys, threading, time
ctypes.CDLL(None).prctl(15, b"io) R (w 2")
os.sched_setaffinity(0, {0})
kept, gone = open("kept", "w"), open("gone", "wb")
gone.write(os.urandom(1 << 20)); gone.flush(); os.unlink("gone")
server = socket.create_server(("127.0.0.1", 0))
child = subprocess.Popen(["cat"], stdin=subprocess.PIPE)
threading.Thread(target=time.sleep, args=(999,), daemon=True).start()
sum(range(3_000_000))
print(server.getsockname()[1], flush=True)
sys.stdin.read()`;

async function startSubject(cwd: string) {
  const child = new Deno.Command("/usr/bin/python3", {
    args: ["-c", SUBJECT, "--token=S3CR3T"],
    cwd,
    env: { MARK: "1" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const port = Number(new TextDecoder().decode((await child.stdout.getReader().read()).value));
  return {
    pid: child.pid,
    port,
    [Symbol.asyncDispose]: () => child.stdin.close().then(() => child.status).then(() => {}),
  };
}

async function psutil(expression: string) {
  return (await run(["/usr/bin/python3", "-c", `import json, psutil as p; print(json.dumps(${expression}))`])).json;
}

test("the machine's values agree with psutil's", ["psutil"], async () => {
  const [memory, swap, cpu, times, host] = await Promise.all([
    library.memory(),
    library.swap(),
    library.cpuInfo(),
    library.cpuTimes(),
    library.hostInfo(),
  ]);
  assert.deepEqual(
    [
      memory.total,
      swap.total_bytes,
      cpu.num_logical_cores,
      cpu.num_cores,
      Object.keys(times.per_cpu).length,
      host.boot_time_seconds,
      (await library.diskUsage("/")).total_bytes,
    ],
    await psutil(
      "[p.virtual_memory().total, p.swap_memory().total, p.cpu_count(), p.cpu_count(False), len(p.cpu_times(True)), p.boot_time(), p.disk_usage('/').total]",
    ),
  );
  assertNear(memory.available, await psutil("p.virtual_memory().available"), (memory.total ?? 0) * 0.05);
  assertNear((await library.loadAverage()).load_average_15min, await psutil("p.getloadavg()[2]"), 0.5);
  assert.deepEqual(
    (await library.partitions()).map(({ mount_point }) => mount_point),
    await psutil("[m.mountpoint for m in p.disk_partitions(True)]"),
  );
  // Counters only grow, so ours lie between a reading before and one after.
  const counters =
    "{'user': round(p.cpu_times().user * 100), **{k: v.read_bytes for k, v in p.disk_io_counters(True).items()}, **{k: v.bytes_recv for k, v in p.net_io_counters(True).items()}}";
  const before = await psutil(counters);
  const ours = Object.fromEntries([
    ["user", (await library.cpuTimes()).total.user],
    ...(await library.disks()).map((disk) => [disk.device_name, Number(disk.sectors_read) * 512]),
    ...(await library.network()).map((link) => [link.interface_name, link.rx_bytes]),
  ]);
  const after = await psutil(counters);
  for (const name in before) assert.ok(before[name] <= ours[name] && ours[name] <= after[name], name);
  const [{ device_name }] = await library.disks();
  assert.deepEqual((await library.disks({ names: [device_name, "none"] })).map((disk) => disk.device_name), [
    device_name,
  ]);
});

test("a process's values agree with psutil's", ["psutil"], async (dir) => {
  await using subject = await startSubject(dir);
  const theirs = await psutil(
    `(lambda s: {**s.as_dict(), 'children': [c.pid for c in s.children()]})(p.Process(${subject.pid}))`,
  );
  const process = await library.openProcess(subject.pid);
  assertHas(await process.info(), {
    name: "io) R (w 2",
    parent_pid: theirs.ppid,
    user: theirs.username,
    num_threads: theirs.num_threads,
    user_seconds: theirs.cpu_times[0],
    resident_bytes: theirs.memory_info[0],
  });
  assert.deepEqual(await process.commandLine(), theirs.cmdline);
  assert.deepEqual(await process.environment(), theirs.environ);
  assert.deepEqual(await process.affinity(), theirs.cpu_affinity);
  // psutil misreads the times of a thread with this name.
  const threads = await process.threads();
  assert.deepEqual(threads.map(({ id }) => id), theirs.threads.map(([id]) => id));
  assertNear(threads[0].user_seconds, theirs.cpu_times[0], 0.021);
  assert.deepEqual([(await process.parent())?.pid, (await process.children()).map(({ pid }) => pid)], [
    Deno.pid,
    theirs.children,
  ]);
  assert.deepEqual([(await process.io()).write_call_bytes, (await process.memory()).virtual_bytes], [
    theirs.io_counters[5],
    theirs.memory_info[1],
  ]);
  assert.deepEqual(
    (await process.openFiles()).filter(({ path }) => path.startsWith(dir)).map(({ path, deleted }) => [path, deleted]),
    [[join(dir, "kept"), false], [join(dir, "gone"), true]],
  );
  const [, , , [local_address, local_port], , state] = theirs.connections[0];
  assertHas((await library.sockets()).find((socket) => socket.local_port === subject.port), {
    local_address,
    local_port,
    state,
    pids: [subject.pid],
  });
  assert.equal(await process.cpuPercent({ intervalMs: 50 }), 0);
});

function stat(ticks: number, started: number, state = "S") {
  return `7 (x) ${state} 1 7 7 0 -1 0 0 0 0 0 ${ticks} 0 0 0 20 0 1 0 ${started} 4096 3\n`;
}

test("CPU percent passes 100 on several cores, and a pid that is used again is another process", async (root) => {
  writeTree(root, {
    "proc/7/stat": stat(0, 500),
    "proc/uptime": "10.00 0",
    "proc/stat": "cpu 0 0 0 0\ncpu0 0 0 0 0\n",
  });
  const process = await library.openProcess(7, { root });
  assert.equal((await library.cpuPercent({ root })).total, null);
  writeTree(root, { "proc/7/stat": stat(2000, 500), "proc/stat": "cpu 3 0 0 1\ncpu0 1 0 0 1\n" });
  assert.deepEqual(await library.cpuPercent({ root }), { total: 75, per_cpu: { 0: 50 } });
  assert.equal((await process.info()).lifetime_cpu_percent, 400);
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.ok((await process.cpuPercent() ?? 0) > 100);
  writeTree(root, { "proc/7/stat": stat(1, 900) });
  await assert.rejects(process.info(), library.ProcessNotRunningError);
});

test("errors can be told apart by class", async (root) => {
  writeTree(root, { "proc/meminfo": "nonsense", "proc/7/stat": stat(0, 0), "proc/8/exited": "" });
  await assert.rejects(library.memory({ root }), library.ParseError);
  await assert.rejects(
    library.loadAverage({ root }),
    (error) => error instanceof library.NotSupportedError && error.cause instanceof Deno.errors.NotFound,
  );
  await assert.rejects(library.openProcess(8, { root }), library.ProcessNotRunningError);
  await assert.rejects(library.memory({ signal: AbortSignal.abort() }), { name: "AbortError" });
  await assert.rejects(library.cpuPercent({ intervalMs: 1e6, signal: AbortSignal.timeout(10) }), {
    name: "TimeoutError",
  });
  assert.deepEqual(
    await library.listProcesses({ root }).then(({ processes, partial }) => [processes.length, partial]),
    [1, false],
  );
});

test("importing the library needs no permission, and elsewhere than on Linux only collecting is refused", async (dir) => {
  const program = `import * as library from ${JSON.stringify(inRepository("mod.ts"))};
    console.log(await library.memory().catch((error) => error.name));
    Object.defineProperty(globalThis, "Deno", { value: { ...Deno, build: { ...Deno.build, os: "darwin" } } });
    console.log(await library.collect().catch((error) => error.name + error.message));
    console.log((await library.verify(${JSON.stringify(inRepository("fixtures/v1/cluster_info.json"))})).verdict);`;
  writeTree(dir, { "use.ts": program });
  const { stdout } = await run([
    Deno.execPath(),
    "run",
    "--no-prompt",
    `--allow-read=${inRepository("fixtures")}`,
    "use.ts",
  ], { cwd: dir });
  assert.match(stdout, /^PermissionDeniedError\nNotSupportedError.*needs Linux.*\nopen\n$/);
});

test(
  "top answers who holds a deleted file, a directory and a port, and shows one process",
  ["/usr/bin/python3"],
  async (dir) => {
    await using subject = await startSubject(dir);
    const { json: view } = await collector("/", "top --json --interval 0.2 --sort memory --limit 9999");
    const sizes = view.processes.map(({ memory_bytes }) => memory_bytes);
    assert.deepEqual(sizes, sizes.toSorted((a, b) => b - a));
    assertHas(view.deleted_files.find(({ path }) => path === join(dir, "gone")), {
      size_bytes: 1 << 20,
      holders: [{ pid: subject.pid, name: "io) R (w 2" }],
    });
    assert.match(
      (await collector("/", ["top", "--path", dir])).stdout,
      new RegExp(`${subject.pid} +io\\) R \\(w 2 +directory`),
    );
    assert.match((await collector("/", `top --port ${subject.port}`)).stdout, new RegExp(`LISTEN .*${subject.pid}`));
    const { stdout } = await collector("/", `top --pid ${subject.pid} --interval 0.1`);
    assert.match(stdout, /affinity +0\n.*Cgroup.*Threads.*gone \(deleted\).*LISTEN/s);
    assert.doesNotMatch(stdout, /S3CR3T/);
    assert.ok((await collector("/", "top --interval 0.1")).stdout.split("\n").length <= 25);
    await refusal("/", "top --pid 2147483647", /not running/);
  },
);

test("top sees what is held after the first thread has exited, and what is only mapped", [
  "namespaces",
  "/usr/bin/python3",
], async (dir) => {
  writeTree(dir, {
    "hold.py": `import ctypes, mmap, os, threading, time
libc, files = ctypes.CDLL(None), [open(name, "w+b", 0) for name in ("open", "mapped")]
for file in files: file.write(b"x" * 4096); os.unlink(file.name)
libc.mmap(None, ctypes.c_size_t(4096), mmap.PROT_READ, mmap.MAP_SHARED, files[1].fileno(), ctypes.c_long(0)); files[1].close()
threading.Thread(target=time.sleep, args=(999,)).start(); libc.pthread_exit(None)`,
  });
  const { json: [json, process] } = await inNamespace(
    dir,
    `/usr/bin/python3 hold.py & until grep -q zombie /proc/$!/status; do sleep 0.1; done
    echo [; "$BIN" top --deleted --json; echo ,; "$BIN" top --pid $! --interval 0.1 --json; echo ]`,
  );
  assert.deepEqual([process.errors, process.command_line.at(-1)], [{}, "hold.py"]);
  assert.ok(process.memory.resident_bytes > 1e6 && process.memory.virtual_bytes > 1e6);
  assert.deepEqual(json.deleted_files.map(({ path }) => path).sort(), [join(dir, "mapped"), join(dir, "open")]);
});

test("the size of a deleted file that is only mapped is unknown to an ordinary user, not 0", [
  "namespaces",
  "setpriv",
], async (dir) => {
  const { stdout } = await inNamespace(
    dir,
    `chmod 1777 .; cp "$BIN" collector; cp "$(command -v sleep)" gone
    TMPDIR=$PWD setpriv --reuid 65534 --regid 65534 --clear-groups bash -c './gone 999 &
      until grep -q gone /proc/$!/maps; do sleep 0.05; done; touch ready; until [ ! -e gone ]; do sleep 0.05; done
      ./collector top --deleted --json; ./collector top --deleted; exec 3>log; echo x >&3; rm log; ./collector top --deleted' &
    until [ -e ready ]; do sleep 0.05; done; rm gone; wait`,
  );
  assert.match(stdout, /"deleted_bytes": ?null.*1 file, size not known.*2 files, at least/s);
});

test("top and snapshots name a busy process, and top says where one is stuck", [
  "namespaces",
  "loop",
  "mkfs.ext4",
  "fsfreeze",
], async (dir) => {
  const { stdout } = await inNamespace(
    dir,
    `truncate -s 16M image; mkfs.ext4 -q image; mkdir data; mount -o loop image data
    fsfreeze -f data; trap 'fsfreeze -u data' EXIT; touch data/x & yes S3CR3T >/dev/null & "$BIN" top --json; echo ,; "$BIN" --json`,
  );
  const [view, { hosts: [host] }] = parse(`[${stdout}]`);
  assert.deepEqual([view.processes[0].name, view.uninterruptible.map(({ name }) => name)], ["yes", ["touch"]]);
  assert.match(view.uninterruptible[0].wait_channel, /\w/);
  assert.equal(host.busiest_processes[0].name, "yes");
  assert.doesNotMatch(stdout, /S3CR3T/);
});

test("under hidepid the list is marked as partial", ["namespaces", "setpriv"], async (dir) => {
  for (const level of [1, 2]) {
    const { json: [json, ...answers], stderr } = await inNamespace(
      dir,
      `chmod 1777 .; cp "$BIN" collector; mount -o remount,hidepid=${level} /proc
      as_user() { TMPDIR=$PWD setpriv --reuid 65534 --regid 65534 --clear-groups ./collector top --interval 0.1 "$@"; }
      echo [; as_user --json; for question in --stuck --deleted --path=/; do echo ,; as_user --json $question; done
      echo ]; ! as_user --pid 1`,
    );
    assertHas(json, { partial: true, num_processes: 1 });
    assert.deepEqual(answers.map(({ partial }) => partial), [true, true, true]);
    assert.match(stderr, /permitted|permission denied|hidden/);
  }
});

test("deleted files on a hung mount cost top only their sizes", ["namespaces", "fuse", "bindfs"], async (dir) => {
  const { json } = await inNamespace(
    dir,
    `mkdir real stuck; bindfs -f -o attr_timeout=0 real stuck & server=$!; until mountpoint -q stuck; do sleep 0.1; done
    (for name in $(seq 40); do exec {fd}>stuck/$name; done; rm stuck/*; touch ready; exec sleep 999) &
    until [ -e ready ]; do sleep 0.1; done; kill -STOP $server; "$BIN" top --json; kill -9 $server`,
  );
  assert.deepEqual([json.deleted_files.length, json.deleted_bytes], [40, null]);
  assert.ok(json.memory.total > 0 && json.load);
});

test("top does not blame a parent for what its child did before the interval", async (dir) => {
  function process(pid: number, parent: number, written: number, childFaults = 0) {
    return {
      [`proc/${pid}/stat`]: `${pid} (sh) S ${parent} 0 0 0 0 0 0 ${childFaults}${" 0".repeat(13)}\n`,
      [`proc/${pid}/io`]: `rchar: 0\nwchar: 0\nsyscr: 0\nsyscw: 0\nread_bytes: 0\nwrite_bytes: ${written}\n`,
    };
  }
  writeTree(dir, {
    ...process(1, 0, 0),
    ...process(2, 1, 1e6),
    ...process(3, 2, 1e9),
    ...process(4, 0, 0),
    ...process(5, 4, 1e9),
  });
  const views = watchHost({ root: dir }, 0.01, "io", 5);
  await views.next();
  for (const pid of [2, 3, 5]) Deno.removeSync(join(dir, `proc/${pid}`), { recursive: true });
  // Process 4 does not wait for its child, so what it wrote is its own.
  writeTree(dir, { ...process(1, 0, 1e9 + 1e6, 70), ...process(4, 0, 4096) });
  const { processes } = (await views.next()).value;
  assert.deepEqual(processes.map((row) => [row.pid, row.write_bytes_per_second > 0]), [[4, true], [1, false]]);
});

test("a zombie has no variables and no sockets", async () => {
  const { child, result } = start(["sh", "-c", "sleep 0.2 & exec sleep 999"]);
  try {
    const parent = await library.openProcess(child.pid);
    await eventually(async () => (await (await parent.children())[0]?.info())?.state === "Z");
    const [zombie] = await parent.children();
    assert.deepEqual([await zombie.environment(), await zombie.sockets()], [{}, []]);
  } finally {
    child.kill();
    await result;
  }
});
