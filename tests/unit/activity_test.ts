import { diff, load, verify } from "../../mod.ts";
import { diffCpu } from "../../src/activity/cpu.ts";
import { buildTimeline } from "../../src/activity/timeline.ts";
import { cluster, disk, host, hosts, runFiles } from "../support/clusters.ts";
import { assert, assertHas, findingOf, rulesOf, test, writeTree } from "../support/harness.ts";

type Patch = Record<string, unknown>;

/** One host, ten seconds apart by its uptime and an hour by its clock. */
function snapshots(before: Patch, after: Patch) {
  const later = {
    collection_timestamp: "2030-01-02T04:04:05Z",
    ...after,
    system: { uptime_seconds: 1010, ...after.system as Patch },
  };
  return [cluster([host("n1", before)]), cluster([host("n1", later)])] as const;
}

function between(before: Patch, after: Patch) {
  return diff(...snapshots(before, after));
}

function grown(patchAt: (amount: number) => Patch) {
  return between(patchAt(0), patchAt(100));
}

function link(interface_name: string, rx_bytes: number | bigint, rest: Patch = {}) {
  return { interface_name, rx_bytes, tx_bytes: 0, ...rest };
}

test("rates are over the host's own uptime, and counters above 2^53 are subtracted exactly", async () => {
  const { hosts: [moved] } = await between({ network: [link("eth0", 9007199254740993n)] }, {
    network: [link("eth0", 9007199254740999n)],
  });
  assertHas(moved.network[0], { rx_bytes: 6, rx_bytes_per_second: 0.6 });
});

test("a 32-bit time is unwrapped, and busy time past the interval is kept and flagged", async () => {
  const { hosts: [moved], findings } = await between(
    { disks: [disk("sda", 0, { time_writing_ms: 4294967000, time_doing_ios_ms: 0 })] },
    { disks: [disk("sda", 40, { time_writing_ms: 704, time_doing_ios_ms: 10400 })] },
  );
  assertHas(moved.disks[0], {
    write_latency_ms: 100,
    read_bytes: 40 * 512,
    utilization_percent: 104,
    utilization_is_unreliable: true,
  });
  assert.deepEqual(findings, []);
});

test("totals count each byte once", async () => {
  async function sectors(...layers: [string, Patch?][]) {
    return ((await grown((amount) => ({ disks: layers.map(([name, rest]) => disk(name, amount, rest)) }))).totals
      .disk_write_bytes ?? 0) / 512;
  }
  assert.equal(await sectors(["nvme0n1"], ["nvme0n1p1", { kind: "partition" }], ["loop0", { kind: "loop" }]), 100);
  assert.equal(await sectors(["dm-0", { kind: "dm" }], ["md0", { kind: "md" }], ["sda"], ["sdb"]), 200);
  assert.equal(await sectors(["nvme2n1"], ["nvme2c5n1", { kind: "multipath_path" }]), 100);
  assert.equal(
    await sectors(["nvme2n1", { sectors_read: 0, sectors_written: 0 }], ["nvme2c5n1", { kind: "multipath_path" }]),
    100,
  );
  const { totals } = await grown((amount) => ({
    network: [
      link("lo", amount, { kind: "loopback" }),
      link("bond0", 2 * amount, { kind: "bond" }),
      link("eth0", amount, { master: "bond0" }),
      link("eth1", amount, { master: "bond0" }),
    ],
  }));
  assert.equal(totals.network_rx_bytes, 200);
});

test("guest time counts once, and a time that steps back counts as none", () => {
  const zero = { user: 0, nice: 0, system: 0, idle: 0, iowait: 7001, guest: 0 };
  assertHas(diffCpu(zero, { user: 60, nice: 0, system: 10, idle: 30, iowait: 6998, guest: 50 }), {
    busy_percent: 70,
    iowait_percent: 0,
  });
  assert.equal(diffCpu(zero, zero).busy_percent, null);
});

test("a reboot or a reset gives null and a finding", async () => {
  const rebooted = await between({ disks: [disk("sda", 8)] }, {
    disks: [disk("sda", 800)],
    system: { boot_id: "new" },
  });
  assert.deepEqual([rebooted.hosts[0].rebooted, rebooted.totals.disk_read_bytes, rulesOf(rebooted)], [true, null, [
    "host-rebooted",
  ]]);
  const reset = await between({ disks: [disk("sda", 800)] }, { disks: [disk("sda", 8)] });
  assert.deepEqual([reset.hosts[0].disks[0].read_bytes, reset.totals.complete, rulesOf(reset)], [null, false, [
    "counter-reset",
  ]]);
});

