import { readHost } from "../../src/host/read_host.ts";
import { encodeJson } from "../../src/json/encode.ts";
import { verify } from "../../src/library/results.ts";
import { newHeader } from "../../src/model/header.ts";
import type {
  Cluster,
  ClusterHeader,
  Expectations,
  Finding,
  Host,
  NotChecked,
} from "../../src/model/records.generated.ts";
import { Merger } from "../../src/rank/merger.ts";
import { toCluster } from "../../src/store/gathered.ts";
import { assert, parse, test, writeTree } from "./harness.ts";
import { machineTree } from "./machine_tree.ts";
import { assertRecorded, spelledOut, verificationLines } from "./recorded.ts";

/** Reads a tree of these files alone. */
export async function hostOf(files: Record<string, unknown>, dataDir?: string) {
  const root = writeTree(Deno.makeTempDirSync(), files);
  try {
    return await readHost({ root, dataDir });
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

const TEMPLATE = encodeJson(await hostOf(machineTree()));

/** Members to put over a host's. Objects are merged, and anything else is replaced. */
export type Patch = Record<string, unknown>;

function patched(base: Patch, patch: Patch): Patch {
  const result = { ...base };
  for (const [key, value] of Object.entries(patch)) {
    result[key] = value?.constructor === Object && base[key] ? patched(base[key] as Patch, value as Patch) : value;
  }
  return result;
}

/** A healthy host of 64 GiB. */
export function host(hostname: string, patch: Patch = {}): Host {
  const own = {
    hostname,
    collection_timestamp: "2030-01-02T03:04:05.000Z",
    system: { hostname, boot_id: `boot-of-${hostname}` },
  };
  return patched(patched(parse(TEMPLATE), own), patch) as unknown as Host;
}

/** Hosts n1 to nN. `patchOf` gets the number. */
export function hosts(count: number, patchOf: (number: number) => Patch | false = () => false) {
  return Array.from({ length: count }, (_, index) => host(`n${index + 1}`, patchOf(index + 1) || {}));
}

export function cluster(members: Host[], header: Partial<ClusterHeader> = {}): Cluster {
  const merger = new Merger();
  members.forEach((member, rank) => merger.addHost(member, rank));
  using gathered = merger.finish(
    newHeader("mpi", { collection_timestamp: "2030-01-02T03:04:05Z", collection_duration_seconds: 1, ...header }),
  );
  return toCluster(gathered);
}

/** A disk's row that has read and written so many sectors. */
export function disk(device_name: string, sectors: number, rest: Patch = {}) {
  return {
    device_name,
    reads_completed: sectors / 4,
    sectors_read: sectors,
    writes_completed: sectors / 4,
    sectors_written: sectors,
    ...rest,
  };
}

/** The files of a run of `seconds`, in which each host reads `rateOf` bytes a second from its data directory; null is a gap. */
export function runFiles(
  count: number,
  seconds: number,
  rateOf: (host: number, second: number) => number | null,
  expectedBytes?: number,
) {
  const lines: string[] = [], totals = new Array(count + 1).fill(0);
  for (let second = 1; second <= seconds; second++) {
    for (let number = 1; number <= count; number++) {
      const bytes = rateOf(number, second);
      if (bytes === null) continue;
      totals[number] += bytes;
      const moved = {
        disk_read_bytes: bytes,
        data_read_bytes: bytes,
        network_rx_bytes: 1000,
        cpu_percent: 20,
        cached_bytes: second * 1e6,
      };
      lines.push(`${JSON.stringify({ host: `n${number}`, at_seconds: second, elapsed_seconds: 1, ...moved })}\n`);
    }
  }
  const data_dir = { path: "/data", status: "ok", fs_type: "xfs", devices: ["nvme0n1"] };
  function snapshot(isAfter: boolean) {
    const members = hosts(count, (number) => ({
      data_dir,
      system: { uptime_seconds: 1000 + (isAfter ? seconds : 0) },
      disks: [disk("nvme0n1", isAfter ? Math.round(totals[number] / 2048) * 4 : 0)],
    }));
    return cluster(members, { expectations: { data_dir: "/data", read_bytes: expectedBytes } });
  }
  const run = {
    command: ["./benchmark.sh"],
    exit_code: 0,
    state: "finished",
    started_at: "2030-01-02T03:04:05Z",
    duration_seconds: seconds,
  };
  return {
    "before_cluster_info.json": snapshot(false),
    "after_cluster_info.json": snapshot(true),
    "samples.jsonl": lines.join(""),
    "run.json": { format: "collector/run", format_version: 1, ...run },
  };
}

export const MOUNTED = {
  path: "/data",
  status: "ok",
  fs_type: "nfs4",
  device: "srv:/x",
  options: "rw,hard,clientaddr=192.0.2.1",
};

/** The verification of four hosts, of which n3 is changed. `usual` is put over all of them first. */
export function check(odd: Patch, expectations?: Expectations, usual: Patch = {}) {
  const common = { data_dir: MOUNTED, ...usual };
  return verify(cluster(hosts(4, (number) => number === 3 ? patched(common, odd) : common)), { expectations });
}

/** The verification of a file that has totals and no hosts: by default, of two with 64 GiB. */
export function checkTotals(header: Partial<ClusterHeader>, expectations?: Expectations) {
  return verify({ ...cluster([]), totals_only: true, num_hosts: 2, total_memory_bytes: 2 ** 37, ...header }, {
    expectations,
  });
}

/** Each finding as "rule validation hosts". */
export function briefly({ findings }: { findings: Finding[] }) {
  return findings.map(({ rule, validation, hosts }) => `${rule} ${validation} ${hosts}`.trim());
}

/** What a healthy cluster, of which nothing is expected, leaves unchecked. */
const USUALLY_UNCHECKED = new Set((await check({})).not_checked.map(spelledOut));

/** Every word of a verification that sets it apart from a healthy cluster's. */
export function inFull(verification: Verified) {
  return verificationLines(verification, USUALLY_UNCHECKED);
}

/** A test that a case gives exactly these findings, each as {@link briefly} has it, and in their recorded words. */
function findingsTest(what: string, findings: string[], outcome: Outcome) {
  const name = `${what}: ${findings.join("; ") || "nothing"}`;
  test(name, async () => {
    const verification = await outcome();
    assert.deepEqual(briefly(verification), findings, inFull(verification).join("\n"));
    assertRecorded("rule", name, inFull(verification));
  });
}

export function findingsTests(cases: [what: string, findings: string[], outcome: Outcome][]) {
  for (const [what, findings, outcome] of cases) findingsTest(what, findings, outcome);
}

/** Two tests of a rule: `fires` gives exactly the finding, and `justShort` none. */
export function ruleTests(what: string, finding: string, fires: Outcome, justShort: Outcome) {
  findingsTest(what, [finding], fires);
  findingsTest(`just short of ${what}`, [], justShort);
}

type Verified = { findings: Finding[]; not_checked?: NotChecked[] };
type Outcome = () => Verified | Promise<Verified>;
