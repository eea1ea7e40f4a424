import { factTests } from "../../tests/support/facts.ts";

const GIB = 2 ** 30;

function disks(...each: [name: string, rest?: object][]) {
  return { disks: each.map(([device_name, rest]) => ({ device_name, size_bytes: GIB, scheduler: "none", ...rest })) };
}

factTests("drive.count", [
  ["optical drives and containers' volumes are not counted", disks(["sda"], ["sr0"], ["fd0"], ["nbd1"], ["rbd2"]), 1],
  ["names that only look like those are", disks(["sdsr0"], ["srx"]), 2],
  [
    "virtual media and memory sticks are not counted",
    disks(["sda", { model: "Virtual CD" }], ["sdb", { vendor: "USB" }], ["sdc", { model: "Virtual Disk" }]),
    1,
  ],
  ["partitions and empty slots are not counted", disks(["sda1", { kind: "partition" }], ["sdb", { size_bytes: 0 }]), 0],
  ["a drive without a size does not hide the others", disks(["sda"], ["sdb", { size_bytes: null }]), 1],
  ["unknown where no size was recorded", disks(["sda", { size_bytes: null }]), undefined],
]);

factTests("drive.models", [
  [
    "a virtual machine's disks have no model",
    disks(["vda"], ["xvdb"], ["pmem0"]),
    Array(3).fill("virtual disk 1.0 GiB"),
  ],
  ["one without a model hides no other", disks(["sda", { model: "A" }], ["sdvda"]), [
    "A 1.0 GiB",
    "unknown model 1.0 GiB",
  ]],
  ["one model in two sizes", disks(["sda", { model: "A" }], ["sdb", { model: "A", size_bytes: 2 * GIB }]), [
    "A 1.0 GiB",
    "A 2.0 GiB",
  ]],
]);

factTests("drive.scheduler", [
  [
    "each device is of its model, its RAID level or its driver",
    disks(["sda", { model: "A" }], ["sdb"], ["hdsd"], ["md0", { kind: "md", raid_level: "raid1" }], ["dm-0", {
      kind: "dm",
    }]),
    ["A: none", "sd: none", "disk: none", "raid1: none", "dm: none"],
  ],
  ["an array that is not running is left out", disks(["sda"], ["md0", { kind: "md", size_bytes: 0 }]), ["sd: none"]],
]);

factTests("raid.faults", [
  ["idle and frozen arrays", disks(["md0", { raid_action: "idle" }], ["md1", { raid_action: "frozen" }]), []],
  ["an array that is degraded and recovers", disks(["md0", { raid_missing: 2, raid_action: "recover" }]), [
    "md0 is degraded, lacking 2 members and is busy with a recover",
  ]],
]);

factTests("raid.levels", [
  [
    "only arrays that run",
    disks(["md0", { raid_level: "raid1" }], ["md1", { raid_level: "raid0", size_bytes: 0 }], ["sda"]),
    ["raid1"],
  ],
  ["unknown where no size was recorded", disks(["md0", { size_bytes: null }]), undefined],
]);

factTests("nvme.io_policy", [["each policy in use", { nvme: { io_policies: ["a", "b"], dead_paths: {} } }, "a, b"]]);

factTests("disk *", [
  [
    "loop devices, and those without a size, are left out",
    disks(["sda"], ["loop0", { kind: "loop" }], ["sdb", {
      size_bytes: null,
    }]),
    ["sda=1.0 GiB, none"],
  ],
]);
