import { assert, test } from "../../tests/support/harness.ts";
import { diffCpu } from "./cpu.ts";

const ZERO = { user: 0, nice: 0, system: 0, idle: 0, iowait: 7001, guest: 0 };

test("guest time counts once", () => {
  assert.equal(diffCpu(ZERO, { ...ZERO, user: 60, system: 10, idle: 30, guest: 50 }).busy_percent, 70);
});

test("a time that steps back counts as none", () => {
  assert.equal(diffCpu(ZERO, { ...ZERO, idle: 30, iowait: 6998 }).iowait_percent, 0);
});

test("where no time passed, nothing is known", () => {
  assert.equal(diffCpu(ZERO, ZERO).busy_percent, null);
});
