// Differences that are weighed by whether a benchmark can feel them, and faults that only one host has.
import { check, findingsTests, MOUNTED, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";

const TB = 1e12;
const ON_SDB = {
  path: "/data",
  status: "ok",
  mount_point: "/data",
  fs_type: "xfs",
  devices: ["sdb"],
  physical_devices: ["sdb"],
};
const REMOTE = { data_dir: MOUNTED };

function drives(second: Patch | undefined, rest: Patch = {}, ...more: Patch[]) {
  const drive = { kind: "disk", model: "A", size_bytes: 4 * TB, firmware: "1", sector_bytes: 4096 };
  const disks = [
    { ...drive, device_name: "sda", model: "Boot" },
    ...second ? [{ ...drive, device_name: "sdb", ...second }] : [],
  ];
  return { disks: [...disks, ...more.map((each) => ({ ...drive, ...each }))], ...rest };
}

function beside(odd: Patch, usual: Patch) {
  return () => check(odd, undefined, { data_dir: null, ...usual });
}

function withDrive(second: Patch | undefined, rest: Patch = {}) {
  return beside(drives(second, rest), drives({}, rest));
}

const VOLUME = { device_name: "nvme1n1", model: "Amazon Elastic Block Store" };

function cards(...drivers: string[]) {
  return {
    network: drivers.map((driver, at) => ({ interface_name: `eth${at}`, kind: "physical", state: "up", driver })),
  };
}

findingsTests([
  ["another model of the same size", ["hardware closed n3"], withDrive({ model: "B", size_bytes: 3.95 * TB })],
  ["a smaller model", ["hardware open n3"], withDrive({ model: "B", size_bytes: 3.9 * TB })],
  ["a hard disk in place of flash", ["hardware open n3"], withDrive({ model: "B", rotational: true })],
  ["a smaller model off the data's way", ["hardware closed n3"], withDrive({ model: "B", size_bytes: TB }, REMOTE)],
  ["a missing drive off the data's way", ["hardware open n3"], withDrive(undefined, REMOTE)],
  ["another model under the data", ["hardware open n3"], withDrive({ model: "B" }, { data_dir: ON_SDB })],
  ["other firmware", ["firmware closed n3"], withDrive({ firmware: "2" })],
  ["other firmware under the data", ["firmware open n3"], withDrive({ firmware: "2" }, { data_dir: ON_SDB })],
  ["another sector size under the data", ["hardware open n3"], withDrive({ sector_bytes: 512 }, { data_dir: ON_SDB })],
  ["another sector size off its way", [], withDrive({ sector_bytes: 512 }, REMOTE)],
  ["another pod's volume", ["hardware closed n3"], beside(drives({}, {}, VOLUME), drives({}))],
  ["another pod's card", ["hardware closed n3"], beside(cards("ena"), cards("ena", "ena"))],
  ["a missing card of any other kind", ["hardware open n3"], beside(cards("ice"), cards("ice", "ice"))],
  [
    "a harmless drive, which hides no other difference",
    ["host-settings open n3", "hardware closed n3"],
    beside(
      drives({ model: "B" }),
      drives({}, {}, { device_name: "md0", kind: "md", raid_level: "raid0", model: null }),
    ),
  ],
  [
    "a harmless drive that a rules file holds strictly",
    ["hardware invalid n3"],
    () => check(drives({ model: "B" }), { rules_file: { rules: { hardware: { validation: "invalid" } } } }, drives({})),
  ],
]);

test("a replaced drive is told without the others", async () => {
  const { findings } = await withDrive({ model: "B" })();
  assert.equal(findings[0].message, "n3 has a B 3.6 TiB in place of a A 3.6 TiB (drive.models)");
});

const PEERMEM = { storage_modules: ["nvidia_peermem"] };
ruleTests(
  "a missing module",
  "host-settings open n3",
  beside({ storage_modules: [] }, PEERMEM),
  beside({ modules: { rpcrdma: "1" } }, PEERMEM),
);

function gpus(listed: number, rest: Patch = {}) {
  const each = [0, 1].map((at) => ({
    pci_address: `0000:0${at}:00.0`,
    vendor: "NVIDIA",
    driver: "nvidia",
    model: at < listed ? "G" : null,
  }));
  return { gpus: each, ...rest };
}

const CONTAINED = { system: { container: "docker" } };
ruleTests(
  "a GPU that its driver has lost",
  "device-health open n3",
  beside(gpus(1), gpus(2)),
  beside(gpus(1, CONTAINED), gpus(2, CONTAINED)),
);
ruleTests("a driver that has lost them all", "hardware open n3", beside(gpus(0), gpus(2)), beside(gpus(0), gpus(0)));

function locked(locked_memory_bytes: number | string, state = "active") {
  return {
    limits: { locked_memory_bytes },
    infiniband: [{ device: "mlx5_0", port: 1, state }],
    system: { user: "bench" },
  };
}

ruleTests(
  "little locked memory beside RDMA",
  "device-health open n3",
  beside(locked(2 ** 32 - 1), locked("unlimited")),
  beside(locked(2 ** 32), locked("unlimited")),
);
findingsTests([["little locked memory without RDMA", [], beside(locked(65_536, "down"), locked("unlimited", "down"))]]);

function lustre(read_ahead_bytes: number) {
  return { mounts: [{ mount_point: "/l", device: "a@tcp:/l", fs_type: "lustre", options: "rw", read_ahead_bytes }] };
}

ruleTests(
  "the kernel's read-ahead on Lustre",
  "device-health open n3",
  beside(lustre(4096), lustre(0)),
  beside(lustre(0), lustre(0)),
);

function limited(gib: number) {
  return { limits: { memory_bytes: gib * 2 ** 30 } };
}

findingsTests([
  ["one memory limit that leaves most", ["memory-limit closed n1,n2,n3,n4"], beside(limited(33), limited(33))],
  ["one memory limit that leaves half", ["memory-limit open n1,n2,n3,n4"], beside(limited(32), limited(32))],
  ["unequal memory limits", ["memory-limit open n1,n2,n3,n4"], beside(limited(40), limited(50))],
]);
