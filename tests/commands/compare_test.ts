import { blankHost } from "../../src/model/blank_host.ts";
import { briefly, cluster, hostOf } from "../support/clusters.ts";
import { type Fault, gpuHostWith, removeGpu, setAll } from "../support/gpu_host.ts";
import {
  assert,
  assertHas,
  BIN,
  collector,
  parse,
  refusal,
  rulesOf,
  start,
  test,
  writeTree,
} from "../support/harness.ts";

/** Writes a result of node01 to node04. `faultOf` gets the number. */
async function writeResult(
  dir: string,
  name: string,
  faultOf: (number: number) => Fault | false,
  numbers = [1, 2, 3, 4],
) {
  const members = await Promise.all(
    numbers.map((number) => hostOf(gpuHostWith(number, faultOf(number) || undefined), "/data")),
  );
  writeTree(dir, { [`${name}/cluster_info.json`]: cluster(members) });
}

const oldFirmware: Fault = (files) => setAll(files, "fw_ver", "28.33.0751");

test("facts takes the words of a fact's name for a pattern where the path is left out", async (dir) => {
  await writeResult(dir, ".", (number) => number === 3 && oldFirmware);
  for (const pattern of ["firmware", "rdma.firmware", "rdma.*"]) {
    assert.match((await collector(dir, `facts ${pattern}`)).stdout, /28\.33\.0751 +node03\n/);
  }
  await refusal(dir, "facts results", /results.*(?:no such|not exist)/i);
  await writeResult(dir, "firmware", () => false);
  assert.doesNotMatch((await collector(dir, "facts firmware")).stdout, /28\.33\.0751/);
});

test("facts groups the hosts by value", async (dir) => {
  await writeResult(dir, "now", (number) => number === 3 && oldFirmware);
  const { stdout } = await collector(dir, "facts now firmware");
  assert.match(stdout, /^rdma\.firmware +28\.39\.1002 +node\[01-02,04\]\n +28\.33\.0751 +node03\n/m);
  const { facts } = (await collector(dir, "facts now --differing --json")).json;
  assert.deepEqual(facts.map(({ name }) => name), ["rdma.firmware"]);
  assertHas(facts[0].values[1], { value: "28.33.0751", hosts: ["node03"] });
  assert.match((await collector(dir, "facts now --host node03")).stdout, /28\.33\.0751 +node03\n +28\.39\.1002/);
  await refusal(dir, "facts now firmwear", /no fact of these hosts matches "firmwear"/);
  await refusal(dir, "facts now --host node3", /Did you mean "node03"/);
});

test("the CSV has a column for each fact, after the released ones", async (dir) => {
  await writeResult(dir, "now", (number) => number === 3 && oldFirmware);
  const [header, ...rows] = (await collector(dir, "export now --format csv")).stdout.trim().split("\r\n");
  assert.match(header, /^hostname,.*,findings,.*,rdma\.firmware,/);
  assert.deepEqual(rows.map((row) => row.includes(",28.33.0751,")), [false, false, true, false]);
});

test("a baseline catches what changed on every host at once", async (dir) => {
  await writeResult(dir, "good", () => false);
  await writeResult(dir, "now", () => oldFirmware);
  await collector(dir, "verify now --require closed");
  await collector(dir, "verify good --baseline good --require closed");
  const { json } = await collector(dir, "verify now --baseline good --json", { code: 1 });
  assert.deepEqual(briefly(json), ["baseline invalid node01,node02,node03,node04"]);
  assertHas(json.findings[0], { parameter: "rdma.firmware", expected: "28.39.1002", actual: "28.33.0751" });
  writeTree(dir, { "rules.json": { ignore: ["rdma.firmware"] } });
  await collector(dir, "verify now --baseline good --rules rules.json --require closed");
});

test("a host that the baseline lacks is compared with its majority", async (dir) => {
  await writeResult(dir, "good", (number) => number === 1 && removeGpu);
  await writeResult(dir, "whole", () => false, [5, 6]);
  await writeResult(dir, "short", () => removeGpu, [5, 6]);
  await collector(dir, "verify whole --baseline good --require closed");
  assert.deepEqual(briefly((await collector(dir, "verify short --baseline good --json", { code: 1 })).json), [
    "baseline invalid node05,node06",
  ]);
});

test("a baseline with nothing in common verifies nothing", async (dir) => {
  await writeResult(dir, "now", () => false);
  writeTree(dir, { "empty.json": cluster([blankHost("other")]) });
  assert.deepEqual(
    rulesOf(
      await start([BIN, "verify", "now", "--baseline", "empty.json", "--json"], { cwd: dir }).result.then((
        { stdout },
      ) => parse(stdout)),
    ),
    ["not-verified"],
  );
});

test("diff --changes prints only changes, and --exit-code tells whether there are any", async (dir) => {
  await writeResult(dir, "good", () => false);
  await writeResult(dir, "now", (number) => number === 2 && ((files) => setAll(files, "0:52/read_ahead_kb", 128)));
  await collector(dir, "diff good good --changes --exit-code");
  await collector(dir, "diff good now --changes");
  const { stdout } = await collector(dir, "diff good now --changes --exit-code", { code: 1 });
  assert.match(stdout, /^Changes\n.*\nnode02 +mount\.\/data\.read_ahead +15\.0 MiB +128\.0 KiB\n$/);
});

test("across a reboot, diff leads with the changes", async (dir) => {
  await writeResult(dir, "good", () => false);
  await writeResult(
    dir,
    "now",
    () => (files) => [
      oldFirmware(files),
      setAll(files, "boot_id", files["proc/cmdline"].length + files["proc/sys/kernel/hostname"]),
    ],
  );
  assert.match((await collector(dir, "diff good now")).stdout, /^Changes\n.*\nnode\[01-04\] +rdma\.firmware/);
});

test("the summary shows each kind of host's equipment", async (dir) => {
  await writeResult(dir, "now", () => false);
  const { stdout } = await collector(dir, "show now");
  for (
    const text of [
      "8 x NVIDIA H100",
      "4 x EXAMPLE NVME 3T8 3.5 TiB",
      "2 x 200 Gbit/s InfiniBand",
      "nfs4 on filer:/data",
    ]
  ) {
    assert.ok(stdout.includes(text), text);
  }
});

test("show --host takes ranges and repeats", async (dir) => {
  await writeResult(dir, "now", () => false);
  const { stdout } = await collector(dir, "show now --host node[01-02] --host node04");
  assert.deepEqual(stdout.match(/^node\d+$/gm), ["node01", "node02", "node04"]);
  assert.match(stdout, /firmware\s+28\.39\.1002/);
});

test("a --dir on the file system under test is warned of", async (dir) => {
  assert.match((await collector(dir, "--dir out --data-dir .")).stderr, /--dir out is on the file system under test/);
  assert.doesNotMatch((await collector(dir, "--dir out --data-dir /dev/shm")).stderr, /under test/);
});
