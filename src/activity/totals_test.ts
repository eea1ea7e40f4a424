import { cluster, disk, hosts, type Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test, writeTree } from "../../tests/support/harness.ts";
import { between, grown, link } from "../../tests/support/pairs.ts";
import { diff, verify } from "../library/results.ts";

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

const LAYERS: [what: string, sectors: number, layers: [string, Patch?][]][] = [
  ["partitions and loop devices", 100, [["sda"], ["sda1", { kind: "partition" }], ["loop0", { kind: "loop" }]]],
  ["dm and md", 200, [["dm-0", { kind: "dm" }], ["md0", { kind: "md" }], ["sda"], ["sdb"]]],
  ["a namespace and its path", 100, [["nvme2n1"], ["nvme2c5n1", { kind: "multipath_path" }]]],
  ["a path whose namespace counts nothing", 100, [
    ["nvme2n1", { sectors_read: 0, sectors_written: 0 }],
    ["nvme2c5n1", { kind: "multipath_path" }],
  ]],
];

for (const [what, sectors, layers] of LAYERS) {
  test(`a byte counts once through ${what}`, async () => {
    const { totals } = await grown((amount) => ({ disks: layers.map(([name, rest]) => disk(name, amount, rest)) }));
    assert.equal(totals.disk_write_bytes, sectors * 512);
  });
}

test("a byte counts once through a bond, and not on loopback", async () => {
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

test("each total sums its own counter", async () => {
  const { totals } = await grown((n) => ({
    disks: [disk("sda", n, { sectors_written: 2 * n, reads_completed: 3 * n, writes_completed: 4 * n })],
    network: [link("eth0", 5 * n, { tx_bytes: 6 * n, rx_errors: n, tx_errors: n, rx_dropped: 3 * n, tx_dropped: n })],
    infiniband: [{ device: "mlx5_0", port: 1, rx_bytes: 7 * n, tx_bytes: 8 * n, rx_errors: n }],
    nfs: [{ mount_point: "/a", device: "s:/x", server_read_bytes: 9 * n, server_write_bytes: 10 * n }],
    lustre: [{ name: "fs-0", server_read_bytes: 11 * n, server_write_bytes: 12 * n }],
    vmstat: { pgpgin: n, pgpgout: 2 * n, pgmajfault: 3 * n, pswpin: 4 * n, pswpout: 5 * n, oom_kill: 6 * n },
    memory: { cached: 7 * n, dirty: 8 * n },
  }));
  assertHas(totals, {
    disk_read_bytes: 51_200,
    disk_write_bytes: 102_400,
    disk_read_bytes_per_second: 5120,
    disk_write_bytes_per_second: 10_240,
    disk_read_iops: 30,
    disk_write_iops: 40,
    network_rx_bytes: 500,
    network_tx_bytes: 600,
    network_rx_bytes_per_second: 50,
    network_tx_bytes_per_second: 60,
    network_errors: 300,
    network_dropped: 400,
    rdma_rx_bytes: 700,
    rdma_tx_bytes: 800,
    nfs_read_bytes: 900,
    nfs_write_bytes: 1000,
    lustre_read_bytes: 1100,
    lustre_write_bytes: 1200,
    memory: {
      paged_in_bytes: 102_400,
      paged_out_bytes: 204_800,
      major_faults: 300,
      swap_in_pages: 400,
      swap_out_pages: 500,
      oom_kills: 600,
      page_cache_growth_bytes: 700,
      dirty_growth_bytes: 800,
    },
  });
});

test("containers on one kernel count its disks once, and each its own links", async () => {
  function pods(amount: number) {
    const system = { boot_id: "one", uptime_seconds: 1000 + amount };
    return cluster(hosts(2, () => ({ system, disks: [disk("sda", amount)], network: [link("eth0", amount)] })));
  }
  assertHas((await diff(pods(0), pods(100))).totals, {
    disk_read_bytes: 51_200,
    disk_read_bytes_per_second: 512,
    network_rx_bytes: 200,
    network_rx_bytes_per_second: 2,
  });
});

test("totals are complete only with every host in both snapshots", async () => {
  async function isComplete(earlier: number, later: number) {
    return (await diff(cluster(hosts(earlier)), cluster(hosts(later)))).totals.complete;
  }
  assert.deepEqual([await isComplete(2, 2), await isComplete(2, 1), await isComplete(1, 2)], [true, false, false]);
});

test("the time is the median of the hosts that stayed up, and the CPU their mean", async () => {
  function moment(n: number) {
    return cluster(hosts(3, (number) => ({
      system: { uptime_seconds: 1000 + n * 10 * number, ...n && number === 3 && { boot_id: "new" } },
      cpu: {
        times_ticks: {
          user: n * 10 * number,
          idle: n * (100 - 10 * number),
          nice: 0,
          system: 0,
          iowait: 0,
          irq: 0,
          softirq: 0,
          steal: 0,
          guest: 0,
          guest_nice: 0,
        },
      },
    })));
  }
  const { num_hosts, elapsed_seconds, complete, cpu } = (await diff(moment(0), moment(1))).totals;
  assert.deepEqual([num_hosts, elapsed_seconds, complete, cpu.user_percent], [2, 15, false, 15]);
});

test("where every host rebooted, no time is known", async () => {
  assertHas((await between({}, { system: { boot_id: "new" } })).totals, { elapsed_seconds: null });
});
