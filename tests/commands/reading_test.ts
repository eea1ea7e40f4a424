// show, verify and diff on saved files.
import { encodeJson } from "../../src/json/encode.ts";
import { RULE_IDS } from "../../src/rules/definitions.ts";
import { cluster, host, hosts, runFiles } from "../support/clusters.ts";
import {
  assert,
  assertHas,
  BIN,
  collector,
  findingOf,
  join,
  refusal,
  rulesOf,
  run,
  test,
  writeTree,
} from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";
import { metadata, rawHost, summary, timeSeries } from "../support/mlperf.ts";

const MIXED = cluster(hosts(4, (number) => number === 3 && { memory: { total: 16 * GIB } }));

test("1,000 like hosts and an odd one fit one screen", async (dir) => {
  const members = Array.from(
    { length: 1001 },
    (_, index) =>
      host(`node${String(index + 1).padStart(4, "0")}`, {
        memory: { total: 64 * GIB - index * 4096 },
        ...index === 1000 && { system: { kernel_release: "5.4" } },
      }),
  );
  const { stdout } = await collector(writeTree(dir, { "cluster_info.json": cluster(members) }), "show");
  assert.match(stdout, /node\[0001-1000\] +1000 .*\nnode1001 +1 .*\*5\.4/);
  assert.ok(stdout.split("\n").length <= 24 && stdout.split("\n").every((line) => line.length <= 80), stdout);
});

test("control characters in a host's text never reach the terminal", async (dir) => {
  const evil = "a\x1b[2J\x9b\r\u202eb";
  writeTree(dir, {
    "c.json": cluster([
      host("n1"),
      host(evil, { cpu: { model: evil }, errors: { meminfo: evil }, sysctl: { [evil]: evil } }),
    ]),
  });
  for (
    const args of [["show"], ["verify"], ["show", "--host", evil], ["export", "--format", "csv"], ["diff", "c.json"]]
  ) {
    const { stdout } = await collector(dir, [...args, "c.json"]);
    assert.match(stdout, /a\\x1b/);
    assert.doesNotMatch(stdout.replace(/\r?\n/g, ""), /[\p{Cc}\u202e]/u);
  }
});

test("a terminal gets colour, unless NO_COLOR is set", ["/usr/bin/script"], async (dir) => {
  writeTree(dir, { "cluster_info.json": MIXED });
  for (const NO_COLOR of ["", "1"]) {
    const { stdout } = await run(["/usr/bin/script", "-qec", `'${BIN}' show`, "/dev/null"], {
      cwd: dir,
      env: { NO_COLOR, TERM: "xterm" },
    });
    assert.equal(stdout.includes("\x1b[33m"), !NO_COLOR);
  }
});

test("show --host prints one host in full", async (dir) => {
  writeTree(dir, { "cluster_info.json": MIXED });
  assert.match(
    (await collector(dir, "show --host n3")).stdout,
    /Total +16\.0 GiB.*nvme0n1.*\/mnt\/volume1.*eth0.*vm\.swappiness/s,
  );
  await refusal(dir, "show --host n33", /no host "n33".*n\[1-4\]/);
});

test("verify's exit code follows the verdict, and JUnit's failures follow that", async (dir) => {
  writeTree(dir, {
    "c.json": MIXED,
    "rules.json": { rules: { "memory-spread": { validation: "invalid" } } },
    "bad.json": { rulez: {} },
  });
  assert.match(
    (await collector(dir, "verify c.json")).stdout,
    /^Verdict: OPEN.*n3.*expected +64\.0 GiB.*remedy.*Not checked/s,
  );
  for (
    const flags of [
      "--require closed",
      "--rules rules.json",
      "--min-host-memory-gb 32",
      "--expect-hosts n[1-5]",
      "--dataset-bytes 0.5TB",
    ]
  ) {
    await collector(dir, `verify c.json --junit out.xml ${flags}`, { code: 1 });
    assert.match(Deno.readTextFileSync(join(dir, "out.xml")), /failures="1".*<failure .*<skipped /s);
  }
  await refusal(dir, "verify c.json --rules bad.json", /--rules: bad.json: unknown key "rulez".*"rules"/);
  const { stdout } = await collector(dir, "verify --list-rules");
  for (const rule of RULE_IDS) assert.match(stdout, new RegExp(`^${rule} `, "m"));
});

