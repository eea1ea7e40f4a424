import { disk, host, type Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { between } from "../../tests/support/pairs.ts";

const REBOOT = { system: { boot_id: "new" } };

async function changes(before: Patch, after: Patch) {
  return (await between(before, after)).changes.map(({ parameter, before, after }) => [parameter, before, after]);
}

function rmem(most: number) {
  return { sysctl: { "net.ipv4.tcp_rmem": `4096 131072 ${most}` } };
}

test("what fluctuates is no change", async () => {
  assert.deepEqual(await changes({}, { memory: { free: 1 }, cpu: { frequency_mhz: 9 } }), []);
});

test("a setting that differs is a change", async () => {
  assert.deepEqual(await changes({}, { sysctl: { "vm.swappiness": "1" } }), [["vm.swappiness", "13000", "1"]]);
});

test("a value that only one snapshot has is no change", async () => {
  assert.deepEqual(await changes({}, { cpu: { governor: null } }), []);
});

test("a mount that went is a change", async () => {
  const [[parameter, , after]] = await changes({}, { mounts: host("n1").mounts?.slice(0, 1) });
  assert.deepEqual([parameter, after], ["mount /mnt/volume1", null]);
});

test("a mount that comes on demand is no change", async () => {
  const top = { mount_point: "/home", device: "auto.home", fs_type: "autofs", options: "rw" };
  const home = { mount_point: "/home/a", device: "s:/a", fs_type: "nfs4", options: "rw" };
  assert.deepEqual(await changes({ mounts: [top] }, { mounts: [top, home] }), []);
});

test("after a reboot, a sysctl may drift as far as it may between hosts", async () => {
  assert.deepEqual(await changes(rmem(6_000_000), { ...rmem(6_900_000), ...REBOOT }), []);
  assert.equal((await changes(rmem(6_000_000), { ...rmem(6_900_001), ...REBOOT })).length, 1);
});

test("without a reboot, any drift is somebody's doing", async () => {
  assert.equal((await changes(rmem(6_000_000), rmem(6_000_001))).length, 1);
});

test("sizes have units, with as many digits as tell them apart, and their exact values beside them", async () => {
  const { changes: [change] } = await between({}, { memory: { total: 64 * GIB - 2 ** 24 } });
  assertHas(change, {
    before: "64.00 GiB",
    after: "63.98 GiB",
    before_bytes: 64 * GIB,
    after_bytes: 64 * GIB - 2 ** 24,
  });
});

test("a disk's change names only what is known of it", async () => {
  function drive(read_ahead_bytes: number) {
    return { disks: [disk("sda", 0, { size_bytes: GIB, scheduler: "none", read_ahead_bytes })] };
  }
  assert.deepEqual(await changes(drive(131_072), drive(16_384)), [
    ["disk sda", "1.0 GiB, none, read-ahead 128.0 KiB", "1.0 GiB, none, read-ahead 16.0 KiB"],
  ]);
});

test("disks that swapped names in a reboot have not changed", async () => {
  function drives(...serials: string[]) {
    return { disks: serials.map((serial, index) => disk(`sd${"ab"[index]}`, 0, { size_bytes: GIB, serial })) };
  }
  assert.deepEqual(await changes(drives("A", "B"), { ...drives("B", "A"), ...REBOOT }), []);
});
