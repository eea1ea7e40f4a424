import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";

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

test("NFS 4.2's READ_PLUS counts as reading, and requests sent again as retransmissions", async () => {
  const text = "device s:/x mounted on /d with fstype nfs4\n\tREAD: 5 6 0 0 0 0 7 9\n\tREAD_PLUS: 10 12 0 0 0 0 20 9\n";
  assertHas((await hostOf({ "proc/self/mountstats": text })).nfs?.[0], {
    read_ops: 15,
    read_rtt_ms: 27,
    retransmissions: 3,
  });
});
