// The I/O audit, on real I/O.
import { sumOf } from "../../src/util/collections.ts";
import {
  assert,
  assertHas,
  assertNear,
  collector,
  findingOf,
  join,
  readJson,
  refusal,
  rulesOf,
  test,
  writeTree,
} from "../support/harness.ts";
import { LOOP_NEEDS, watchedOnLoop } from "../support/loop_device.ts";
import { samplesByHost } from "../support/testbed.ts";

const FIO = "fio --name=t --filename=data/f --bs=1m --invalidate=0";
const READ = "dd if=data/f of=/dev/null bs=1M", WRITE = "dd if=/dev/zero bs=1M count=128";
const STATED = "--data-dir data --expect-read-bytes 128MiB",
  STATED_WRITES = "--data-dir data --expect-write-bytes 128MiB";
const NEIGHBOUR =
  "head -c 64M /dev/urandom >OTHER; sync OTHER; while :; do dd if=OTHER of=/dev/null bs=1M iflag=direct status=none; done & sleep 0.3";
const BTRFS = `truncate -s 600M a b; a=$(losetup -f --show a); b=$(losetup -f --show b); mkdir pool
  mkfs.btrfs -q -d raid1 $a $b >/dev/null; mount -o device=$b,compress=zstd $a pool; losetup -d $a $b`;

const WHOLE_FILE = 'open("data/f", "rb").read()';

function python(...lines: string[]) {
  return `/usr/bin/python3 -c '${["import os, time", ...lines].join("\n")}'`;
}

/** Watches a command on the cold file, with a read-ahead window of 8 MiB. */
function farAhead(command: string) {
  return `sectors=$(blockdev --getra $loop); blockdev --setra 16384 $loop
    drop data/f; watch -- ${command}; blockdev --setra $sectors $loop`;
}

