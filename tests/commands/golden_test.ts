// The whole output of the commands that people read. `deno task golden` rewrites the expected files.
import { cluster, hosts, runFiles } from "../support/clusters.ts";
import { assert, collector, inRepository, join, test, writeTree } from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";

const ODD = {
  memory: { total: 32 * GIB },
  system: { kernel_release: "6.2.0-1-amd64" },
  sysctl: { "vm.swappiness": "1" },
  network: [{ interface_name: "eth0", kind: "physical", state: "up", speed_mbps: 100000, mtu: 1500 }],
};

function writeInputs(dir: string) {
  const fixed = { collection_duration_seconds: 0.1 };
  const run = runFiles(3, 10, (number) => (number === 3 ? 20 : 100) * 2 ** 20, 3 * GIB);
  Object.assign(run["after_cluster_info.json"].hosts[1].sysctl ?? {}, { "vm.dirty_ratio": "5" });
  writeTree(join(dir, "run"), run);
  writeTree(dir, { "cluster.json": cluster(hosts(4, (number) => ({ ...fixed, ...number === 3 && ODD }))) });
}

const OUTPUTS: [file: string, args: string, code?: number][] = [
  ["cluster_show.txt", "show cluster.json"],
  ["cluster_show_host.txt", "show cluster.json --host n1"],
  ["cluster_verify.txt", "verify cluster.json"],
  ["cluster_export.csv", "export cluster.json --format csv"],
  ["run_show.txt", "show run"],
  ["run_verify.txt", "verify run", 1],
  ["run_diff.txt", "diff run"],
];

for (const [file, args, code] of OUTPUTS) {
  test(`${args} prints ${file}`, async (dir) => {
    writeInputs(dir);
    const { stdout } = await collector(dir, args, { code, env: { COLUMNS: "80" } });
    const path = inRepository(`fixtures/golden/${file}`);
    if (Deno.env.get("COLLECTOR_REWRITE_GOLDEN")) Deno.writeTextFileSync(path, stdout);
    assert.equal(stdout, Deno.readTextFileSync(path));
  });
}
