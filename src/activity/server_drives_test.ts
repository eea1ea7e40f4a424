import { hostWith } from "../../tests/support/facts.ts";
import { assertHas, test } from "../../tests/support/harness.ts";
import { serverDrivesOf } from "./server_drives.ts";

const DISKS = [
  ...["sda", "sdb", "sdc"].map((device_name) => ({ device_name, kind: "disk" })),
  { device_name: "sda1", kind: "partition", sits_on: ["sda"] },
  { device_name: "md0", kind: "md", sits_on: ["sdb", "sdc"] },
];

function mount(mount_point: string, device: string, fs_type = "xfs") {
  return { mount_point, device: `/dev/${device}`, fs_type, options: "rw" };
}

function drivesOf(dirs: object[], rest = {}) {
  const mounts = [mount("/", "sda1"), mount("/srv/a", "md0")];
  return serverDrivesOf(hostWith({ disks: DISKS, mounts, server_dirs: dirs, ...rest }));
}

const ON_ARRAY = { path: "/srv/a", status: "ok", mount_point: "/srv/a", fs_type: "xfs", devices: ["md0"] };

test("without a directory, all drives but the system's count", () => {
  assertHas(drivesOf([]), { read: ["sdb", "sdc"], write: ["sdb", "sdc"], blindSpot: undefined });
});

test("behind a directory, reads count at the top and writes at the bottom", () => {
  assertHas(drivesOf([ON_ARRAY, { path: "/srv/b", status: "absent" }]), { read: ["md0"], write: ["sdb", "sdc"] });
});

test("mounts inside the directory count too", () => {
  assertHas(drivesOf([{ ...ON_ARRAY, path: "/srv", mount_point: "/", devices: ["sda1"] }]), { read: ["sda1", "md0"] });
});

test("a file system that names no drive falls back on all but the system's", () => {
  assertHas(drivesOf([{ ...ON_ARRAY, fs_type: "zfs", devices: [] }]), { read: ["sdb", "sdc"] });
});

test("a loop device does not count beside the drive that holds its file", () => {
  const loops = [["loop0", "/srv/a/image"], ["loop1", "/image"]].map(([device_name, backing_file]) => ({
    device_name,
    kind: "loop",
    backing_file,
  }));
  const mounts = [mount("/", "sda1"), mount("/srv/a", "md0"), mount("/x", "loop0"), mount("/y", "loop1")];
  assertHas(drivesOf([], { disks: [...DISKS, ...loops], mounts }), { read: ["sdb", "sdc", "loop1"] });
});

const BLIND: [what: string, dirs: object[], rest: object, why: string][] = [
  ["no directory is there", [{ path: "/x", status: "absent" }], {}, "no --server-dir is there"],
  [
    "the system's is the only drive",
    [],
    { disks: [DISKS[0], DISKS[3]] },
    "there is no drive but the system's; name the data with --server-dir",
  ],
  [
    "SPDK has the drives",
    [],
    { pci: [{ role: "drive", driver: "vfio-pci" }] },
    "drives that a program drives itself, as SPDK does, have no counters",
  ],
];

for (const [what, dirs, rest, blindSpot] of BLIND) {
  test(`nothing is counted where ${what}`, () => assertHas(drivesOf(dirs, rest), { blindSpot }));
}
