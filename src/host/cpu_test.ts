import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { machineTree } from "../../tests/support/machine_tree.ts";
import { parseStat } from "../procfs/stat.ts";

test("cpuinfo of ARM, POWER and s390", async () => {
  const cases = {
    "processor : 0\nBogoMIPS : 50.00\nCPU implementer : 0x41\nCPU part : 0xd0c": ["Neoverse-N1", "aarch64"],
    "processor : 0\ncpu : POWER9\nclock : 2300.000000MHz\n\ntimebase : 512000000\nmodel : 1234-ABC": [
      "POWER9",
      "ppc64le",
    ],
    "processor : 0\ncpu : 740/750\n\ntimebase : 16603616": ["740/750", "ppc"],
    "processor : 0\nmodel name : ARMv6-compatible processor rev 7 (v6l)\nCPU implementer : 0x41\nCPU architecture: 7": [
      "ARMv6-compatible processor rev 7 (v6l)",
      "armv6l",
    ],
    "vendor_id : IBM/S390\n# processors : 1\nprocessor 0: version = FF\n\ncpu number : 0\ncpu MHz dynamic : 5200\ncpu MHz static : 5200":
      ["IBM/S390", "s390x"],
  };
  for (const [text, [model, architecture]] of Object.entries(cases)) {
    assertHas((await hostOf({ "proc/cpuinfo": text })).cpu, { num_logical_cores: 1, model, architecture });
  }
});

test("the two threads of an s390 core are one core", async () => {
  const blocks = [0, 1].map((id) => `cpu number : ${id}\nphysical id : 1\ncore id : 0\nbook id : 2\n`);
  const { cpu } = await hostOf({
    "proc/cpuinfo": ["vendor_id : IBM/S390\n# processors : 2\nmax thread id : 1\n", ...blocks].join("\n"),
  });
  assertHas(cpu, { num_logical_cores: 2, num_cores: 1 });
});

test("offline CPUs are not counted or invented, and the rank's binding is kept apart", async () => {
  const { cpu } = await hostOf({
    ...machineTree({ cpus: 8 }),
    "sys/devices/system/cpu/online": "0-2,4-6\n",
    "proc/self/status": "Name: x\nUid: 0\nCpus_allowed_list: 1\n",
  });
  assertHas(cpu, { num_logical_cores: 6, num_cores: 3, num_sockets: 2, offline: "3,7", affinity: "1" });
  assert.deepEqual([...parseStat(["", 0, 1, 8, 9].map((id) => `cpu${id} 1 2 3 4`).join("\n")).perCpu.keys()], [
    0,
    1,
    8,
    9,
  ]);
});
