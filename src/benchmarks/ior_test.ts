import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";
import { parseIor } from "./ior.ts";
import { plainText } from "./text.ts";

const HEAD = "IOR-4.0.0: MPI Coordinated Test of Parallel I/O\nnodes               : 4\n";
const RESULTS =
  "access bw(MiB/s) IOPS total(s) iter\nWARNING: Using actual aggregate bytes moved = 1000\nwrite 9 9 2.0 0\nread 10 9 3.0 0\n";

const SUMMARY = "Operation Max(MiB) Mean(s) reps aggs(MiB)\nwrite 1 1.5 2 64.0\n";

test("the rows are added up, since the summary has only the first repetition's size", () => {
  const rows = "access bw(MiB/s) total(s) iter\nwrite 64 1.0 0\nwrite 32 1.0 1\n";
  const claim = parseIor(HEAD + rows + SUMMARY);
  assertHas(claim, { write_bytes: 96 * MIB, write_seconds: 2, read_bytes: null, num_hosts: 4 });
  assert.deepEqual(claim?.phases?.map(({ name }) => name), ["write", "write #2"]);
});

test("the summary serves where there are no rows", () => {
  assertHas(parseIor(HEAD + SUMMARY), { write_bytes: 128 * MIB, write_seconds: 3 });
});

test("a time of few digits still gives whole segments", () => {
  const csv = "access,bw(MiB/s),block(KiB),total(s),numTasks,iter\nread,23713.3795,16384.0000,0.0027,2,0\n";
  assertHas(parseIor(csv), { read_bytes: 64 * MIB });
});

test("colour codes and no-break spaces change nothing", () => {
  const coloured = (HEAD + RESULTS).replace(/^(?=.)/gm, "\x1b[32m").replaceAll(" ", "\u00a0");
  assert.deepEqual(parseIor(plainText(coloured)), parseIor(HEAD + RESULTS));
});

test("a row that is cut short says so", () => {
  assert.throws(() => parseIor(`${HEAD}${RESULTS}read 10\n`), /cut short/);
});

test("a stonewalled phase goes by what it moved, and another by its rate and time", () => {
  assertHas(parseIor(HEAD + RESULTS), { write_bytes: 1000, read_bytes: 30 * MIB });
});

test("a CSV's columns may be in any order and case", () => {
  const csv = "NUMTASKS; Total(s); Access; BW(MiB/s); Block(KiB)\n2; 2,0000; READ; 16,0000; 16384\n";
  assertHas(parseIor(csv), { read_bytes: 32 * MIB, read_seconds: 2 });
});

test("a CSV's number that is blank or has thousands is refused", () => {
  for (const rate of ["", '"23,713"', '"23,713.38"']) {
    const csv = `access,bw(MiB/s),block(KiB),total(s),numTasks\nread,${rate},16384,1.0,2\n`;
    assert.throws(() => parseIor(csv), /under bw\(MiB\/s\) is not a number/);
  }
});
