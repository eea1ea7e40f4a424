import { assert, join, test, writeTree } from "../../tests/support/harness.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { MIB } from "../util/units.ts";
import { readAheadLead } from "./read_ahead_lead.ts";

const TREE = {
  "sys/class/bdi/8:0/read_ahead_kb": "2048\n",
  "sys/class/bdi/8:16/read_ahead_kb": "128\n",
  "sys/class/bdi/0:51/read_ahead_kb": "16384\n",
  "sys/class/bdi/btrfs-3/read_ahead_kb": "4096\n",
  "sys/devices/sda/bdi/read_ahead_kb": "2048\n",
  "sys/devices/sda/sda1/partition": "1\n",
  "sys/class/block/sdc/bdi/read_ahead_kb": "3072\n",
  "sys/fs/lustre/llite/fs-1/max_read_ahead_per_file_mb": "256\n",
};

const CASES: [what: string, type: string, number: string | undefined, devices: string[], leadMib: number][] = [
  ["a disk's is five of its own windows", "xfs", "8:0", ["sda"], 10],
  ["a small window's is 8 MiB", "xfs", "8:16", ["sdb"], 8],
  ["a partition's is its disk's", "ext4", "8:1", ["sda1"], 10],
  ["a raw device's is found by its name", "raw", undefined, ["sdc"], 15],
  ["an NFS mount has its own", "nfs4", "0:51", [], 80],
  ["so has btrfs, whatever its disks have", "btrfs", "0:40", ["sdc"], 20],
  ["an overlay's is the largest of the host", "overlay", "0:41", [], 80],
  ["Lustre's is what it allows for a file", "lustre", "0:42", [], 256],
];

for (const [what, fs_type, device_number, devices, leadMib] of CASES) {
  test(`the lead of read-ahead: ${what}`, (dir) => {
    writeTree(dir, TREE);
    Deno.symlinkSync("../../devices/sda/sda1", join(dir, "sys/class/block/sda1"));
    const mount = { mount_point: "/data", device: "x", options: "rw", fs_type, device_number };
    assert.equal(readAheadLead(new KernelFiles({ root: dir }), mount, devices), leadMib * MIB);
  });
}