test("rules given when collecting are applied again, unless they are ignored", async (dir) => {
  writeTree(dir, { "c.json": { ...MIXED, expectations: { rules_file: { rules: { "memory-spread": "off" } } } } });
  assert.match((await collector(dir, "verify c.json --require closed")).stderr, /applying the rules file/);
  await collector(dir, "verify c.json --require closed --ignore-stored", { code: 1 });
  writeTree(dir, { "c.json": { ...MIXED, expectations: { rules_file: { rules: { "host-count": "off" } } } } });
  await collector(dir, "verify c.json --expect-hosts 5-8", { code: 1 });
  await collector(dir, "verify c.json --expect-hosts 4-8");
});

function reversed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(reversed);
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).toReversed().map(([key, inner]) => [key, reversed(inner)]))
    : value;
}

test("files saved by other tools give the same result", async (dir) => {
  for (const document of [MIXED, metadata(), { a: rawHost("a", 16), b: rawHost("b", 8) }]) {
    const text = encodeJson(document, 4),
      utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (each) => each.charCodeAt(0)).buffer);
    const variants = [
      text,
      `\ufeff${text}`,
      text.replaceAll("\n", "\r\n"),
      utf16,
      utf16.map((_, at) => utf16[at ^ 1]),
      reversed(document),
      text.replace(/: null/g, ": NaN"),
    ];
    const results = new Set();
    for (const variant of variants) {
      results.add((await collector(writeTree(dir, { "f.json": variant }), "verify f.json --json")).stdout);
    }
    assert.equal(results.size, 1);
  }
});

test("what cannot be read is refused with the file, the place and the cause", async (dir) => {
  const text = encodeJson(MIXED, 1);
  const cases: [unknown, RegExp][] = [
    ["", /empty/],
    ["[1]", /expected an object/],
    ["{}", /no hosts in any known shape/],
    [text.slice(0, -99), /line \d+, column \d+: .*truncated/],
    [text.replace('"ranks"', "'ranks'"), /line \d+, column \d+: .*double quotes/],
    [`${text} x`, /expected the end/],
    [{ ...MIXED, format_version: 2, hosts: [1] }, /format_version 2 is newer.*Upgrade/],
    [{ ...MIXED, hosts: [{ ...host("n1"), memory: { total: -1 } }] }, /field hosts\[0\]\.memory\.total is -1/],
    [
      { ...summary(), hosts: [{ hostname: "a", memory: { total: "lots" } }] },
      /field hosts\[0\]\.memory\.total is "lots"/,
    ],
    [`{"a": ${"[".repeat(1e6)}`, /limit of 64 levels/],
    [`{"a": "${"x".repeat(2e7)}"}`, /limit of 16.0 MiB/],
    [new Uint8Array([0x7b, 0x22, 0xe9, 0x22]), /not UTF-8/],
  ];
  for (const [content, cause] of cases) {
    await refusal(
      writeTree(dir, { "f.json": content }),
      "verify f.json",
      new RegExp(`^collector: f.json: .*${cause.source}.*\n$`),
    );
  }
  Deno.truncateSync(join(dir, "f.json"), 17 * GIB);
  await refusal(dir, "verify f.json", /limit of 16.0 GiB/);
  await refusal(dir, "verify /dev/zero", /not a regular file/);
  await refusal(dir, "verify absent.json", /absent.json: no such file/);
});

