import { hostOf } from "../../tests/support/clusters.ts";
import { assertHas, test } from "../../tests/support/harness.ts";

test("a missing or zero MemAvailable is estimated, and says so", async () => {
  for (const line of ["", "MemAvailable: 0 kB"]) {
    const { memory } = await hostOf({
      "proc/meminfo": `MemTotal: 1000 kB\nMemFree: 100 kB\nBuffers: 20 kB\nCached: 300 kB\n${line}`,
    });
    assertHas(memory, { available: 420 * 1024, available_is_estimate: true, dirty: null });
  }
});
