import { audited, type AuditedServer, diskAt, mounted } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, rulesOf, test } from "../../tests/support/harness.ts";
import { MIB } from "../util/units.ts";

/** A client that should move 1,000 MiB, and whose links carried so many. */
function withServers(
  servers: AuditedServer[],
  { type = "ceph", onLinks = 1000, direction = "read", counters = {} as Patch } = {},
) {
  const key = direction === "read" ? "rx_bytes" : "tx_bytes";
  const client = {
    dir: mounted(type),
    counters: (n: number) => ({
      network: [{ interface_name: "eth0", kind: "physical", rx_bytes: 0, tx_bytes: 0, [key]: onLinks * MIB * n }],
      ...n ? counters : {},
    }),
  };
  return audited([client], { [`${direction}_bytes`]: 1000 * MIB }, {}, servers);
}

function sending(sent: number, fromDrives: number, rest: Patch = {}): AuditedServer {
  return { each: { network_tx_bytes: sent / 10, data_read_bytes: fromDrives / 10 }, ...rest };
}

test("what the drives did not read came from memory, and is a note from over a tenth", () => {
  const [warm, cold] = [890, 900].map((fromDrives) => withServers([sending(1000, fromDrives)]));
  assertHas(warm.read.servers, { cache_percent: 11, cause: "memory" });
  assert.deepEqual([rulesOf(warm), warm.verdict, rulesOf(cold)], [["server-cache"], "closed", []]);
});

test("each server has its share", () => {
  const { hosts } = withServers([sending(750, 750), sending(250, 0)]).read.servers ?? {};
  assert.deepEqual(hosts?.map(({ hostname, share_percent }) => [hostname, share_percent]), [["s1", 75], ["s2", 25]]);
});

const COMPRESSING = {
  mounts: [{ mount_point: "/data", device: "/dev/sda", fs_type: "btrfs", options: "compress=zstd" }],
};

const UNSEEN: [what: string, server: AuditedServer][] = [
  ["the file system compresses", sending(1000, 100, { record: COMPRESSING })],
  ["the page cache is too small to have held it", {
    each: { network_tx_bytes: 100, cached_bytes: 1 },
    record: { memory: { cached: MIB } },
  }],
  ["the page cache filled without the drives", {
    each: { network_tx_bytes: 100, cached_bytes: 2000 },
    record: { memory: { cached: 1000 * MIB } },
  }],
];

for (const [what, server] of UNSEEN) {
  test(`memory is not the cause where ${what}`, () => {
    const { servers } = withServers([server]).read;
    assert.deepEqual([(servers?.cache_percent ?? 0) >= 90, servers?.cause], [true, null]);
  });
}

const DOUBTS: [what: string, servers: AuditedServer[], reason: RegExp][] = [
  ["they sent too little", [sending(890, 0)], /may lack some/],
  ["they sent too much", [sending(1310, 0)], /served others too/],
  ["one was busy before", [sending(1000, 0, { idle: { data_read_bytes: 11 } })], /s1 moved .* before the command/],
  ["their drives have no counters", [
    sending(1000, 0, {
      record: { server_dirs: [], pci: [{ role: "drive", id: null, driver: "vfio-pci", addresses: [] }] },
    }),
  ], /SPDK/],
];

for (const [what, servers, reason] of DOUBTS) {
  test(`the share is not known where ${what}`, () => {
    const result = withServers(servers).read.servers;
    assert.equal(result?.cache_percent, null);
    assert.match(result?.reason ?? "", reason);
  });
}

test("what servers send to each other is not taken for other clients'", () => {
  const relaying = { each: { network_tx_bytes: 100, network_rx_bytes: 50, data_read_bytes: 50 } };
  assertHas(withServers([relaying, relaying]).read.servers, { cache_percent: 0 });
});

test("writes have a factor, and what was still dirty", () => {
  const server = {
    each: { network_rx_bytes: 100, data_write_bytes: 200, dirty_bytes: 64 },
    record: { memory: { dirty: 0 } },
  };
  assertHas(withServers([server], { direction: "write" }).write.servers, { write_factor: 2, dirty_bytes: 64 * MIB });
});

const WITHOUT_COUNTERS: [what: string, servers: AuditedServer[], client: object, verdict: string][] = [
  ["quiet servers sent it all, unseen by the client's links", [sending(1000, 0)], { onLinks: 0 }, "storage"],
  ["busy servers did", [sending(1000, 0, { idle: { network_tx_bytes: 50 } })], { onLinks: 0 }, "unverified"],
  ["the servers sent half", [sending(500, 0)], { onLinks: 500 }, "cache"],
  ["a server that was not named may have sent the rest", [sending(400, 0)], { onLinks: 800 }, "unverified"],
  [
    "a SAN may have brought the rest",
    [sending(0, 0)],
    { onLinks: 0, counters: { disks: [diskAt("sda", 1000)] } },
    "unverified",
  ],
  ["DPDK may have", [sending(0, 0)], { onLinks: 0, type: "wekafs" }, "unverified"],
];

for (const [what, servers, client, verdict] of WITHOUT_COUNTERS) {
  test(`a client without counters, where ${what}: ${verdict}`, () => {
    const { read } = withServers(servers, { type: "gpfs", ...client });
    assert.equal(read.verdict, verdict, read.reason);
  });
}
