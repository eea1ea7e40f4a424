import { disk } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { between } from "../../tests/support/pairs.ts";

test("after a reboot no counter is compared", async () => {
  const { hosts: [moved], totals } = await between({ disks: [disk("sda", 8)] }, {
    disks: [disk("sda", 800)],
    system: { boot_id: "new" },
  });
  assert.deepEqual([moved.rebooted, totals.disk_read_bytes], [true, null]);
});

test("a counter that was reset is null, and the totals are incomplete", async () => {
  const { hosts: [moved], totals } = await between({ disks: [disk("sda", 800)] }, { disks: [disk("sda", 8)] });
  assert.deepEqual([moved.disks[0].read_bytes, totals.complete], [null, false]);
});
