// From the kernel's files to the finding: one cause on one host among like ones gives one finding.
import { briefly, cluster, host, hostOf, hosts, inFull } from "../../tests/support/clusters.ts";
import {
  type Fault,
  gpuHostWith,
  remove,
  removeDrive,
  removeGpu,
  replace,
  setAll,
} from "../../tests/support/gpu_host.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { assertRecorded } from "../../tests/support/recorded.ts";
import { verify } from "../library/results.ts";
import type { Expectations } from "../model/records.generated.ts";

async function read(number: number, fault?: Fault) {
  return { ...await hostOf(gpuHostWith(number, fault)), collection_timestamp: "2030-01-02T03:04:05.000Z" };
}

const HEALTHY = await Promise.all([1, 2, 4, 5].map((number) => read(number)));

async function withOdd(fault?: Fault, expectations?: Expectations) {
  return verify(cluster([...HEALTHY, await read(3, fault)]), { expectations });
}

function oldGpuDriver(files: Record<string, string>) {
  replace(files, "proc/driver/nvidia/version", "550.54.15", "535.129.03");
  setAll(files, "module/nvidia/version", "535.129.03");
}

const FAULTS: Record<string, [fault: Fault, rule: string, parameter: string, shown: RegExp]> = {
  "a GPU that is gone": [removeGpu, "hardware", "gpu.models", /^node03 lacks 1 x NVIDIA H100/],
  "a drive that is gone": [removeDrive, "hardware", "drive.models", /^node03 lacks 1 x EXAMPLE NVME 3T8/],
  "a card at half its lanes": [
    (files, { cards }) => files[`${cards[0]}/current_link_width`] = "8",
    "hardware",
    "pcie.lanes",
    /15b3:1021.*node03: .*8 lanes/,
  ],
  "a drive at an older PCIe speed": [
    (files, { drives }) => files[`${drives[1]}/current_link_speed`] = "8.0 GT/s PCIe",
    "hardware",
    "pcie.speed",
    /node03: .*8 GT\/s/,
  ],
  "a dead memory module, too small for memory-spread": [
    (files) => {
      replace(files, "proc/meminfo", /\d+/, String(480 * 1024 ** 2));
      files["sys/devices/system/node/node1/meminfo"] = `Node 1 MemTotal: ${224 * 1024 ** 2} kB`;
    },
    "hardware",
    "numa.node1.memory",
    /node03: 224.0 GiB, the rest: 256.0 GiB/,
  ],
  "an RDMA adapter that is gone": [
    (files, { cards }) => [remove(files, cards[3]), remove(files, "infiniband/mlx5_3")],
    "hardware",
    "nic.models",
    /^node03 lacks 1 x mlx5_core/,
  ],
  "an older BIOS": [(files) => setAll(files, "bios_version", "1.9.0"), "firmware", "bios_version", /node03: 1.9.0/],
  "older microcode": [
    (files) => replace(files, "proc/cpuinfo", /0xa10113e/g, "0xa101116"),
    "firmware",
    "cpu.microcode",
    /node03: 0xa101116/,
  ],
  "older firmware on one adapter": [
    (files) => setAll(files, "mlx5_2/fw_ver", "28.33.0751"),
    "firmware",
    "rdma.firmware",
    /node03: .*28.33.0751/,
  ],
  "an older GPU driver": [oldGpuDriver, "firmware", "gpu.driver_version", /node03: 535.129.03/],
  "an older GPU driver that only its module names": [
    (files) => [remove(files, "driver/nvidia/version"), setAll(files, "module/nvidia/version", "535.129.03")],
    "firmware",
    "gpu.driver_version",
    /node03: 535.129.03/,
  ],
  "an older Lustre client": [
    (files) => setAll(files, "lustre/version", "2.12.9"),
    "firmware",
    "lustre.version",
    /2.12.9/,
  ],
  "an older module": [
    (files) => setAll(files, "mlx5_core/version", "5.8-1"),
    "firmware",
    "module.mlx5_core.version",
    /node03: 5.8-1/,
  ],
  "a kernel option": [
    (files) => replace(files, "proc/cmdline", " ro ", " ro mitigations=off "),
    "host-settings",
    "kernel.options",
    /node03: mitigations=off/,
  ],
  "the IOMMU turned on by a kernel option": [
    (files) => [replace(files, "proc/cmdline", " iommu=pt", ""), setAll(files, "iommu_group/type", "DMA")],
    "host-settings",
    "kernel.options",
    /the rest: iommu=pt/,
  ],
  "a drive's read-ahead": [
    (files) => setAll(files, "nvme1n1/queue/read_ahead_kb", 16),
    "host-settings",
    "drive.read_ahead",
    /node03: 16.0 KiB/,
  ],
  "another scheduler, with the queue that it brings": [
    (files) => [setAll(files, "queue/scheduler", "none [mq-deadline]"), setAll(files, "queue/nr_requests", 256)],
    "host-settings",
    "drive.scheduler",
    /node03: .*mq-deadline/,
  ],
  "one connection to the NFS server": [
    (files) => replace(files, "proc/self/mountinfo", "nconnect=16", "nconnect=1"),
    "host-settings",
    "mount./data.options",
    /node03: nconnect=1, the rest: nconnect=16/,
  ],
  "NFS's read-ahead": [
    (files) => setAll(files, "0:53/read_ahead_kb", 128),
    "host-settings",
    "mount./data.read_ahead",
    /node03: 128.0 KiB, the rest: 15.0 MiB/,
  ],
  "a Lustre tunable": [
    (files) => setAll(files, "max_rpcs_in_flight", 64),
    "host-settings",
    "lustre.scratch.osc.max_rpcs_in_flight",
    /node03: 64/,
  ],
  "NVMe's I/O policy": [
    (files) => setAll(files, "iopolicy", "round-robin"),
    "host-settings",
    "nvme.io_policy",
    /round-robin/,
  ],
  "a bond's hash policy": [
    (files) => setAll(files, "xmit_hash_policy", "layer2 0"),
    "host-settings",
    "bond.settings",
    /layer2/,
  ],
  "an RDMA port at half its rate": [
    (files) => setAll(files, "mlx5_2/ports/1/rate", "100 Gb/sec (2X HDR)"),
    "host-settings",
    "link.mlx5_2/1.rate_gbps",
    /node03: .*100 Gbit\/s/,
  ],
  "an uncorrected memory error": [
    (files) => setAll(files, "ue_count", 2),
    "device-health",
    "memory.faults",
    /2 uncorrected errors/,
  ],
  "an uncorrected PCIe error": [
    (files, { gpus }) => files[`${gpus[0]}/aer_dev_nonfatal`] = "CmpltTO 1\nTOTAL_ERR_NONFATAL 1",
    "device-health",
    "pcie.faults",
    /1 uncorrected error on/,
  ],
  "another RAID level": [
    (files) => setAll(files, "md/level", "raid0"),
    "host-settings",
    "raid.levels",
    /^node03 has a raid0 in place of a raid1/,
  ],
  "a degraded RAID": [(files) => setAll(files, "md/degraded", 1), "device-health", "raid.faults", /md3 is degraded/],
  "a RAID in resync": [(files) => setAll(files, "sync_action", "resync"), "device-health", "raid.faults", /resync/],
  "a dead NVMe path": [
    (files) => setAll(files, "nvme1/state", "connecting"),
    "device-health",
    "nvme.faults",
    /nvme1 is connecting/,
  ],
  "a lost Lustre target": [
    (files, { lustre }) => setAll(files, `OST0001-osc-${lustre}/import`, "import:\n    state: DISCONN"),
    "device-health",
    "lustre.faults",
    /scratch-OST0001/,
  ],
  "a bond that lost a member": [
    (files, { links }) => {
      for (const name of ["operstate", "bonding_slave/mii_status"]) setAll(files, `${links[1]}/${name}`, "down");
      setAll(files, "bond0/speed", 100000);
    },
    "device-health",
    "bond.faults",
    /bond0 has lost ens2f0/,
  ],
  "a split bond": [
    (files, { links }) => setAll(files, `${links[1]}/bonding_slave/ad_aggregator_id`, 9),
    "device-health",
    "bond.faults",
    /split into 2/,
  ],
  "BeeGFS's netbench mode": [
    (files) => setAll(files, "netbench_mode", 1),
    "device-health",
    "beegfs.faults",
    /netbench/,
  ],
};

