import { inBytes, LOCAL, mounted, seenFileSystem } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import type { ProcessSet, Sample } from "../model/records.generated.ts";
import { NO_IO } from "../process/io_counts.ts";
import { MIB } from "../util/units.ts";
import { placeEvidence } from "./places.ts";

/** Words name its traits, and its files as `access:kind:file system`. Amounts are in MiB, read in calls of 4 MiB. */
function set(words: string, { read = 0, calls = read / 4, fetched = 0, written = 0, dirtied = 0, cancelled = 0 } = {}) {
  const all = words.split(" ").filter(Boolean);
  const files = all.filter((word) => word.includes(":")).map((word) => {
    const [access, kind, index = "0"] = word.split(":");
    return { access, kind, file_system: Number(index) };
  });
  const amounts = inBytes({
    read_call_bytes: read,
    read_bytes: fetched,
    write_call_bytes: written,
    write_bytes: dirtied,
    cancelled_write_bytes: cancelled,
  });
  const traits = all.filter((word) => !word.includes(":"));
  return { ...NO_IO, set_id: words, files, traits, read_calls: calls, ...amounts } as ProcessSet;
}

interface Setting {
  /** The first file system. The second is another disk, the third FUSE and the fourth in memory. */
  data?: Patch;
  received?: number;
  samples?: Patch[];
}

function placed(process_sets: ProcessSet[], { data, received = 0, samples = [] }: Setting = {}) {
  const file_systems = [
    seenFileSystem(data),
    seenFileSystem({ dir: { ...LOCAL, mount_point: "/other" } }),
    seenFileSystem({ dir: mounted("fuse"), is_counted: false }),
    seenFileSystem({ dir: mounted("tmpfs"), is_counted: false, is_in_memory: true }),
  ];
  return placeEvidence({ file_systems, named_file_system: 0, process_sets }, samples as Sample[], received * MIB);
}

const READS = { read: 100 };
const SMALL_CALLS = { read: 100, calls: 1600 };
const IN_DIR = { data: { is_data_dir: true } };
const ON_CODE = { data: { holds_code: true } };
const SENDER = set("pipe-writer", { written: 70 });

function asked(asked_bytes: number, doubtful_bytes = 0) {
  return { asked_bytes, doubtful_bytes };
}

