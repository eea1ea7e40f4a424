import { type AuditedHost, auditTests, diskAt, LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { boundsTests, LINKS, mountAsked } from "../../tests/support/host_cases.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { link } from "../../tests/support/pairs.ts";
import type { DataDir } from "../model/records.generated.ts";
import { MIB } from "../util/units.ts";

function onDisk(mebibytes: number, rest: Patch = {}): AuditedHost {
  return { dir: LOCAL, counters: (n) => ({ disks: [diskAt("sda", n * mebibytes, rest)] }) };
}

function onLinks(dir: DataDir, mebibytes: number, more: (n: number) => Patch = () => ({})): AuditedHost {
  return { dir, counters: (n) => ({ network: [link("eth0", n * mebibytes * MIB)], infiniband: [], ...more(n) }) };
}

function onNfs(asked: number, fetched: number): AuditedHost {
  const mount = { mount_point: "/data", device: "srv:/x", direct_read_bytes: 0 };
  return {
    dir: mounted("nfs4"),
    counters: (n) => ({
      nfs: [{ ...mount, normal_read_bytes: n * asked * MIB, server_read_bytes: n * fetched * MIB }],
    }),
  };
}

function port(mebibytes: number, rest: Patch = {}) {
  return { device: "mlx5_0", port: 1, state: "active", rx_bytes: mebibytes * MIB, ...rest };
}

const SSHFS = mounted("fuse.sshfs"), LUSTRE = mounted("lustre", "192.0.2.1@o2ib:/fs");
const BUSY = { workload: { following: "none", idle_read_bytes_per_second: 11 } };

function reading(dir: DataDir, asked_bytes: number) {
  return [place({ dir, asked_bytes, reads_direct: false })];
}

auditTests("read", [
  ["nine tenths on the data's device", "storage - 10", onDisk(900), 1000],
  ["just under nine tenths", "cache - 10.1", onDisk(899), 1000],
  ["nothing stated and no process followed", "unverified", onDisk(1000)],
  ["a device that was busy before", "unverified", { ...onDisk(1000), ...BUSY }, 1000],
  ["a device that was nearly quiet", "storage", {
    ...onDisk(1000),
    workload: { following: "none", idle_read_bytes_per_second: 10 },
  }, 1000],
  ["a device that counts nothing", "unverified", onDisk(0, { is_uncounted: true }), 1000],
  ["a device that counts although it says not", "storage", onDisk(1000, { is_uncounted: true }), 1000],
  ["another disk's bytes", "cache", {
    dir: LOCAL,
    counters: (n) => ({ disks: [diskAt("sda", 0), diskAt("sdb", n * 1000)] }),
  }, 1000],
  ["no data directory", "unverified", { ...onDisk(1000), dir: undefined }, 1000],
  ["tmpfs", "cache memory-file-system", { ...onDisk(1000), dir: mounted("tmpfs") }, 1000],
  ["a RAM disk", "cache memory-file-system", {
    ...onDisk(1000, { kind: "memory" }),
    dir: { ...LOCAL, physical_devices: ["sda"] },
  }, 1000],
  ["DAX", "unverified", { ...onDisk(0), dir: { ...LOCAL, options: "rw,dax=always" } }, 1000],
  ["a mount inside the directory", "unverified", {
    dir: LOCAL,
    counters: () => ({ mounts: [{ mount_point: "/data/x", device: "x", fs_type: "xfs", options: "" }] }),
  }, 1000],
  ["a directory that was unmounted", "unverified", {
    counters: (n) => ({ disks: [diskAt("sda", n * 1000)], data_dir: n ? { ...LOCAL, mount_point: "/" } : LOCAL }),
  }, 1000],
  ["a partition of a multipath namespace", "storage", {
    dir: { ...LOCAL, devices: ["nvme0n1p1"] },
    counters: (n) => ({
      disks: [
        diskAt("nvme0n1", n * 1000),
        diskAt("nvme0c0n1", n * 1000),
        diskAt("nvme0n1p1", 0, { kind: "partition", sits_on: ["nvme0n1"] }),
      ],
    }),
  }, 1000],
  ["one host idle and one over, with no process followed", "unverified", [onDisk(1000), onDisk(0)], 1000],
  ["NFS that served half, with nothing stated", "cache page-cache 50", onNfs(1000, 500)],
  ["NFS that served all", "storage - 0", onNfs(1000, 1000)],
  ["NFS that was asked for less than stated", "cache less-io", onNfs(500, 500), 1000],
  ["NFS read by another process alone", "unverified", { ...onNfs(1000, 1000), places: [] }, 1000],
  ["NFS where a neighbour may be the cached one", "unverified", {
    ...onNfs(2000, 1000),
    places: reading(mounted("nfs4"), 1000),
  }],
  ["NFS where a neighbour's fetches do not cover ours", "cache page-cache", {
    ...onNfs(1200, 200),
    places: reading(mounted("nfs4"), 1000),
  }],
  ["quiet links that saw about as much", "storage", onLinks(SSHFS, 1300), 1000],
  ["links that saw far more", "unverified", onLinks(SSHFS, 1301), 1000],
  ["links that were busy before", "unverified", { ...onLinks(SSHFS, 1000), ...BUSY }, 1000],
  ["links that saw too little", "cache -", onLinks(SSHFS, 100), 1000],
  ["FUSE that was asked for more than the links saw", "cache page-cache 50", {
    ...onLinks(SSHFS, 500),
    places: reading(SSHFS, 1000),
  }],
  ["a surplus on the links and later a shortfall", "unverified", {
    ...onLinks(SSHFS, 3000),
    places: reading(SSHFS, 3000),
    samples: [3000, 0, 0].map((data_read_bytes) => ({ asked_read_bytes: 1000, data_read_bytes })),
  }],
  [
    "a server on loopback",
    "unverified",
    onLinks(SSHFS, 0, (n) => ({ network: [link("eth0", 0), link("lo", n * GIB, { kind: "loopback" })] })),
    1000,
  ],
  [
    "objects from loopback",
    "storage",
    onLinks(mounted("object"), 0, (n) => ({ network: [link("lo", n * GIB, { kind: "loopback" })] })),
    1000,
  ],
  [
    "Lustre's own cache",
    "cache",
    onLinks(LUSTRE, 0, (n) => ({ infiniband: [port(0)], lustre: [{ name: "fs-0", read_bytes: n * GIB }] })),
    1000,
  ],
  ["Lustre by its RDMA port", "storage", onLinks(LUSTRE, 0, (n) => ({ infiniband: [port(n * 1000)] })), 1000],
  ["Lustre whose RDMA was not read", "unverified", onLinks(LUSTRE, 0, () => ({ infiniband: undefined })), 1000],
  ["Lustre on a fabric without counters", "unverified", onLinks(mounted("lustre", "1@gni:/fs"), 0), 1000],
  [
    "Lustre behind routers, on Slingshot",
    "unverified",
    onLinks(mounted("lustre", "1@tcp:/fs"), 0, () => ({
      infiniband: [{ device: "cxi0", port: 1, link_layer: "Slingshot" }],
    })),
    1000,
  ],
  [
    "MPI's messages beside an idle Lustre",
    "cache",
    onLinks(LUSTRE, 0, (n) => ({
      infiniband: [port(n * 1000)],
      lustre: [{ name: "fs-0", read_requests: { least_bytes: 1, most_bytes: 2, estimated_bytes: 2 } }],
    })),
    1000,
  ],
  ["a port that appeared", "unverified", onLinks(SSHFS, 0, (n) => ({ infiniband: [port(0)].slice(0, n) })), 1000],
  [
    "RoCE that its interface counts too",
    "unverified",
    onLinks(LUSTRE, 500, (n) => ({ infiniband: [port(n * 500, { interface_name: "eth0" })] })),
    1000,
  ],
  ["WEKA", "unverified", onLinks(mounted("wekafs"), 0), 1000],
  ["GPFS beside a busy local disk", "unverified", { ...onDisk(1000), dir: mounted("gpfs") }, 1000],
  ["ZFS beside a busy link", "unverified", onLinks(mounted("zfs"), 1000), 1000],
  ["ZFS whose disks saw about as much", "storage", { ...onDisk(1000), dir: mounted("zfs") }, 1000],
  [
    "BeeGFS in netbench mode",
    "unverified",
    onLinks(mounted("beegfs"), 1000, () => ({ beegfs: [{ name: "c", netbench_mode: true }] })),
    1000,
  ],
  [
    "a kernel client in a pod",
    "unverified",
    onLinks(mounted("ceph"), 0, () => ({ network: [link("eth0", 9, { kind: "virtual" })] })),
    1000,
  ],
]);

function dirtying(before: number, after: number, flushed: number): AuditedHost {
  return {
    dir: LOCAL,
    counters: (n) => ({ disks: [diskAt("sda", n * flushed)], memory: { dirty: (n ? after : before) * MIB } }),
  };
}

auditTests("write", [
  ["all flushed", "storage", dirtying(1000, 0, 2000), 1000],
  ["all dirty", "cache dirty", dirtying(0, 1000, 0), 1000],
  ["old dirty pages in place of the new", "unverified", dirtying(1000, 1000, 1000), 1000],
  ["half, on a mirror", "cache - 50", { ...onDisk(1000), dir: { ...LOCAL, write_copies: 2 } }, 1000],
]);

auditTests("read", [
  ["a mount that was read ahead of the process", "storage", {
    ...onNfs(120, 120),
    places: reading(mounted("nfs4"), 120),
    samples: [{ asked_read_bytes: 40, data_read_bytes: 100 }, { asked_read_bytes: 80, data_read_bytes: 20 }],
  }],
  ["a mount that was read far too early", "unverified", {
    ...onNfs(1000, 1000),
    places: reading(mounted("nfs4"), 1000),
    samples: [{ asked_read_bytes: 500, data_read_bytes: 1000 }, { asked_read_bytes: 500, data_read_bytes: 0 }],
  }],
]);

auditTests("read", [
  ["enough on links that were busy before, beside loopback", "unverified", {
    dir: SSHFS,
    counters: (n) => ({ network: [link("eth0", n * 1000 * MIB), link("lo", n * 1000 * MIB)], infiniband: [] }),
    ...BUSY,
  }, 1000],
  ["two hosts with their own like-named disks", "storage - 0", [onDisk(500), onDisk(500)], 1000],
  [
    "two hosts that see one kernel's disk",
    "cache - 50",
    [1, 2].map(() => ({
      dir: LOCAL,
      counters: (n: number) => ({ disks: [diskAt("sda", n * 500)], system: { boot_id: "one" } }),
    })),
    1000,
  ],
]);

function asking(asked_bytes: number, io: Patch = {}) {
  return { places: [place({ dir: SSHFS, asked_bytes, reads_direct: false, ...io })] };
}

function writing(written_bytes: number, dirtied_bytes: number, io: Patch = {}) {
  return { places: [place({ dir: SSHFS, written_bytes, dirtied_bytes, ...io })] };
}

function windows(...each: [asked?: number, fetched?: number][]) {
  return { samples: each.map(([asked_read_bytes, data_read_bytes]) => ({ asked_read_bytes, data_read_bytes })) };
}

const LATE = windows([100, 1000], [900, 0]), BLIND = { blind_spot: "a gap" }, UNTIED = { can_confirm: false };
const SOCKETS = { workload: { has_sockets: true }, totals: { network_rx_bytes: 500 } };

boundsTests("read", [
  ["reads long after their fetches", { saw: 1000, ...asking(1000), ...LATE }, { surelyShort: 0, least: 100 }],
  ["a late shortfall", { saw: 100, ...asking(1000), ...windows([100, 100], [900, 0]) }, {
    surelyShort: 900,
    cachedFromSeconds: 1,
    cause: "page-cache",
  }],
  ["the same with O_DIRECT", { saw: 100, ...asking(1000, { reads_direct: true }) }, { cause: null }],

  ["samples without a process", { saw: 1000, stated: 1000, ...LATE }, { cachedFromSeconds: undefined }],
  ["samples of counters with a blind spot", { saw: 3000, evidence: BLIND, ...asking(1000), ...LATE }, {
    surelyShort: 0,
    foreign: null,
    caveat: "a gap",
  }],
  ["a shortfall that loopback may explain", { saw: 100, evidence: { elsewhere_bytes: 100 }, ...asking(1000) }, {
    surelyShort: 800,
  }],
  ["a sample without counters", { saw: 1000, ...asking(1000), ...windows([1000]) }, { surelyShort: 0 }],
  ["a process read one sample late", { saw: 500, ...asking(500), ...windows([0, 500], [500, 0]) }, {
    possiblyShort: 0,
  }],
  ["one call that outlasts several samples", {
    saw: 600,
    ...asking(600, { large_call_bytes: 600 }),
    ...windows([0, 200], [0, 200], [600, 200]),
  }, { possiblyShort: 0 }],
  ["read-ahead in many files", {
    saw: 600,
    ...asking(600, { lead_bytes: 200 }),
    ...windows([200, 400], [200, 200], [200, 0]),
  }, { possiblyShort: 0 }],
  ["more than it could be in front", {
    saw: 600,
    ...asking(600, { lead_bytes: 199 }),
    ...windows([200, 400], [200, 200], [200, 0]),
  }, { possiblyShort: 2 }],

  ["reads before their fetches", { saw: 1000, ...asking(1000), ...windows([101, 0], [899, 1000]) }, { least: 899 }],
  ["more than was seen to be asked for", { saw: 120, ...asking(100) }, { least: 100, foreign: 0 }],
  ["its own fetches, beside counters that prove nothing", {
    evidence: { ...UNTIED, process_fetches: "part" },
    saw: 1000,
    ...asking(1000, { unfetched_bytes: 300, fetched_bytes: 800 }),
  }, { least: 700, doubt: "no counter is tied to the data" }],
  ["a mount's shortfall that may be ours", { saw: 1000, evidence: mountAsked(1060), ...asking(500) }, {
    least: 440,
    foreign: 560,
  }],
  ["calls that may have been for the mount", {
    saw: 1000,
    evidence: mountAsked(1000),
    ...asking(500),
    workload: { read_call_bytes: 700 },
  }, {
    foreign: 300,
  }],
  ["a mount that was asked for less than the process read", { saw: 400, evidence: mountAsked(400), ...asking(500) }, {
    asked: 400,
  }],
  ["a launcher's process, of which the mount saw more", {
    saw: 1000,
    evidence: mountAsked(1000),
    ...asking(500),
    workload: { following: "sampled" },
  }, { asked: 500, mostAsked: 1000, isForeignSure: false }],
  ["a mount that was busy before", { saw: 1000, evidence: { ...mountAsked(1000), earlier_bytes_per_second: 99 } }, {
    least: 1000,
  }],
  ["a file that is open and that no call reads", asking(0.5), { mostAsked: Infinity }],
  ["just a trace", asking(1), { asked: 1, isForeignSure: false }],
  ["processes that could not be followed", { workload: { following: "none" } }, { asked: 0, mostAsked: Infinity }],

  ["objects, mostly from the network", {
    dir: mounted("object"),
    saw: 500,
    evidence: { ...LINKS, elsewhere_bytes: 100 },
  }, { observed: 500 }],
  ["nine tenths, beside loopback", { saw: 900, stated: 1000, evidence: { elsewhere_bytes: 500 } }, { doubt: null }],
  ["less, beside a little loopback", { saw: 899, stated: 1000, evidence: { elsewhere_bytes: 100 } }, { doubt: null }],
  ["less, beside more loopback", { saw: 899, stated: 1000, evidence: { elsewhere_bytes: 101 } }, { most: 1000 }],
  ["a slow neighbour over the snapshots' longer time", {
    saw: 1000,
    stated: 1000,
    evidence: { earlier_bytes_per_second: 6 },
    rest: { whole: { elapsed_seconds: 20 } },
  }, { least: 0 }],
  [
    "links whose past is not known",
    { saw: 1000, stated: 1000, evidence: { ...LINKS, earlier_bytes_per_second: null } },
    { least: 0 },
  ],
  ["beside dirty pages", { saw: 1000, stated: 1000, rest: { dirtyBytes: [GIB, GIB] } }, { least: 1000 }],
  ["calls that may be for sockets", { ...asking(1000), ...SOCKETS }, { surelyShort: 500 }],
  ["the same without a socket", { ...asking(1000), totals: SOCKETS.totals }, { surelyShort: 1000 }],
  ["the same beside a device", { saw: 200, ...asking(1000), ...SOCKETS }, { surelyShort: 300 }],
  ["the same where the links carry the data", { saw: 200, evidence: LINKS, ...asking(1000), ...SOCKETS }, {
    surelyShort: 500,
  }],
  [
    "the same from memory",
    { evidence: { source: "memory (tmpfs)", is_in_memory: true }, ...asking(1000), ...SOCKETS },
    {
      surelyShort: 1000,
    },
  ],
  ["the same on a mount that counts", { evidence: mountAsked(1000), ...asking(1000), ...SOCKETS }, {
    surelyShort: 1000,
  }],
]);

boundsTests("write", [
  ["beside reads from the cache", { saw: 1000, ...writing(1000, 1000), ...LATE }, { surelyShort: 0 }],
  ["beside fetches", { evidence: UNTIED, ...writing(1000, 1000, { asked_bytes: 500, fetched_bytes: 500 }) }, {
    least: 0,
  }],
  ["calls of which some may be to standard output", writing(1000, 800), { asked: 800, mostAsked: 1000 }],
  ["calls of a writer whose file was not seen", writing(250, 250, { doubtful_write_bytes: 750 }), {
    asked: 250,
    mostAsked: 1000,
  }],
  ["calls that made nothing dirty", { saw: 1000, ...writing(1000, 0) }, { asked: 0, mostAsked: 1000 }],
  [
    "pages that a mount was asked to write four times",
    { saw: 250, evidence: mountAsked(1000), ...writing(1000, 250) },
    { surelyShort: 750, cause: "overwritten" },
  ],
  ["a mount that took all it was asked to", { saw: 500, evidence: mountAsked(500), stated: 1000 }, {
    causeIfStated: null,
  }],
  ["dirty pages that are known only before", { saw: 1000, stated: 1000, rest: { dirtyBytes: [GIB, null] } }, {
    least: 1000,
  }],
  ["dirty pages that are known only after", { saw: 1000, stated: 1000, rest: { dirtyBytes: [null, GIB] } }, {
    least: 1000,
  }],
  ["half of a shortfall still dirty", { stated: 1000, memory: { dirty_growth_bytes: 500 } }, {
    causeIfStated: "dirty",
  }],
  ["less of it still dirty", { stated: 1000, memory: { dirty_growth_bytes: 499 } }, { causeIfStated: null }],
]);
