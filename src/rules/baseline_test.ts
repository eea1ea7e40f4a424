import { briefly, cluster, findingsTests, host, hostOf, hosts, type Patch } from "../../tests/support/clusters.ts";
import { type Fault, gpuHostWith, removeDrive, replace, setAll } from "../../tests/support/gpu_host.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { examine } from "../examine/examine.ts";
import { blankHost } from "../model/blank_host.ts";
import type { Expectations, Host } from "../model/records.generated.ts";
import { digestSnapshot } from "../store/digest_snapshot.ts";
import { snapshotOf } from "../store/snapshots.ts";

function against(good: Host[], today: Host[], expectations?: Expectations) {
  const baseline = digestSnapshot(snapshotOf(cluster(good)));
  const { verification } = examine({ snapshot: snapshotOf(cluster(today)) }, { baseline, expectations });
  const [findings, skipped] = [verification.findings, verification.not_checked];
  return {
    findings: findings.filter(({ rule }) => rule === "baseline"),
    not_checked: skipped.filter(({ rule }) => rule === "baseline"),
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
  assert.deepEqual(against(mixed, mixed), { findings: [], not_checked: [] });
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
    not_checked: [{ rule: "baseline", reason: "bios_version is in the baseline, but was not recorded now for n1" }],
  });
  assert.deepEqual(against(unknown, known), { findings: [], not_checked: [] });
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

function ports(...states: string[]) {
  return {
    network: states.map((state, at) => ({ interface_name: `eth${at}`, kind: "physical", driver: "ice", state })),
  };
}

function booted(kernel_command_line: string | null, transparent: string) {
  return { system: { kernel_command_line }, huge_pages: { transparent } };
}

function changed(before: Patch, after: Patch) {
  return () => against([host("n1", before)], [host("n1", after)]);
}

const CHANGED = "baseline invalid n1",
  NFS = { mounts: [{ mount_point: "/data", device: "s:/x", fs_type: "nfs", options: "rw" }] };

findingsTests([
  [
    "two changes from the baseline",
    [CHANGED, CHANGED],
    changed({}, { cpu: { governor: "a" }, system: { kernel_release: "b" } }),
  ],
  ["a sysctl that a boot has sized a little differently", [], changed({}, { sysctl: { "fs.file-max": "12000" } })],
  ["fewer cores, and so sockets", [CHANGED], changed({}, { cpu: { num_cores: 1, num_sockets: 1 } })],
  ["less memory than in the baseline", [CHANGED], changed({}, { memory: { total: 2 ** 35 } })],
  ["a port that was up in the baseline", [CHANGED], changed(ports("up", "up"), ports("up", "down"))],
  [
    "a card that the baseline had, told once",
    [CHANGED],
    changed({ ...ports("up", "up"), infiniband: [{ device: "a", port: 1, state: "active" }] }, {
      ...ports("up"),
      infiniband: [],
    }),
  ],
  ["a mount that the baseline had", [CHANGED], changed(NFS, {})],
  [
    "a fault that the baseline did not have, left to its own rule",
    [],
    changed({ memory: { uncorrected_errors: 0 } }, { memory: { uncorrected_errors: 1 } }),
  ],
  [
    "a kernel option that the baseline lacked, and what it sets",
    [CHANGED],
    changed(booted("ro", "always"), booted("ro transparent_hugepage=never", "never")),
  ],
  [
    "the same setting, where the baseline has no options",
    [CHANGED],
    changed(booted(null, "always"), booted("transparent_hugepage=never", "never")),
  ],
  ["a list that was empty in the baseline, and is not recorded now", [], changed({ gpus: [] }, { gpus: null })],
  ["a baseline with nothing in common", [], () => against([blankHost("n1")], hosts(1))],
  ["hosts with nothing that the baseline has", [], () => against(hosts(1), [blankHost("n1")])],
  [
    "a namesake and a new host that both changed",
    ["baseline invalid n1,n2"],
    () => against(hosts(1, BIOS("1.0")), hosts(2, (number) => BIOS(`2.${number}`)())),
  ],
  [
    "a new host, which is as its group was",
    [],
    () =>
      against(hosts(3, (number) => BIOS(number === 3 ? "2" : "1")()), hosts(4, BIOS("2")).slice(3), {
        rules_file: { groups: { new: "n[3-4]" } },
      }),
  ],
  [
    "a new host, beside a fact that most of the baseline lacks",
    ["baseline invalid n4"],
    () => against(hosts(3, (number) => BIOS(number === 3 ? "1" : null)()), hosts(4, BIOS("2")).slice(3)),
  ],
]);
