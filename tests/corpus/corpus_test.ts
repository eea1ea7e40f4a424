import type { Host } from "../../mod.ts";
import { parseOsRelease } from "../../src/procfs/os_release.ts";
import { readClaim } from "../../src/store/benchmark_results.ts";
import { MIB } from "../../src/util/units.ts";
import { hostOf } from "../support/clusters.ts";
import {
  assert,
  assertHas,
  assertNear,
  collector,
  CORPUS,
  findingOf,
  join,
  namesIn,
  readJson,
  refusal,
  rulesOf,
  test,
  writeTree,
} from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";

function by<T>(items: T[] | null | undefined, entryOf: (item: T) => [string | number, unknown]) {
  return Object.fromEntries((items ?? []).map(entryOf));
}

/** A record under the keys of the corpus's answers. */
function answersOf({ cpu, numa, memory, system, vmstat, pressure, cgroups, disks, network, infiniband, nfs }: Host) {
  return {
    logical_cpus: cpu.num_logical_cores,
    present_cpus: cpu.num_present,
    cpuinfo_processors: cpu.num_cpuinfo_processors,
    physical_cores: cpu.num_cores,
    sockets: cpu.num_sockets,
    model_name: cpu.model,
    cpu0_scaling_governor: cpu.governor?.split(",")[0],
    numa_nodes: numa?.length,
    numa_node_ids: numa?.map(({ id }) => id),
    numa_mem_total_bytes: by(numa, (node) => [node.id, node.memory_bytes]),
    mem_total_bytes: memory.total,
    mem_free_bytes: memory.free,
    mem_total_gib_rounded: Math.round((memory.total ?? 0) / GIB),
    ...system,
    loadavg: [system.load_average_1min, system.load_average_5min, system.load_average_15min],
    boot_time: system.boot_time_seconds,
    vmstat,
    pressure_total_us: by(
      Object.entries(pressure ?? {}),
      ([name, { some, full }]) => [name, { some: some?.total_us, full: full?.total_us }],
    ),
    cgroups_num_cgroups: by(cgroups, (each) => [each.subsys_name, each.num_cgroups]),
    diskstats_rows: disks?.length,
    disks: by(disks, (disk) => [disk.device_name, {
      ...disk,
      read_bytes: Number(disk.sectors_read) * 512,
      written_bytes: Number(disk.sectors_written) * 512,
      read_time_ms: disk.time_reading_ms,
      write_time_ms: disk.time_writing_ms,
      io_time_ms: disk.time_doing_ios_ms,
      flushes_completed: disk.flush_requests_completed,
    }]),
    net: by(network, (link) => [link.interface_name, link]),
    infiniband: by([...Map.groupBy(infiniband ?? [], ({ device }) => device)], ([device, ports]) => [device, {
      ports: by(ports, (port) => [port.port, { ...port, rcv_bytes: port.rx_bytes }]),
    }]),
    nfs: by(nfs?.toReversed(), (mount) => [mount.mount_point, { ...mount, export: mount.device }]),
  };
}

function assertStated(actual: unknown, expected: unknown, place: string) {
  if (expected?.constructor !== Object) {
    return assert.deepEqual(actual, expected, `${place}: ${actual} is not ${expected}`);
  }
  for (const [key, value] of Object.entries(expected)) {
    assertStated((actual as Record<string, unknown>)?.[key], value, `${place}.${key}`);
  }
}

test("every captured node gives its source's answers", ["corpus"], async (dir) => {
  const nodes = namesIn(CORPUS, "nodes");
  assert.ok(nodes.length >= 14);
  for (const name of nodes) {
    const { json: { hosts: [host] } } = await collector(dir, ["--json", "--root", join(CORPUS, "nodes", name)]);
    assertStated(answersOf(host), readJson(CORPUS, "nodes", name, "expected.json"), name);
    assert.ok(host.cpu.model && host.cpu.architecture, name);
  }
});

test("os-release files", ["corpus"], () => {
  const expected = readJson(CORPUS, "os-release/expected.json");
  for (const name of namesIn(CORPUS, "os-release").filter((name) => name !== "expected.json")) {
    const values = parseOsRelease(Deno.readTextFileSync(join(CORPUS, "os-release", name)));
    assertStated(values, expected[name] ?? {}, name);
    assert.match(values.ID, /^[\w-]+$/, name);
  }
});

test("Lustre stats files", ["corpus"], async () => {
  for (const name of namesIn(CORPUS, "lustre")) {
    const { lustre } = await hostOf({
      [`proc/fs/lustre/llite/${name}/stats`]: Deno.readFileSync(join(CORPUS, "lustre", name, "stats")),
    });
    assertStated(lustre?.[0].stats, readJson(CORPUS, "lustre", name, "expected.json"), name);
  }
});

