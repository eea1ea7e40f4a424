import { gpuHost } from "../../tests/support/gpu_host.ts";
import { writeTree } from "../../tests/support/harness.ts";
import { LARGE_MACHINE, machineTree } from "../../tests/support/machine_tree.ts";
import { BIN, compare, ratioRow, type Row } from "./measure.ts";
import { watch } from "./sampling.ts";

const TARGET_STATS = [
  "snapshot_time 1893553445.000000000 secs.nsecs",
  ...["req_waittime", "req_active", "ost_read", "ost_write", "ost_connect", "obd_ping"].map((name) =>
    `${name} 81920 samples [usecs] 120 91000 71680000 912680000000`
  ),
  "read_bytes 40960 samples [bytes] 4096 4194304 171798691840 720575940379279360",
  "write_bytes 40960 samples [bytes] 4096 4194304 171798691840 720575940379279360\n",
].join("\n");

/** 256 CPUs, 30 drives, 10 cards and 8 GPUs, with a Lustre client. Returns the number of files. */
export function writeLargeHost(root: string, targets: number): number {
  const { files, places: { lustre } } = gpuHost(1);
  files[`proc/fs/lustre/osc/scratch-OST0000-osc-${lustre}/stats`] = TARGET_STATS;
  const first = Object.entries(files).filter(([path]) => path.includes(`OST0000-osc-${lustre}`));
  const large = machineTree(LARGE_MACHINE);
  large["proc/self/mountinfo"] += files["proc/self/mountinfo"].match(/^.* - lustre .*\n/m)?.[0];
  Object.assign(files, large);
  for (let target = 0; target < targets; target++) {
    const name = `OST${target.toString(16).padStart(4, "0")}`;
    for (const [path, text] of first) files[path.replace("OST0000", name)] = text;
  }
  writeTree(root, files);
  return Object.keys(files).length;
}

export async function* largeHostCosts(dir: string): AsyncGenerator<Row> {
  const [few, many] = [100, 1000].map((targets) => writeLargeHost(`${dir}/${targets}`, targets));
  const [small, large] = compare(["100", "1000"].map((root) => [BIN, "--no-aggregate", "--root", root]), dir, 7);
  const growth = Math.round(many / few * 10) / 10;
  yield ratioRow(`one rank, 1,000 Lustre targets against 100 (${many} files against ${few})`, large, small, growth);
  const readings = await Promise.all(
    ["100", "1000"].map((root) =>
      keepingTime(`${dir}/${root}`, watch(["agent", "--interval", "1", "--root", root], dir, [5, 45]))
    ),
  );
  for (const [index, [first, last]] of readings.entries()) {
    const percent = (last.ticks - first.ticks) / 40;
    yield {
      work: `sampler, ${["100", "1,000"][index]} Lustre targets`,
      measured: `${percent.toFixed(2)}% of a core, ${Math.round(last.megabytes)} MB`,
      target: "1%",
      isMet: percent < 1,
    };
  }
}

/** A sampler has nothing to work out unless the tree's uptime moves. */
async function keepingTime<T>(root: string, work: Promise<T>): Promise<T> {
  const timer = setInterval(() => {
    Deno.writeTextFileSync(`${root}/uptime`, `${(1e6 + performance.now() / 1000).toFixed(2)} 1.00\n`);
    Deno.renameSync(`${root}/uptime`, `${root}/proc/uptime`);
  }, 100);
  return await work.finally(() => clearInterval(timer));
}
