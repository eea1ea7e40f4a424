import { hostOf } from "../../tests/support/clusters.ts";
import { assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";

test("a cgroup's limit is the tightest ancestor's, and version 1's largest value is none", async () => {
  const second = await hostOf({
    "proc/self/cgroup": "0::/job/step\n",
    "proc/self/mountinfo": "1 0 0:1 / /sys/fs/cgroup rw - cgroup2 none rw\n2 0 0:1 /other /box rw - cgroup2 none rw\n",
    "box/memory.max": "4096\n",
    "sys/fs/cgroup/job/memory.max": "1073741824\n",
    "sys/fs/cgroup/job/step/memory.max": "max\n",
    "sys/fs/cgroup/job/step/cpu.max": "150000 100000\n",
  });
  assertHas(second.limits, { cgroup_version: 2, memory_bytes: GIB, cpu_cores: 1.5 });
  const first = await hostOf({
    "proc/self/cgroup": "4:memory:/\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
  });
  assertHas(first.limits, { cgroup_version: 1, memory_bytes: "unlimited" });
});