test("healthy hosts that differ in names, addresses and order have no finding", async () => {
  assert.deepEqual((await withOdd()).findings, []);
});

for (const [cause, [fault, rule, parameter, shown]] of Object.entries(FAULTS)) {
  test(`${cause} is one finding of ${rule}`, async () => {
    const { findings } = await withOdd(fault);
    assert.deepEqual(findings.map((each) => [each.rule, each.validation, each.parameter, each.hosts]), [
      [rule, "open", parameter, ["node03"]],
    ]);
    assert.match(findings[0].message, shown);
    assertRecorded("rule", cause, inFull({ findings }));
  });
}

test("a fault of a device is found on a lone host", async () => {
  for (const [fault] of Object.values(FAULTS).filter(([, rule]) => rule === "device-health")) {
    assert.deepEqual(briefly(await verify(cluster([await read(3, fault)]))), ["device-health open node03"]);
  }
});

test("a slow link is found under a name that no other host has", async () => {
  const slow = host("n3", {
    network: [{
      interface_name: "enp9s0",
      kind: "physical",
      state: "up",
      speed_mbps: 1000,
      mtu: 9000,
      driver: "mlx5_core",
    }],
  });
  const { findings } = await verify(cluster([...hosts(2), slow]));
  assert.deepEqual(briefly({ findings }), ["host-settings open n3"]);
  assert.match(findings[0].message, /n3: 1 Gbit\/s, the rest: 100 Gbit\/s/);
});

