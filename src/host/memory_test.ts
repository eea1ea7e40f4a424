import { cluster, hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { verify } from "../library/results.ts";

test("a missing or zero MemAvailable is estimated, and says so", async () => {
  for (const line of ["", "MemAvailable: 0 kB"]) {
    const { memory } = await hostOf({
      "proc/meminfo": `MemTotal: 1000 kB\nMemFree: 100 kB\nBuffers: 20 kB\nCached: 300 kB\n${line}`,
    });
    assertHas(memory, { available: 420 * 1024, available_is_estimate: true, dirty: null });
  }
});

test("one bad line of meminfo is named, and costs no other", async () => {
  const host = await hostOf({ "proc/meminfo": "MemTotal: 1000 kB\nOdd: many kB\nMemFree: 100 kB\n" });
  assert.equal(host.memory.total, 1_024_000);
  const { findings } = await verify(cluster([host]));
  assert.doesNotMatch(findings.map(({ message }) => message).join(), /meminfo unreadable/);
  assert.match(JSON.stringify(host.errors), /line 2/);
});
