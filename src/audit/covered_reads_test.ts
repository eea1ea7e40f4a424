import type { Patch } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { hostCase } from "../../tests/support/host_cases.ts";
import { MIB } from "../util/units.ts";
import { withReadsCovered } from "./covered_reads.ts";

/** A host without mounts, on which these counters saw `written` MiB, and whose disks and links read so much. */
function untied(
  basis: string,
  written: number,
  [disk_read_bytes, network_rx_bytes]: (number | null)[],
  write: Patch = {},
) {
  const evidence = { basis, source: basis, is_shared: true, blind_spot: "no mounts", elsewhere_bytes: 1 };
  const host = hostCase({ saw: written, evidence, totals: { disk_read_bytes, network_rx_bytes } });
  const isDisk = (disk_read_bytes ?? 0) >= (network_rx_bytes ?? 0);
  const bytes = Math.max(disk_read_bytes ?? 0, network_rx_bytes ?? 0) * MIB, both = host.activity.evidence;
  both.read = { ...both.read, bytes, basis: isDisk ? "device" : "network" };
  both.write = { ...both.write, ...write };
  return host;
}

/** For each host, the counters that cover its reads with what they and others saw, or "-". 1000 MiB are expected each way. */
function covered(...hosts: ReturnType<typeof untied>[]) {
  return withReadsCovered(hosts, { read_bytes: 1000 * MIB, write_bytes: 1000 * MIB }, 0.9).map(({ activity }) => {
    const { blind_spot, basis, bytes, elsewhere_bytes, is_shared } = activity.evidence.read;
    return blind_spot || !is_shared ? "-" : `${basis} ${Number(bytes) / MIB} ${elsewhere_bytes / MIB}`;
  });
}

const HALF = untied("device", 500, [0, 0]), INCOMPLETE = untied("device", 500, [0, 0]);
INCOMPLETE.activity.complete = false;

const CASES: [what: string, hosts: ReturnType<typeof untied>[], expected: string[]][] = [
  ["disks that saw nine tenths of the writes", [untied("device", 900, [70, 5])], ["device 70 6"]],
  ["disks that saw less", [untied("device", 899, [70, 5])], ["-"]],
  ["a mirror's disks", [untied("device", 2300, [70, 5])], ["device 70 6"]],
  ["disks that saw more still", [untied("device", 2301, [70, 5])], ["-"]],
  ["links that saw the writes", [untied("network", 1300, [70, 5])], ["network 5 70"]],
  ["links that saw too much", [untied("network", 1301, [70, 5])], ["-"]],
  ["disks whose reads are not known", [untied("device", 1000, [null, 5])], ["-"]],
  ["links that read half of a host's share", [HALF, untied("device", 500, [0, 250])], ["device 0 1", "device 0 250"]],
  ["links that read more", [HALF, untied("device", 500, [0, 251])], ["device 0 1", "-"]],
  ["links that read less than the disks", [untied("device", 1000, [900, 800])], ["device 900 801"]],
  ["a host that wrote a little elsewhere", [untied("network", 100, [0, 0]), untied("device", 900, [0, 0])], [
    "device 0 1",
    "device 0 1",
  ]],
  ["writes that only both kinds add up to", [untied("network", 100, [0, 0]), untied("device", 800, [0, 0])], [
    "-",
    "-",
  ]],
  ["a host that lost a counter", [HALF, INCOMPLETE], ["-", "-"]],
  ["a host whose own counters are known", [HALF, untied("device", 500, [0, 0], { blind_spot: null })], ["-", "-"]],
  ["a host whose counters are not shared", [untied("device", 1000, [0, 0], { is_shared: false })], ["-"]],
  ["a host whose counters prove nothing", [untied("device", 1000, [0, 0], { can_confirm: false })], ["-"]],
];

for (const [what, hosts, expected] of CASES) {
  test(`with ${what}, the reads are covered by: ${expected}`, () => assert.deepEqual(covered(...hosts), expected));
}