/** Each gives "verdict cause", and the share that did not reach storage. */
const CASES: [what: string, direction: string, script: string, outcome: string, percent?: number][] = [
  ["warm reads", "read", `watch -- ${FIO}`, "cache page-cache", 100],
  [
    "a warm read of a few milliseconds, late in a script",
    "read",
    `watch -- sh -c 'sleep 2; cat data/f >/dev/null'`,
    "cache page-cache",
    100,
  ],
  ["cold reads", "read", `drop data/f; watch -- ${FIO}`, "storage null", 0],
  ["slow cold reads, far behind read-ahead", "read", farAhead(`${FIO} --size=64m --rate=32m`), "storage null", 0],
  [
    "four slow readers, each far behind read-ahead",
    "read",
    farAhead(`${FIO} --numjobs=4 --size=32m --offset_increment=32m --rate=16m`),
    "storage null",
    0,
  ],
  [
    "a cold file in one call",
    "read",
    `drop data/f; watch ${STATED} -- ${python("import asyncio", WHOLE_FILE)}`,
    "storage null",
  ],
  [
    "a cold file in one call, and then again",
    "read",
    `drop data/f; watch -- ${python(WHOLE_FILE, WHOLE_FILE)}`,
    "cache page-cache",
    50,
  ],
  [
    "a cold file that a child sends to its parent",
    "read",
    `drop data/f; watch ${STATED} -- ${
      python(
        "import socket",
        "near, far = socket.socketpair()",
        "if os.fork():",
        "  far.close()",
        "  while os.read(near.fileno(), 1 << 20): pass",
        "else:",
        '  data = open("data/f", "rb", 0)',
        "  while piece := data.read(1 << 20): far.sendall(piece); time.sleep(0.01)",
      )
    }`,
    "storage null",
  ],
  [
    "a cold file that goes through a scratch file in memory",
    "read",
    `drop data/f; watch ${STATED} -- ${
      python(
        'data, scratch = open("data/f", "rb", 0), os.memfd_create("x")',
        "while piece := data.read(1 << 20): os.pwrite(scratch, piece, 0); os.pread(scratch, 1 << 20, 0); time.sleep(0.005)",
      )
    }`,
    "storage null",
  ],
  ["two epochs", "read", `drop data/f; watch -- ${FIO} --loops=2`, "cache page-cache", 50],
  ["O_DIRECT with libaio", "read", `watch -- ${FIO} --direct=1 --ioengine=libaio --rate=500m`, "storage null", 0],
  ["a raw device", "read", "watch -- dd if=$loop of=/dev/null bs=64k count=2048 iflag=direct", "storage null", 0],
  ["mmap, whose requests nothing counts", "read", `drop data/f; watch -- ${FIO} --ioengine=mmap`, "unverified null"],
  ["cold mmap of stated bytes", "read", `drop data/f; watch ${STATED} -- ${FIO} --ioengine=mmap`, "storage null"],
  ["warm mmap", "read", `watch -- ${FIO} --ioengine=mmap --rate=100m`, "cache page-cache", 100],
  [
    "warm io_uring, by the benchmark's own results",
    "read",
    `watch --benchmark-results r.json -- ${FIO} --ioengine=io_uring --output-format=json --output=r.json`,
    "cache page-cache",
    100,
  ],
  [
    "three epochs whose output goes to a file in memory",
    "read",
    `drop data/f; mkdir shm; mount -t tmpfs none shm; watch -- sh -c 'for n in 1 2 3; do ${READ}; done >shm/x.txt 2>&1'`,
    "cache page-cache",
    67,
  ],
  [
    "four loops over a file that is named like code",
    "read",
    `drop data/f; mv data/f data/f.py; watch ${STATED} -- ${FIO.replace("data/f", "data/f.py")} --loops=4`,
    "cache page-cache",
    75,
  ],
  [
    "an orphan",
    "read",
    `watch -- sh -c '( (${READ}; touch ended) &); until [ -e ended ]; do sleep 0.1; done'`,
    "cache page-cache",
    100,
  ],
  [
    "a cold file through a pipeline",
    "read",
    "drop data/f; watch -- sh -c 'cat data/f | cat | md5sum'",
    "storage null",
    0,
  ],
  [
    "a pipeline without files",
    "read",
    "watch --data-dir data -- sh -c 'yes | head -c 500M | cat | wc -c'",
    "unverified null",
  ],
  ["reads of /dev/zero", "read", `watch --data-dir data -- ${WRITE} of=data/w`, "unverified null"],
  [
    "a program that only starts",
    "read",
    `watch --data-dir data -- ${python("import asyncio, json, psutil")}`,
    "unverified null",
  ],
  [
    "O_DIRECT on a sparse file",
    "read",
    `rm data/f; truncate -s 512M data/f; watch -- ${READ} iflag=direct`,
    "cache holes",
    100,
  ],
  ["a preallocated file", "read", `rm data/f; fallocate -l 512M data/f; watch -- ${READ}`, "cache holes", 100],
  ["fewer reads than were stated", "read", `watch ${STATED} -- ${READ} count=32 iflag=direct`, "cache less-io", 75],
  [
    "a device that counts nothing",
    "read",
    `counts=/sys/block/\${loop#/dev/}/queue/iostats; echo 0 >$counts
    watch ${STATED} -- ${READ} iflag=direct; echo 1 >$counts`,
    "storage null",
    0,
  ],
  [
    "an idle command beside a busy neighbour",
    "read",
    `${NEIGHBOUR.replaceAll("OTHER", "data/g")}; watch ${STATED} -- sleep 2`,
    "unverified null",
  ],
  [
    "a warm overlay beside a busy disk",
    "read",
    `mkdir data/{l,u,w} merged; mv data/f data/l
    mount -t overlay none -o lowerdir=$PWD/data/l,upperdir=$PWD/data/u,workdir=$PWD/data/w merged
    ${NEIGHBOUR.replaceAll("OTHER", "other")}
    watch --data-dir merged --expect-read-bytes 128MiB -- fio --name=t --filename=merged/f --invalidate=0 --rate=200m`,
    "cache page-cache",
    100,
  ],
  ["writes with fsync", "write", `watch -- ${WRITE} of=data/w conv=fsync`, "storage null", 0],
  ["writes with O_DIRECT", "write", `watch -- ${WRITE} of=data/w oflag=direct`, "storage null", 0],
  [
    "brief files that are flushed last, beside a log and results on another file system",
    "write",
    `watch ${STATED_WRITES} -- ${
      python(
        'results = open("results", "w"); time.sleep(0.2)',
        "for n in range(128):",
        '  with open(f"data/{n}", "wb", 0) as f: f.write(bytes(1 << 20))',
        "  print(n, flush=True); print(n, file=results, flush=True); time.sleep(0.01)",
        'os.system("sync -f data")',
      )
    }`,
    "storage null",
    0,
  ],
  [
    "brief commands with fsync, whose output goes to another file system",
    "write",
    `watch ${STATED_WRITES} -- sh -c 'for n in $(seq 128); do dd if=data/f of=data/$n bs=1M count=1 conv=fsync; done'`,
    "storage null",
    0,
  ],
  [
    "flushed files that replace each other, on a host with other dirty pages",
    "write",
    `${WRITE} of=other; watch -- sh -c 'for n in 1 2 3; do ${WRITE} of=data/new conv=fsync; mv data/new data/w; done'`,
    "storage null",
    0,
  ],
  ["writes without fsync", "write", `watch -- ${WRITE} of=data/w`, "cache dirty", 100],
  [
    "flushed writes over an earlier run's dirty file",
    "write",
    `${WRITE} of=data/w; watch -- ${WRITE} of=data/w conv=fsync`,
    "storage null",
    0,
  ],
  [
    "flushed writes beside another's dirty file",
    "write",
    `(sleep 0.7; ${WRITE} of=data/other) &
    watch -- sh -c 'sleep 1; ${WRITE} of=data/w conv=fsync'`,
    "storage null",
    0,
  ],
  [
    "dirty writes while an earlier run's are flushed",
    "write",
    `${WRITE} of=data/old
    watch ${STATED_WRITES} -- sh -c 'sync data/old; ${WRITE} of=data/w'`,
    "cache dirty",
    100,
  ],
  [
    "writes to a file and to /dev/null",
    "write",
    "watch -- sh -c 'head -c 128M /dev/zero | tee data/w >/dev/null; sync data/w'",
    "storage null",
    0,
  ],
  ["a file that is deleted", "write", `watch -- sh -c '${WRITE} of=data/w; rm data/w'`, "cache deleted", 100],
  [
    "a file that is written four times and flushed",
    "write",
    `watch -- ${
      python(
        'f = os.open("data/w", os.O_WRONLY | os.O_CREAT)',
        "for n in range(256): os.pwrite(f, bytes(1 << 20), n % 64 << 20); time.sleep(0.002)",
        "os.fsync(f)",
      )
    }`,
    "cache overwritten",
    75,
  ],
  [
    "tmpfs",
    "write",
    `mount -t tmpfs none data; watch ${STATED_WRITES} -- ${WRITE} of=data/w conv=fsync`,
    "cache memory-file-system",
    100,
  ],
  [
    "half of the writes flushed to a btrfs mirror",
    "write",
    `${BTRFS}; watch --data-dir pool --expect-write-bytes 128MiB -- \
    sh -c 'dd if=data/f of=pool/a bs=1M count=64 conv=fsync; dd if=data/f of=pool/b bs=1M count=64'`,
    "cache dirty",
    50,
  ],
  [
    "zeros that btrfs compresses",
    "read",
    `${BTRFS}; ${WRITE} of=pool/z conv=fsync; drop pool/z
    watch -- dd if=pool/z of=/dev/null bs=4k`,
    "cache compressed",
    97,
  ],
];

