import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { LARGE_MACHINE, machineTree } from "../../tests/support/machine_tree.ts";
import { damaged, fc } from "../../tests/support/properties.ts";
import { encodeJson } from "../json/encode.ts";
import { host as hostSchema } from "../model/schema/host.ts";

test("a damaged file always gives a record that is valid", async () => {
  const small = Object.fromEntries(
    Object.entries(machineTree()).filter(([path]) => !/^proc\/sys\/(?:net|vm|fs)/.test(path)),
  );
  const change = fc.constantFrom(...Object.keys(small)).chain((path) =>
    fc.tuple(fc.constant(path), damaged(fc.constant(small[path])))
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 8, maxLength: 16 }), async (changes) => {
      assert.ok(hostSchema.parse(await hostOf({ ...small, ...Object.fromEntries(changes) })));
    }),
    { numRuns: 12 },
  );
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
