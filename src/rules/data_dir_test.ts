import { briefly, check, cluster, hosts, MOUNTED, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";

test("data-dir names a host on which the path falls through, or leads to another remote file system", async () => {
  async function odd(usual: object, other: object) {
    const members = hosts(3, (number) => ({ data_dir: { ...MOUNTED, ...usual, ...number === 3 && other } }));
    return (await verify(cluster(members))).findings.flatMap(({ hosts }) => hosts);
  }
  const local = { fs_type: "ext4", mount_point: "/data" }, weka = { fs_type: "wekafs", device: "a,b/bench" };
  assert.deepEqual(await odd(local, { mount_point: "/" }), ["n3"]);
  assert.deepEqual(await odd(local, { device: "/dev/sdz" }), []);
  assert.deepEqual(await odd(weka, { device: "a,b/scratch" }), ["n3"]);
  assert.deepEqual(await odd(weka, { device: "c/bench" }), []);
});

function mounted(patch: Patch) {
  return () => check({ data_dir: patch });
}

ruleTests("an absent directory", "data-dir invalid n3", mounted({ status: "absent" }), mounted({ free_bytes: 1 }));
ruleTests("a hung mount", "data-dir invalid n3", mounted({ status: "hung" }), mounted({ real_path: "/x" }));
ruleTests("another type", "data-dir open n3", mounted({ fs_type: "ext4" }), mounted({ mount_point: "/net" }));
ruleTests(
  "other options",
  "data-dir open n3",
  mounted({ options: "rw,soft" }),
  mounted({ options: "hard,rw,clientaddr=192.0.2.3" }),
);

function sharing(odd: string | undefined, usual: string | undefined) {
  const [own, others] = [odd, usual].map((sharing) => ({ data_dir: { ...MOUNTED, sharing } }));
  return check(own, { data_dir: "/data", shared: true }, others);
}

ruleTests(
  "a host that does not see the token",
  "data-dir invalid n3",
  () => sharing("unseen", "seen"),
  () => sharing("wrote", "seen"),
);

test("sharing that was asked for and not tried is not verified", async () => {
  assert.deepEqual(briefly(await sharing(undefined, undefined)), ["not-verified open"]);
});
