import { assert, assertHas, test } from "../../../tests/support/harness.ts";
import { GIB } from "../../../tests/support/machine_tree.ts";
import { parseFio } from "./fio.ts";

function document(jobs: object[], key = "jobs") {
  return JSON.stringify({ "fio version": "fio-3.36", [key]: jobs }, null, 2);
}

function job(io_bytes: number, runtime: number, rest = {}) {
  return { jobname: "j", groupid: 0, read: { io_bytes, runtime }, write: { io_bytes: 0, runtime: 0 }, ...rest };
}

test("jobs of a group run together, and groups one after another", () => {
  assertHas(parseFio(document([job(100, 1000), job(100, 2000), job(50, 500, { groupid: 1 })])), {
    read_bytes: 250,
    read_seconds: 2.5,
    write_bytes: null,
  });
});

test("of several documents after a note, the last counts", () => {
  assertHas(parseFio(`note: x\n${document([job(1, 1)])}\n${document([job(9, 1)])}\n`), { read_bytes: 9 });
});

test("a client's sum of all servers is left out", () => {
  const jobs = [
    job(5, 1, { hostname: "a" }),
    job(5, 1, { hostname: "b" }),
    job(10, 1, { jobname: "All clients", hostname: "a" }),
  ];
  assertHas(parseFio(document(jobs, "client_stats")), { read_bytes: 10, num_hosts: 2 });
});

test("normal output that reports a group again counts it once", () => {
  const report = (size: string) =>
    `Run status group 0 (all jobs):\n  WRITE: bw=1MiB/s (1MB/s), io=${size} (1MB), run=10-2000msec\n`;
  assertHas(parseFio(report("1MiB") + report("1.5GiB")), { write_bytes: 1.5 * GIB, write_seconds: 2 });
});

test("output that was cut short says so", () => {
  assert.throws(() => parseFio(document([job(1, 1)]).slice(0, -9)), /cut short/);
});

function stamped(timestamp_ms: number, jobs: object[]) {
  return JSON.stringify({ "fio version": "fio-3.36", timestamp_ms, jobs }, null, 2) + "\n";
}

test("each group is a phase under its jobs' name", () => {
  const claim = parseFio(
    document([
      job(1, 1, { jobname: "cold" }),
      job(1, 1, { jobname: "cold" }),
      job(5, 1, { jobname: "warm", groupid: 1 }),
    ]),
  );
  assert.deepEqual(claim?.phases?.map(({ name, bytes, step }) => [name, bytes, step]), [["cold", 2, 0], [
    "warm",
    5,
    1,
  ]]);
});

const APPENDED = stamped(10_000, [job(100, 2000, { elapsed: 3 })]) + stamped(60_000, [job(100, 2100, { elapsed: 3 })]);

test("runs that were appended are added up, and that is said", () => {
  assertHas(parseFio(APPENDED), { read_bytes: 200, notes: ["It holds 2 runs, which were added up."] });
});

test("of those, only the one in the command's time counts, and that is said", () => {
  const claim = parseFio(APPENDED, { startMs: 57_000, endMs: 60_100, offsetMs: 0 });
  assertHas(claim, { read_bytes: 100, notes: ["1 entry from outside this run's time did not count."] });
});

test("a report that goes on from the one before it is no other run", () => {
  const text = stamped(10_000, [job(100, 1000, { elapsed: 2 })]) + stamped(11_000, [job(200, 2000, { elapsed: 3 })]);
  assertHas(parseFio(text), { read_bytes: 200, notes: undefined });
});

test("appended runs of normal output are added up too", () => {
  const run =
    "a: (g=0): rw=read, bs=1M, ioengine=psync\nRun status group 0 (all jobs):\n READ: bw=1, io=1GiB (1), run=1-1000msec\n";
  assertHas(parseFio(run + run), { read_bytes: 2 * GIB });
});

test("an engine that only makes files moves no data", () => {
  const claim = parseFio(document([job(4096, 1, { "job options": { ioengine: "filecreate" } })]));
  assert.deepEqual([claim?.read_bytes, claim?.phases?.[0].direction], [null, "metadata"]);
});

function unified(rw: string) {
  return document([{ jobname: "j", mixed: { io_bytes: 7, runtime: 1 }, "job options": { rw } }]);
}

test("unified reporting of a job that only writes is its writes", () => {
  assertHas(parseFio(unified("randwrite")), { write_bytes: 7 });
});

test("unified reporting of a mixed job is refused for that reason", () => {
  assert.throws(() => parseFio(unified("rw")), /unified_rw_reporting=both/);
});

function terse(...rows: [name: string, kib: number | string, ms: number][]) {
  return rows.map(([name, kib, ms]) => ["3", "fio-3.36", name, 0, 0, kib, 0, 0, ms, ...Array(50).fill(0)].join(";"))
    .join("\n");
}

const TERSE: [what: string, text: string, kib: number][] = [
  ["interim rows are not added up", terse(["a", 10, 1000], ["a", 20, 2000], ["a", 21, 2050]), 21],
  ["a job's clones are", terse(["a", 10, 1000], ["a", 11, 1003]), 21],
  ["clones that take unequal times are", terse(["a", 10, 1000], ["a", 10, 3000]), 20],
  [
    "of clones' interim rows the last of each count",
    terse(["a", 10, 1000], ["a", 11, 1001], ["a", 20, 2000], ["a", 22, 2001]),
    42,
  ],
  ["a run that was appended counts too", terse(["a", 10, 1000], ["a", 20, 2000], ["a", 9, 1000], ["a", 20, 2100]), 40],
  ["thousands points are read as that", terse(["a", "2.048", 1000]), 2048],
];

for (const [what, text, kib] of TERSE) {
  test(`terse output: ${what}`, () => assertHas(parseFio(text), { read_bytes: kib * 1024 }));
}
