import { cluster, host, hosts, runFiles } from "../support/clusters.ts";
import {
  assert,
  assertHas,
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
import { metadata, rawHost } from "../support/mlperf.ts";

test("CSV has a row for each host, and no cell runs as a formula", ["/usr/bin/python3"], async (dir) => {
  const models = ["=1+1", " @SUM(A1)", 'a,"b"', "x;-2", "Ünï"];
  writeTree(dir, {
    "c.json": cluster(hosts(5, (number) => ({ cpu: { model: models[number - 1], num_cores: null } }))),
  });
  await collector(dir, "export c.json --format csv --output hosts.csv");
  const reader =
    "import csv, json; print(json.dumps(list(csv.DictReader(open('hosts.csv', encoding='utf-8-sig', newline='')))))";
  const { json } = await run(["/usr/bin/python3", "-c", reader], { cwd: dir });
  assert.deepEqual(json.map((row) => row.cpu_model), ["'=1+1", "' @SUM(A1)", 'a,"b"', "x;'-2", "Ünï"]);
  assertHas(json[1], { hostname: "n2", memory_bytes: String(64 * GIB), num_cores: "", findings: "cpu-model" });
});

test("the raw shape has the keys that MLPerf's loaders need, and reads back the same", async (dir) => {
  const original = cluster([
    ...hosts(2),
    host("n2", { system: { boot_id: "other" }, cpu: { num_cores: 3, num_logical_cores: 5 } }),
  ]);
  const { json, stdout } = await collector(writeTree(dir, { "c.json": original }), "export c.json --format mlperf-raw");
  assert.deepEqual(Object.keys(json), ["n1", "n2", "n2#2", "_metadata"]);
  assertHas(json.n1.cpuinfo[0], { "physical id": 0, "core id": 0, "model name": "Example 9654 Processor" });
  assert.doesNotMatch(stdout, /null/);
  const { num_hosts, total_memory_bytes, total_cores, total_logical_cores } = original;
  assertHas((await collector(writeTree(dir, { "raw.json": stdout }), "show raw.json --json")).json, {
    num_hosts,
    total_memory_bytes,
    total_cores,
    total_logical_cores,
  });
});

test("conversion drops MLPerf's secrets, and never overwrites its input", async (dir) => {
  const { stdout, json } = await collector(
    writeTree(dir, { "raw.json": { a: rawHost("a", 16) } }),
    "export raw.json --format json",
  );
  assertHas(json, { format: "collector/cluster", total_memory_bytes: 16 * GIB, total_cores: 1 });
  assert.doesNotMatch(stdout, /S3CR3T/);
  await refusal(dir, "export raw.json --output ./raw.json", /being read/);
});

test("--redact leaves no planted value, and the same totals and verdict", async (dir) => {
  const files = runFiles(3, 5, (number) => number * 4096, 1e9);
  const planted =
    /zebra|quokka|wombat|filer|ocelot|10\.9\.8|2001:db8|aa:bb:cc|aabbcc|SN4711|boot-of|deadbeef|corp\.example/i;
  for (const name of ["before_cluster_info.json", "after_cluster_info.json"] as const) {
    const members = files[name].hosts.map((each, index) => ({
      ...host(`zebra${index + 1}.corp.example`, {
        requested_name: `quokka@10.9.8.${index}`,
        memory: { total: (index ? 64 : 16) * GIB },
        system: {
          ...each.system,
          hostname: `zebra${index + 1}`,
          user: "quokka",
          kernel_version: "Linux version 6.1.0 (wombat@ocelot.corp.example) #1",
          kernel_command_line:
            "ip=10.9.8.77::10.9.8.1 root=/dev/mapper/zebra1-root BOOTIF=01-aa-bb-cc-00-11-22 root=UUID=deadbeef-0000-4000-8000-000000000000",
        },
        disks: [{ ...each.disks?.[0], serial: `SN4711X${index}` }],
        network: [{
          interface_name: `enxaabbcc00112${index}`,
          mac_address: `aa:bb:cc:00:11:2${index}`,
          addresses: [`10.9.8.${index}/24`, "2001:db8::7/64"],
        }],
        mounts: [{
          mount_point: "/home/quokka",
          device: "filer:/export/quokka",
          fs_type: "nfs4",
          options: "rw,addr=10.9.8.200,user=wombat",
        }],
        busiest_processes: [{ pid: 1, name: "x", user: "wombat", state: "S", cpu_percent: 0, memory_bytes: 1 }],
        environment: { AWS_ENDPOINT_URL: "https://filer.corp.example:9000" },
        errors: { space: "hung: /home/quokka" },
      }),
      data_dir: { ...each.data_dir, path: "/home/quokka/data", status: "ok" as const },
    }));
    const problems = [{ hosts: ["zebra4", "zebra5"], cause: "ssh: connect to 10.9.8.4 as quokka" }];
    files[name] = cluster(members, {
      missing_hosts: ["zebra4", "zebra5"],
      problems,
      expectations: { data_dir: "/home/quokka/data", read_bytes: 1e9 },
    });
  }
  files["samples.jsonl"] = files["samples.jsonl"].replace(/"n(\d)"/g, '"zebra$1.corp.example"');
  files["run.json"].command = ["mpirun", "-H", "zebra[1-9]", "/home/quokka/bench", "--server=ocelot"];
  writeTree(join(dir, "quokka"), files);
  for (const args of ["report", "export --format json", "export --format csv", "export --format mlperf-raw"]) {
    assert.match((await collector(dir, `${args} quokka --output -`)).stdout, planted);
    const { stdout } = await collector(dir, `${args} quokka --output - --redact`);
    assert.equal(stdout.match(new RegExp(`.{0,40}(?:${planted.source}).{0,40}`, "i"))?.[0], undefined);
    assert.match(stdout, /host001/);
  }
  await collector(dir, "export quokka/before_cluster_info.json --redact --output public.json");
  const [plain, redacted] = await Promise.all(
    ["quokka/before_cluster_info.json", "public.json"].map((path) => collector(dir, `show ${path} --json`)),
  );
  await collector(dir, "export quokka --redact --output run.public");
  assert.deepEqual(
    rulesOf((await collector(dir, "verify run.public --json")).json),
    rulesOf((await collector(dir, "verify quokka --json")).json),
  );
  assert.deepEqual([rulesOf(redacted.json), redacted.json.total_memory_bytes], [
    rulesOf(plain.json),
    plain.json.total_memory_bytes,
  ]);
});

test("--redact finds servers and users in the forms that sites use, and spares what only looks like them", async (dir) => {
  const sources = {
    nfs: "3par-secret:/vol",
    ceph: "secreta,secretb:6789:/",
    wekafs: "secretc,secretd/default",
    lustre: "192.0.2.1@o2ib:secrete@o2ib:198.51.100.[1-4]@o2ib:/fs",
    nfs4: "10fac:/v",
    xfs: "/dev/mapper/35000c5005ec7e7d4",
    ext4: "/dev/mapper/eui.0025388b915ec7e7",
  };
  const mounts = Object.entries(sources).map(([fs_type, device], index) => ({
    mount_point: ["/home/users/secretf", "/global/homes/s/secretg"][index] ?? `/x${index}`,
    device,
    fs_type,
    options: fs_type === "ceph" ? "name=secreth" : "sysMgmtdHost=secreti",
  }));
  const system = {
    kernel_release: "5.15.0-secretj",
    kernel_version: "Linux version 5.15.0-secretj (secretj@secretk)",
    kernel_command_line:
      `netroot=iscsi:secrets::3260::iqn.2020-01.org.secrett:x xcatd=secretl:3001 systemd.machine_id=${
        "5ec7e7aa".repeat(4)
      }`,
  };
  const odd = {
    mounts,
    system,
    environment: { S3_ENDPOINT: "secretm.secretn.example:9000", STORAGE_ENDPOINT: "secreto" },
  };
  const files = {
    ...runFiles(1, 1, () => 0),
    "before_cluster_info.json": cluster(
      ["Example", "example"].map((name, index) =>
        host(name, { ...odd, system: { ...system, boot_id: `boot ${index}` } })
      ),
    ),
  };
  files["run.json"].command = [
    "mlpstorage --hosts secretp secretq -s secretr --model unet3d",
    "srun -w secretu[01-04] --nodelist=secret[1-2]n[1-2] -s 16G --user=alma /mnt/alma2",
  ].join(" ").split(" ");
  const { stdout } = await collector(writeTree(dir, files), "report --redact --output -");
  assert.deepEqual(stdout.match(/\w*(?:secret|5ec7e7|198\.51|10fac|alma)\w*/g), null);
  for (const kept of ["Example Linux", "@o2ib", "unet3d", "5.15.0", "16G"]) assert.ok(stdout.includes(kept), kept);
  assert.equal((await collector(dir, "export before_cluster_info.json --redact")).json.findings.length, 0);
});

test("--redact keeps a host one host under its longer name, and names those that MLPerf's run lacked", async (dir) => {
  writeTree(dir, {
    "c.json": { ...cluster(hosts(2)), expectations: { host_names: ["n1.secret.example", "me@N2"] } },
    "lacking_metadata.json": metadata({ args: { hosts: ["c0", "c1.secret.example:4", "secret"] } }),
    "addresses_metadata.json": metadata({ args: { hosts: ["192.0.2.1", "192.0.2.2"] } }),
  });
  const [named, lacking, addressed] = await Promise.all(
    ["c", "lacking_metadata", "addresses_metadata"].map((name) => collector(dir, `export ${name}.json --redact`)),
  );
  assert.deepEqual(rulesOf(named.json), []);
  assert.deepEqual(findingOf(lacking.json, "host-count").hosts, ["host003"]);
  assert.deepEqual(addressed.json.hosts.map(({ hostname }) => hostname), ["host001", "host002"]);
  assert.doesNotMatch(named.stdout + lacking.stdout + addressed.stdout, /secret|192\.0/);
});

test("--redact spares the versions that a rules file expects", async (dir) => {
  const system = { user: "example", kernel_release: "6.6.57.1-5" };
  const expect = [{ hosts: "n1", os: "Example Linux", kernel: system.kernel_release }];
  writeTree(dir, { "c.json": cluster([host("n1", { system })], { expectations: { rules_file: { expect } } }) });
  assert.deepEqual(rulesOf((await collector(dir, "export c.json --redact")).json), []);
});

test("the report calls hosts alike only if they were compared, GPUs included", async (dir) => {
  const gpus = [{ pci_address: "0000:01:00.0", vendor_id: "0x10de" }];
  for (
    const [odd, word] of [[{}, "Uniform"], [{ gpus: [] }, "Mixed"], [{ memory: { total: null } }, "Unknown"]] as const
  ) {
    writeTree(dir, { "c.json": cluster(hosts(3, (number) => ({ gpus, ...number === 3 && odd }))) });
    assert.match((await collector(dir, "report c.json -o -")).stdout, new RegExp(`<header.*${word}.*</header>`, "s"));
  }
});

test("another architecture and an unknown count survive the raw shape", async (dir) => {
  const cpu = { architecture: "aarch64", num_sockets: null, model: "Neoverse-V2" };
  await collector(
    writeTree(dir, { "c.json": cluster([host("n1", { cpu })]) }),
    "export c.json --format mlperf-raw -o raw.json",
  );
  assertHas((await collector(dir, "show raw.json --json")).json.hosts[0].cpu, cpu);
});
