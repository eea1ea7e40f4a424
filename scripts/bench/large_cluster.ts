import { dirname } from "node:path";
import { readHost } from "../../src/host/read_host.ts";
import { encodeJson } from "../../src/json/encode.ts";
import type { Host } from "../../src/model/records.generated.ts";
import { newRankFile, rankPath } from "../../src/store/rank_files.ts";
import { LARGE_MACHINE, machineTree } from "../../tests/support/machine_tree.ts";
import { BIN, compare, type Cost, measure, ratioRow, type Row } from "./measure.ts";

const PARSE_ALL = `function walk(path) {
  for (const { name, isDirectory } of Deno.readDirSync(path)) {
    if (isDirectory) walk(path + "/" + name);
    else JSON.parse(Deno.readTextFileSync(path + "/" + name));
  }
}
walk(Deno.args[0]);`;
const GIB_IN_MB = 1074;

export async function largeHost(dir: string): Promise<Host> {
  for (const [path, text] of Object.entries(machineTree(LARGE_MACHINE))) {
    Deno.mkdirSync(dirname(`${dir}/tree/${path}`), { recursive: true });
    Deno.writeTextFileSync(`${dir}/tree/${path}`, text);
  }
  const host = await readHost({ root: `${dir}/tree` });
  // A captured tree has no space figures, and a live host has.
  const space = {
    total_bytes: 3838880391168,
    free_bytes: 2838880391168,
    available_bytes: 2838880391168,
    total_inodes: 375073824,
    free_inodes: 375073821,
  };
  return { ...host, mounts: host.mounts?.map((mount) => ({ ...mount, ...space })) };
}

/** Hosts that are alike, but each with its own name, serial numbers and counters, `seconds` into a benchmark. */
export function writeRanks(dir: string, host: Host, size: number, seconds: number): void {
  for (let rank = 0; rank < size; rank++) {
    const hostname = `node${String(rank + 1).padStart(5, "0")}`, moved = rank + seconds * 100_000;
    const own: Host = {
      ...host,
      hostname,
      ranks: [rank],
      system: { ...host.system, hostname, boot_id: `boot-${rank}`, uptime_seconds: 1000 + seconds },
      disks: host.disks?.map((disk, index) => ({
        ...disk,
        serial: `S${rank}X${index}`,
        reads_completed: Number(disk.reads_completed) + moved,
        sectors_read: Number(disk.sectors_read) + moved * 8,
      })),
      network: host.network?.map((link) => ({ ...link, rx_bytes: Number(link.rx_bytes) + moved * 1000 })),
    };
    const path = rankPath(dir, "bench", rank);
    if (rank % 1000 === 0) Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(
      path,
      encodeJson(
        newRankFile({ launch_id: "bench", rank, size, launcher: "openmpi", collection_method: "mpi", host: own }),
      ),
    );
  }
}

export async function* largeCluster(dir: string): AsyncGenerator<Row> {
  const host = await largeHost(dir), costs = new Map<number, Cost[]>();
  Deno.writeTextFileSync(`${dir}/parse_all.js`, PARSE_ALL);
  const works = ["aggregate", "verify", "show", "facts", "diff", "report"];
  for (const size of [1000, 10_000]) {
    const [before, after] = [`before-${size}`, `after-${size}`];
    writeRanks(`${dir}/${before}`, host, size, 0);
    writeRanks(`${dir}/${after}`, host, size, 100);
    measure([BIN, "aggregate", after], dir);
    const commands = works.map((work) => [BIN, work, before, ...work === "diff" ? [after] : []]);
    costs.set(size, compare([...commands, [Deno.execPath(), "run", "-A", "parse_all.js", `${before}/ranks`]], dir, 3));
  }
  const [small = [], large = []] = costs.values(), kilobytes = Math.round(encodeJson(host).length / 1000);
  for (const [index, work] of works.entries()) {
    const isReading = ["verify", "show", "facts"].includes(work);
    yield ratioRow(
      `${work}, 10,000 hosts of ${kilobytes} kB`,
      large[index],
      large[works.length],
      isReading ? 1.5 : work === "diff" ? 3.5 : 4,
      isReading || work === "diff" ? 512 : GIB_IN_MB,
    );
  }
  for (const [index, work] of works.entries()) {
    yield ratioRow(`${work}, 10,000 against 1,000 hosts`, large[index], small[index], 12);
  }
}
