import { host } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { newHeader } from "../model/header.ts";
import type { Host } from "../model/records.generated.ts";
import { Merger } from "./merger.ts";

function memoryAfter(...records: [Host, rank: number][]) {
  const merger = new Merger();
  for (const [record, rank] of records) merger.addHost(record, rank);
  using gathered = merger.finish(newHeader("mpi"));
  return gathered.cluster.header.total_memory_bytes;
}

const GOOD = host("n1"), FAILED = host("n1", { memory: { total: null }, errors: { collection: "timed out" } });

test("a good record beats a failed one, whichever comes first and whatever its rank", () => {
  assert.deepEqual([memoryAfter([FAILED, 0], [GOOD, 1]), memoryAfter([GOOD, 1], [FAILED, 0])], [64 * GIB, 64 * GIB]);
});

test("of two good records, the lower rank's is kept", () => {
  const other = host("n1", { memory: { total: GIB } });
  assert.deepEqual([memoryAfter([other, 1], [GOOD, 0]), memoryAfter([GOOD, 0], [other, 1])], [64 * GIB, 64 * GIB]);
});
