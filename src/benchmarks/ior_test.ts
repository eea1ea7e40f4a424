import { assertHas, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";
import { parseIor } from "./ior.ts";

const HEAD = "IOR-4.0.0: MPI Coordinated Test of Parallel I/O\nnodes               : 4\n";
const RESULTS =
  "access bw(MiB/s) IOPS total(s) iter\nWARNING: Using actual aggregate bytes moved = 1000\nwrite 9 9 2.0 0\nread 10 9 3.0 0\n";

test("the summary gives the bytes of all repetitions", () => {
  const summary = "Operation Max(MiB) Mean(s) reps aggs(MiB)\nwrite 1 1.5 2 64.0\n";
  assertHas(parseIor(HEAD + RESULTS + summary), {
    write_bytes: 128 * MIB,
    write_seconds: 3,
    read_bytes: null,
    num_hosts: 4,
  });
});

test("without one, a stonewalled phase goes by what it moved, and another by its rate and time", () => {
  assertHas(parseIor(HEAD + RESULTS), { write_bytes: 1000, read_bytes: 30 * MIB });
});
