import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { absolute } from "./absolute_path.ts";

const DISKS = {
  "proc/diskstats": ["sdb", "sdc"].map((name, at) => `8 ${at} ${name} 0 0 0 0 0 0 0 0 0 0 0\n`).join(""),
};

test("XFS's realtime device is one of the data's", async () => {
  const { data_dir } = await hostOf({ ...DISKS, "proc/mounts": "/dev/sdb /data xfs rw,rtdev=/dev/sdc 0 0\n" }, "/data");
  assert.deepEqual(data_dir?.devices, ["sdb", "sdc"]);
});

test("a btrfs mirror takes each write twice", async () => {
  const pool = Object.fromEntries(
    ["devices/sdb", "devices/sdc", "allocation/data/raid1"].map((name) => [`sys/fs/btrfs/id/${name}`, ""]),
  );
  const { data_dir } = await hostOf({ ...DISKS, ...pool, "proc/mounts": "/dev/sdb /data btrfs rw 0 0\n" }, "/data");
  assertHas(data_dir, { devices: ["sdb", "sdc"], write_copies: 2 });
});

test("a URL names objects, and keeps no secret", async () => {
  assertHas((await hostOf({}, absolute("s3://me:S3CR3T@bucket/set"))).data_dir, {
    path: "s3://<hidden>@bucket/set",
    status: "ok",
    fs_type: "object",
  });
});
