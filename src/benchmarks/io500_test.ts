import { assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { MIB } from "../util/units.ts";
import { parseIo500 } from "./io500.ts";

const RESULT =
  "[run]\nprocs = 2\n[ior-easy-write]\nscore = 2.0\nt_delta = 300\n[mdtest-easy-write]\nscore = 9\nt_delta = 9\n";

test("a phase goes by IOR's output beside it, and else by its score and time", () => {
  assertHas(parseIo500(RESULT, () => undefined), { write_bytes: 600 * GIB, write_seconds: 300 });
  assertHas(parseIo500(RESULT, () => "access bw total(s)\nwrite 4 2\n"), { write_bytes: 8 * MIB });
});
