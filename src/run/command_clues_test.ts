import { host } from "../../tests/support/clusters.ts";
import { assert, test, writeTree } from "../../tests/support/harness.ts";
import { KernelFiles } from "../host/kernel_files.ts";
import { FileSystems } from "../process/file_systems.ts";
import { cluesOf } from "./command_clues.ts";

const AUTOMOUNTER = "1 1 8:1 / / rw - ext4 /dev/sda1 rw\n2 1 0:40 / /net rw - autofs /etc/auto.net rw\n";

/** The mount that the command seems to name, if /net/data was mounted while it ran. */
function namedMount(root: string, type: string, command: string[]) {
  writeTree(root, { "proc/self/mountinfo": AUTOMOUNTER });
  const clues = cluesOf(command, new FileSystems(new KernelFiles({ root }), host("n1")));
  writeTree(root, { "proc/self/mountinfo": `${AUTOMOUNTER}3 2 0:41 / /net/data rw - ${type} srv:/data rw\n` });
  return clues.fileSystemAtEnd()?.seen.dir.mount_point;
}

test("an NFS mount that came during the run is found by the path in the command", (dir) => {
  assert.equal(namedMount(dir, "nfs", ["dd", "if=/net/data/file"]), "/net/data");
});

test("a path beside that mount names nothing", (dir) => {
  assert.equal(namedMount(dir, "nfs", ["dd", "if=/net/database/file"]), undefined);
});

test("a new mount that could not show a wrong guess is not guessed at", (dir) => {
  assert.equal(namedMount(dir, "cifs", ["dd", "if=/net/data/file"]), undefined);
});
