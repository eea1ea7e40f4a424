// The way of the bytes to the drives of real servers: an HTTP object server and sshfs, on test hosts with loop devices.
import { assert, assertHas, assertNear, findingOf, rulesOf, test, writeTree } from "../support/harness.ts";
import { LOOP_NEEDS } from "../support/loop_device.ts";
import { startTestbed, TESTBED_NEEDS } from "../support/testbed.ts";
import { MIB } from "../../src/util/units.ts";

const RUN = "./collector run --force --dir run --launcher ssh --interval 0.2 --hosts n1";
const SERVERS = "--servers 'n[2-3]' --server-dir /tmp/data";
const OBJECTS = "--data-dir s3://set --expect-read-bytes 128MiB";

/** Fetches the two objects of 32 MiB of each server. */
function fetching(n2 = "", n3 = "") {
  return `ssh n1 'curl -sf ${n2} "n2:8000/[a-b]" >/dev/null & curl -sf ${n3} "n3:8000/[a-b]" >/dev/null; wait'`;
}

function evict(hosts: string, files = "a b") {
  return `for host in ${hosts}; do for file in ${files}; do
    ssh $host dd if=/tmp/data/$file iflag=nocache count=0 status=none; done; done`;
}

test("servers", [...TESTBED_NEEDS, ...LOOP_NEEDS, "curl", "sshfs", "fuse", "python3"], async (dir, context) => {
  await using bed = await startTestbed(dir);
  await bed.run(`for host in n2 n3; do ssh $host 'cd /tmp; truncate -s 400M image; mkdir data
    mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 image; mount -o loop image data; cd data
    head -c 32M /dev/urandom >a; head -c 32M /dev/urandom >b; sync -f a
    python3 -m http.server 8000 </dev/null >/dev/null 2>&1 &'; until curl -sfI $host:8000/a; do sleep 0.1; done; done`);
  async function watched(flags: string, command: string, before = ":") {
    const { json } = await bed.run(`${before}; ${RUN} --json ${flags} -- ${command}`);
    return { json, read: json.io_audit.read, ...json.io_audit.read.servers };
  }

  await context.step("cold objects come from the drives, half from each server", async () => {
    const { json, drive_bytes, cache_percent, hosts, reason } = await watched(
      `${SERVERS} ${OBJECTS}`,
      fetching(),
      evict("n2 n3"),
    );
    assertNear(drive_bytes, 128 * MIB, MIB, reason);
    assert.deepEqual([cache_percent, rulesOf(json).includes("server-cache")], [0, false]);
    assert.deepEqual(hosts.map(({ hostname, share_percent }) => [hostname, Math.round(share_percent)]), [["n2", 50], [
      "n3",
      50,
    ]]);
  });

  await context.step("warm objects are a note, which changes no verdict", async () => {
    const { json, read, cache_percent, cause } = await watched(`${SERVERS} ${OBJECTS}`, fetching());
    assert.deepEqual([read.verdict, cache_percent, cause], ["storage", 100, "memory"]);
    assertHas(findingOf(json, "server-cache"), { validation: "closed", hosts: ["n2", "n3"] });
    const { stdout } = await bed.run("./collector show run");
    assert.match(stdout, /^Reads: 100% .*left the clients[^]*100% came from their memory/);
  });

  await context.step("a rules file can raise that note", async () => {
    writeTree(dir, { "strict.json": { rules: { "server-cache": { validation: "invalid" } } } });
    await bed.run("./collector verify run --rules strict.json", { code: 1 });
  });

  await context.step("the saved run is whole, and its page can be published", async () => {
    const { json } = await bed.run("./collector verify run --json");
    assert.ok(!rulesOf(json).includes("evidence-changed"));
    const { stdout } = await bed.run("./collector report run --redact -o -");
    assert.match(stdout, /read from the drives/);
    assert.doesNotMatch(stdout.replace(/<script>[^]*?<\/script>/g, ""), /\bn[23]\b/);
  });

  await context.step("half warm", async () => {
    const { cache_percent, reason } = await watched(`${SERVERS} ${OBJECTS}`, fetching(), evict("n2 n3", "a"));
    assertNear(cache_percent, 50, 2, reason);
  });

  await context.step("without --server-dir, the drives that are not the system's count", async () => {
    const { drive_bytes, reason } = await watched(`--servers n2,n3 ${OBJECTS}`, fetching(), evict("n2 n3"));
    assert.ok(drive_bytes >= 128 * MIB, reason);
  });

  await context.step("a server that was not named leaves the share unknown", async () => {
    const { cache_percent, reason } = await watched(`--servers n2 --server-dir /tmp/data ${OBJECTS}`, fetching());
    assert.equal(cache_percent, null);
    assert.match(reason, /--servers may lack some/);
  });

  await context.step("a server that was busy before leaves the share unknown", async () => {
    const busy =
      "ssh n4 'while :; do curl -sf --limit-rate 100M n2:8000/a; done >/dev/null' </dev/null >&- 2>&- & sleep 1";
    const { cache_percent, reason } = await watched(`${SERVERS} ${OBJECTS}`, fetching("--limit-rate 32M"), busy);
    await bed.run("pkill -f 'while :; do [c]url'; pkill -x curl || :");
    assert.equal(cache_percent, null);
    assert.match(reason, /n2 moved .* even before the command/);
  });

  await context.step("a slow server is named", async () => {
    const { json } = await watched(`${SERVERS} ${OBJECTS}`, fetching("", "--limit-rate 12M"), evict("n2 n3"));
    assertHas(findingOf(json, "straggler"), { hosts: ["n3"], group: "servers" });
  });

  await context.step("a server that cannot be reached does not stop the benchmark", async () => {
    const { json, cache_percent } = await watched(`--servers n2,refuses --server-dir /tmp/data ${OBJECTS}`, fetching());
    assert.deepEqual([json.exit_code, cache_percent], [0, null]);
    assertHas(findingOf(json, "missing-hosts"), { hosts: ["refuses"], group: "servers" });
  });

  await context.step("a host that is both counts once", async () => {
    const command = `ssh n2 'curl -sf "localhost:8000/[a-b]" "n3:8000/[a-b]" >/dev/null'`;
    const { drive_bytes, cache_percent, reason } = await watched(
      `--hosts n2 ${SERVERS} ${OBJECTS}`,
      command,
      evict("n2 n3"),
    );
    assertNear(drive_bytes, 128 * MIB, MIB, reason);
    assert.ok(!cache_percent, reason);
  });

  await context.step("over sshfs, reads and writes are followed, and holes are not called memory", async () => {
    await bed.run("ssh n1 'mkdir /tmp/data; sshfs n2:/tmp/data /tmp/data' >&- 2>&-");
    const flags = "--servers n2 --server-dir /tmp/data --data-dir /tmp/data";
    const holes = await watched(
      `${flags} --expect-read-bytes 300MiB`,
      "ssh n1 dd if=/tmp/data/holes of=/dev/null bs=1M",
      "ssh n2 truncate -s 300M /tmp/data/holes",
    );
    assertHas(holes, { cache_percent: 100, cause: null });
    const cold = await watched(
      `${flags} --expect-read-bytes 32MiB`,
      "ssh n1 dd if=/tmp/data/a of=/dev/null bs=1M",
      evict("n2"),
    );
    assertHas(cold, { cache_percent: 0 });
    const { json } = await watched(
      `${flags} --expect-write-bytes 64MiB`,
      "ssh n1 dd if=/dev/urandom of=/tmp/data/c bs=1M count=64 conv=fsync",
    );
    assertNear(json.io_audit.write.servers.write_factor, 1, 0.1, json.io_audit.write.servers.reason);
  });

  await context.step("collect keeps the servers out of the totals, and finds the odd one", async () => {
    const { json } = await bed.run(
      "./collector --json --launcher ssh --hosts n1 --expect-hosts 1 --servers 'root@n[2-4]'",
    );
    assert.deepEqual([json.num_hosts, json.hosts.length, json.servers.hosts.length, json.host_consistency_issues], [
      1,
      1,
      3,
      [],
    ]);
    assertHas(findingOf(json, "memory-spread"), { hosts: ["n4"], group: "servers" });
    assert.match((await bed.run("./collector facts . --differing")).stdout, /^Servers\n[^]*memory\.total/m);
    assert.match((await bed.run("./collector show . --host n4")).stdout, /n4/);
  });

  await context.step("a server that is lost in mid-run leaves the share unknown", async () => {
    const lose = "kill -9 $(pgrep --ns $(cat /run/bed/n3/pid) --nslist uts)";
    writeTree(dir, { "job.sh": `${fetching()}; ${lose}; sleep 1` });
    const { json, cache_percent, reason } = await watched(`${SERVERS} ${OBJECTS} --timeout 5`, "sh job.sh");
    assert.deepEqual([json.exit_code, cache_percent], [0, null]);
    assert.match(reason, /n3 was not watched throughout/);
    assertHas(findingOf(json, "host-lost"), { hosts: ["n3"], group: "servers" });
  });
});
