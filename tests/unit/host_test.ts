// Faults that other readers of /proc and /sys are known to have had, each with the right value.
import { readHost } from "../../src/host/read_host.ts";
import { encodeJson } from "../../src/model/json.ts";
import { parseStat } from "../../src/procfs/stat.ts";
import { hostOf } from "../support/clusters.ts";
import { assert, assertHas, join, run, test, writeTree } from "../support/harness.ts";
import { GIB, LARGE_MACHINE, machineTree } from "../support/machine_tree.ts";

const ROW = "10 0 80 5 20 0 160 9 0 12 14", LINK = "42 0 0 0 0 0 0 7 1 0 0 0 0 0 0";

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

test("interface names end at the last colon", async () => {
  const { network } = await hostOf({ "proc/net/dev": `  eth0:5123456789 ${LINK}\nbond3:7:900 ${LINK}\n` });
  assert.deepEqual(network?.map((link) => [link.interface_name, link.rx_bytes]), [["eth0", 5123456789], [
    "bond3:7",
    900,
  ]]);
});

test("a cloud NIC without a speed is up, and its speed unknown", async () => {
  for (const speed of ["-1", "0", "65535", "4294967295"]) {
    const { network } = await hostOf({
      "proc/net/dev": `ens5: 1 ${LINK}\n`,
      "sys/class/net/ens5/speed": speed,
      "sys/class/net/ens5/operstate": "unknown",
      "sys/class/net/ens5/carrier": "1",
    });
    assertHas(network?.[0], { state: "up", speed_mbps: undefined });
  }
});

test("RDMA data is in words of 4 bytes, a counter may be text, and a RoCE port names its interface", async () => {
  const port = "sys/class/infiniband/mlx5_0/ports/1";
  const { infiniband } = await hostOf({
    [`${port}/counters/port_rcv_data`]: "1000\n",
    [`${port}/counters/port_rcv_packets`]: "10\n",
    [`${port}/counters/port_xmit_data`]: "N/A (no PMA)\n",
    [`${port}/link_layer`]: "Ethernet\n",
    [`${port}/gid_attrs/ndevs/0`]: "ens1\n",
    [`${port}/rate`]: "2.5 Gb/sec (1X SDR)\n",
  });
  assert.deepEqual(infiniband, [{
    device: "mlx5_0",
    port: 1,
    link_layer: "Ethernet",
    interface_name: "ens1",
    rate_gbps: 2.5,
    rx_bytes: 4000,
    rx_packets: 10,
  }]);
});

test("mountinfo has escapes and optional fields, and one bad line costs only itself", async () => {
  const { mounts, errors } = await hostOf({
    "proc/self/mountinfo":
      "61 25 0:40 / /mnt/run\\040one rw - nfs srv:/x rw\nbad\n62 25 0:41 / /a\\134040 rw shared:3 master:1 - nfs srv:/y ro\n",
  });
  assert.deepEqual(mounts?.map(({ mount_point, options }) => [mount_point, options]), [["/mnt/run one", "rw"], [
    "/a\\040",
    "ro",
  ]]);
  assert.match(errors.mounts, /line 2/);
});

test("mountstats with any transport, a ninth column and stray lines", async () => {
  const { nfs } = await hostOf({
    "proc/self/mountstats":
      "device srv:/x mounted on /data with fstype nfs4 statvers=1.1\n\timpl_id: name='SomeOS 12\nbuild7\n',domain='example'\n" +
      `\tbytes: 1 2 3 4 5 6 7 8\n\txprt: udp 1 2 3\n\txprt: rdma${
        " 0".repeat(28)
      }\n\tREAD: 5 5 0 600 9000 1 7 9\n\tWRITE: 6 6 0 600 9000 1 8 9 2\n`,
  });
  assertHas(nfs?.[0], {
    server_read_bytes: 5,
    server_write_bytes: 6,
    transports: ["udp", "rdma"],
    read_rtt_ms: 7,
    write_ops: 6,
  });
});

test("cpuinfo of ARM, POWER and s390", async () => {
  const cases = {
    "processor : 0\nBogoMIPS : 50.00\nCPU implementer : 0x41\nCPU part : 0xd0c": ["Neoverse-N1", "aarch64"],
    "processor : 0\ncpu : POWER9\nclock : 2300.000000MHz\n\ntimebase : 512000000\nmodel : 1234-ABC": [
      "POWER9",
      "ppc64le",
    ],
    "processor : 0\ncpu : 740/750\n\ntimebase : 16603616": ["740/750", "ppc"],
    "processor : 0\nmodel name : ARMv6-compatible processor rev 7 (v6l)\nCPU implementer : 0x41\nCPU architecture: 7": [
      "ARMv6-compatible processor rev 7 (v6l)",
      "armv6l",
    ],
    "vendor_id : IBM/S390\n# processors : 1\nprocessor 0: version = FF\n\ncpu number : 0\ncpu MHz dynamic : 5200\ncpu MHz static : 5200":
      ["IBM/S390", "s390x"],
  };
  for (const [text, [model, architecture]] of Object.entries(cases)) {
    assertHas((await hostOf({ "proc/cpuinfo": text })).cpu, { num_logical_cores: 1, model, architecture });
  }
});

