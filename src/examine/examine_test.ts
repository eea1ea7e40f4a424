import { runFiles } from "../../tests/support/clusters.ts";
import { assert, assertHas, findingOf, test, writeTree } from "../../tests/support/harness.ts";
import { load, verify } from "../library/results.ts";

test("a run's audit is of its own data directory, which must last to the end", async (dir) => {
  const files = runFiles(2, 1, () => 2048, 4096);
  async function audit(data_dir: string) {
    return (await verify(writeTree(dir, files), { expectations: { data_dir } })).io_audit?.read.verdict;
  }
  assert.deepEqual([await audit("/data"), await audit("/mnt/volume1")], ["storage", "unverified"]);
  Object.assign(files["after_cluster_info.json"].hosts[1].data_dir ?? {}, { status: "hung" });
  assertHas(findingOf(await verify(writeTree(dir, files)), "data-dir"), { hosts: ["n2"], validation: "invalid" });
});

test("a run that is loaded keeps its verdict", async (dir) => {
  const loaded = await load(writeTree(dir, runFiles(2, 1, () => 2048, 1e9)));
  assertHas(await verify(loaded), { verdict: "invalid", findings: (await verify(dir)).findings });
  const excused = loaded.run_findings?.map((finding) => ({ ...finding, validation: "closed" as const }));
  assert.equal((await verify({ ...loaded, run_findings: excused })).verdict, "invalid");
});
