import { assert, join, test, writeTree } from "../../tests/support/harness.ts";
import { readHost } from "./read_host.ts";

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
