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
