// `run` around a stand-in for mlpstorage, which does real I/O.
import type { AuditResult } from "../../src/audit/types.ts";
import { MIB } from "../../src/util/units.ts";
import { assert, assertHas, collector, findingOf, inRepository, namesIn, test, writeTree } from "../support/harness.ts";
import { LOOP_NEEDS, watchedOnLoop } from "../support/loop_device.ts";

const NEEDS = [...LOOP_NEEDS, "python3"];
const SETUP = `cp '${
  inRepository("tests/support/mlpstorage.py")
}' mlpstorage; chmod +x mlpstorage; export TZ=Asia/Kathmandu
  head -c 32M data/f >data/dataset; sync -f data/f; echo '{"rules": {"dataset-size": "off", "host-health": "off"}}' >rules.json`;
const WATCH = "watch --interval 0.1 --rules rules.json",
  TRAINING = "./mlpstorage training run --data-dir data --results-dir results";

function cachedPhases({ phases }: AuditResult) {
  return phases?.filter(({ verdict }) => verdict === "cache").map(({ name }) => name.replace(/ of \d+/, ""));
}

test("the loops of an honest run pass, and earlier runs in the directory do not count", NEEDS, async (dir) => {
  const { io_audit, status, findings, mlperf_verdict } = await watchedOnLoop(
    dir,
    `${SETUP}; ${TRAINING}; ${WATCH} -- ${TRAINING} --loops 2`,
  );
  assertHas(io_audit.read, { verdict: "storage", expected_bytes: 2 * 12 * 32 * MIB });
  assert.deepEqual([status, findings, mlperf_verdict, io_audit.read.phases.length], [0, [], "closed", 24]);
  assert.equal(
    (await collector(dir, "verify run --benchmark-results results --json")).json.io_audit.read.expected_bytes,
    2 * 12 * 32 * MIB,
  );
});

test("one cached epoch is named, though the total is enough", NEEDS, async (dir) => {
  const { io_audit, status } = await watchedOnLoop(dir, `${SETUP}; CACHED=2.7 ${WATCH} -- ${TRAINING} --loops 2`);
  assert.deepEqual([status, io_audit.read.verdict, cachedPhases(io_audit.read)], [1, "cache", ["epoch 7"]]);
  assert.match((await collector(dir, "verify run", { code: 1 })).stdout, /of epoch 7 of \d+/);
});

test(
  "a checkpoint that is read from the cache is named, in a folder that the run makes and another zone",
  NEEDS,
  async (dir) => {
    const command =
      "env TZ=America/St_Johns ./mlpstorage checkpointing run --checkpoint-folder data/new --results-dir results";
    const { io_audit } = await watchedOnLoop(dir, `${SETUP}; CACHED=1.12 ${WATCH} -- ${command}`);
    assert.deepEqual(
      [io_audit.write.verdict, cachedPhases(io_audit.read)],
      ["storage", ["checkpoint 12"]],
      io_audit.write.reason,
    );
  },
);

test("a wrapper's results are found by --benchmark-results", NEEDS, async (dir) => {
  const script = `echo '${TRAINING}' >job; ${WATCH} --benchmark-results results -- sh job`;
  assertHas((await watchedOnLoop(dir, `${SETUP}; ${script}`)).io_audit.read, {
    verdict: "storage",
    expected_bytes: 12 * 32 * MIB,
  });
});

test("a run that leaves no results is not verified, and missing data does not keep it from starting", async (dir) => {
  writeTree(dir, { mlpstorage: "#!/bin/sh\ntouch ran\n" });
  const { json } = await collector(
    dir,
    "run --json --dir run -- ./mlpstorage training run --data-dir /absent/a/b --results-dir r",
  );
  assert.match(findingOf(json, "not-verified").message, /no run of MLPerf Storage's appeared in r /);
  assert.ok(namesIn(dir).includes("ran"));
});

test("results on the data's file system are warned of", async (dir) => {
  writeTree(dir, { mlpstorage: "#!/bin/sh\n" });
  const { stderr } = await collector(dir, "run --dir run -- ./mlpstorage training run --data-dir . --results-dir r");
  assert.match(stderr, /results in r are on the same file system as the data/);
});
