import { auditTests, diskAt, LOCAL, mounted, place } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { boundsTests } from "../../tests/support/host_cases.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { link } from "../../tests/support/pairs.ts";
import {
  BLIND,
  DIRECT,
  doing,
  ELSEWHERE,
  FILES,
  FUSE,
  IN_DIR,
  RAM_DISK,
  reading,
  seen,
  STATED,
} from "../../tests/support/processes_seen.ts";

const SAMPLED = { dir: LOCAL, workload: { following: "sampled" } }, MMAP = { unmetered_bytes: 1000 };
const TRAILING = { trailing_bytes: 32, lead_bytes: 40 };

auditTests("read", [
  ["a tenth cached", "storage - 10", reading(1000, 900)],
  ["over a tenth cached", "cache page-cache 10.1", reading(1000, 899)],
  ["too little to accuse", "unverified", reading(15, 0)],
  ["just enough to accuse", "cache", reading(16, 0)],

  ["reads that are only presumed", "cache", reading(48, 0, { presumed_bytes: 48 })],
  ["a surplus that came too early", "unverified", reading(1000, 1100, { unfetched_bytes: 500 }), 1000],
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
  ["less than stated, and much read-ahead", "unverified", reading(250, 1000), 1000],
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
  ["the same without a data directory", "unverified", reading(1000, 1000, {}, { counters: () => ({}) })],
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

auditTests("read", [
  [
    "libaio with O_DIRECT on holes, by stated bytes",
    "cache holes",
    reading(100, 100, { reads_direct: true, files: { ...FILES, hole_bytes: 900 } }, {
      workload: { read_call_bytes: 0 },
    }),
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
    reading(600, 600, { doubtful_bytes: 400 }, { workload: { read_call_bytes: 1000 } }),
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

function got(asked_bytes: number, fetched_bytes: number, io: Patch = {}) {
  return {
    asked_bytes,
    fetched_bytes,
    unfetched_bytes: Math.max(asked_bytes - fetched_bytes, 0),
    reads_direct: false,
    ...io,
  };
}

function holes(hole_bytes: number) {
  return { files: { ...FILES, hole_bytes } };
}

boundsTests("read", [
  ["a RAM disk", seen(got(100, 100), RAM_DISK), {
    surelyShort: 100,
    cause: "memory-file-system",
    storage: "memory (RAM disk)",
  }],
  ["a RAM disk, beside much else", seen(got(100, 100), { ...RAM_DISK, ...IN_DIR, totals: { network_rx_bytes: 900 } }), {
    most: 0,
  }],
  ["tmpfs beside the disk", seen(got(100, 100), {}, got(50, 0, { dir: mounted("tmpfs") })), { surelyShort: 50 }],
  ["FUSE beside the disk", seen(got(100, 100), {}, got(50, 0, { dir: FUSE })), { surelyShort: 0, possiblyShort: 50 }],
  ["FUSE beside a RAM disk", seen(got(100, 100), RAM_DISK, got(50, 0, { dir: FUSE })), { surelyShort: 100 }],
  ["a trace of FUSE beside an idle device", seen(got(100, 100), { saw: 0 }, got(0.5, 0, { dir: FUSE })), {
    observed: 0,
  }],
  ["a second disk, which the device does not cover", seen(got(100, 100), { saw: 0 }, got(1, 1, { dir: ELSEWHERE })), {
    observed: 101,
  }],
  ["a shortfall that a file outside the directory may explain", seen(got(300, 100, { beside_bytes: 150 })), {
    surelyShort: 50,
    possiblyShort: 200,
  }],
  ["a device with a blind spot", seen(got(100, 100), { saw: 0, ...BLIND }), { observed: 100, foreign: null }],
  ["half of the stated bytes on FUSE", seen(got(600, 600), STATED, got(500, 0, { dir: FUSE })), { most: 1100 }],
  ["mmap on FUSE", seen(got(600, 600), STATED, got(0, 0, { dir: FUSE, has_uncounted_reads: true })), {
    most: Infinity,
  }],
  [
    "much on two other file systems",
    seen(got(100, 100), IN_DIR, got(300, 0, { dir: ELSEWHERE }), got(300, 0, { dir: ELSEWHERE })),
    {
      most: 700,
    },
  ],
  ["half of the stated bytes outside the directory", seen(got(100, 100), IN_DIR, got(500, 0, { dir: ELSEWHERE })), {
    most: Infinity,
  }],
  ["read-ahead beyond all calls", seen(got(100, 900, { unseen_bytes: 50 }), { workload: { read_call_bytes: 200 } }), {
    least: 100,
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
  ["doubtful calls", seen(got(100, 100, { doubtful_bytes: 10 })), { asked: 100, mostAsked: 110 }],
  ["files that were not seen", seen(got(0, 0, { unplaced_bytes: 100, reads_direct: null }), IN_DIR), {
    asked: 0,
    askedOfFiles: 100,
  }],
  ["fetches that no process was seen to ask for", seen(got(100, 301, { unseen_bytes: 201 })), { mostAsked: Infinity }],
  ["a cold program's code beside a neighbour", seen(got(100, 100, { unseen_bytes: 40, code_bytes: 40 })), {
    least: 60,
  }],
  ["fewer of those", seen(got(100, 200, { unseen_bytes: 100 })), { mostAsked: 100 }],
  ["mapped pages", seen(got(50, 50, { mapped_bytes: 400, has_uncounted_reads: true })), {
    surelyShort: 400,
    cause: "page-cache",
  }],
  [
    "io_uring on files that were cached",
    seen(got(0, 0, { has_uncounted_reads: true, opened_bytes: 100, cached_bytes: 51 }), STATED),
    { causeIfStated: "page-cache" },
  ],
  [
    "io_uring on files that were not",
    seen(got(0, 0, { has_uncounted_reads: true, opened_bytes: 100, cached_bytes: 50 }), STATED),
    { causeIfStated: null },
  ],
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
    seen(got(200, 200, { doubtful_bytes: 400 }), { ...STATED, workload: { read_call_bytes: 600 } }),
    {
      causeIfStated: "page-cache",
    },
  ],
  ["O_DIRECT without calls", seen(got(0.5, 200, DIRECT), STATED), { causeIfStated: "less-io" }],
  ["a file that no call shows being read", seen(got(0.5, 0), STATED), { causeIfStated: null }],
  ["a trace of calls", seen(got(1, 1), STATED), { causeIfStated: "less-io" }],
  ["as much mmap as calls", seen(got(100, 200, { unmetered_bytes: 100 }), STATED), { causeIfStated: null }],
  [
    "holes that explain half of what is missing",
    seen(got(500, 500, { ...DIRECT, ...holes(250) }), { ...STATED, workload: { read_call_bytes: 0 } }),
    {
      causeIfStated: "holes",
    },
  ],
]);
