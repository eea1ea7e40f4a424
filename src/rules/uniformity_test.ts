import {
  briefly,
  check,
  checkTotals,
  cluster,
  findingsTests,
  hosts,
  MOUNTED,
  type Patch,
  ruleTests,
} from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";
import { verify } from "../library/results.ts";
import type { RulesFile } from "../model/records.generated.ts";

function differs(what: string, rule: string, odd: Patch, justShort: Patch) {
  ruleTests(what, `${rule} open n3`, () => check(odd), () => check(justShort));
}

differs("less memory", "memory-spread", { memory: { total: 58 * GIB } }, { memory: { total: 59 * GIB } });
differs("more memory", "memory-spread", { memory: { total: 71 * GIB } }, { memory: { total: 70 * GIB } });
differs("fewer cores, and so CPUs", "core-count", { cpu: { num_cores: 1, num_logical_cores: 2 } }, {
  cpu: { num_cores: null },
});
differs("SMT off", "core-count", { cpu: { num_logical_cores: 2 } }, { cpu: { affinity: "0" } });
differs("another distribution", "os-version", { system: { os_release: { ID: "other" } } }, {
  system: { os_release: { BUILD_ID: "7" } },
});
differs("another kernel", "kernel-version", { system: { kernel_release: "6.2.0" } }, {
  system: { kernel_version: "built elsewhere" },
});
differs("another processor", "cpu-model", { cpu: { model: "Other" } }, { cpu: { frequency_mhz: 1234 } });
differs("another governor", "host-settings", { cpu: { governor: "powersave" } }, { cpu: { governor: null } });
differs("a sysctl that memory sizes", "host-settings", { sysctl: { "fs.file-max": "12651" } }, {
  sysctl: { "fs.file-max": "12650" },
});
differs("huge pages, and so their sysctl", "host-settings", {
  huge_pages: { total_pages: 512 },
  sysctl: { "vm.nr_hugepages": "512" },
}, { huge_pages: { free_pages: 512 } });

test("a sysctl may have any name", async () => {
  const odd = JSON.parse('{"sysctl": {"constructor": "1", "toString": "2", "__proto__": "3"}}');
  assert.deepEqual(briefly(await check(odd, {}, { sysctl: { constructor: "0" } })), []);
});

test("a value that only some hosts have is listed as not checked", async () => {
  const { not_checked } = await check({ cpu: { governor: null } });
  assert.ok(not_checked.some(({ reason }) => reason === "no cpu.governor was recorded for n3"));
});

function alike(count: number, patchOf: (number: number) => Patch, rules_file?: RulesFile) {
  return () => verify(cluster(hosts(count, patchOf)), { expectations: { rules_file } });
}

function slot(lanes: number) {
  return { pci: [{ role: "card", driver: "ice", id: "8086:1592", addresses: ["a"], lanes, max_lanes: 16 }] };
}

function mounting(options: string, ...points: string[]) {
  return {
    mounts: points.map((mount_point) => ({
      mount_point,
      device: "s:/x",
      fs_type: "nfs",
      options: `${options},nconnect=8`,
    })),
  };
}

const HALF = { memory: { total: 32 * GIB } }, DATA = { data_dir: { ...MOUNTED, mount_point: "/data" } };

findingsTests([
  [
    "two hosts that differ",
    ["kernel-version open n2"],
    alike(2, (number) => ({ system: { kernel_release: `6.${number}` } })),
  ],
  [
    "two hosts of which the first is odd",
    ["memory-spread open n1"],
    alike(2, (number) => ({ memory: { total: number * GIB } })),
  ],
  [
    "two odd counts of cores",
    ["core-count open n3,n4"],
    alike(4, (number) => ({ cpu: { num_cores: Math.max(number, 2) } })),
  ],
  [
    "a spread in totals",
    ["memory-spread open", "collection-method open"],
    () => checkTotals({ min_memory_bytes: GIB, max_memory_bytes: 2 * GIB }),
  ],
  ["a spread of exactly a tenth", [], alike(2, (number) => ({ memory: { total: (9 + number) * GIB } }))],
  ["less memory in another group", [], () => check(HALF, { rules_file: { groups: { small: "n3" } } })],
  ["less memory that is ignored", [], () => check(HALF, { rules_file: { ignore: ["memory.total"] } })],
  [
    "less memory, and the swap that follows from it",
    ["memory-spread open n3"],
    () => check({ ...HALF, swap: { total_bytes: GIB } }),
  ],
  [
    "a little less memory, which explains no swap",
    ["host-settings open n3"],
    () => check({ memory: { total: 60 * GIB }, swap: { total_bytes: GIB } }),
  ],
  [
    "a group that has no host",
    ["not-verified open"],
    () => check({}, { rules_file: { groups: { gone: "x[1-2]", part: "n[4-5]" } } }),
  ],
  ["a narrow slot on a lone host", ["device-health closed"], alike(1, () => slot(8))],
  ["a narrow slot on every host", ["device-health closed"], alike(2, () => slot(8))],
  ["a narrow slot that is ignored", [], alike(2, () => slot(8), { ignore: ["pcie.below_ability"] })],
  ["a narrow slot on the first host", ["hardware open n1"], alike(2, (number) => slot(8 * number))],
  [
    "the data's mount options, left to their own rule",
    [],
    () => check(mounting("soft", "/data"), {}, { ...mounting("hard", "/data"), ...DATA }),
  ],
  [
    "the options of two mounts",
    ["host-settings open n3"],
    () => check(mounting("soft", "/data", "/b"), {}, { ...mounting("hard", "/data", "/b"), ...DATA }),
  ],
  [
    "the options of a mount whose directory is absent",
    ["data-dir invalid n1,n2,n3,n4", "host-settings open n3"],
    () =>
      check(mounting("soft", "/data"), {}, {
        ...mounting("hard", "/data"),
        data_dir: { ...DATA.data_dir, status: "absent" },
      }),
  ],
]);

test("counts of cores are numbers in a finding", async () => {
  assertHas((await check({ cpu: { num_cores: 1 } })).findings[0], { expected: 2, actual: 1 });
});

test("memory is compared within each group", async () => {
  const found = await check(HALF, { rules_file: { groups: { some: "n[2-3]" } } });
  assert.deepEqual(briefly(found), ["memory-spread open n3"]);
});
