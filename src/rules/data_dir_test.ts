import { audited, LOCAL } from "../../tests/support/audits.ts";
import {
  briefly,
  check,
  checkTotals,
  cluster,
  findingsTests,
  hosts,
  MOUNTED,
  type Patch,
  ruleTests,
} from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";
import type { Expectations } from "../model/records.generated.ts";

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

test("a file that is given as the data directory is not called absent", async () => {
  const members = hosts(1, () => ({ data_dir: { path: "/data", status: "absent", error: "not a directory" } }));
  const { findings } = await verify(cluster(members));
  assert.deepEqual(findings.map(({ message }) => message), ["/data is not a directory on n1"]);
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

function on(usual: Patch, odd: Patch, expectations?: Expectations) {
  return () =>
    check({ data_dir: odd }, expectations, {
      data_dir: { ...MOUNTED, real_path: "/data", mount_point: "/data", ...usual },
    });
}

function seeing(...states: (string | undefined)[]) {
  const members = hosts(states.length, (number) => ({
    data_dir: {
      ...MOUNTED,
      real_path: "/data",
      sharing: states[number - 1],
      sharing_error: number === 2 ? "denied" : null,
    },
  }));
  return () => verify(cluster(members), { expectations: { data_dir: "/data", shared: true } });
}

function ending(before: string, after: string | undefined) {
  return () =>
    audited([{ counters: (n) => ({ data_dir: (n ? after : before) && { ...LOCAL, status: n ? after : before } }) }]);
}

const LUSTRE = { fs_type: "lustre", device: "a@tcp:/one" }, SOFT = { options: "rw,soft,sync" };

findingsTests([
  ["an unreadable directory", ["data-dir invalid n3"], on({}, { status: "unreadable", error: "denied" })],
  [
    "a hung mount, whose error is not repeated",
    ["data-dir invalid n3"],
    on({}, { status: "hung", error: "timed out", real_path: null, fs_type: "xfs" }),
  ],
  ["an absent directory that only a command named", [], on({}, { status: "absent" }, { data_dir_is_inferred: true })],
  [
    "a hung one that only a command named",
    ["data-dir invalid n3"],
    on({}, { status: "hung" }, { data_dir_is_inferred: true }),
  ],
  ["a directory that one host did not look at", [], on({}, { real_path: null })],
  ["a directory whose file system one host does not know", [], on({}, { fs_type: null })],
  ["a directory that only one host has a record of", [], () => check({ data_dir: MOUNTED }, {}, { data_dir: null })],
  ["a directory that was named only afterwards", [], () => check({}, { data_dir: "/mnt/volume1" })],
  [
    "a directory named afterwards, of totals",
    ["not-verified open", "collection-method open"],
    () => checkTotals({}, { data_dir: "/data" }),
  ],
  ["objects in place of a directory", [], on({ path: "s3://a" }, { status: "absent" })],
  ["another Lustre file system", ["data-dir open n3"], on(LUSTRE, { device: "a@tcp:/two" })],
  ["the same Lustre by another server", [], on(LUSTRE, { device: "b@tcp:/one" })],
  ["another export", ["data-dir open n3"], on({}, { device: "srv:/y", ...SOFT })],
  ["another GPFS", ["data-dir open n3"], on({ fs_type: "gpfs", device: "a" }, { device: "b" })],
  ["another WEKA", ["data-dir open n3"], on({ fs_type: "wekafs", device: "be1/a" }, { device: "be1/b" })],
  ["a directory that falls through", ["data-dir open n3"], on({ fs_type: "xfs" }, { mount_point: "/" })],
  [
    "links to local mounts of other names",
    [],
    on({ fs_type: "xfs", mount_point: "/mnt/a" }, { mount_point: "/mnt/b" }),
  ],
  ["several other options", ["data-dir open n3"], on({}, SOFT)],
  ["other options that are ignored", [], on({}, SOFT, { rules_file: { ignore: ["mount./data.options"] } })],
  ["other options in another group", [], on({}, SOFT, { rules_file: { groups: { a: "n3" } } })],
  ["a token that every host saw", [], seeing("wrote", "seen")],
  ["a token that no other host saw", ["data-dir invalid n2,n3"], seeing("wrote", "unseen", "unseen")],
  ["a token that the one other host did not see", ["data-dir invalid n2"], seeing("wrote", "unseen")],
  ["a token that some did not see", ["data-dir invalid n3,n4"], seeing("wrote", "seen", "unseen", "unseen")],
  ["a token that could not be written", ["not-verified open"], seeing(undefined, undefined)],
  [
    "a token on a host whose mount hangs",
    ["data-dir invalid n3"],
    on({ sharing: "seen" }, { status: "hung", sharing: null }, { shared: true }),
  ],
  [
    "a token expected of hosts without a directory",
    ["not-verified open"],
    () => check({}, { shared: true }, { data_dir: null }),
  ],
  [
    "a token expected of totals",
    ["not-verified open", "collection-method open"],
    () => checkTotals({}, { shared: true }),
  ],
  ["a mount that hangs as the run ends", ["data-dir invalid n1"], ending("ok", "hung")],
  ["a mount that hung all along, told once", ["data-dir invalid n1"], ending("hung", "hung")],
  ["a directory that the benchmark removed", [], ending("ok", "absent")],
  ["a directory that the later snapshot lacks", [], ending("ok", undefined)],
]);

test("a directory that was looked at on every host is not listed as unchecked, whatever its state", async () => {
  const { not_checked } = await on({}, { status: "hung", real_path: null })();
  assert.deepEqual(not_checked.filter(({ rule }) => rule === "data-dir"), []);
});
