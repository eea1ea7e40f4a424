import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";

const ROW = "10 0 80 5 20 0 160 9 0 12 14";

test("diskstats rows of 7, 14, 18, 20 and more columns", async () => {
  const { disks = [], errors } = await hostOf({
    "proc/diskstats":
      `8 0 sda ${ROW}\n8 16 sdb ${ROW} 1 2 3 4\n8 32 sdc ${ROW} 1 2 3 4 5 6\n8 48 sdd ${ROW} 1 2 3 4 5 6 7\n8 1 sda1 1 2 3 4\nnonsense\n`,
  });
  assert.deepEqual(disks?.map((disk) => [disk.sectors_written, disk.discards_completed, disk.time_flushing_ms]), [
    [160, undefined, undefined],
    [160, 1, undefined],
    [160, 1, 6],
    [160, 1, 6],
    [4, undefined, undefined],
  ]);
  assert.match(errors.diskstats, /line 6/);
});

test("block devices get their kind and what they sit on", async () => {
  const names = ["nvme0n1", "nvme0n1p1", "sda", "sdb", "md0", "dm-0", "dm-1", "sdc", "loop1", "nvme2n1", "nvme2c5n1"];
  const host = await hostOf({
    "proc/diskstats": names.map((name, minor) => `8 ${minor} ${name} ${ROW}\n`).join(""),
    ...Object.fromEntries(
      names.filter((name) => name !== "nvme0n1p1").map((name) => [`sys/block/${name}/size`, "8\n"]),
    ),
    "sys/block/sda/queue/hw_sector_size": "4096",
    "sys/block/sda/queue/scheduler": "none [mq-deadline]\n",
    "sys/block/md0/slaves/sda": "",
    "sys/block/md0/slaves/sdb": "",
    "sys/block/dm-0/slaves/md0": "",
    "sys/block/dm-0/dm/name": "vg-data\n",
    "sys/block/dm-1/slaves/sdc": "",
    "sys/block/dm-1/dm/uuid": "mpath-36000\n",
    "proc/self/mountinfo": "1 0 8:1 / / rw - xfs /dev/nvme0n1p1 rw\n2 1 8:5 / /data rw - xfs /dev/mapper/vg-data rw\n",
  }, "/data/set");
  assert.deepEqual(host.disks?.map(({ kind, sits_on }) => `${kind} ${sits_on ?? ""}`.trim()), [
    "disk",
    "partition nvme0n1",
    "disk",
    "disk",
    "md sda,sdb",
    "dm md0",
    "dm sdc",
    "multipath_path",
    "loop",
    "disk nvme2c5n1",
    "multipath_path",
  ]);
  assertHas(host.disks?.[2], { size_bytes: 4096, scheduler: "mq-deadline" });
  assertHas(host.data_dir, { mount_point: "/data", devices: ["dm-0"], physical_devices: ["sda", "sdb"] });
});
