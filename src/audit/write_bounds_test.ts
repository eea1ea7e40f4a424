import { auditTests, LOCAL, mounted } from "../../tests/support/audits.ts";
import type { Patch } from "../../tests/support/clusters.ts";
import { boundsTests } from "../../tests/support/host_cases.ts";
import {
  BLIND,
  ELSEWHERE,
  files,
  IN_DIR,
  RAM_DISK,
  seen,
  STATED,
  writing,
} from "../../tests/support/processes_seen.ts";

auditTests("write", [
  ["clean files on a dirty host", "storage - 0", writing(files(0), 1000)],
  ["a tenth dirty", "storage - 10", writing(files(100), 900)],
  ["over a tenth dirty", "cache dirty 10.1", writing(files(101), 2000)],
  ["O_DIRECT on a dirty host", "storage", writing({ direct_write_bytes: 1000 }, 1000)],
  ["no cachestat, on a clean host", "storage", writing({}, 1000, { dirty_after_bytes: 50 })],
  ["no cachestat, on a dirty host", "unverified", writing({}, 1000)],
  ["no cachestat, and an idle device", "cache dirty 100", writing({}, 0)],
  ["files that were replaced", "storage", writing({ files: { ...files(0, 100).files, is_complete: true } }, 1000)],
  [
    "the same beside a device that saw less",
    "cache",
    writing({ files: { ...files(0, 100).files, is_complete: true } }, 899),
  ],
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

function put(written_bytes: number, io: Patch = {}) {
  return { written_bytes, dirtied_bytes: written_bytes, ...files(0, written_bytes), ...io };
}

const LAUNCHED = { workload: { following: "sampled" } };

boundsTests("write", [
  ["less than a trace", seen({ ...put(1), written_bytes: 1 }), { asked: 1 }],
  ["a RAM disk", seen(put(100), RAM_DISK), { most: 0, cause: "memory-file-system" }],
  [
    "half of the stated bytes sent over links",
    seen(put(100), { ...STATED, totals: { network_tx_bytes: 250, rdma_tx_bytes: 250 } }),
    {
      most: 600,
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
  ["calls that may have overwritten pages", seen(put(100, { doubtful_write_bytes: 300 })), {
    asked: 100,
    mostAsked: 400,
  }],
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
