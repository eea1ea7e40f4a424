import { hostWith } from "../../tests/support/facts.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { digestOf, inferDataDir } from "./host_digest.ts";

test("what was not recorded is null or empty in a digest, never 0", () => {
  assertHas(digestOf(hostWith({})), {
    clockSeconds: null,
    gpus: null,
    osRelease: null,
    memoryLimitBytes: null,
    isUnderSlurm: false,
    busiest: [],
    memoryStallPercent: null,
  });
});

test("a digest has the figures that the rules about health go by", () => {
  const host = hostWith({
    gpus: [],
    pressure: { memory: { some: { avg10: 3 } } },
    limits: { memory_bytes: "unlimited" },
  });
  assertHas(digestOf(host), { gpus: 0, memoryStallPercent: 3, memoryLimitBytes: Infinity });
});

test("pressure may be recorded in part", () => {
  for (const pressure of [{}, { memory: {} }]) assert.equal(digestOf(hostWith({ pressure })).memoryStallPercent, null);
});

const MOUNTS = [["/data/x", "b"], ["/", "a"], ["/data/y/z", "c"]].map(([mount_point, device]) => ({
  mount_point,
  device,
  fs_type: "xfs",
  options: "rw",
}));

test("a path that was not collected is on the deepest mount that holds it", () => {
  assertHas(inferDataDir({ mounts: MOUNTS }, "/data/x/f"), { device: "b", status: "ok", isInferred: true });
});

test("it is hung if that mount is", () => {
  assertHas(inferDataDir({ mounts: [{ ...MOUNTS[1], hung: true }] }, "/f"), { status: "hung" });
});

test("objects need no mount", () => {
  assertHas(inferDataDir({}, "s3://a"), { status: "ok", fs_type: "object", isInferred: true });
});

test("the collected directory serves for its own path only", () => {
  const host = hostWith({ mounts: MOUNTS, data_dir: { path: "/a", status: "absent" } });
  assert.deepEqual(["/a", "/b"].map((path) => digestOf(host, path).dataDir?.status), ["absent", "ok"]);
});
