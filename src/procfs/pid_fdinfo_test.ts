import { assertHas, test } from "../../tests/support/harness.ts";
import { parsePidFdinfo } from "./pid_fdinfo.ts";

test("O_DIRECT is found by each architecture's own bit", () => {
  assertHas(parsePidFdinfo("pos:\t4096\nflags:\t0140002\nmnt_id:\t31\n"), {
    reads: true,
    writes: true,
    isDirect: true,
    mountId: 31,
    position: 4096,
  });
  assertHas(parsePidFdinfo("flags:\t0600001\nmnt_id:\t31\n", true), {
    reads: false,
    isDirect: true,
    isDirectory: false,
  });
  assertHas(parsePidFdinfo("flags:\t0300000\nmnt_id:\t31\n"), { writes: false, isDirect: false, isDirectory: true });
});

test("a file that was opened with O_TMPFILE is no directory", () => {
  assertHas(parsePidFdinfo("flags:\t022300002\nmnt_id:\t31\n"), { writes: true, isDirectory: false });
});