test("what was replaced, came or went is left out of the totals, which say so", async () => {
  const mount = { mount_point: "/data", device: "s:/x", device_number: "0:50", age_seconds: 1, server_read_bytes: 1 };
  const head = disk("nvme0n1", 0), path = { kind: "multipath_path" }, port = { device: "mlx4_0", port: 1 };
  const cases: [total: string, before: Patch, after: Patch][] = [
    ["nfs_read_bytes", { nfs: [mount] }, { nfs: [{ ...mount, age_seconds: 5, server_read_bytes: 1e9 }] }],
    ["nfs_read_bytes", { nfs: [mount] }, {
      nfs: [{ ...mount, device: "t:/y", age_seconds: 99, server_read_bytes: 1e9 }],
    }],
    ["disk_read_bytes", { disks: [disk("sda", 0, { serial: "A" })] }, { disks: [disk("sda", 8, { serial: "B" })] }],
    ["disk_read_bytes", { disks: [disk("sda", 0)] }, { disks: [disk("sdb", 8)] }],
    ["disk_read_bytes", { disks: [head, disk("nvme0c0n1", 0, path)] }, { disks: [head, disk("nvme0c1n1", 8, path)] }],
    ["rdma_rx_bytes", { infiniband: [{ ...port, rx_bytes: 4 }] }, { infiniband: [port] }],
  ];
  for (const [total, before, after] of cases) {
    assertHas((await between(before, after)).totals, { [total]: null, complete: false });
  }
  const loop = await between({ disks: [disk("sda", 0)] }, {
    disks: [disk("sda", 8), disk("loop0", 8, { kind: "loop" })],
  });
  assert.equal(loop.totals.complete, true);
});

test("containers on one kernel count an NFS mount that they share once", async (dir) => {
  function pods(bytes: number) {
    const expectations = { read_bytes: 2e9 };
    return cluster(
      hosts(2, () => ({
        system: { boot_id: "one", uptime_seconds: 1000 + bytes / 1e8 },
        data_dir: { path: "/data", status: "ok", mount_point: "/data", fs_type: "nfs4" },
        nfs: [{ mount_point: "/data", device: "s:/x", device_number: "0:50", server_read_bytes: bytes }],
      })),
      { expectations },
    );
  }
  writeTree(dir, { "before_cluster_info.json": pods(0), "after_cluster_info.json": pods(1e9) });
  assert.deepEqual([(await diff(dir)).totals.nfs_read_bytes, (await verify(dir)).io_audit?.read.verdict], [
    1e9,
    "cache",
  ]);
});

test("snapshots in the wrong order are refused", async () => {
  const [before, after] = snapshots({}, {});
  await assert.rejects(diff(after, before), /wrong order.*Swap/);
});

test("changes are configuration, and nothing that fluctuates", async () => {
  assert.deepEqual(
    (await between({}, { memory: { free: 1 }, cpu: { frequency_mhz: 9 }, system: { load_average_1min: 1 } })).changes,
    [],
  );
  const { changes } = await between({}, { sysctl: { "vm.swappiness": "1" }, mounts: host("n1").mounts?.slice(0, 1) });
  assert.deepEqual(changes.map(({ parameter, after }) => [parameter, after]), [["vm.swappiness", "1"], [
    "mount /mnt/volume1",
    null,
  ]]);
});

test("stragglers, OOM kills and lost hosts are named", async () => {
  const after = hosts(
    5,
    (number) => ({
      system: { uptime_seconds: 1010 },
      disks: [disk("sda", number === 2 ? 1e5 : 1e6)],
      vmstat: { oom_kill: Number(number === 4) },
    }),
  );
  const activity = await diff(cluster(hosts(6, () => ({ disks: [disk("sda", 0)] }))), cluster(after));
  assert.deepEqual(["straggler", "oom-kill", "host-lost"].map((rule) => findingOf(activity, rule).hosts), [["n2"], [
    "n4",
  ], ["n6"]]);
});

