import { hostOf } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { between } from "../../tests/support/pairs.ts";
import { MIB } from "../util/units.ts";

/** A client as an ordinary user sees it, after so many reads of up to 256 pages. */
function client(requests: number, bytesEach: number) {
  const target = "proc/fs/lustre/osc/fs-OST0000-osc-ffff01";
  return hostOf({
    "sys/fs/lustre/llite/fs-ffff01/checksums": "1",
    [`${target}/rpc_stats`]:
      `pages per rpc  rpcs % cum % | rpcs % cum %\n128: 0 0 0 | 2 100 100\n256: ${requests} 100 100 | 0 0 100\n\n` +
      "rpcs in flight rpcs % cum % | rpcs % cum %\n1: 77 100 100 | 77 100 100\n",
    [`${target}/import`]: `import:\n    state: FULL\n    read_data_averages:\n       bytes_per_rpc: ${bytesEach}\n`,
  });
}

async function bytesRead(...moments: [number, number][]) {
  const [before, after] = await Promise.all(
    moments.map(async (moment) => ({ lustre: (await client(...moment)).lustre })),
  );
  return (await between(before, after)).totals.lustre_read_bytes;
}

test("without root, the servers' bytes are the requests times their mean size", async () => {
  assert.equal(await bytesRead([10, 1_000_000], [110, 1_000_000]), 100_000_000);
});

test("a mean that was cleared is held to what the buckets allow", async () => {
  assert.equal(await bytesRead([1000, 1_000_000], [1100, 600_000]), 100 * MIB);
});

test("requests that were cleared are unknown", async () =>
  assert.equal(await bytesRead([1000, MIB], [100, MIB]), null));
test("pages may be of 64 KiB", async () => assert.equal(await bytesRead([0, 0], [100, 16 * MIB]), 1600 * MIB));
test("an ordinary user's record has no error for what only root may read", async () =>
  assert.equal((await client(1, 1)).errors.lustre, undefined));
