import { briefly, cluster, hostOf, hosts } from "../../tests/support/clusters.ts";
import { type Fault, gpuHostWith, removeDrive, replace, setAll } from "../../tests/support/gpu_host.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { examine } from "../examine/examine.ts";
import type { Expectations, Host } from "../model/records.generated.ts";
import { digestSnapshot } from "../store/digest_snapshot.ts";
import { snapshotOf } from "../store/snapshots.ts";

function against(good: Host[], today: Host[], expectations?: Expectations) {
  const baseline = digestSnapshot(snapshotOf(cluster(good)));
  const { verification } = examine({ snapshot: snapshotOf(cluster(today)) }, { baseline, expectations });
  const [findings, skipped] = [verification.findings, verification.not_checked];
  return {
    findings: findings.filter(({ rule }) => rule === "baseline"),
    skipped: skipped.filter(({ rule }) => rule === "baseline").map(({ reason }) => reason),
  };
}

const BIOS = (bios_version: string | null) => () => ({ system: { bios_version } });

test("a change on every host is found, with both values", () => {
  const found = against(hosts(2, BIOS("1.0")), hosts(2, BIOS("2.0")));
  assert.deepEqual(briefly(found), ["baseline invalid n1,n2"]);
  assert.match(found.findings[0].message, /^bios_version differs from the baseline; .*2\.0 \(was 1\.0\)/);
});

test("hosts that are as they were pass, though they differ from each other", () => {
  const mixed = hosts(2, (number) => BIOS(`${number}.0`)());
  assert.deepEqual(against(mixed, mixed), { findings: [], skipped: [] });
});

test("a new host is compared with what most hosts had", () => {
  const good = hosts(3, (number) => BIOS(number === 1 ? "0.9" : "1.0")());
  assert.deepEqual(against(good, hosts(4, BIOS("1.0")).slice(3)).findings, []);
  assert.match(against(good, hosts(4, BIOS("0.9")).slice(3)).findings[0].message, /most hosts of the baseline/);
});

test("a fact that is no longer recorded is not checked, and one that is newly recorded is no change", () => {
  const [known, unknown] = [hosts(1, BIOS("1.0")), hosts(1, BIOS(null))];
  assert.deepEqual(against(known, unknown), {
    findings: [],
    skipped: ["bios_version is in the baseline, but was not recorded now for n1"],
  });
  assert.deepEqual(against(unknown, known), { findings: [], skipped: [] });
});

test("an ignored fact may change", () => {
  const expectations = { rules_file: { ignore: ["bios_version"] } };
  assert.deepEqual(against(hosts(1, BIOS("1.0")), hosts(1, BIOS("2.0")), expectations).findings, []);
});

const GOOD = await hostOf(gpuHostWith(1));
const CHANGES: [string, Fault][] = [
  ["drive.read_ahead", (files) => setAll(files, "queue/read_ahead_kb", 16)],
  ["drive.", removeDrive],
  ["kernel", (files) => replace(files, "proc/cmdline", " ro ", " ro mitigations=off ")],
];
for (const [name, fault] of CHANGES) {
  test(`a change of ${name} is one finding`, async () => {
    const { findings } = against([GOOD], [await hostOf(gpuHostWith(1, fault))]);
    assert.deepEqual(findings.map(({ parameter }) => parameter?.startsWith(name)), [true]);
  });
}

test("a like host with other device names is no change", async () => {
  assert.deepEqual(against([GOOD], [await hostOf(gpuHostWith(2))]).findings, []);
});