test("the audit accuses only where a counter covers the path", async (dir) => {
  async function audit(fs_type: string, patchAt: (amount: number) => Patch, place: Patch = {}) {
    const data_dir = { path: "/data", status: "ok", mount_point: "/data", fs_type, ...place };
    const [before, after] = snapshots({ data_dir, ...patchAt(0) }, { data_dir, ...patchAt(1) });
    writeTree(dir, { "before_cluster_info.json": before, "after_cluster_info.json": after });
    const result = await verify(dir, { expectations: { read_bytes: 1_024_000 } });
    assert.equal(result.verdict, result.io_audit?.read.verdict === "cache" ? "invalid" : "closed");
    return result.io_audit?.read.verdict;
  }
  assert.equal(await audit("xfs", (n) => ({ disks: [disk("sda", n * 1800)] }), { devices: ["sda"] }), "storage");
  assert.equal(
    await audit("xfs", (n) => ({ disks: [disk("sda", n * 1796), disk("sdb", n * 9000)] }), { devices: ["sda"] }),
    "cache",
  );
  assert.equal(await audit("tmpfs", (n) => ({ disks: [disk("sda", n * 9000)] })), "cache");
  assert.equal(
    await audit(
      "nfs4",
      (n) => ({ nfs: [{ mount_point: "/data", device: "s:/x", normal_read_bytes: n * 2e6, server_read_bytes: n }] }),
    ),
    "cache",
  );
  assert.equal(
    await audit("nfs4", (n) => ({ nfs: [{ mount_point: "/data", device: "s:/x", server_read_bytes: n * 2e6 }] })),
    "storage",
  );
  const lustre = { device: "192.0.2.1@o2ib:/fs" }, cached = { name: "fs-ff00", mount_point: "/data" };
  const idle = [{ device: "mlx5_0", port: 1, rx_bytes: 5 }];
  assert.equal(
    await audit("lustre", (n) => ({ infiniband: idle, lustre: [{ ...cached, read_bytes: n * 2e6 }] }), lustre),
    "cache",
  );
  assert.equal(await audit("lustre", () => ({ infiniband: undefined }), lustre), "unverified");
  assert.equal(await audit("lustre", () => ({ infiniband: idle }), { device: "1@kfi:/fs" }), "unverified");
  assert.equal(await audit("fuse.sshfs", () => ({ infiniband: undefined })), "cache");
  assert.equal(await audit("fuse.sshfs", (n) => ({ infiniband: idle.slice(0, n) })), "unverified");
  assert.equal(
    await audit("lustre", (n) => ({ infiniband: [{ device: "mlx5_0", port: 1, rx_bytes: n * 2e6 }] }), lustre),
    "storage",
  );
  assert.equal(await audit("wekafs", () => ({})), "unverified");
  const busy = (n: number) => ({ disks: [disk("sda", n * 9000)] }),
    inner = { mount_point: "/data/x", device: "x", fs_type: "xfs", options: "" };
  assert.equal(await audit("xfs", (n) => ({ ...busy(n), data_dir: undefined })), "unverified");
  assert.equal(await audit("tmpfs", (n) => ({ ...busy(n), mounts: [inner] })), "unverified");
  assert.equal(await audit("xfs", (n) => ({ ...busy(n), mounts: [inner] }), { devices: ["sda"] }), "storage");
  const unmounted = { path: "/data", status: "ok", mount_point: "/", fs_type: "ext4", devices: ["sda"] };
  assert.equal(await audit("xfs", (n) => ({ disks: [disk("sda", 0)], ...n && { data_dir: unmounted } })), "unverified");
});

test("a run's audit is of its own data directory, which must last to the end", async (dir) => {
  const files = runFiles(2, 1, () => 2048, 4096);
  async function audit(data_dir: string) {
    return (await verify(writeTree(dir, files), { expectations: { data_dir } })).io_audit?.read.verdict;
  }
  assert.deepEqual([await audit("/data"), await audit("/mnt/volume1")], ["storage", "unverified"]);
  Object.assign(files["after_cluster_info.json"].hosts[1].data_dir ?? {}, { status: "hung" });
  assertHas(findingOf(await verify(writeTree(dir, files)), "data-dir"), { hosts: ["n2"], validation: "invalid" });
});

test("a run that is loaded keeps its verdict", async (dir) => {
  const loaded = await load(writeTree(dir, runFiles(2, 1, () => 2048, 1e9)));
  assertHas(await verify(loaded), { verdict: "invalid", findings: (await verify(dir)).findings });
  const excused = loaded.run_findings?.map((finding) => ({ ...finding, validation: "closed" as const }));
  assert.equal((await verify({ ...loaded, run_findings: excused })).verdict, "invalid");
});

test("a long series is reduced, and keeps its peaks and its gaps", () => {
  const samples = Array.from(
    { length: 20_000 },
    (_, index) => ({
      host: "n1",
      at_seconds: index + 1,
      elapsed_seconds: 1,
      disk_read_bytes: index === 12_345 ? 9000 : 1,
    }),
  )
    .filter(({ at_seconds }) => at_seconds < 500 || at_seconds > 700);
  const timeline = buildTimeline(() => samples), points = timeline?.series.disk_read_bytes ?? [];
  assert.ok(points.length <= 2000 && points.includes(9000) && points.includes(null));
  assert.ok(timeline?.heat.read?.includes(9000) && timeline.heat.read.includes(NaN));
});
