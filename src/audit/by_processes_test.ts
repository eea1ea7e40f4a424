import { type AuditedHost, auditTests, diskAt, LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { type MadeCase, reachTests } from "../../tests/support/host_cases.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { link } from "../../tests/support/pairs.ts";
import { reachOf } from "./judge_host.ts";

const FILES = { read_bytes: 1000 };

/** A host whose processes did this on a disk that saw `device` MiB. */
function doing(io: Patch, device: number, rest: Partial<AuditedHost> = {}): AuditedHost {
  return { places: [place(io)], counters: (n) => ({ disks: [diskAt("sda", n * device)] }), ...rest };
}

function reading(asked: number, fetched: number, io: Patch = {}, rest: Partial<AuditedHost> = {}) {
  const amounts = { asked_bytes: asked, fetched_bytes: fetched, unfetched_bytes: Math.max(asked - fetched, 0) };
  return doing({ ...amounts, reads_direct: false, files: FILES, ...io }, fetched, rest);
}

const SAMPLED = { dir: LOCAL, workload: { following: "sampled" } }, MMAP = { unmetered_bytes: 1000 };
const TRAILING = { trailing_bytes: 32, lead_bytes: 40 };

auditTests("read", [
  ["a tenth cached", "storage - 10", reading(1000, 900)],
  ["over a tenth cached", "cache page-cache 10.1", reading(1000, 899)],
  ["too little to accuse", "unverified", reading(15, 0)],
  ["just enough to accuse", "cache", reading(16, 0)],
  ["too little that is only presumed", "unverified", reading(47, 0, { presumed_bytes: 47 })],
  ["enough that is only presumed", "cache", reading(48, 0, { presumed_bytes: 48 })],
  ["a surplus that came too early", "cache page-cache 50", reading(1000, 1100, { unfetched_bytes: 500 }), 1000],
  ["last reads that waste may have paid for", "unverified", reading(64, 73, TRAILING)],
  ["last reads that read-ahead explains", "storage", reading(64, 72, TRAILING)],
  ["last reads after a cold program's start", "storage", reading(64, 100, { ...TRAILING, unseen_bytes: 36 })],
  [
    "last reads after fetches from another device",
    "storage",
    reading(64, 64, { ...TRAILING, fetched_bytes: 100 }, { dir: LOCAL }),
  ],
  ["holes", "cache holes", reading(1000, 500, { files: { ...FILES, hole_bytes: 500 } })],
  ["a few holes in a cached file", "cache page-cache", reading(1000, 0, { files: { ...FILES, hole_bytes: 100 } })],
  ["compressed files", "cache compressed", reading(1000, 30, { files: { ...FILES, compressed_bytes: 1000 } })],
  [
    "compressed files in the cache",
    "cache page-cache",
    reading(1000, 0, { files: { ...FILES, compressed_bytes: 1000 } }),
  ],
  ["O_DIRECT that fetched nothing, for no reason seen", "cache -", reading(1000, 0, { reads_direct: true })],
  [
    "libaio with O_DIRECT on files with holes",
    "unverified",
    reading(1000, 1000, { reads_direct: true, files: { ...FILES, hole_bytes: 500 } }, {
      workload: { read_call_bytes: 0 },
    }),
  ],
  ["mmap", "unverified", reading(0, 1000, MMAP)],
  ["mmap beside a few reads", "unverified", reading(100, 1100, MMAP)],
  ["mmap of what was stated", "storage", reading(0, 1000, MMAP), 1000],
  ["mmap of half of what was stated", "cache - 50", reading(0, 1000, MMAP), 2000],
  ["a process that also reads /dev/zero", "unverified", reading(100, 100, { doubtful_bytes: 1000 })],
  ["less than stated", "cache less-io 75", reading(250, 250), 1000],
  ["less than stated, and much read-ahead", "cache less-io", reading(250, 1000), 1000],
  [
    "a little from disk, and the rest perhaps from a link",
    "unverified",
    reading(20, 20, {}, {
      counters: (n) => ({ network: [link("eth0", n * GIB)], disks: [diskAt("sda", n * 20)] }),
    }),
    1000,
  ],
  [
    "fetches from a device that is not the data's",
    "cache",
    reading(1000, 1000, {}, { dir: LOCAL, counters: () => ({}) }),
    1000,
  ],
  [
    "another file system than the data directory's",
    "unverified",
    doing({ dir: { ...LOCAL, mount_point: "/x" }, asked_bytes: 1000 }, 0, { dir: LOCAL }),
    1000,
  ],
  ["nothing at all", "cache less-io", { dir: LOCAL, places: [] }, 1000],
  ["nothing, beside a neighbour that read as much", "unverified", { ...doing({}, 1000), dir: LOCAL }, 1000],
  ["fetches that could not be placed", "storage", doing({ dir: null, fetched_bytes: 1000 }, 1000), 1000],
  ["a launcher's process whose end was lost", "storage", {
    ...reading(600, 600, {}, SAMPLED),
    counters: doing({}, 1000).counters,
  }, 1000],
  ["the same, beside a neighbour", "unverified", {
    ...reading(600, 600, {}, SAMPLED),
    counters: doing({}, 2000).counters,
  }, 1000],
  ["a launcher's process that read too little", "cache", reading(600, 600, {}, SAMPLED), 1000],
  ["one host cached and one over", "cache page-cache 33.3", [reading(2000, 2000), reading(1000, 0)], 2000],
  ["one host without work", "storage", [reading(1000, 1000), { dir: LOCAL, places: [] }], 1000],
  ["a little cached on a host that hardly took part", "storage", [reading(10_000, 10_000), reading(20, 0)]],
]);

function writing(io: Patch, device: number, workload: Patch = {}) {
  return doing({ written_bytes: 1000, dirtied_bytes: 1000, ...io }, device, {
    workload: { dirty_after_bytes: 5000, ...workload },
  });
}

function files(dirty_bytes: number, written_bytes = 1000) {
  return { files: { written_bytes, dirty_bytes, own_dirty_bytes: dirty_bytes } };
}

auditTests("write", [
  ["clean files on a dirty host", "storage - 0", writing(files(0), 1000)],
  ["a tenth dirty", "storage - 10", writing(files(100), 900)],
  ["over a tenth dirty", "cache dirty 10.1", writing(files(101), 2000)],
  ["O_DIRECT on a dirty host", "storage", writing({ direct_write_bytes: 1000 }, 1000)],
  ["no cachestat, on a clean host", "storage", writing({}, 1000, { dirty_after_bytes: 50 })],
  ["no cachestat, on a dirty host", "unverified", writing({}, 1000)],
  ["no cachestat, and an idle device", "cache dirty 100", writing({}, 0)],
  ["files that were not found", "unverified", writing(files(0, 100), 1000)],
  ["deleted", "cache deleted 100", writing({ cancelled_bytes: 1000, ...files(0, 0) }, 2000)],
  [
    "deleted, or an earlier run's",
    "unverified",
    writing({ cancelled_bytes: 1000, ...files(0, 0) }, 2000, { dirty_before_bytes: 1000 }),
  ],
  ["an earlier run's pages cancelled", "storage", writing({ cancelled_bytes: 1000, ...files(0) }, 1000)],
  ["overwritten", "cache overwritten 75", writing({ written_bytes: 4000, ...files(0) }, 1000)],
  [
    "overwritten, as the stated bytes show",
    "cache overwritten 75",
    writing(files(0), 1000, { write_call_bytes: 4000 }),
    4000,
  ],
  ["less than stated", "cache less-io 75", writing(files(0), 1000), 4000],
  ["compressed", "cache compressed", writing({ dir: { ...LOCAL, options: "compress=zstd" }, ...files(0) }, 30)],
  ["large pages that were dirty in part", "unverified", writing(files(0), 30)],
  ["tmpfs", "cache memory-file-system 100", writing({ dir: mounted("tmpfs"), dirtied_bytes: 0 }, 0)],
  ["a benchmark's results beside its reads", "unverified", writing({ asked_bytes: 30_000, ...files(1000) }, 0)],
]);

auditTests("read", [
  [
    "O_DIRECT on holes, by stated bytes",
    "cache holes",
    reading(100, 100, { reads_direct: true, files: { ...FILES, hole_bytes: 900 } }),
    1000,
  ],
  [
    "O_DIRECT on a few holes, by stated bytes",
    "cache less-io",
    reading(100, 100, { reads_direct: true, files: { ...FILES, hole_bytes: 10 } }),
    1000,
  ],
  [
    "calls that no file was seen for",
    "cache page-cache",
    reading(600, 600, {}, { workload: { read_call_bytes: 1000 } }),
    1000,
  ],
  ["a doubt on a host that hardly took part", "storage", [
    reading(10_000, 10_000),
    reading(10, 10, { doubtful_bytes: 100 }),
  ]],
  ["a doubt on a host that took part", "unverified", [
    reading(10_000, 10_000),
    reading(10, 10, { doubtful_bytes: 1000 }),
  ]],
  ["two hosts that both read less than stated", "cache less-io 50", [reading(250, 250), reading(250, 250)], 1000],
  ["one host that read less than its share", "cache less-io 40", [reading(500, 500), reading(100, 100)], 1000],
  [
    "a small cached read beside large writes",
    "unverified",
    reading(100, 0, { written_bytes: 2100, dirtied_bytes: 2100 }),
  ],
  [
    "the same on each of two hosts",
    "cache",
    [1, 2].map(() => reading(100, 0, { written_bytes: 1900, dirtied_bytes: 1900 })),
  ],
]);

auditTests("write", [
  [
    "pages that are surely its own and dirty",
    "cache dirty 50",
    writing({ files: { written_bytes: 1000, dirty_bytes: 500, own_dirty_bytes: 500 } }, 2000),
  ],
  [
    "half deleted and the rest dirty",
    "cache deleted 100",
    writing({ cancelled_bytes: 600, files: { written_bytes: 400, dirty_bytes: 400, own_dirty_bytes: 900 } }, 2000),
  ],
  [
    "more dirty than compressed",
    "cache dirty",
    writing({ dir: { ...LOCAL, options: "compress=zstd" }, ...files(400) }, 500),
  ],
]);

auditTests("read", [
  ["a little on another file system, which excuses nothing", "cache", {
    ...reading(100, 100),
    dir: LOCAL,
    places: [
      ...reading(100, 100).places!,
      place({ dir: { ...LOCAL, mount_point: "/x", devices: ["sdb"] }, asked_bytes: 100 }),
    ],
  }, 1000],
  ["most on another file system, which may be the data", "unverified", {
    ...reading(100, 100),
    dir: LOCAL,
    places: [
      ...reading(100, 100).places!,
      place({ dir: { ...LOCAL, mount_point: "/x", devices: ["sdb"] }, asked_bytes: 900 }),
    ],
  }, 1000],
  ["a few calls beside more mmap", "cache -", reading(100, 300, { unmetered_bytes: 200 }), 1000],
  ["a launcher's process that was seen nearly whole", "storage", {
    ...reading(950, 950, {}, SAMPLED),
    counters: (n) => ({ disks: [diskAt("sda", n * 1000)] }),
  }, 1000],
  ["a launcher's process that was never seen", "storage", { ...doing({}, 1000), ...SAMPLED, places: [] }, 1000],
]);

/** Processes that did this on the data's file system, and perhaps more on others. */
function seen(io: Patch, rest: MadeCase = {}, ...others: Patch[]): MadeCase {
  return { saw: 5000, places: [io, ...others].map(place), ...rest };
}

function got(asked_bytes: number, fetched_bytes: number, io: Patch = {}) {
  return {
    asked_bytes,
    fetched_bytes,
    unfetched_bytes: Math.max(asked_bytes - fetched_bytes, 0),
    reads_direct: false,
    ...io,
  };
}

const ELSEWHERE = { ...LOCAL, mount_point: "/x" }, FUSE = { ...mounted("fuse"), mount_point: "/x" };
const RAM_DISK = { evidence: { source: "memory (RAM disk)" }, saw: 0 }, BLIND = { evidence: { blind_spot: "a gap" } };
const STATED = { stated: 1000 }, IN_DIR = { stated: 1000, dir: LOCAL }, DIRECT = { reads_direct: true };

function holes(hole_bytes: number) {
  return { files: { ...FILES, hole_bytes } };
}

reachTests(reachOf, "read", [
  ["a RAM disk", seen(got(100, 100), RAM_DISK), {
    surelyShort: 100,
    cause: "memory-file-system",
    storage: "memory (RAM disk)",
  }],
  ["a RAM disk, beside much else", seen(got(100, 100), { ...RAM_DISK, ...STATED, totals: { network_rx_bytes: 900 } }), {
    most: 0,
  }],
  ["tmpfs beside the disk", seen(got(100, 100), {}, got(50, 0, { dir: mounted("tmpfs") })), { surelyShort: 50 }],
  ["FUSE beside the disk", seen(got(100, 100), {}, got(50, 0, { dir: FUSE })), { surelyShort: 0, possiblyShort: 50 }],
  ["FUSE beside a RAM disk", seen(got(100, 100), RAM_DISK, got(50, 0, { dir: FUSE })), { surelyShort: 0 }],
  ["a trace of FUSE beside an idle device", seen(got(100, 100), { saw: 0 }, got(0.5, 0, { dir: FUSE })), {
    surelyShort: 100,
  }],
  ["a second disk, which the device does not cover", seen(got(100, 100), { saw: 0 }, got(1, 1, { dir: ELSEWHERE })), {
    observed: 101,
  }],
  ["a shortfall that a file outside the directory may explain", seen(got(300, 100, { beside_bytes: 150 })), {
    surelyShort: 50,
    possiblyShort: 200,
  }],
  ["a device with a blind spot", seen(got(100, 100), { saw: 0, ...BLIND }), { observed: 100, foreign: null }],
  ["half of the stated bytes on FUSE", seen(got(600, 600), STATED, got(500, 0, { dir: FUSE })), { most: Infinity }],
  ["less of them on FUSE", seen(got(600, 600), STATED, got(499, 0, { dir: FUSE })), { most: 600 }],
  [
    "much on two other file systems",
    seen(got(100, 100), IN_DIR, got(300, 0, { dir: ELSEWHERE }), got(300, 0, { dir: ELSEWHERE })),
    {
      most: 5000,
      doubt: null,
    },
  ],
  ["half of the stated bytes outside the directory", seen(got(100, 100), IN_DIR, got(500, 0, { dir: ELSEWHERE })), {
    most: Infinity,
  }],
  ["read-ahead beyond all calls", seen(got(100, 900, { unseen_bytes: 50 }), { workload: { read_call_bytes: 200 } }), {
    least: 250,
  }],
  ["a file system without a device", seen(got(1, 1, { dir: { ...LOCAL, devices: null } })), {
    storage: "xfs",
    asked: 1,
  }],
  [
    "holes under O_DIRECT calls",
    seen(got(100, 100, { ...DIRECT, ...holes(500) }), { workload: { read_call_bytes: 50 } }),
    { possiblyShort: 0 },
  ],
  ["holes under buffered reads without calls", seen(got(100, 100, holes(500)), { workload: { read_call_bytes: 0 } }), {
    possiblyShort: 0,
  }],
  ["nine tenths presumed, and a tenth doubtful", seen(got(100, 100, { presumed_bytes: 90, doubtful_bytes: 10 })), {
    isPresumed: false,
    doubt: null,
  }],
  ["holes that explain half", seen(got(1000, 500, holes(250))), { cause: "holes" }],
  ["files of which half are compressed", seen(got(1000, 30, { files: { ...FILES, compressed_bytes: 500 } })), {
    cause: "page-cache",
  }],
  ["squashfs", seen(got(1000, 5, { dir: { ...LOCAL, fs_type: "squashfs" } })), { cause: "compressed" }],
  ["files that were probed, and never seen open", seen(got(1000, 0, { reads_direct: null, files: FILES })), {
    cause: "page-cache",
  }],
  ["a raw device", seen(got(1000, 0, { reads_direct: null, dir: { ...LOCAL, fs_type: "block" } })), {
    cause: "page-cache",
  }],
  [
    "calls that explain half of what is missing",
    seen(got(200, 200), { ...STATED, workload: { read_call_bytes: 600 } }),
    {
      causeIfStated: "page-cache",
    },
  ],
  ["O_DIRECT without calls", seen(got(0.5, 200, DIRECT), STATED), { causeIfStated: "less-io" }],
  ["a file that no call shows being read", seen(got(0.5, 0), STATED), { causeIfStated: null }],
  ["a trace of calls", seen(got(1, 1), STATED), { causeIfStated: "less-io" }],
  ["as much mmap as calls", seen(got(100, 200, { unmetered_bytes: 100 }), STATED), { causeIfStated: null }],
  ["holes that explain half of what is missing", seen(got(500, 500, { ...DIRECT, ...holes(250) }), STATED), {
    causeIfStated: "holes",
  }],
]);

function put(written_bytes: number, io: Patch = {}) {
  return { written_bytes, dirtied_bytes: written_bytes, ...files(0, written_bytes), ...io };
}

const LAUNCHED = { workload: { following: "sampled" } };

reachTests(reachOf, "write", [
  ["less than a trace", seen({ ...put(1), written_bytes: 1 }), { asked: 1 }],
  ["a RAM disk", seen(put(100), RAM_DISK), { most: 0, cause: "memory-file-system" }],
  [
    "half of the stated bytes sent over links",
    seen(put(100), { ...STATED, totals: { network_tx_bytes: 250, rdma_tx_bytes: 250 } }),
    {
      most: Infinity,
    },
  ],
  ["as much received", seen(put(100), { ...STATED, totals: { network_rx_bytes: 500 } }), { most: 100 }],
  ["most outside the directory", seen(put(100), IN_DIR, put(900, { dir: ELSEWHERE })), { most: Infinity }],
  ["a second disk, which the device does not cover", seen(put(100), { saw: 0 }, put(50, { dir: ELSEWHERE })), {
    least: 150,
  }],
  ["a device with a blind spot", seen(put(100), BLIND), { foreign: null }],
  ["deleted files, and some that are kept and dirty", seen(put(1000, { cancelled_bytes: 600, ...files(100, 400) })), {
    least: 300,
  }],
  ["deleted files, and a dirty host", seen(put(1000, { cancelled_bytes: 600, files: undefined })), {
    least: 0,
    observed: 1000,
  }],
  [
    "files deleted after old pages",
    seen(put(1000, { cancelled_bytes: 600, ...files(0, 400) }), { workload: { dirty_before_bytes: 100 } }),
    { observed: 500 },
  ],
  ["a third of the stated bytes dirty", seen(put(400, files(300, 400)), { ...IN_DIR, ...LAUNCHED }), {
    causeIfStated: "dirty",
    most: 5000,
  }],
  ["less of them dirty", seen(put(400, files(299, 400)), { ...IN_DIR, ...LAUNCHED }), { causeIfStated: null }],
  ["calls for more than was stated", seen(put(100), { ...STATED, workload: { write_call_bytes: 9000 } }), {
    causeIfStated: "overwritten",
  }],
  ["calls for a little more than was made dirty", seen(put(400), { ...STATED, workload: { write_call_bytes: 500 } }), {
    causeIfStated: "less-io",
  }],
  ["calls for much more", seen(put(100), { ...STATED, workload: { write_call_bytes: 600 } }), {
    causeIfStated: "overwritten",
  }],
]);

/** Processes that were seen to move 700 MiB on the data's disk and 300 elsewhere, while that disk saw `device`. */
function bookedInPart(device: number): AuditedHost {
  const places = [[LOCAL, 700], [{ ...LOCAL, mount_point: "/x" }, 300]].map(([dir, bytes]) => {
    const writes = { written_bytes: bytes, dirtied_bytes: bytes };
    return place({ dir, asked_bytes: bytes, fetched_bytes: bytes, reads_direct: false, ...writes });
  });
  return { ...doing({}, device), dir: LOCAL, places };
}

for (const direction of ["read", "write"] as const) {
  auditTests(direction, [
    ["a part booked elsewhere that the data's device saw", "unverified", bookedInPart(900), 1000],
    ["a part booked elsewhere that it did not see", "cache less-io 30", bookedInPart(700), 1000],
  ]);
}