test("the two threads of an s390 core are one core", async () => {
  const blocks = [0, 1].map((id) => `cpu number : ${id}\nphysical id : 1\ncore id : 0\nbook id : 2\n`);
  const { cpu } = await hostOf({
    "proc/cpuinfo": ["vendor_id : IBM/S390\n# processors : 2\nmax thread id : 1\n", ...blocks].join("\n"),
  });
  assertHas(cpu, { num_logical_cores: 2, num_cores: 1 });
});

test("virtual machines are known without DMI, and Xen's own host is none", async () => {
  const cases: [Record<string, string>, string | null][] = [
    [{ "sys/firmware/devicetree/base/hypervisor/compatible": "linux,kvm\0" }, "kvm"],
    [{ "sys/firmware/devicetree/base/model": "linux,dummy-virt\0" }, "qemu"],
    [{ "proc/sysinfo": "Manufacturer: IBM\nVM00 Control Program: z/VM    7.2.0\n" }, "zvm"],
    [{ "sys/hypervisor/type": "xen\n", "proc/xen/capabilities": "control_d\n" }, null],
  ];
  for (const [files, kind] of cases) assert.equal((await hostOf(files)).system.virtual_machine, kind);
});

test("an RDMA port's interface is not a partition of another port's", async () => {
  const card = "sys/class/infiniband/mlx4_0";
  const { infiniband } = await hostOf(Object.fromEntries([
    ...[1, 2].map((port) => [`${card}/ports/${port}/link_layer`, "InfiniBand\n"]),
    ...["ib0", "ib0.8001", "ib1"].map((name) => [`${card}/device/net/${name}/mtu`, "2044\n"]),
  ]));
  assert.deepEqual(infiniband?.map((port) => port.interface_name), ["ib0", "ib1"]);
});

test("a tree's links lead to its own files, never the live machine's", async (dir) => {
  writeTree(dir, { "store/etc/.keep": "", "usr/lib/os-release": "NAME=Tree\n", "etc/.keep": "", "var/.keep": "" });
  const links = {
    "etc/os-release": "static/os-release",
    "etc/static": "/store/etc",
    "store/etc/os-release": "../../../../../../usr/lib/os-release",
    "etc/hostname": "hostname",
    "data": "/mnt/nfs",
  };
  for (const [name, target] of Object.entries(links)) Deno.symlinkSync(target, join(dir, name));
  writeTree(dir, { "proc/mounts": "/dev/sda / ext4 rw 0 0\ns:/x /mnt/nfs nfs4 rw 0 0\n" });
  const { system, data_dir } = await readHost({ root: dir, dataDir: "/data/set" });
  assert.deepEqual([system.os_release, data_dir?.fs_type], [{ NAME: "Tree" }, "nfs4"]);
});

test("offline CPUs are not counted or invented, and the rank's binding is kept apart", async () => {
  const { cpu } = await hostOf({
    ...machineTree({ cpus: 8 }),
    "sys/devices/system/cpu/online": "0-2,4-6\n",
    "proc/self/status": "Name: x\nUid: 0\nCpus_allowed_list: 1\n",
  });
  assertHas(cpu, { num_logical_cores: 6, num_cores: 3, num_sockets: 2, offline: "3,7", affinity: "1" });
  assert.deepEqual([...parseStat(["", 0, 1, 8, 9].map((id) => `cpu${id} 1 2 3 4`).join("\n")).perCpu.keys()], [
    0,
    1,
    8,
    9,
  ]);
});

test("a missing or zero MemAvailable is estimated, and says so", async () => {
  for (const line of ["", "MemAvailable: 0 kB"]) {
    const { memory } = await hostOf({
      "proc/meminfo": `MemTotal: 1000 kB\nMemFree: 100 kB\nBuffers: 20 kB\nCached: 300 kB\n${line}`,
    });
    assertHas(memory, { available: 420 * 1024, available_is_estimate: true, dirty: null });
  }
});

test("a cgroup's limit is the tightest ancestor's, and version 1's largest value is none", async () => {
  const second = await hostOf({
    "proc/self/cgroup": "0::/job/step\n",
    "proc/self/mountinfo": "1 0 0:1 / /sys/fs/cgroup rw - cgroup2 none rw\n2 0 0:1 /other /box rw - cgroup2 none rw\n",
    "box/memory.max": "4096\n",
    "sys/fs/cgroup/job/memory.max": "1073741824\n",
    "sys/fs/cgroup/job/step/memory.max": "max\n",
    "sys/fs/cgroup/job/step/cpu.max": "150000 100000\n",
  });
  assertHas(second.limits, { cgroup_version: 2, memory_bytes: GIB, cpu_cores: 1.5 });
  const first = await hostOf({
    "proc/self/cgroup": "4:memory:/\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
  });
  assertHas(first.limits, { cgroup_version: 1, memory_bytes: "unlimited" });
});

