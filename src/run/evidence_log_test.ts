import { assert, test } from "../../tests/support/harness.ts";
import { NO_IO } from "../process/io_counts.ts";
import { EvidenceLog } from "./evidence_log.ts";

function logOf(fetches: number[]) {
  const log = new EvidenceLog();
  for (const read_bytes of fetches) {
    const io = { ...NO_IO, read_call_bytes: 1, read_bytes };
    log.record([{ usage: { files: [], traits: ["input", "socket"] }, io }], {
      open_files: read_bytes,
      under_way_bytes: 0,
    });
  }
  return log;
}

test("growth with the same files and traits is one set, in whatever order those come", () => {
  const log = logOf([2]);
  log.record([{ usage: { files: [], traits: ["socket", "input", "input"] }, io: { ...NO_IO, read_bytes: 3 } }], {
    open_files: 0,
    under_way_bytes: 0,
  });
  assert.deepEqual(log.sets.map(({ read_bytes }) => read_bytes), [5]);
});

test("an interval is cut where fetching begins or stops, into four stretches at most", () => {
  const { process_io } = logOf([5, 5, 0, 7, 0, 9]).takeInterval();
  assert.deepEqual(process_io?.flatMap(Object.values), [[2, 10], [1, 0], [1, 7], [2, 9]]);
});

test("an interval has the peak of its own polls, and nothing that is nil", () => {
  const log = logOf([5, 2]);
  assert.deepEqual([Object.keys(log.takeInterval()), log.takeInterval()], [["process_io", "open_files"], {}]);
});
