import { disk, type Patch } from "../../tests/support/clusters.ts";
import { assert, test, writeTree } from "../../tests/support/harness.ts";
import { snapshots } from "../../tests/support/pairs.ts";
import { verify } from "../library/results.ts";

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
