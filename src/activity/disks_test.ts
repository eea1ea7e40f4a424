import { disk } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { between } from "../../tests/support/pairs.ts";

test("a 32-bit time is unwrapped, and busy time past the interval is kept and flagged", async () => {
  const { hosts: [moved], findings } = await between(
    { disks: [disk("sda", 0, { time_writing_ms: 4294967000, time_doing_ios_ms: 0 })] },
    { disks: [disk("sda", 40, { time_writing_ms: 704, time_doing_ios_ms: 10400 })] },
  );
  assertHas(moved.disks[0], {
    write_latency_ms: 100,
    read_bytes: 40 * 512,
    utilization_percent: 104,
    utilization_is_unreliable: true,
  });
  assert.deepEqual(findings, []);
});