const CASES: [what: string, sets: ProcessSet[], expected: Patch, setting?: Setting][] = [
  ["a file's reads are asked for", [set("read:large", { ...SMALL_CALLS, fetched: 40 })], {
    ...asked(100),
    unfetched_bytes: 60,
  }],
  [
    "a filter's reads are the pipe's",
    [set("read:large pipe-writer", { read: 100, written: 100 }), set("input", READS)],
    asked(100),
  ],
  ["a reader of a file and a pipe may have read either", [SENDER, set("read:large pipe-reader", READS)], asked(30, 70)],
  ["a pipe's bytes go first to a reader without files", [
    SENDER,
    set("read:large pipe-reader", READS),
    set("pipe-reader", { read: 70 }),
  ], asked(100)],
  ["but its small calls may have been for modules instead", [
    SENDER,
    set("read:large pipe-reader", READS),
    set("pipe-reader", { read: 70, calls: 640 }),
  ], asked(90, 10)],
  ["a pipeline's last moments are the pipe's as far as it was written", [
    set("read:large pipe-reader pipe-writer children filter", { read: 100, written: 50 }),
  ], asked(50)],
  ["without a filter, a file's bytes may have been sent away", [
    set("read:large socket children", { read: 100, written: 100 }),
  ], asked(0, 100)],
  ["a pipe that nobody fills explains nothing", [SENDER, set("read:large input", READS)], asked(100)],
  [
    "what went to a file did not go to a socket",
    [set("read:large socket", { read: 100, written: 70, dirtied: 50 })],
    asked(80, 20),
  ],
  [
    "a scratch file may give back what was written to it",
    [set("read:large scratch", { read: 200, written: 100 })],
    asked(100, 100),
  ],
  [
    "what the links received may be a socket's, once",
    [set("read:large socket", READS), set("read:brief socket", READS)],
    asked(120, 80),
    { received: 80 },
  ],
  ["but not without a socket", [set("read:large", READS)], asked(100), { received: 80 }],
  [
    "a socket may bring what another process has read",
    [set("read:large socket", READS), set("socket", READS)],
    asked(100, 100),
  ],
  ["/dev/zero makes reads doubtful", [set("read:large generator", READS)], asked(0, 100)],
  ["and those of processes that were not seen", [set("generator", READS), set("", READS)], asked(0, 200)],
  ["small calls before the first file may be for modules", [set("read:large new-files", SMALL_CALLS)], asked(75, 25)],
  ["and those of one that polls /proc", [set("read:large kernel-files", SMALL_CALLS)], asked(75, 25)],
  ["small files beside code may be modules", [set("read:brief", SMALL_CALLS)], asked(75, 25), ON_CODE],
  ["small files elsewhere are data", [set("read:brief", SMALL_CALLS)], { ...asked(100), presumed_bytes: 0 }],
  ["reads that nothing else explains are presumed", [set("", READS)], { ...asked(100), presumed_bytes: 100 }],
  ["but may lie outside a data directory", [set("", READS)], { ...asked(0), unplaced_bytes: 100 }, IN_DIR],
  ["standard input may be fed from outside", [set("input", READS)], asked(0, 100)],
  ["unseen children may have been a pipeline", [set("children", { ...SMALL_CALLS, written: 100 })], asked(0, 100)],
  ["but not with calls too large for one", [set("children", { read: 100, calls: 800, written: 100 })], asked(50, 50)],
  ["what they wrote to a file may be zeros", [set("", { read: 100, dirtied: 100 })], asked(0, 100)],
  [
    "a large file outside the data directory makes reads doubtful",
    [set("read:large read:large:1", READS)],
    asked(0, 100),
    IN_DIR,
  ],
  ["without one, both files are data", [set("read:large read:large:1", READS)], asked(100)],
  ["unless one's fetches are not counted", [set("read:large read:brief:2", READS)], asked(0, 100)],
  ["a file in memory does not take the reads", [set("read:large:3 read:brief", READS)], asked(100)],
  ["O_DIRECT asks for what it fetches, and pays for nobody else", [
    set("read:direct async", { fetched: 100 }),
    set("read:large", READS),
  ], { ...asked(200), unfetched_bytes: 100, has_uncounted_reads: false }],
  ["a direct call may return a poll after its fetch", [
    set("read:direct new-files", { fetched: 100 }),
    set("read:direct", READS),
  ], { ...asked(100), reads_direct: true }],
  ["buffered io_uring is not counted", [set("read:large async")], { has_uncounted_reads: true, reads_direct: false }],
  ["mapped pages were asked for", [set("read:mapped")], { mapped_bytes: 64, has_uncounted_reads: true }, {
    data: { mapped_bytes: 64 },
  }],
  [
    "but beside code so few may be the runtime's",
    [set("read:mapped")],
    { mapped_bytes: 0, has_uncounted_reads: false },
    { data: { mapped_bytes: 64, holds_code: true } },
  ],
  ["and more may not", [set("read:mapped")], { mapped_bytes: 65 }, { data: { mapped_bytes: 65, holds_code: true } }],
  ["pages that were mapped to be written were not read", [set("read:mapped", { dirtied: 64 })], {
    mapped_bytes: 0,
    has_uncounted_reads: false,
  }, { data: { mapped_bytes: 64, mapped_writable_bytes: 64 } }],
  ["a call explains one read-ahead's fetches", [set("read:large", { read: 1, calls: 1, fetched: 100 })], {
    unmetered_bytes: 91,
  }],
  ["what the run fetched or wrote was not cached before it", [set("read:large", { fetched: 30, dirtied: 20 })], {
    cached_bytes: 50,
  }, { data: { cached_bytes: 100 } }],
  ["write calls beyond the dirty pages are not an appended file's", [
    set("write:large", { written: 200, dirtied: 100 }),
  ], { written_bytes: 100, doubtful_write_bytes: 0 }],
  ["they overwrite a file that changes in place", [set("write:in-place", { written: 200, dirtied: 100 })], {
    written_bytes: 200,
  }],
  ["or may go to a socket", [set("write:in-place socket", { written: 200, dirtied: 100 })], {
    written_bytes: 100,
    doubtful_write_bytes: 100,
  }],
  ["a writer whose file was not seen may have overwritten it", [set("", { written: 400, dirtied: 100 })], {
    written_bytes: 100,
    doubtful_write_bytes: 300,
  }],
  [
    "but not one that made no page dirty",
    [set("pipe-writer", { written: 400 }), set("write:large", { dirtied: 100 })],
    {
      doubtful_write_bytes: 0,
    },
  ],
  ["one long write that returns a poll later has overwritten nothing", [
    set("write:large", { dirtied: 100 }),
    set("write:in-place", { written: 100 }),
  ], { written_bytes: 100 }],
  ["calls count where no page is made dirty", [set("write:large", { written: 50 })], { written_bytes: 50 }, {
    data: { is_counted: false },
  }],
  ["unseen writers and deleters go with the others", [
    set("write:direct", { dirtied: 60 }),
    set("", { dirtied: 40, cancelled: 30 }),
  ], { dirtied_bytes: 100, direct_write_bytes: 60, cancelled_bytes: 30 }],
];

for (const [what, sets, expected, setting] of CASES) {
  test(what, () => assertHas(placed(sets, setting).places[0], inBytes(expected)));
}

function inTime(id: string, ...each: number[][]) {
  return { samples: each.map((amounts) => ({ process_io: [{ [id]: amounts.map((amount) => amount * MIB) }] })) };
}

test("wasted read-ahead does not pay for a later epoch, even of doubtful reads", () => {
  const unfetched = ["read:large", "read:large generator"].map((id) =>
    placed([set(id, { read: 100, fetched: 100 })], inTime(id, [50, 100], [50, 0])).places[0].unfetched_bytes / MIB
  );
  assert.deepEqual(unfetched, [50, 50]);
});

test("a cold program's code is no waste", () => {
  const samples = [...inTime("", [0, 40]).samples, ...inTime("read:large", [56, 64], [8, 0]).samples];
  const sets = [set("", { fetched: 40 }), set("read:large", { read: 64, fetched: 64 })];
  assert.equal(placed(sets, { samples }).places[0].unfetched_bytes, 0);
});

test("samples get the least that they asked for, and the least that was not fetched", () => {
  const { samples } = placed([set("read:large", { read: 100, fetched: 60 })], inTime("read:large", [50, 60], [50, 0]));
  assertHas(samples[1], inBytes({ asked_read_bytes: 50, unfetched_read_bytes: 40 }));
});

test("without a clue, reads are of no place, and stay in doubt", () => {
  const { places } = placeEvidence({ file_systems: [], process_sets: [set("", { read: 100, fetched: 1 })] }, [], 0);
  assertHas(places[0], { dir: null, ...inBytes({ ...asked(0, 100), fetched_bytes: 1 }) });
});