test("a directory prefers cluster_info, then the metadata, then DLIO, and always takes the metadata's parameters", async (dir) => {
  const dlio = { num_hosts: 2, host_memory_GB: [32, 0], host_cpu_count: [8, 0] },
    sidecar = new Uint8Array([0, 5, 22, 7]);
  const stated = { args: { num_client_hosts: "8" } };
  const steps: [object, RegExp][] = [
    [{
      "summary.json": dlio,
      "._x_metadata.json": sidecar,
      "x_metadata.json": metadata({ ...stated, system_info: null, cluster_information: "<object at 0x12>" }),
    }, /summary.json/],
    [{
      "x_metadata.json": metadata(stated),
      "collector-staging/cluster_info.json": { _mpi_import_error: true, _hostname: "a" },
    }, /system_info/],
    [{ "kv_cache_cluster_info.json": summary() }, /kv_cache_cluster_info/],
  ];
  for (const [files, used] of steps) {
    const { json, stderr } = await collector(writeTree(dir, { ...files }), "verify . --json", { code: 1 });
    assert.match(stderr, new RegExp(`using .*${used.source}`));
    assertHas(findingOf(json, "host-count"), { expected: 8, actual: 2 });
  }
});

test("MLPerf Storage's known faults are caught", async (dir) => {
  const [first] = summary().hosts;
  function withPorts(...speeds: (number | null)[][]) {
    return Object.fromEntries(speeds.map((own, index) => [`c${index}`, {
      ...rawHost(`c${index}`, 16),
      networking: own.map((speed) => ({ type: "ethernet", speed, state: speed ? "up" : "down" })),
    }]));
  }
  const cases: [unknown, string[]][] = [
    [{ ...summary([16, 64]), host_consistency_issues: [] }, ["memory-spread"]],
    [
      metadata({
        system_info: { ...summary([16]), collection_method: "local_fallback" },
        args: { num_client_hosts: 8 },
      }),
      ["host-count", "collection-method"],
    ],
    [metadata({ args: { hosts: ["c0:2", "c0:2", "c1:2"], num_client_hosts: 3 } }), []],
    [metadata({ args: { hosts: ["c0,c1"] } }), []],
    [{ a: rawHost("a", 16), _metadata: { requested_hosts: ["a:1", "b:1"] } }, ["missing-hosts"]],
    [{ a: rawHost("a", 16), _metadata: { requested_hosts: ["192.0.2.1", "192.0.2.2"] } }, ["missing-hosts"]],
    [
      Object.fromEntries(
        ["up", "down"].map((state) => [state, { ...rawHost(state, 16), networking: [{ type: "infiniband", state }] }]),
      ),
      ["host-health"],
    ],
    [withPorts([100, 100], [100, 100], [100, null]), ["host-health"]],
    [withPorts([100, 100], [100, 100], [100, 25]), ["host-settings"]],
    [withPorts([null], [null], [100]), []],
    [{ host: rawHost("host", 16) }, []],
    [{ ...summary(), hosts: [first, first] }, ["stored-totals"]],
    [{ a: rawHost("a", 16), b: { hostname: "b", mpi_rank: 1, _collection_error: "boom" } }, ["missing-hosts"]],
    [{ _mpi_import_error: true, _error_message: "no mpi4py", _hostname: "b" }, ["no-hosts", "missing-hosts"]],
  ];
  for (const [content, rules] of cases) {
    assert.deepEqual([
      ...new Set(rulesOf((await collector(writeTree(dir, { "f.json": content }), "show f.json --json")).json)),
    ], rules);
  }
});

test("sorted keys do not change MLPerf Storage's count of cores", async (dir) => {
  const raw = rawHost("a", 16), cpuinfo = raw.cpuinfo.map((block) => Object.fromEntries(Object.entries(block).sort()));
  const { json } = await collector(writeTree(dir, { "f.json": { a: { ...raw, cpuinfo } } }), "show f.json --json");
  assertHas(json.hosts[0].cpu, { num_cores: 1, num_logical_cores: 2, num_sockets: 1 });
});