for (const [what, direction, script, outcome, percent] of CASES) {
  test(`${what}: ${outcome}`, [...LOOP_NEEDS, "fio", "mkfs.btrfs", "psutil"], async (dir) => {
    const { verdict, cause, cache_percent, reason } = (await watchedOnLoop(dir, script)).io_audit[direction];
    assert.equal(`${verdict} ${cause}`, outcome, reason);
    if (percent !== undefined) assertNear(cache_percent, percent, 6, reason);
  });
}

test("the cache is an open finding where nothing was stated, and invalid where bytes were", LOOP_NEEDS, async (dir) => {
  const saved = await watchedOnLoop(dir, `watch -- ${READ}`);
  assert.deepEqual([saved.status, findingOf(saved, "io-audit").validation], [0, "open"]);
  assert.match(
    Deno.readTextFileSync(join(dir, "output")),
    /^Reads: 100% came from the page cache \(asked for 128.0 MiB, fetched/m,
  );
  assert.deepEqual((await collector(dir, "verify run --json")).json.io_audit, saved.io_audit);
  const stated = await collector(dir, "verify run --json --expect-read-bytes 128MiB", { code: 1 });
  assert.equal(findingOf(stated.json, "io-audit").validation, "invalid");
});

test("buffered libaio, which nothing counts, does not pass for closed", [...LOOP_NEEDS, "fio"], async (dir) => {
  const saved = await watchedOnLoop(dir, `watch --require closed -- ${FIO} --ioengine=libaio --loops=8`);
  assert.equal(saved.status, 1);
  assert.match(findingOf(saved, "not-verified").remedy, /--expect-read-bytes/);
});

test("a neighbour's reads of the same disk are the neighbour's", [...LOOP_NEEDS, "fio"], async (dir) => {
  const saved = await watchedOnLoop(
    dir,
    `${NEIGHBOUR.replaceAll("OTHER", "data/g")}; watch ${STATED} -- ${FIO} --rate=100m`,
  );
  assertHas(saved.io_audit.read, { verdict: "cache", basis: "process", cause: "page-cache" });
  assert.ok(saved.io_audit.read.foreign_bytes > 64 * 2 ** 20 && findingOf(saved, "foreign-io"));
});

test("the first epoch's read-ahead does not pay for the next two", [...LOOP_NEEDS, "/usr/bin/python3"], async (dir) => {
  const epochs = python(
    'f = os.open("data/f", 0)',
    "for epoch in range(3):",
    "  for n in range(256): os.pread(f, 1 << 16, (n // 8 << 22) + (n % 8 << 16))",
    "  time.sleep(0.5)",
  );
  const { read } = (await watchedOnLoop(dir, `drop data/f; watch --interval 0.2 -- ${epochs}`)).io_audit;
  assert.ok(read.observed_bytes > read.asked_bytes * 0.9, "in total, enough was fetched");
  // A shuffled pass that uses its read-ahead late leaves the same evidence.
  assert.match(
    read.reason,
    /^not verified, because .* were either read ahead long before they were used, or read a second/,
  );
});

test("an MPI job that only talks is not accused", [...LOOP_NEEDS, "mpirun.openmpi", "psutil"], async (dir) => {
  const talk = python(
    "from mpi4py import MPI",
    "c = MPI.COMM_WORLD",
    "for n in range(100): c.Sendrecv_replace(bytearray(1 << 22), 1 - c.rank)",
  );
  const saved = await watchedOnLoop(
    dir,
    `ip link set lo up; watch --data-dir data -- mpirun.openmpi --allow-run-as-root \
    --oversubscribe --mca btl tcp,self --mca btl_tcp_if_include lo -np 2 ${talk}`,
  );
  assert.deepEqual([saved.status, rulesOf(saved).includes("io-audit")], [0, false]);
});

test("an ordinary user's run is audited in the same way", [...LOOP_NEEDS, "setpriv"], async (dir) => {
  const script = `chmod 1777 .; cp "$BIN" collector; drop data/f
    TMPDIR=$PWD setpriv --reuid 65534 --regid 65534 --clear-groups ./collector run --dir run -- sh -c '${READ}; ${READ}'; echo 0 >status`;
  assertNear((await watchedOnLoop(dir, script)).io_audit.read.cache_percent, 50, 3);
});

test(
  "bytes agree with fio's own report within 2%, in the audit and in the samples",
  [...LOOP_NEEDS, "fio"],
  async (dir) => {
    const fio = `${FIO} --direct=1 --rw=randrw --bs=64k --loops=2 --output-format=json --output=fio.json`;
    const { io_audit } = await watchedOnLoop(
      dir,
      `watch --data-dir data --interval 0.2 --benchmark-results fio.json -- ${fio}`,
    );
    const [job] = readJson(dir, "fio.json").jobs, samples = Object.values(samplesByHost(join(dir, "run"))).flat();
    for (const direction of ["read", "write"]) {
      const { io_bytes, bw_bytes } = job[direction], result = io_audit[direction];
      assertHas(result, { verdict: "storage", expected_bytes: io_bytes });
      assertNear(result.observed_bytes, io_bytes, io_bytes * 0.02, direction);
      assertNear(result.storage_bytes_per_second, bw_bytes, bw_bytes * 0.02, `${direction} rate`);
      assertNear(sumOf(samples, `data_${direction}_bytes`), io_bytes, io_bytes * 0.02, `sampled ${direction}`);
    }
  },
);

test("stated bytes that could not be audited do not pass for closed", async (dir) => {
  const { json } = await collector(dir, "run --json --expect-read-bytes 40TiB --require closed -- true", { code: 1 });
  assert.equal(findingOf(json, "not-verified").validation, "open");
});

test("results that are missing or of no known kind are named with the known kinds, and the run is kept", async (dir) => {
  const { json, stderr } = await collector(dir, "run --json --benchmark-results none.json -- true");
  assert.match(stderr, /none\.json.*fio.*IOR.*IO500.*elbencho/);
  assert.deepEqual([json.state, findingOf(json, "not-verified").parameter], ["finished", "benchmark_results"]);
  await refusal(
    writeTree(dir, { "notes.txt": "hello" }),
    "verify . --benchmark-results notes.txt",
    /notes\.txt is of no known kind.*fio/,
  );
});
