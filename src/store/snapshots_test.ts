import { cluster, hosts } from "../../tests/support/clusters.ts";
import { assert, join, test, writeTree } from "../../tests/support/harness.ts";
import { encodeEach, encodeWithList } from "../json/encode.ts";
import { detectFormat } from "./detect_format.ts";
import { snapshotIn } from "./snapshots.ts";

test("a counter that no double holds stays exact, in whichever host of a file it stands", (dir) => {
  const counts = [1, 2n ** 53n + 1n, 3, 2n ** 64n - 1n, 5];
  const { hosts: records, ...head } = cluster(hosts(5, (number) => ({ vmstat: { pgfault: counts[number - 1] } })));
  writeTree(dir, { "c.json": [...encodeWithList(head, "hosts", encodeEach(records))].join("") });
  const read: unknown[] = [];
  snapshotIn(detectFormat(join(dir, "c.json"))).read(({ vmstat }) => read.push(vmstat?.pgfault));
  assert.deepEqual(read, counts);
});
