import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { MIB } from "../util/units.ts";
import { parseIo500 } from "./io500.ts";

const RESULT =
  "[run]\nprocs = 2\n[ior-easy-write]\nscore = 2.0\nt_delta = 300\n[mdtest-easy-write]\nscore = 9\nt_delta = 9\n";

test("a phase goes by IOR's output beside it, and else by its score and time", () => {
  assertHas(parseIo500(RESULT, () => undefined), { write_bytes: 600 * GIB, write_seconds: 300 });
  assertHas(parseIo500(RESULT, () => "access bw(MiB/s) total(s)\nwrite 4 2\n"), { write_bytes: 8 * MIB });
});

test("each section is a phase, and mdtest's moves no data", () => {
  const phases = parseIo500(RESULT, () => undefined)?.phases?.map(({ name, direction }) => `${name} ${direction}`);
  assert.deepEqual(phases, ["ior-easy-write write", "mdtest-easy-write metadata"]);
});

test("a result from before there was a [run] heading is read", () => {
  assertHas(parseIo500(RESULT.replace("[run]\n", ""), () => undefined), { write_bytes: 600 * GIB });
});

test("the random phase's output is found under its shorter name", () => {
  const beside = (name: string) => name === "ior-rnd4K-read.txt" ? "access bw(MiB/s) total(s)\nread 4 2\n" : undefined;
  assertHas(parseIo500("[ior-rnd4K-easy-read]\nscore = 9\nt_delta = 9\n", beside), { read_bytes: 8 * MIB });
});

test("the summary alone gives each phase by its score and time", () => {
  const summary =
    "[RESULT]  ior-easy-read  2.0 GiB/s : time 10.000 seconds\n[SCORE ] Bandwidth 1.6 GiB/s : IOPS 1 kiops";
  assertHas(parseIo500(summary, () => undefined), { read_bytes: 20 * GIB });
});

test("a phase without a score is named", () => {
  assertHas(parseIo500(`${RESULT}[ior-hard-read]\nt_delta = 1\n`, () => undefined), {
    notes: ["ior-hard-read has no score, and is left out."],
  });
});