test("what one host could not read is not checked, rather than different", async () => {
  const verification = await withOdd((files) =>
    ["bios_version", "fw_ver", "firmware_rev", "link_", "bdi"].map((part) => remove(files, part))
  );
  assert.deepEqual(verification.findings, []);
  assert.match(JSON.stringify(verification), /no bios_version.* was recorded for node03/);
});

test("a Lustre target that the administrator turned off is no fault", async () => {
  const turnedOff: Fault = (files, { lustre }) => {
    setAll(files, `OST0001-osc-${lustre}/import`, "import:\n    state: DISCONN");
    files[`sys/fs/lustre/osc/scratch-OST0001-osc-${lustre}/active`] = "0";
  };
  assert.deepEqual((await withOdd(turnedOff)).findings, []);
});

test("an older slot that every host has is a note", async () => {
  const olderSlot: Fault = (files, { cards }) => files[`${cards[0]}/current_link_speed`] = "16.0 GT/s PCIe";
  const verification = await verify(cluster(await Promise.all([1, 2].map((number) => read(number, olderSlot)))));
  assert.deepEqual(briefly(verification), ["device-health closed"]);
});

test("hosts of a group are compared only among themselves", async () => {
  const rules_file = { groups: { small: "node03" } };
  assert.deepEqual((await withOdd(removeGpu, { rules_file })).findings, []);
  assert.deepEqual(briefly(await withOdd(removeGpu, { rules_file: { groups: { some: "node[01-03]" } } })), [
    "hardware open node03",
  ]);
});

test("a fault of a device is found in any group", async () => {
  const rules_file = { groups: { small: "node03" } };
  assert.deepEqual(briefly(await withOdd(FAULTS["a degraded RAID"][0], { rules_file })), ["device-health open node03"]);
});

test("an ignored fact hides no other", async () => {
  const both: Fault = (files) => [setAll(files, "bios_version", "1.9.0"), setAll(files, "fw_ver", "28.33.0751")];
  const { findings } = await withOdd(both, { rules_file: { ignore: ["bios*"] } });
  assert.deepEqual(findings.map(({ parameter }) => parameter), ["rdma.firmware"]);
});

test("an ignored fact does not come back as one that follows from it", async () => {
  assert.deepEqual((await withOdd(removeGpu, { rules_file: { ignore: ["gpu.models"] } })).findings, []);
});