test("the rates of captured intervals equal iostat's", ["corpus"], async (dir) => {
  for (const name of namesIn(CORPUS, "intervals")) {
    for (const moment of ["before", "after"]) {
      await collector(dir, ["--root", join(CORPUS, "intervals", name, moment), "--output", moment]);
    }
    const { json: { hosts: [host] } } = await collector(dir, "diff before after --json"),
      expected = readJson(CORPUS, "intervals", name, "expected.json");
    const disks = by<Record<string, number>>(host.disks, (disk) => [disk.device_name, disk]);
    assertNear(host.elapsed_seconds, expected.elapsed_seconds, 1e-9);
    for (const [device, rates] of Object.entries<Record<string, number>>(expected.devices ?? {})) {
      const own = disks[device];
      const ours = {
        "r/s": own.read_iops,
        "w/s": own.write_iops,
        "rkB/s": own.read_bytes_per_second / 1024,
        "wkB/s": own.write_bytes_per_second / 1024,
        "r_await": own.read_latency_ms ?? 0,
        "w_await": own.write_latency_ms ?? 0,
        "aqu-sz": own.queue_depth,
        "%util": own.utilization_percent,
      };
      for (const [column, value] of Object.entries(ours)) {
        assertNear(value, rates[column], 0.0051, `${name} ${device} ${column}`);
      }
    }
    for (const device of Object.keys(expected.counter_reset ?? {})) assert.equal(disks[device].read_iops, null);
    for (const device of Object.keys(expected.appeared ?? {})) assert.ok(host.appeared.includes(device));
    for (const device of expected.disappeared ?? []) assert.ok(host.disappeared.includes(device));
  }
});

test("MLPerf Storage's raw, summary and metadata files give the same cluster", ["corpus"], async (dir) => {
  for (const shape of ["raw", "summary", "run"]) {
    const { json } = await collector(dir, ["show", join(CORPUS, "mlperf", shape), "--json"]);
    assertHas(json, { num_hosts: 4, total_memory_bytes: 56 * GIB, total_cores: 8 });
    assert.deepEqual([findingOf(json, "memory-spread").hosts, findingOf(json, "kernel-version").hosts], [["client03"], [
      "client04",
    ]]);
  }
});

test(
  "MLPerf Storage's run has too small a dataset, and its shortfall of reads accuses no one",
  ["corpus"],
  async (dir) => {
    const path = join(CORPUS, "mlperf/run"), { json } = await collector(dir, ["verify", path, "--json"], { code: 1 });
    assert.deepEqual(rulesOf(json), [
      "dataset-size",
      "memory-spread",
      "kernel-version",
      "declared-memory",
      "run-incomplete",
      "io-audit",
    ]);
    assertHas(json.io_audit.read, { verdict: "unverified", expected_bytes: 5e11, observed_bytes: 1e11 });
    assertHas((await collector(dir, ["diff", path, "--json"])).json.totals, {
      network_rx_bytes: 1e11,
      elapsed_seconds: 100,
    });
  },
);

test("DLIO's summaries give their sums, and no folded slot as a host", ["corpus"], async (dir) => {
  for (const name of namesIn(CORPUS, "dlio").filter((name) => name !== "no-host-fields")) {
    const summary = readJson(CORPUS, "dlio", name, "summary.json"), path = join(CORPUS, "dlio", name);
    const { json, stdout } = await collector(dir, ["export", path, "--format", "json"]);
    assertNear(json.total_memory_bytes, summary.host_memory_GB.reduce((a: number, b: number) => a + b) * GIB, 1);
    assert.deepEqual([json.num_hosts, json.hosts.length, rulesOf(json)], [
      summary.num_hosts,
      Number(summary.num_hosts === 1),
      ["collection-method"],
    ]);
    assert.deepEqual((await collector(writeTree(dir, { "own.json": stdout }), "export own.json")).json, json);
  }
  await refusal(dir, ["verify", join(CORPUS, "dlio/no-host-fields")], /describes no hosts/);
});

const CLAIMS: [path: string, readMib: number | null, writeMib: number | null, hosts?: number][] = [
  ["fio/fio.json", 64, 64],
  ["fio/fio.txt", 64, 64],
  ["fio/fio-terse3.txt", 64, 64],
  ["fio/fio-client.json", 128, 128, 2],
  ["fio/fio-client.txt", 128, 128, 2],
  ["fio/fio-ramp.json", 40, null],
  ["fio/fio-status-interval.json", 32, null],
  ["ior/ior.txt", 128, 128, 2],
  ["ior/ior.json", 128, 128, 2],
  ["ior/ior-verbose-direct.txt", 32, 32, 2],
  ["ior/ior-stonewall-stdout.json", null, 59, 2],
  ["io500", 5358, 83, 2],
];

for (const [path, read, write, hosts] of CLAIMS) {
  test(`the bytes that ${path} claims`, ["corpus"], async () => {
    const claim = await readClaim(join(CORPUS, "benchmarks", path));
    const mebibytes = [claim.read_bytes, claim.write_bytes].map((bytes) => bytes && Math.round(bytes / MIB));
    assert.deepEqual([...mebibytes, claim.num_hosts], [read, write, hosts]);
  });
}
