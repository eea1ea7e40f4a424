import { cluster, disk, hosts, ruleTests } from "../../tests/support/clusters.ts";
import { between } from "../../tests/support/pairs.ts";
import { diff } from "../library/results.ts";

ruleTests(
  "a new boot",
  "host-rebooted open n1",
  () => between({}, { system: { boot_id: "new" } }),
  () => between({}, {}),
);

ruleTests(
  "a counter that fell",
  "counter-reset open n1",
  () => between({ disks: [disk("sda", 800)] }, { disks: [disk("sda", 796)] }),
  () => between({ disks: [disk("sda", 800)] }, { disks: [disk("sda", 800)] }),
);

ruleTests(
  "a process that was killed",
  "oom-kill open n1",
  () => between({ vmstat: { oom_kill: 7 } }, { vmstat: { oom_kill: 8 } }),
  () => between({ vmstat: { oom_kill: 7 } }, { vmstat: { oom_kill: 7 } }),
);

ruleTests(
  "a host that went",
  "host-lost open n3",
  () => diff(cluster(hosts(3)), cluster(hosts(2))),
  () => diff(cluster(hosts(3)), cluster(hosts(3))),
);

/** Three hosts that read 600,000 sectors, but n2 that many. */
function reading(sectors: number) {
  const after = hosts(3, (number) => ({
    system: { uptime_seconds: 1010 },
    disks: [disk("sda", 0, { sectors_read: number === 2 ? sectors : 600_000 })],
  }));
  return diff(cluster(hosts(3, () => ({ disks: [disk("sda", 0)] }))), cluster(after));
}

ruleTests("a slow host", "straggler closed n2", () => reading(359_999), () => reading(360_000));
ruleTests("a fast host", "straggler closed n2", () => reading(1_000_001), () => reading(1_000_000));