test("an empty cluster_info is passed over, and a staging file does not hide the metadata's wrong totals", async (dir) => {
  writeTree(dir, {
    "kv_cache_cluster_info.json": { ...summary([16]), hosts: [], num_hosts: 0, total_memory_bytes: 0 },
    "collector-staging/cluster_info.json": { c0: rawHost("c0", 16), c1: rawHost("c1", 16) },
    "x_metadata.json": metadata({ system_info: { ...summary(), total_memory_bytes: 64 * GIB } }),
  });
  const { json, stderr } = await collector(dir, "verify . --json", { code: 1 });
  assert.match(stderr, /kv_cache_cluster_info.json records a failed collection.*using collector-staging/s);
  assert.deepEqual(json.findings.map(({ parameter }) => parameter), ["system_info.total_memory_bytes", "summary.json"]);
});

test("a run that is linked into a tree counts, once", async (dir) => {
  writeTree(dir, { "tree/a/cluster_info.json": cluster(hosts(2)), "b/cluster_info.json": MIXED, "data/x": "" });
  const links = { b: "../b", c: "../b", latest: "a", data: "../data", broken: "../none", file: "../data/x" };
  for (const [name, target] of Object.entries(links)) Deno.symlinkSync(target, join(dir, "tree", name));
  const { json, stderr } = await collector(dir, "verify tree --json");
  assert.deepEqual(json.runs.map(({ path, verdict }) => `${path} ${verdict}`), ["tree/a closed", "tree/b open"]);
  assert.match(stderr, /^[^\n]*tree\/data is a link, and is not searched[^\n]*\n$/);
});

test("a tree of runs gives a row for each and the worst verdict", async (dir) => {
  writeTree(dir, {
    "a/1/cluster_info.json": cluster(hosts(2)),
    "a/2/cluster_info.json": MIXED,
    "datagen/x_metadata.json": metadata({ command: "datagen", system_info: null }),
  });
  assert.match(
    (await collector(dir, "verify .")).stdout,
    /Verdict: OPEN.*\nclosed .*a\/1.*\nopen .*a\/2.*memory-spread\nskipped/s,
  );
  await refusal(dir, "show .", /holds 3 results/);
  writeTree(dir, { "a/3/cluster_info.json": "{" });
  assert.deepEqual((await collector(dir, "verify . --json", { code: 2 })).json.runs.map(({ verdict }) => verdict), [
    "closed",
    "open",
    null,
    null,
  ]);
});

test("a result at the top hides no run below it, and a run without hosts is not closed", async (dir) => {
  writeTree(dir, {
    "cluster_info.json": cluster(hosts(2)),
    "a/x_metadata.json": metadata({ system_info: null }),
    "b/x_metadata.json": metadata({ args: { hosts: ["c0", "c1", "c2"] } }),
  });
  const { json } = await collector(dir, "verify . --json", { code: 1 });
  assert.deepEqual([json.runs.map(({ verdict }) => verdict), findingOf(json, "host-count").hosts], [[
    "closed",
    "open",
    "invalid",
  ], ["c2"]]);
  assert.equal((await collector(dir, "show . --json")).json.num_hosts, 2);
});

test("diff takes two snapshots, or one path that holds both", async (dir) => {
  writeTree(dir, { ...runFiles(2, 10, () => 2048), "series.json": timeSeries() });
  const { json } = await collector(dir, "diff before_cluster_info.json after_cluster_info.json --json");
  assertHas(json.totals, { disk_read_bytes: 40960, disk_read_bytes_per_second: 4096 });
  assert.deepEqual((await collector(dir, "diff . --json")).json, json);
  assert.equal((await collector(dir, "diff series.json --json")).json.totals.network_rx_bytes, 5e9);
  await refusal(dir, "diff after_cluster_info.json before_cluster_info.json", /wrong order/);
  await refusal(dir, "diff before_cluster_info.json", /only one snapshot/);
});