test("values under lxcfs are marked, and a total of 0 is no measurement", async () => {
  const host = await hostOf({
    "proc/meminfo": "MemTotal: 0 kB\n",
    "proc/self/mountinfo": "9 1 0:5 /proc/meminfo /proc/meminfo rw - fuse.lxcfs lxcfs rw\n",
  });
  assertHas(host.system, { container: "lxc", container_scoped_files: ["/proc/meminfo"] });
  assert.equal(host.memory.total, null);
  assert.match(host.errors.meminfo, /MemTotal/);
});

test("bytes that are not UTF-8 become U+FFFD, and DMI placeholders null", async () => {
  const { system } = await hostOf({
    "sys/class/dmi/id/product_name": new Uint8Array([0x41, 0xc0, 0x87]),
    "sys/class/dmi/id/sys_vendor": "To Be Filled By O.E.M.\n",
  });
  assertHas(system, { chassis_model: "A\ufffd\ufffd", chassis_vendor: null });
});

test("an absent source has a reason and no value, and nothing of the live machine is mixed in", async () => {
  const host = await hostOf({ "proc/uptime": "5.00 1.00\n" });
  assertHas(host, {
    disks: undefined,
    network: undefined,
    mounts: undefined,
    environment: undefined,
    hostname: Deno.hostname(),
  });
  assertHas(host.cpu, { num_cores: null, architecture: null });
  assertHas(host.system, { uptime_seconds: 5, boot_id: null, user: null });
  assert.match(host.errors.block_devices, /\/sys\/block: no such file/);
});

test("a source that never answers costs only itself", async (dir) => {
  const { "proc/vmstat": _, ...files } = machineTree();
  await run(["mkfifo", join(writeTree(dir, files), "proc/vmstat")]);
  const host = await readHost({ root: dir });
  Deno.writeTextFileSync(join(dir, "proc/vmstat"), "");
  assert.match(host.errors.vmstat, /no answer/);
  assert.equal(host.memory.total, 64 * GIB);
});

test("GPUs are found by PCI class and named by NVIDIA's files", async () => {
  const { gpus } = await hostOf({
    "sys/bus/pci/devices/0000:17:00.0/class": "0x030200\n",
    "sys/bus/pci/devices/0000:18:00.0/class": "0x020000\n",
    "proc/driver/nvidia/gpus/0000:17:00.0/information": "Model: \t\t NVIDIA H100\n",
    "proc/driver/nvidia/version": "NVRM version: NVIDIA UNIX x86_64 Kernel Module  550.54.15  Tue\n",
  });
  assert.deepEqual(gpus?.map(({ model, driver_version }) => [model, driver_version]), [["NVIDIA H100", "550.54.15"]]);
});

test("no secret is recorded", async () => {
  const environment = [
    "AWS_SESSION_TOKEN=S3CR3T",
    "AWS_ACCESS_KEY_ID=S3CR3T",
    "AWS_ENDPOINT_URL=https://me:S3CR3T@s3.example/?sig=S3CR3T",
    "OTHER=S3CR3T",
    "OMPI_MCA_orte_precondition_transports=S3CR3T",
    "UCX_AUTH=S3CR3T",
    "UCX_TLS=rc",
    "S3_ENDPOINT=me:a@S3CR3T@s3.example:9000",
    "DLIO_OPTS=--password S3CR3T",
    'DLIO_CFG={"s3": {"secret_key": "a S3CR3T"}}',
  ];
  const host = await hostOf({
    "proc/self/environ": environment.join("\0"),
    "proc/cmdline":
      'ro rootpw=S3CR3T rd.iscsi.password=S3CR3T api_token="a S3CR3T" netroot=iscsi:me:S3CR3T@192.0.2.1::3260 url=http://me:S3CR3T@h/x cc:{"password":"S3CR3T"} -- --token S3CR3T quiet',
    "proc/self/mountinfo":
      "1 0 0:1 / /a rw - cifs //me:S3CR3T@srv/x rw,password=a,,S3CR3T,vers=3\n2 0 0:2 / /b rw - ceph srv:/ rw,secret=S3CR3T\n",
    "proc/sys/net/ipv4/tcp_fastopen_key": "S3CR3T",
  });
  assert.doesNotMatch(encodeJson(host), /S3CR3T/);
  assert.equal(host.environment?.UCX_TLS, "rc");
  assert.match(host.mounts?.[0].options ?? "", /vers=3/);
  assert.match(host.system.kernel_command_line ?? "", /quiet$/);
});

test("a large host's record is under 60 kB", async () => {
  const host = await hostOf(machineTree(LARGE_MACHINE));
  assert.deepEqual([
    host.cpu.num_logical_cores,
    host.cpu.num_cores,
    host.disks?.length,
    host.network?.length,
    host.mounts?.length,
  ], [256, 128, 30, 10, 60]);
  // A live host adds five figures of space to each mount.
  assert.ok(encodeJson(host).length + 60 * 140 < 60_000, String(encodeJson(host).length));
});
